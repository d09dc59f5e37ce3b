// Gathers the reports of one run into a description of why it failed.

import { LimitMessage, Report } from "../instance/abi.js";

/**
 * A compile error. The line and column count from 1; the column and length are in UTF-16 units.
 * @typedef {{ message: string, module: string, line: number, column: number, length: number }} Diagnostic
 */

/** @typedef {{ module: string, line: number, name: string }} Frame */

/** @typedef {"time" | "interrupt" | "memory" | "depth"} Limit */

/** @type {Array<[string, Limit]>} */
const LIMITS = [
  [LimitMessage.TIME, "time"],
  [LimitMessage.INTERRUPT, "interrupt"],
  [LimitMessage.MEMORY, "memory"],
  [LimitMessage.DEPTH, "depth"],
  [LimitMessage.ENTRIES, "depth"],
];

/** @param {string} message the module's own, never a script's */
export const limitOf = (message) => LIMITS.find(([words]) => message.includes(words))?.[1];

/**
 * @typedef {object} Failure
 * @property {"compile" | "runtime" | "limit"} kind
 * @property {Limit} [limit]
 * @property {string} message
 * @property {string | undefined} module
 * @property {number | undefined} line
 * @property {number | undefined} column
 * @property {Diagnostic[]} diagnostics For a runtime error, those of an import that did not compile.
 * @property {Frame[]} frames Innermost first.
 * @property {unknown} [cause] The JavaScript exception behind the error, if there is one.
 */

/** A script can fail to compile or abort any number of times and go on. */
const MAX_DIAGNOSTICS = 1000;

export class ReportLog {
  /** @type {Diagnostic[]} */
  diagnostics = [];
  /** @type {Frame[]} */
  #frames = [];
  /** @type {{ kind: number, message: string } | undefined} */
  #error;
  /** @type {Map<string, string>} Each report comes with its own copy of a module's name, which a script may have made long. */
  #modules = new Map();

  /**
   * @param {number} kind
   * @param {Diagnostic} report
   */
  add(kind, report) {
    const { message, line } = report;
    const module = this.#modules.get(report.module) ?? report.module;
    if (this.#modules.size < MAX_DIAGNOSTICS) this.#modules.set(module, module);
    if (kind === Report.COMPILE) {
      if (this.diagnostics.length < MAX_DIAGNOSTICS) this.diagnostics.push({ ...report, module });
    } else if (kind === Report.FRAME) {
      this.#frames.push({ module, line, name: message });
    } else {
      this.#error = { kind, message };
      this.#frames = [];
    }
  }

  /**
   * @param {{ cause: unknown } | undefined} lastAbort why the host last aborted a fiber
   * @returns {Failure}
   */
  failure(lastAbort) {
    const { diagnostics } = this;
    const frames = this.#frames;
    if (this.#error === undefined) {
      const { message, module, line, column } = diagnostics[0];
      return { kind: "compile", message, module, line, column, diagnostics, frames };
    }
    const { kind, message } = this.#error;
    return {
      kind: kind === Report.LIMIT ? "limit" : "runtime",
      limit: kind === Report.LIMIT ? limitOf(message) : undefined,
      message,
      module: frames[0]?.module,
      line: frames[0]?.line,
      column: undefined,
      diagnostics,
      frames,
      ...(kind === Report.HOST_ABORT ? lastAbort : undefined),
    };
  }
}

/**
 * Whether an exception is the module's refusal of something that the host asked it to hold.
 * @param {unknown} error
 */
export const isOutOfMemory = (error) => error instanceof RangeError && /^\w+: Out of memory\./.test(error.message);

/**
 * Whether a failure is of a limit that scripts cannot catch.
 * @param {{ limit?: Limit }} failure
 */
export const endsEveryRun = ({ limit }) => limit !== undefined && limit !== "depth";
