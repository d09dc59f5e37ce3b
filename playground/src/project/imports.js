// Which of a project's files import which.

import { Project } from "wren-wasm/language";
import { moduleName, resolveImport } from "./project.js";

/** @typedef {import("./project.js").SourceFile} SourceFile */

/** @type {(importer: string, name: string) => string[]} The playground's rule, as the language tools take it. */
export const resolveFile = (importer, name) => [`${resolveImport(moduleName(importer), name)}.wren`];

/**
 * The names of the files that each file imports, whether they exist or not.
 * @param {SourceFile[]} files
 */
export function importsOf(files) {
  const imports = new Map(files.map(({ name }) => [name, /** @type {Set<string>} */ (new Set())]));
  const project = new Project({
    resolve(importer, name) {
      const [file] = resolveFile(importer, name);
      imports.get(importer)?.add(file);
      return [file];
    },
  });
  for (const { name, source } of files) project.set(name, source);
  // Listing the files follows their imports.
  void project.files;
  return imports;
}

/**
 * The files that could be meant to run: main.wren, or else those that nothing imports.
 * @param {SourceFile[]} files
 */
export function likelyEntries(files) {
  const main = files.find(({ name }) => name.toLowerCase() === "main.wren");
  if (main) return [main];
  const imported = new Set([...importsOf(files).values()].flatMap((names) => [...names]));
  const roots = files.filter(({ name }) => !imported.has(name) && !name.endsWith(".d.wren"));
  return roots.length > 0 ? roots : files;
}
