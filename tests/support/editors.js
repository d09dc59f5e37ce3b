// Finds the editors that are installed on this machine. EDITORS names a folder to look in before PATH.

import { join } from "node:path";
import { findProgram } from "./installed.js";

/** The editor's path, and a test's `skip` option. */
export function findEditor(name) {
  const path = findProgram(...(process.env.EDITORS ? [join(process.env.EDITORS, name)] : []), name);
  return { path, skip: path ? false : `no ${name} found: install it, or set EDITORS to its folder` };
}
