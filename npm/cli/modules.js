// Wren modules as files. A file's module is named by its path from the working
// directory, without ".wren" and starting with "./" or "../", so that every
// route to one file gives one module and none can be taken for a built-in one.

import { readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, isAbsolute, relative, resolve, sep } from "node:path";
import { reasonFor } from "./streams.js";

const EXTENSION = ".wren";
const BUILT_IN = ["meta", "random"];

/** @typedef {{ label: string, folder: string, source: string | Uint8Array }} Module */

/** @param {string} path absolute */
function nameOf(path) {
  const route = relative(".", path).split(sep).join("/");
  const name = route.endsWith(EXTENSION) ? route.slice(0, -EXTENSION.length) : route;
  return name.startsWith("../") || isAbsolute(name) ? name : `./${name}`;
}

/** @param {string} path */
function withoutLinks(path) {
  try {
    return realpathSync(path);
  } catch {
    return resolve(path);
  }
}

export class Modules {
  /** @type {Map<string, Module>} */
  #loaded = new Map();
  /** @type {Map<string, string>} The file of each name that was resolved. */
  #paths = new Map();
  /** @type {Map<string, string>} Why a file could not be read, by the error that its import gives. */
  #problems = new Map();

  /**
   * Adds source that is in no file. It imports from the working directory.
   * @param {string} name
   * @param {string | Uint8Array} source
   */
  addText(name, source) {
    this.#loaded.set(name, { label: name, folder: ".", source });
    return { name, source };
  }

  /**
   * Adds the script to run, or throws if it cannot be read.
   * @param {string} file
   */
  addScript(file) {
    const source = readFileSync(file);
    if (!statSync(file).isFile()) return this.addText(file, source);
    const path = withoutLinks(file);
    const name = nameOf(path);
    this.#loaded.set(name, { label: file, folder: dirname(path), source });
    return { name, source };
  }

  /** @type {(importer: string, imported: string) => string} */
  resolve(importer, imported) {
    if (BUILT_IN.includes(imported)) return imported;
    const file = imported.endsWith(EXTENSION) ? imported : imported + EXTENSION;
    const path = withoutLinks(resolve(this.#loaded.get(importer)?.folder ?? ".", file));
    const name = nameOf(path);
    this.#paths.set(name, path);
    return name;
  }

  /** @param {string} name */
  load(name) {
    const path = this.#paths.get(name);
    if (path === undefined) return null;
    const label = relative(".", path);
    try {
      const source = readFileSync(path);
      this.#loaded.set(name, { label, folder: dirname(path), source });
      return source;
    } catch (error) {
      this.#problems.set(`Could not load module '${name}'.`, `Cannot read ${label}: ${reasonFor(error)}.`);
      return null;
    }
  }

  /** @param {string} name */
  find(name) {
    return this.#loaded.get(name);
  }

  /** @param {string} message a runtime error, which may be that of a failed import */
  problemBehind(message) {
    return this.#problems.get(message);
  }
}
