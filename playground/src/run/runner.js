// Runs projects, each in a fresh worker. Stopping a run ends its worker, which nothing in it can prevent.

import { WrenWorker } from "./wren-worker.js";

/**
 * @typedef {object} RunHooks
 * @property {() => import("./messages.js").Input} takeInput
 * @property {(update: import("./messages.js").Update) => void} onUpdate
 * @property {(message: string) => void} onBroken The worker itself failed.
 */

export class Runner {
  #module;
  /** @type {Promise<WrenWorker | undefined>} Started ahead of time, so that Run need not wait. */
  #spare;
  /** @type {{ worker?: WrenWorker } | undefined} */
  #run;

  /** @param {Promise<WebAssembly.Module>} module */
  constructor(module) {
    this.#module = module;
    this.#spare = this.#newWorker().catch(() => undefined);
  }

  get isRunning() {
    return this.#run !== undefined;
  }

  /**
   * @param {import("../project/project.js").SourceFile[]} files
   * @param {RunHooks} hooks
   */
  async start(files, { takeInput, onUpdate, onBroken }) {
    this.stop();
    /** @type {{ worker?: WrenWorker }} */
    const run = {};
    this.#run = run;
    /** @param {string} message */
    const fail = (message) => {
      if (this.#run !== run) return;
      this.stop();
      onBroken(message);
    };

    const spare = this.#spare;
    this.#spare = Promise.resolve(undefined);
    const worker = (await spare) ?? (await this.#newWorker().catch((error) => fail(error.message)));
    if (!worker || this.#run !== run) return worker?.terminate();
    run.worker = worker;

    const tickSoon = () =>
      requestAnimationFrame(() => this.#run === run && worker.send({ type: "tick", input: takeInput() }));
    worker.onReply = (reply) => {
      if (reply.type === "broken") fail(reply.message);
      if (reply.type !== "update") return;
      if (reply.isLast) this.stop();
      else tickSoon();
      onUpdate(reply);
    };
    worker.send({ type: "run", files });
    tickSoon();
  }

  stop() {
    if (!this.#run) return;
    this.#run.worker?.terminate();
    this.#run = undefined;
    this.#spare = this.#spare.then((spare) => spare ?? this.#newWorker()).catch(() => undefined);
  }

  async #newWorker() {
    return WrenWorker.start(await this.#module);
  }
}
