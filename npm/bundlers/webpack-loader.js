// The loader that wren-wasm/webpack adds.

import { SOURCE_QUERY, scriptCode, sourceCode } from "./code.js";
import { Gathering } from "./gather.js";
import { errorFor } from "./problems.js";

/**
 * @typedef {object} LoaderContext
 * @property {string} resourcePath
 * @property {string} resourceQuery
 * @property {string} rootContext
 * @property {(path: string) => void} addDependency
 * @property {(path: string) => void} addMissingDependency
 */

/** @this {LoaderContext} */
export default function load() {
  if (this.resourceQuery === SOURCE_QUERY) return sourceCode(this.resourcePath);
  const { files, problems, searched } = new Gathering(this.resourcePath, this.rootContext);
  for (const { path, exists } of searched) {
    if (exists) this.addDependency(path);
    else this.addMissingDependency(path);
  }
  if (problems.length > 0) throw errorFor(problems);
  return scriptCode(this.resourcePath, files);
}
