// Runs projects, each in a fresh worker. Stopping a run ends its worker, which nothing in it can prevent.

import { WrenWorker } from "./wren-worker.js";

/**
 * @typedef {object} RunHooks
 * @property {() => import("./messages.js").Input} takeInput
 * @property {(update: import("./messages.js").Update) => void} onUpdate
 * @property {(message: string) => void} onBroken The worker itself failed.
 */

/** @typedef {import("./messages.js").Controls} Controls */

/**
 * @typedef {object} Run
 * @property {WrenWorker} [worker]
 * @property {import("./messages.js").Request[]} early What was asked before there was a worker.
 * @property {Map<number, (value: any) => void>} calls Those that await their result, by id.
 */

export class Runner {
  #module;
  /** @type {Promise<WrenWorker | undefined>} Started ahead of time, so that Run need not wait. */
  #spare;
  /** @type {Run | undefined} */
  #run;
  #nextCall = 0;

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
   * @param {import("./messages.js").RunOptions} [options]
   */
  async start(files, { takeInput, onUpdate, onBroken }, options) {
    this.stop();
    /** @type {Run} */
    const run = { early: [], calls: new Map() };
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
      if (reply.type === "result") {
        run.calls.get(reply.id)?.(reply.value);
        run.calls.delete(reply.id);
      }
      if (reply.type !== "update") return;
      if (reply.isLast) this.stop();
      else if (!reply.pause) tickSoon();
      onUpdate(reply);
    };
    worker.send({ type: "run", files, options });
    for (const request of run.early) worker.send(request);
    tickSoon();
  }

  /**
   * Calls one of the run's controls. If the run ends first, the promise never settles.
   * @template {keyof Controls} Name
   * @param {Name} control
   * @param {Parameters<Controls[Name]>} args
   * @returns {Promise<ReturnType<Controls[Name]>>}
   */
  call(control, ...args) {
    const run = this.#run;
    const request = /** @type {const} */ ({ type: "call", id: this.#nextCall++, control, args });
    if (run?.worker) run.worker.send(request);
    else run?.early.push(request);
    return new Promise((resolve) => run?.calls.set(request.id, resolve));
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
