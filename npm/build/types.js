// Generates the type declarations from the source's JSDoc.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** Types that some internal files use, and that a Node project lacks. They are no part of the API. */
const NEEDS_DOM = /[:<] ?(WebAssembly\.|TextDecoder)/;

/**
 * Writes each declaration file twice, since TypeScript takes a file to describe
 * either an ES module or CommonJS, never both.
 * @param {string} root the repository
 * @param {string} folder where to write
 */
export function writeDeclarations(root, folder) {
  const tsc = join(root, "node_modules/typescript/bin/tsc");
  const project = join(root, "npm/tsconfig.types.json");
  execFileSync(process.execPath, [tsc, "--project", project, "--outDir", folder], { stdio: "inherit" });

  for (const name of readdirSync(folder, { recursive: true, encoding: "utf8" })) {
    if (!name.endsWith(".d.ts")) continue;
    const path = join(folder, name);
    const generated = readFileSync(path, "utf8");
    const text = NEEDS_DOM.test(generated) ? `// @ts-nocheck\n${generated}` : generated;
    writeFileSync(path, text);
    writeFileSync(path.replace(/ts$/, "cts"), text.replace(/(["']\.\.?\/[\w./-]+)\.js(["'])/g, "$1.cjs$2"));
  }
}
