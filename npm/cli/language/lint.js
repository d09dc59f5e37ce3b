// `wren --lint`.

import { sep } from "node:path";
import { VM } from "../../entries/main.js";
import { Exit } from "../exit.js";
import { routeTo } from "../modules.js";
import { DiskProject } from "./disk-project.js";
import { PACKAGE_FOLDERS, readSources } from "./sources.js";

/** @type {(options: import("../options.js").Options, terminal: import("../streams.js").Terminal) => number} */
export function lintFiles(options, terminal) {
  let { sources, status } = readSources(options, terminal);
  const vm = new VM();
  try {
    const disk = new DiskProject(options.command, vm);
    const labels = new Map(sources.map((source) => [disk.add(source), source.label]));
    for (const file of disk.project.files) {
      const isPackage =
        !labels.has(file) &&
        routeTo(file)
          .split(sep)
          .some((part) => PACKAGE_FOLDERS.includes(part));
      let lastErrorLine = 0;
      for (const diagnostic of disk.project.diagnostics(file)) {
        const { severity, line } = diagnostic;
        if (severity === "hint" || (severity === "warning" && isPackage)) continue;
        // Further errors on a line mostly follow from its first.
        if (severity === "error" && line === lastErrorLine) continue;
        if (severity === "error") lastErrorLine = line;
        terminal.print(`${disk.report(labels.get(file) ?? routeTo(file), file, diagnostic)}\n`);
        status = Math.max(status, severity === "error" ? Exit.COMPILE_ERROR : Exit.FINDINGS);
      }
    }
    return status;
  } finally {
    vm.free();
  }
}
