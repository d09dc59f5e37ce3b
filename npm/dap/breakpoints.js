// An editor's breakpoints. It sets them by file, often before there is a debugger, which has them by module.

import { FILTER } from "../../js/binding/tools/internal.js";
import { filterFor } from "./triggers.js";

/** @import { Breakpoint, Debugger } from "../../js/index.js" */
/** @typedef {{ line: number, condition?: string, hitCondition?: string, logMessage?: string }} Wanted */
/** @typedef {{ line: number, problem?: string }} Place Where a breakpoint lands, unless it has a problem. */
/** @typedef {{ id: number, verified: boolean, line: number, message?: string }} Status As the protocol has it. */

/**
 * A breakpoint that is ready to be set, unless it has a problem. Its key says all that was asked for.
 * @typedef {object} Prepared
 * @property {string} key
 * @property {number} line
 * @property {string} [condition]
 * @property {import("../../js/binding/tools/internal.js").Filter} [filter]
 * @property {string} [problem]
 */

/** @typedef {Prepared & { id: number, place: Place }} Entry `place` is what the editor has been told. */

const NO_CODE = "The VM has not loaded this file, or has no code at or after this line.";

/** @type {(entry: Entry) => Status} */
function statusOf({ id, line: requestedLine, place: { line, problem } }) {
  const moved = line === requestedLine ? undefined : `Moved from line ${requestedLine}, where no statement starts.`;
  return { id, verified: problem === undefined, line, message: problem ?? moved };
}

export class FileBreakpoints {
  #target;
  #editor;
  #lastId = 0;
  /** @type {Map<string, Entry[]>} By path. */
  #files = new Map();
  /** @type {Debugger | undefined} */
  #debug;
  /** @type {WeakMap<Breakpoint, Entry>} */
  #entries = new WeakMap();

  /**
   * @param {import("./adapter.js").Target} target
   * @param {{ log: (text: string) => void, onChange: (status: Status) => void }} editor
   */
  constructor(target, editor) {
    this.#target = target;
    this.#editor = editor;
  }

  get paths() {
    return [...this.#files.keys()];
  }

  /** @param {Debugger | undefined} debug gets the breakpoints from now on */
  giveTo(debug) {
    this.#debug = debug;
    for (const [path, entries] of this.#files) for (const each of this.#apply(path, entries)) this.follow(each);
  }

  /** @type {(path: string, wanted: Wanted[]) => Status[]} Replaces those of a file. */
  set(path, wanted) {
    const prepared = this.#prepare(wanted, this.#files.get(path) ?? []);
    const lines = prepared.map(({ line }) => line);
    const foreseen = this.#target.locate?.(path, lines);
    const entries = prepared.map((each, i) => {
      const { line, problem } = each;
      const place = problem === undefined && foreseen ? foreseen[i] : { line, problem: problem ?? NO_CODE };
      return { ...each, id: ++this.#lastId, place };
    });
    this.#files.set(path, entries);
    for (const each of this.#apply(path, entries)) this.#move(each);
    return entries.map(statusOf);
  }

  /** @param {Breakpoint} breakpoint one that loaded code may have moved or verified */
  follow(breakpoint) {
    const moved = this.#move(breakpoint);
    if (moved) this.#editor.onChange(statusOf(moved));
  }

  /** @param {Breakpoint} breakpoint */
  idOf(breakpoint) {
    return this.#entries.get(breakpoint)?.id;
  }

  /** @type {(breakpoint: Breakpoint) => Entry | undefined} Returns its entry, if that has changed. */
  #move(breakpoint) {
    const [entry, { isVerified, line }] = [this.#entries.get(breakpoint), breakpoint];
    if (!entry || !isVerified || (entry.place.problem === undefined && entry.place.line === line)) return undefined;
    entry.place = { line };
    return entry;
  }

  /**
   * An editor sends all of a file's breakpoints when one changes. The others keep their counts.
   * @type {(wanted: Wanted[], earlier: Prepared[]) => Prepared[]}
   */
  #prepare(wanted, earlier) {
    const known = new Map(earlier.map((each) => [each.key, each]));
    return wanted.map((given) => {
      const texts = [given.condition, given.hitCondition, given.logMessage].map((text) => text ?? "");
      if (texts.some((text) => typeof text !== "string"))
        throw new Error('"condition", "hitCondition" and "logMessage" must be strings.');
      const [{ line }, [condition, hitCondition, logMessage]] = [given, texts];
      if (line !== (line | 0) || line < 1) throw new Error('"line" must be the number of a line.');
      const key = JSON.stringify([line, ...texts]);
      try {
        const triggers = { line, hitCondition, logMessage };
        return known.get(key) ?? { key, line, condition, filter: filterFor(triggers, this.#editor.log) };
      } catch (error) {
        return { key, line, problem: /** @type {Error} */ (error).message };
      }
    });
  }

  /** @type {(path: string, entries: Entry[]) => Breakpoint[]} */
  #apply(path, entries) {
    const debug = this.#debug;
    if (debug === undefined) return [];
    const modules = this.#target.modulesOf(path);
    for (const each of debug.breakpoints) if (modules.includes(each.module)) debug.removeBreakpoint(each);
    const sound = entries.filter(({ problem }) => problem === undefined);
    return modules.flatMap((module) =>
      sound.map((entry) => {
        const options = { condition: entry.condition, [FILTER]: entry.filter };
        const breakpoint = debug.setBreakpoint(module, entry.line, options);
        this.#entries.set(breakpoint, entry);
        return breakpoint;
      }),
    );
  }
}
