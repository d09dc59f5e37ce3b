// Finds compile errors in a worker of its own, so that neither the page nor a run waits for it.

/** @typedef {import("./messages.js").CompileError} CompileError */

export class Checker {
  #worker;
  /** @type {Promise<unknown>} */
  #previous = Promise.resolve();
  #latest = 0;

  /** @param {Promise<import("./wren-worker.js").WrenWorker>} worker */
  constructor(worker) {
    this.#worker = worker;
  }

  /**
   * @param {string} source
   * @returns {Promise<CompileError[] | undefined>} undefined if a later call overtook this one, or if the source could not be checked
   */
  check(source) {
    const ticket = ++this.#latest;
    const errors = this.#previous.then(async () => {
      const worker = await this.#worker.catch(() => undefined);
      return worker && ticket === this.#latest ? ask(worker, source) : undefined;
    });
    this.#previous = errors;
    return errors;
  }
}

/** @type {(worker: import("./wren-worker.js").WrenWorker, source: string) => Promise<CompileError[] | undefined>} */
function ask(worker, source) {
  return new Promise((resolve) => {
    worker.onReply = (reply) => resolve(reply.type === "checked" ? reply.errors : undefined);
    worker.send({ type: "check", source });
  });
}
