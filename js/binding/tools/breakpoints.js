// A debugger's breakpoints, and which of them a run pauses for.

import { describe, integer, string, wrongType } from "../../slots/arguments.js";
import { readOptions } from "../../slots/options.js";
import { WrenError } from "../error.js";
import { FILTER } from "./internal.js";

/** @typedef {import("./debugger.js").Breakpoint} Breakpoint */
/** @typedef {{ breakpoint: Breakpoint, filter: import("./internal.js").Filter | undefined, order: number }} Entry */

export class Breakpoints {
  #place;
  /** @type {Set<Breakpoint>} */
  #all = new Set();
  /** @type {Map<string, Map<number, Entry>>} By module and requested line. */
  #entries = new Map();
  #count = 0;

  /** @param {(method: string, module: string, line: number, isSet: boolean) => number} place as `debug_breakpoint` */
  constructor(place) {
    this.#place = place;
  }

  list() {
    return [...this.#all];
  }

  clear() {
    this.#all.clear();
    this.#entries.clear();
  }

  /** @type {(method: string, breakpoint: Breakpoint) => boolean} Returns whether it has changed. */
  #update(method, breakpoint) {
    const line = this.#place(method, breakpoint.module, breakpoint.requestedLine, true);
    if (line === 0 || (breakpoint.isVerified && line === breakpoint.line)) return false;
    Object.assign(breakpoint, { line, isVerified: true });
    return true;
  }

  /** @type {import("./debugger.js").Debugger["setBreakpoint"]} */
  set(module, line, options) {
    const method = "setBreakpoint";
    const condition = readOptions(method, options, ["condition"]).condition ?? undefined;
    if (integer(method, line, "line") < 1)
      throw new RangeError(`${method}: lines count from 1, not ${describe(line)}.`);
    if (condition !== undefined) string(method, condition, "condition");
    const breakpoint = { module, requestedLine: line, line, isVerified: false, condition };
    this.#update(method, breakpoint);
    const entries = this.#entries.get(module) ?? new Map();
    this.#all.delete(entries.get(line)?.breakpoint);
    this.#all.add(breakpoint);
    entries.set(line, { breakpoint, filter: Reflect.get(options ?? {}, FILTER), order: this.#count++ });
    this.#entries.set(module, entries);
    return breakpoint;
  }

  /** @type {(given: Breakpoint | string, line: number) => boolean} */
  remove(given, line) {
    const method = "removeBreakpoint";
    if (typeof given !== "string" && typeof given?.module !== "string")
      throw wrongType(method, "the argument", "a breakpoint or a module name", given);
    const breakpoint = typeof given === "string" ? this.#find(given, integer(method, line, "line")) : given;
    if (breakpoint === undefined || !this.#all.has(breakpoint)) return false;
    const { module, requestedLine } = breakpoint;
    this.#place(method, module, requestedLine, false);
    this.#all.delete(breakpoint);
    const entries = this.#entries.get(module);
    if (entries?.delete(requestedLine) && entries.size === 0) this.#entries.delete(module);
    return true;
  }

  /** @type {(module: string, line: number) => Breakpoint | undefined} */
  #find(module, line) {
    return this.#entries.get(module)?.get(line)?.breakpoint ?? this.#in(module).find((each) => each.line === line);
  }

  /** @param {string} module */
  #in(module) {
    return Array.from(this.#entries.get(module)?.values() ?? [], ({ breakpoint }) => breakpoint);
  }

  /**
   * Returns the breakpoints that new code has moved.
   * @param {string[]} modules
   */
  follow(modules) {
    return modules.flatMap((module) => this.#in(module)).filter((each) => this.#update("onBreakpoint", each));
  }

  /**
   * The breakpoint that a trap is to pause for, if any, with the message of its condition if that failed.
   * @param {import("./inspection.js").Inspection} inspection
   * @param {string[]} notice the module, the requested line of each breakpoint there, and perhaps "outer"
   */
  choose(inspection, [module, ...lines]) {
    const isOuter = lines.includes("outer");
    const entries = lines.flatMap((line) => this.#entries.get(module)?.get(Number(line)) ?? []);
    /** @param {string} expression */
    const evaluate = (expression) => inspection.resultOf(expression);
    /** @type {{ breakpoint: Breakpoint, failure: string | undefined } | undefined} */
    let chosen;
    for (const { breakpoint, filter } of entries.sort((a, b) => a.order - b.order)) {
      // A filter may count or log, so it is asked even if the run pauses anyway.
      if (chosen && !filter) continue;
      let failure;
      try {
        if (breakpoint.condition?.trim() && !inspection.holds(breakpoint.condition)) continue;
      } catch (error) {
        if (!(error instanceof WrenError)) throw error;
        // The condition may be meant for the loop or the block on this line, and name its variables.
        if (isOuter) continue;
        failure = error.message;
      }
      if (filter?.({ evaluate, failure, isOuter }) ?? true) chosen ??= { breakpoint, failure };
    }
    return chosen;
  }
}
