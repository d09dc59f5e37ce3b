// The Wren files in one folder, by the command's rules. It is confined as `allowRead` confines a script.

import { readFileSync, statSync } from "node:fs";
import { join, posix, relative, sep } from "node:path";
import { Modules, nameAt } from "../cli/modules.js";
import { Permission } from "../system/permission.js";
import { trueSpelling } from "./spelling.js";

/** @param {string} module */
const isOfFile = (module) => module.startsWith("./");

export class Folder {
  #root;
  #permission;
  /** @type {Map<string, string>} Of the files that were found. A link may lead to one that is not named *.wren. */
  #paths = new Map();

  /** @param {string} path */
  constructor(path) {
    this.#root = trueSpelling(path);
    this.#permission = new Permission("read", [this.#root], "");
  }

  /**
   * The module that an import means, or undefined if that is not for this folder to say.
   * @type {(importer: string, name: string) => string | undefined}
   */
  resolve(importer, name) {
    // A search remembers each place that it has looked at, and scripts choose those.
    const modules = new Modules({ isDropIn: false }, { maySee: (path) => this.#inside(path) !== undefined });
    const found = modules.fileFor(name, isOfFile(importer) ? this.#pathOf(importer) : undefined, this.#root);
    if (found !== undefined && modules.exists(found)) {
      const path = trueSpelling(found);
      const module = nameAt(relative(this.#root, path));
      this.#paths.set(module, path);
      return module;
    }
    // Left as it is, "./b" in "./lib/a" would load the b.wren at the top.
    const route = name.replaceAll(sep, "/");
    return isOfFile(importer) && /^\.\.?\//.test(route)
      ? nameAt(posix.join(posix.dirname(importer), route))
      : undefined;
  }

  /**
   * Undefined if there is no such file that can be read.
   * @param {string} module
   */
  read(module) {
    const path = isOfFile(module) ? this.#inside(this.#pathOf(module)) : undefined;
    try {
      // Reading a pipe would wait, past any time limit.
      return path && statSync(path).isFile() ? readFileSync(path) : undefined;
    } catch {
      return undefined;
    }
  }

  /** @param {string} module */
  #pathOf(module) {
    return this.#paths.get(module) ?? join(this.#root, `${module}.wren`);
  }

  /**
   * The path without links, or undefined if it strays from the folder.
   * @param {string} path
   */
  #inside(path) {
    try {
      return this.#permission.check(Buffer.from(path));
    } catch {
      return undefined;
    }
  }
}
