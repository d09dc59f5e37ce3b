// An editor's breakpoints. It sets them by file, often before there is a VM, and wants to know at once where they land.

import { readFileSync } from "node:fs";
import { VM, WrenError } from "../../entries/main.js";
import { reasonFor } from "../../system/calls.js";

/** @typedef {{ line: number, condition?: string }} Wanted */

/** Ends a probe before its first statement. */
const LINKED = Symbol("linked");
const SKIPPED = "/* debugger: skip */";

/**
 * Where breakpoints would land in a file. A VM of its own links the file, and runs none of it.
 * @type {(path: string, wanted: Wanted[]) => Array<{ verified: boolean, line: number, message?: string }>}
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
    const breakpoints = wanted.map(({ line }) => debug.setBreakpoint("main", line));
    try {
      const source = readFileSync(path);
      debug.pause();
      if (source.toString("latin1", 0, SKIPPED.length) === SKIPPED) problem = "The file asks debuggers to skip it.";
      else vm.run(source);
    } catch (error) {
      if (error instanceof WrenError) problem = `The file does not compile. Line ${error.line}: ${error.message}`;
      else if (error !== LINKED) problem = `Cannot read the file: ${reasonFor(error)}.`;
    }
    return breakpoints.map(({ requestedLine }) => {
      // Of two at one line, only the later is kept up to date.
      const { isVerified, line } =
        breakpoints.findLast((each) => each.requestedLine === requestedLine) ?? breakpoints[0];
      const moved = line === requestedLine ? undefined : `Moved from line ${requestedLine}, where no statement starts.`;
      return { verified: isVerified, line, message: isVerified ? moved : problem };
    });
  } finally {
    vm.free();
  }
}

/**
 * Replaces a module's breakpoints.
 * @type {(debug: import("../../../js/index.js").Debugger, module: string, wanted: Wanted[]) => void}
 */
export function apply(debug, module, wanted) {
  for (const breakpoint of debug.breakpoints) if (breakpoint.module === module) debug.removeBreakpoint(breakpoint);
  for (const { line, condition } of wanted) debug.setBreakpoint(module, line, { condition });
}
