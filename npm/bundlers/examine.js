// What one file imports, and what the compiler says of it.

import { decode } from "../cli/language/sources.js";
import { VM } from "../entries/main.js";
import { Document } from "../language/analysis/document.js";
import { parse } from "../language/syntax/parser.js";

/** @typedef {{ line: number, column: number, length: number }} Place Both count from 1. */

/**
 * @typedef {object} Findings
 * @property {Array<Place & { name: string }>} imports
 * @property {Array<Place & { message: string }>} errors The first of each line, as the command shows them.
 */

/** @type {Map<string, { bytes: Buffer, declarations: Buffer, findings: Findings }>} Scripts share files, and a save changes few. */
const latest = new Map();

/**
 * @param {Buffer} bytes
 * @param {import("../language/syntax/tree.js").Tree} tree
 * @param {Buffer} declarations
 */
function compileErrors(bytes, tree, declarations) {
  const vm = new VM();
  try {
    for (const { name, token, origin } of parse(decode(declarations).text).variables.values()) {
      // Declarations may import a class only to name a result, and a core class cannot be set.
      if (!token || (origin === "import" && tree.variables.get(name)?.token)) continue;
      if (vm.check(`var ${name}`, "main").length === 0) vm.set(name, null);
    }
    return vm.check(bytes, "main").filter(({ line }, i, all) => line !== all[i - 1]?.line);
  } finally {
    vm.free();
  }
}

/**
 * @param {string} path
 * @param {Buffer} bytes
 * @param {Buffer} declarations of the variables that the host defines in its module
 * @returns {Findings}
 */
export function examine(path, bytes, declarations) {
  const known = latest.get(path);
  if (known?.bytes.equals(bytes) && known.declarations.equals(declarations)) return known.findings;
  const document = new Document(path, decode(bytes).text);
  const findings = {
    imports: document.tree.imports.map(({ module, token: { start, end } }) => ({
      name: module,
      ...document.positionAt(start),
      length: end - start,
    })),
    errors: compileErrors(bytes, document.tree, declarations),
  };
  latest.set(path, { bytes, declarations, findings });
  return findings;
}
