// An editor's breakpoints. It sets them by file, often before there is a VM, and wants to know at once where they land.

import { readFileSync } from "node:fs";
import { FILTER } from "../../../js/binding/tools/internal.js";
import { VM, WrenError } from "../../entries/main.js";
import { reasonFor } from "../../system/calls.js";
import { standardDescriptorsOf } from "./streams.js";
import { filterFor } from "./triggers.js";

/** @typedef {{ line: number, condition?: string, hitCondition?: string, logMessage?: string }} Wanted */
/**
 * A breakpoint that is ready to be set, unless it has a problem. Its key says all that was asked for.
 * @typedef {object} Prepared
 * @property {string} key
 * @property {number} line
 * @property {string} [condition]
 * @property {import("../../../js/binding/tools/internal.js").Filter} [filter]
 * @property {string} [problem]
 */

/** Ends a probe before its first statement. */
const LINKED = Symbol("linked");
const SKIPPED = "/* debugger: skip */";

/**
 * An editor sends all of a file's breakpoints when one changes. The others keep their counts.
 * @type {(wanted: Wanted[], earlier: Prepared[], log: (text: string) => void) => Prepared[]}
 */
export function prepare(wanted, earlier, log) {
  const known = new Map(earlier.map((each) => [each.key, each]));
  return wanted.map((given) => {
    const texts = [given.condition, given.hitCondition, given.logMessage].map((text) => text ?? "");
    if (texts.some((text) => typeof text !== "string"))
      throw new Error('"condition", "hitCondition" and "logMessage" must be strings.');
    const [{ line }, [condition, hitCondition, logMessage]] = [given, texts];
    const key = JSON.stringify([line, ...texts]);
    try {
      return known.get(key) ?? { key, line, condition, filter: filterFor({ line, hitCondition, logMessage }, log) };
    } catch (error) {
      return { key, line, problem: /** @type {Error} */ (error).message };
    }
  });
}

/**
 * Where breakpoints would land in a file. A VM of its own links the file, and runs none of it.
 * @type {(path: string, wanted: Prepared[]) => Array<{ verified: boolean, line: number, message?: string }>}
 */
export function probe(path, wanted) {
  const vm = new VM({ memoryLimit: Number.POSITIVE_INFINITY });
  let problem = "There is no code at or after this line.";
  try {
    const debug = vm.attachDebugger({
      onPause() {
        throw LINKED;
      },
    });
    // Of two at one line, only the later is kept up to date.
    const breakpoints = new Map(wanted.map(({ line }) => [line, debug.setBreakpoint("main", line)]));
    try {
      if (standardDescriptorsOf(path).length > 0) throw new Error("it is a standard stream");
      const source = readFileSync(path);
      debug.pause();
      if (source.toString("latin1", 0, SKIPPED.length) === SKIPPED) problem = "The file asks debuggers to skip it.";
      else vm.run(source);
    } catch (error) {
      if (error instanceof WrenError) problem = `The file does not compile. Line ${error.line}: ${error.message}`;
      else if (error !== LINKED) problem = `Cannot read the file: ${reasonFor(error)}.`;
    }
    return wanted.map(({ line: requestedLine, problem: own }) => {
      if (own !== undefined) return { verified: false, line: requestedLine, message: own };
      const { isVerified = false, line = requestedLine } = breakpoints.get(requestedLine) ?? {};
      const moved = line === requestedLine ? undefined : `Moved from line ${requestedLine}, where no statement starts.`;
      return { verified: isVerified, line, message: isVerified ? moved : problem };
    });
  } finally {
    vm.free();
  }
}

/**
 * Replaces a module's breakpoints.
 * @type {(debug: import("../../../js/index.js").Debugger, module: string, wanted: Prepared[]) => void}
 */
export function apply(debug, module, wanted) {
  for (const breakpoint of debug.breakpoints) if (breakpoint.module === module) debug.removeBreakpoint(breakpoint);
  for (const { line, condition, filter, problem } of wanted) {
    const options = { condition, [FILTER]: filter };
    if (problem === undefined) debug.setBreakpoint(module, line, options);
  }
}
