// Makes a run wait for a module whose body another run has yet to finish, so that
// it never sees that module half made. Runs that would wait for each other are
// a cycle of imports, and go ahead as one does.

import { descendsFrom } from "./child-runs.js";

/** @typedef {import("../../slots/runs.js").Task} Task */

export class ImportQueue {
  #bridge;
  /** @type {Set<{ task: Task, module: string, importer: number, resolve: (value?: undefined) => void }>} */
  #waits = new Set();

  /** @param {import("../bridge.js").Bridge} bridge */
  constructor(bridge) {
    this.#bridge = bridge;
  }

  /**
   * Precedes each import.
   * @param {string} module
   */
  admit(module) {
    const { raw } = this.#bridge;
    const { task } = raw.runs;
    if (task === undefined) return;
    const importer = this.#importerOf(module);
    if (importer === 0 || this.#waitsFor(importer, task)) return;
    raw.runs.wait(new Promise((resolve) => this.#waits.add({ task, module, importer, resolve })));
  }

  /** Lets the imports whose modules are done try again. */
  wake() {
    if (this.#waits.size === 0 || this.#bridge.raw.isFreed) return;
    for (const wait of this.#waits) {
      if (this.#importerOf(wait.module) !== 0) continue;
      this.#waits.delete(wait);
      wait.resolve();
    }
  }

  /**
   * @param {string} module
   * @returns {number} the id of the task that is suspended in its body, or 0
   */
  #importerOf(module) {
    const { raw } = this.#bridge;
    const address = raw.instance.stage("import", raw, module);
    return raw.invoke("import", raw.exports.get_importer, address, raw.instance.firstLength);
  }

  /** @type {(id: number, task: Task) => boolean} */
  #waitsFor(id, task) {
    if (descendsFrom(task, id)) return true;
    return [...this.#waits].some((wait) => descendsFrom(wait.task, id) && this.#waitsFor(wait.importer, task));
  }
}
