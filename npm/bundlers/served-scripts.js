// The scripts that one environment of Vite's development server has served, and what it tells their pages of a save.
//
// Sources travel in an event of our own, since Vite would evaluate a module again, and one that failed could reload the page.

import { liveCode, toWire } from "./code.js";
import { Gathering } from "./gather.js";
import { errorFor } from "./problems.js";
import { FAILED, SAVED } from "./runtime/events.js";

/**
 * The part of Vite's DevEnvironment that is used.
 * @typedef {object} Environment
 * @property {{ root: string }} config
 * @property {{ error(message: string): void }} logger
 * @property {{ send(payload: object): void, on(event: string, listener: (data: any) => void): void }} hot
 * @property {{ getModuleById(id: string): { importers: Set<unknown> } | undefined, invalidateModule(module: any): void }} moduleGraph
 */

/**
 * @typedef {object} Served
 * @property {Gathering} gathering
 * @property {string} told What pages were last told of it: its code, or its error.
 * @property {boolean} hasLoaded Whether any page has got it.
 */

/** @type {(id: string, gathering: Gathering) => string} */
const outcomeOf = (id, { files, problems }) => (problems.length > 0 ? errorFor(problems).message : liveCode(id, files));

export class ServedScripts {
  #environment;
  #watch;
  /** @type {Map<string, Served>} By id. */
  #scripts = new Map();

  /**
   * @param {Environment} environment
   * @param {(paths: string[]) => void} watch
   */
  constructor(environment, watch) {
    this.#environment = environment;
    this.#watch = watch;
    environment.hot.on(FAILED, (failure) => this.#showFailure(failure));
  }

  /**
   * A script's code. Throws its errors.
   * @param {string} id
   */
  serve(id) {
    const gathering = this.#gather(id);
    const outcome = outcomeOf(id, gathering);
    // A request may see a save before the watcher does, and the pages that are open must still be told.
    const served = this.#scripts.get(id) ?? { gathering, told: outcome, hasLoaded: false };
    this.#scripts.set(id, served);
    if (gathering.problems.length > 0) throw errorFor(gathering.problems);
    served.hasLoaded = true;
    return outcome;
  }

  /**
   * @param {string} file
   * @param {boolean} hasOtherFiles whether it has come or gone, which may change what any import means
   */
  update(file, hasOtherFiles) {
    const { hot, moduleGraph } = this.#environment;
    const changed = new Set();
    const saved = [];
    for (const [id, served] of this.#scripts) {
      if (!hasOtherFiles && !served.gathering.isAffectedBy(file)) continue;
      served.gathering = this.#gather(id);
      const outcome = outcomeOf(id, served.gathering);
      if (outcome === served.told) continue;
      served.told = outcome;
      changed.add(id);
      const module = moduleGraph.getModuleById(id);
      if (module) moduleGraph.invalidateModule(module);
      if (served.gathering.problems.length === 0) saved.push(served);
    }
    if (changed.size === 0) return;
    // The page that asked for such a script never started.
    if (saved.some(({ hasLoaded }) => !hasLoaded)) hot.send({ type: "full-reload" });

    // This closes the overlay. It comes before an error too, since Vite reloads a page whose first update finds one open.
    hot.send({ type: "update", updates: [] });
    const data = saved.map(({ gathering }) => toWire(gathering.files));
    if (data.length > 0) hot.send({ type: "custom", event: SAVED, data });
    const broken = [...this.#scripts].find(
      ([id, { gathering }]) =>
        gathering.problems.length > 0 && (changed.has(id) || moduleGraph.getModuleById(id)?.importers.size),
    );
    if (broken) this.#show(errorFor(broken[1].gathering.problems));
  }

  /** @param {string} id */
  #gather(id) {
    const gathering = new Gathering(id, this.#environment.config.root);
    this.#watch(gathering.searched.map(({ path }) => path));
    return gathering;
  }

  /** @param {any} failure from a page */
  #showFailure(failure) {
    const { module, line, column } = failure ?? {};
    const message = String(failure?.message);
    const place = { line, column: Number.isInteger(column) && column > 0 ? column : undefined };
    for (const { gathering } of Number.isInteger(line) ? this.#scripts.values() : []) {
      const problem = gathering.problemIn(module, place, message);
      if (problem) return this.#show(errorFor([problem]));
    }
    this.#show({ message: message.replace(/\p{Cc}/gu, "\ufffd"), plugin: "wren" });
  }

  /** @param {{ message: string, plugin: string }} error */
  #show(error) {
    this.#environment.logger.error(error.message);
    this.#environment.hot.send({ type: "error", err: { ...error, message: error.message, stack: "" } });
  }
}
