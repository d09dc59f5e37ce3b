// Makes a run wait for a module whose body another run has yet to finish, so that
// it never sees that module half made. Runs that would wait for each other are
// a cycle of imports, and go ahead as one does.

import { lineageOf } from "./child-runs.js";

/** @typedef {import("../../slots/runs.js").Task} Task */
/** @typedef {{ task: Task, resolve: (value?: undefined) => void }} Wait */

export class ImportQueue {
  #bridge;
  /** @type {Map<number, Map<string, Set<Wait>>>} By the id of the task that is importing, and then by the module. */
  #waits = new Map();
  /** @type {WeakMap<Task, () => void>} Each takes a task's wait out again. */
  #withdrawals = new WeakMap();

  /** @param {import("../bridge.js").Bridge} bridge */
  constructor(bridge) {
    this.#bridge = bridge;
    bridge.raw.onImport = (module) => this.#admit(module);
  }

  /** A VM is cloned only while no run is unfinished. */
  copyFrom() {}

  /** @param {string} module */
  review(module) {
    for (const [importer, byModule] of this.#waits) if (byModule.has(module)) this.#wake(importer, byModule, module);
  }

  /**
   * Lets the imports that have waited for a task try again, if its modules are done.
   * @param {Task} task
   */
  afterStep({ id }) {
    const byModule = this.#waits.get(id);
    if (byModule === undefined || this.#bridge.raw.isFreed) return;
    for (const module of byModule.keys()) this.#wake(id, byModule, module);
  }

  /** @param {Task} task one that will not run again */
  afterEnd(task) {
    if (this.#waits.size === 0) return;
    this.#withdrawals.get(task)?.();
    this.afterStep(task);
  }

  /** @param {string} module */
  #admit(module) {
    const { raw } = this.#bridge;
    const { task } = raw.runs;
    if (task === undefined) return;
    const importer = this.#importerOf(module);
    if (importer === 0 || this.#waitsFor(importer, task)) return;
    const byModule = this.#waits.get(importer) ?? new Map();
    const waits = byModule.get(module) ?? new Set();
    this.#waits.set(importer, byModule.set(module, waits));
    const promise = new Promise((resolve) => {
      const wait = { task, resolve };
      waits.add(wait);
      this.#withdrawals.set(task, () => waits.delete(wait));
    });
    raw.runs.wait(promise);
  }

  /** @type {(importer: number, byModule: Map<string, Set<Wait>>, module: string) => void} */
  #wake(importer, byModule, module) {
    if (this.#importerOf(module) === importer) return;
    for (const { resolve } of byModule.get(module) ?? []) resolve();
    byModule.delete(module);
    if (byModule.size === 0) this.#waits.delete(importer);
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

  /**
   * Whether a task may be unable to go on until another has. The search starts from the
   * latter, for which hardly ever anything is waiting.
   * @type {(id: number, task: Task) => boolean}
   */
  #waitsFor(id, task) {
    const blocked = new Set(lineageOf(task));
    for (const each of blocked) {
      if (each === id) return true;
      for (const waits of this.#waits.get(each)?.values() ?? []) {
        for (const wait of waits) for (const elder of lineageOf(wait.task)) blocked.add(elder);
      }
    }
    return false;
  }
}
