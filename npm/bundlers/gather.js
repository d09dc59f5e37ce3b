// Finds, reads and checks a script and the files that it imports, by the command's rules.
//
// The plugins in this folder are thin adapters over this file and code.js, which know of no bundler.

import { readFileSync } from "node:fs";
import { basename, dirname, relative } from "node:path";
import { isPath, Modules, nameAt } from "../cli/modules.js";
import { trueSpelling } from "../files/spelling.js";
import { declarationsFile } from "../language/analysis/document.js";
import { reasonFor } from "../system/calls.js";
import { examine } from "./examine.js";
import { labelOf, problemAt } from "./problems.js";

/** @typedef {{ module: string, path: string, bytes: Buffer, imports: Map<string, string | null> }} Gathered */

const UNDEFINED = "Variable is used but not defined.";

export class Gathering {
  #root;
  #home;
  #modules = new Modules({ isDropIn: false });
  /** @type {Map<string, Gathered>} By path. */
  #found = new Map();
  /** @type {Gathered[]} Each comes after what it imports, cycles apart. So the script is last. */
  files = [];
  /** @type {import("./problems.js").Problem[]} */
  problems = [];

  /**
   * @param {string} script its path
   * @param {string} root the folder from which modules are named
   */
  constructor(script, root) {
    this.#root = trueSpelling(root);
    this.#modules.exists(script);
    const path = trueSpelling(script);
    this.#home = dirname(path);
    const first = this.#read(path, (message) =>
      this.problems.push({ path, label: labelOf(this.#root, path), message }),
    );
    // No recursion, since a chain of imports can be longer than the stack.
    const open = first ? [this.#visit(first)] : [];
    while (open.length > 0) {
      const { done, value } = open[open.length - 1].next();
      if (done) open.pop();
      else open.push(this.#visit(value));
    }
  }

  /** Each path at which a change would matter, and whether a file is there. */
  get searched() {
    return this.#modules.searched;
  }

  /**
   * Times can be too coarse to show a save, and a watcher may name the file by a link. So both are asked.
   * @param {string} path of a file that was saved
   */
  isAffectedBy(path) {
    return this.#found.has(trueSpelling(path)) || this.#modules.changedFiles().length > 0;
  }

  /**
   * A problem in one of the modules, or undefined if there is no such module.
   * @type {(module: string, place: { line: number, column?: number }, message: string) => import("./problems.js").Problem | undefined}
   */
  problemIn(module, place, message) {
    const file = this.files.find((each) => each.module === module);
    return file && problemAt(this.#root, file, place, message);
  }

  /** @type {(path: string, complain: (message: string) => void) => Buffer | undefined} */
  #bytesAt(path, complain) {
    this.#modules.exists(path);
    try {
      return readFileSync(path);
    } catch (error) {
      complain(`Cannot read ${labelOf(this.#root, path)}: ${reasonFor(error)}.`);
      return undefined;
    }
  }

  /** @type {(path: string, complain: (message: string) => void) => Gathered | undefined} */
  #read(path, complain) {
    const bytes = this.#bytesAt(path, complain);
    if (bytes === undefined) return undefined;
    const file = { module: nameAt(relative(this.#root, path)), path, bytes, imports: new Map() };
    this.#found.set(path, file);
    return file;
  }

  /**
   * The file to bundle for an import. A path that leads nowhere is an error, unless the host has declared that module.
   * @type {(name: string, importer: string) => string | undefined}
   */
  #targetOf(name, importer) {
    const path = this.#modules.fileFor(name, importer, this.#home);
    if (path === undefined) return undefined;
    if (this.#modules.exists(path)) return trueSpelling(path);
    return isPath(name) && !this.#modules.exists(declarationsFile(path)) ? path : undefined;
  }

  /**
   * Yields each file that this one is the first to import.
   * @param {Gathered} file
   * @returns {Generator<Gathered, void>}
   */
  *#visit(file) {
    /** @type {(place: import("./examine.js").Place) => (message: string) => void} */
    const complainAt = (place) => (message) => void this.problems.push(problemAt(this.#root, file, place, message));
    const beside = declarationsFile(file.path);
    const declarations =
      this.#modules.exists(beside) && this.#bytesAt(beside, complainAt({ line: 1, column: 1, length: 0 }));
    const { imports, errors } = examine(file.path, file.bytes, declarations || Buffer.alloc(0));
    for (const error of errors) {
      const hint = error.message.endsWith(UNDEFINED)
        ? ` If the host defines it, declare it in ${basename(beside)}.`
        : "";
      complainAt(error)(error.message + hint);
    }
    for (const { name, ...place } of imports) {
      if (file.imports.has(name)) continue;
      const path = this.#targetOf(name, file.path);
      const fresh = path !== undefined && !this.#found.has(path) && this.#read(path, complainAt(place));
      file.imports.set(name, (path && this.#found.get(path)?.module) ?? null);
      if (fresh) yield fresh;
    }
    this.files.push(file);
  }
}
