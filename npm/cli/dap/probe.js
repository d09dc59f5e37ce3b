// An editor sets breakpoints before there is a VM, and wants to know at once where they land.

import { readFileSync } from "node:fs";
import { VM, WrenError } from "../../entries/main.js";
import { reasonFor } from "../../system/calls.js";
import { standardDescriptorsOf } from "./streams.js";

/** Ends a probe before its first statement. */
const LINKED = Symbol("linked");
const SKIPPED = "/* debugger: skip */";

/**
 * Where breakpoints would land in a file. A VM of its own links the file, and runs none of it.
 * @type {(path: string, lines: number[]) => import("../../dap/breakpoints.js").Place[]}
 */
export function probe(path, lines) {
  const vm = new VM({ memoryLimit: Number.POSITIVE_INFINITY });
  let problem = "There is no code at or after this line.";
  try {
    const debug = vm.attachDebugger({
      onPause() {
        throw LINKED;
      },
    });
    // Of two at one line, only the later is kept up to date.
    const breakpoints = new Map(lines.map((line) => [line, debug.setBreakpoint("main", line)]));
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
    return lines.map((requestedLine) => {
      const { isVerified, line = requestedLine } = breakpoints.get(requestedLine) ?? {};
      return isVerified ? { line } : { line, problem };
    });
  } finally {
    vm.free();
  }
}
