// Wren modules as files. A file's module is named by its path from the working
// directory, without ".wren" and starting with "./" or "../", so that every
// route to one file gives one module and none can be taken for a built-in one.

import { readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { reasonFor } from "../system/calls.js";
import { firstSpellings } from "../system/paths.js";

const EXTENSION = ".wren";
const PACKAGES = "wren_modules";
const OF_THE_VM = ["meta", "random"];
export const SYSTEM_MODULES = ["io", "os", "scheduler", "timer"];
export const STD_MODULES = ["json", "text"];

/** @typedef {{ label: string, folder: string, source: string | Uint8Array, path?: string }} Module */

/**
 * A file whose lines a session has taken among its own.
 * @typedef {{ module: string, label: string, source: string, linesBefore: number, lineCount: number }} Insert
 */

/**
 * Like `resolve`, but a working directory that has been removed is no error.
 * @param {string[]} parts
 */
function absolute(...parts) {
  try {
    return resolve(...parts);
  } catch {
    return join(...parts);
  }
}

/**
 * The way from the working directory to a file, or its whole path if that folder has been removed.
 * @param {string} path absolute
 */
export function routeTo(path) {
  try {
    return relative(".", path);
  } catch {
    return path;
  }
}

/**
 * A route as an import spells it: with "/", and starting with "./" or "../" unless it is absolute.
 * @param {string} route
 * @param {Pick<import("node:path").PlatformPath, "sep" | "isAbsolute">} [rules]
 */
export function asImport(route, rules = { sep, isAbsolute }) {
  const path = route.split(rules.sep).join("/");
  return path.startsWith("../") || rules.isAbsolute(path) ? path : `./${path}`;
}

/** @type {typeof asImport} The name of the module at the end of a route. */
export const nameAt = (route, rules) => asImport(route, rules).replace(/\.wren$/, "");

/** @param {string} path absolute */
const nameOf = (path) => nameAt(routeTo(path));

/** @param {string} imported */
export const isPath = (imported) => /^\.\.?[\\/]/.test(imported) || isAbsolute(imported);

/** @param {string} path */
function withoutLinks(path) {
  try {
    return realpathSync(path);
  } catch {
    return absolute(path);
  }
}

/** @param {string} path */
function statsOf(path) {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/**
 * A text that changes when a file does, and is empty if there is none.
 * @param {string} path
 */
export function versionOf(path) {
  const stats = statsOf(path);
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : "";
}

export class Modules {
  #isDropIn;
  #findsDeclarations;
  #maySee;
  /** The main script's folder. */
  #home = ".";
  /** @type {Map<string, Module>} */
  #loaded = new Map();
  /** @type {Map<string, string>} The file of each name that was resolved. */
  #paths = new Map();
  /** @type {Map<string, string>} Why a file could not be read, by the error that its import gives. */
  #problems = new Map();
  /** @type {Map<string, string>} The version of each file that was looked for, as it was first found. */
  #versions = new Map();
  /** @type {Map<string, number>} How often each file's module has been forgotten. */
  #retries = new Map();
  /** @type {Map<string, Set<string>>} The files that have imported each module. */
  #importers = new Map();
  /** @type {Insert[]} */
  inserts = [];
  #asFirstSpelt = firstSpellings();

  /**
   * @param {{ isDropIn: boolean }} command
   * @param {object} [options]
   * @param {boolean} [options.findsDeclarations] whether name.d.wren counts as name.wren, as it does for tools
   * @param {(path: string) => boolean} [options.maySee] Any other place counts as empty, and is not looked at.
   */
  constructor({ isDropIn }, { findsDeclarations = false, maySee = () => true } = {}) {
    this.#maySee = maySee;
    this.#findsDeclarations = findsDeclarations;
    this.#isDropIn = isDropIn;
  }

  /**
   * Adds source that is in no file.
   * @param {string} name
   * @param {string | Uint8Array} source
   * @param {string} [folder] where it imports from
   */
  addText(name, source, folder = ".") {
    this.#loaded.set(name, { label: name, folder, source });
    return { name, source };
  }

  /**
   * Adds the script to run, or throws if it cannot be read.
   * @param {string} file
   */
  addScript(file) {
    this.#lookFor(absolute(file));
    const source = readFileSync(file);
    if (!statSync(file).isFile()) return this.addText(file, source);
    const path = this.#canonical(file);
    const name = nameOf(path);
    this.#home = dirname(path);
    this.#loaded.set(name, { label: file, folder: this.#home, source, path });
    return { name, source };
  }

  /** @type {(importer: string, imported: string) => string} */
  resolve(importer, imported) {
    const name = this.#nameFor(importer, imported);
    const importerPath = this.#loaded.get(importer)?.path;
    if (importerPath) this.#importers.set(name, (this.#importers.get(name) ?? new Set()).add(importerPath));
    return name;
  }

  /**
   * The file that an import means, which may not exist, or undefined if it means none. Nothing is read.
   * @param {string} imported
   * @param {string | undefined} path the importer's, without links; source that is in no file imports from `home`
   * @param {string} home the main script's folder
   */
  fileFor(imported, path, home) {
    const importer = "(importer)";
    this.#home = home;
    this.#loaded.set(importer, { label: importer, folder: path ? dirname(path) : home, source: "", path });
    const name = this.#nameFor(importer, imported);
    this.#loaded.delete(importer);
    return this.pathOf(name);
  }

  /** @param {string} path */
  exists(path) {
    return this.#lookFor(path);
  }

  /** Each path that was looked for, and whether a file was there. */
  get searched() {
    return [...this.#versions].map(([path, version]) => ({ path, exists: version !== "" }));
  }

  /** @type {(importer: string, imported: string) => string} */
  #nameFor(importer, imported) {
    if (OF_THE_VM.includes(imported)) return imported;
    const file = imported.endsWith(EXTENSION) ? imported : imported + EXTENSION;
    const { folder = ".", path: ownPath } = this.#loaded.get(importer) ?? {};
    const neighbour = absolute(folder, file);
    if (this.#isDropIn && imported.startsWith("/")) {
      // wren-cli joins such a name to the importer's folder.
      const joined = absolute(folder, `.${file}`);
      const found = [joined, neighbour].find((path) => this.#lookFor(path));
      return found ? this.#nameFile(found) : this.#missing(imported, `There is no ${routeTo(joined)} and no ${file}.`);
    }
    if (isPath(imported)) return this.#nameFile(neighbour);

    /**
     * A file that imports its own name means another module, such as the one that it wraps.
     * @param {string} path
     */
    const isOther = (path) => this.#lookFor(path) && this.#canonical(path) !== ownPath;
    if (!this.#isDropIn && isOther(neighbour)) return this.#nameFile(neighbour);
    const packaged = this.#inPackages(imported.includes("/") ? file : join(imported, file));
    if (packaged !== undefined && isOther(packaged)) return this.#nameFile(packaged);
    if (SYSTEM_MODULES.includes(imported)) return imported;
    // wren-cli's manual looks beside the main script.
    const nearby = this.#isDropIn ? [absolute(this.#home, file), neighbour].find(isOther) : undefined;
    if (nearby !== undefined) return this.#nameFile(nearby);
    if (STD_MODULES.includes(imported)) return imported;
    if (!this.#lookFor(neighbour)) return this.#isDropIn ? imported : this.#nameFile(neighbour);
    return this.#missing(imported, "The only file of that name is the importer itself.");
  }

  /** @type {(name: string, problem: string) => string} Gives a name that will fail to load. */
  #missing(name, problem) {
    this.#problems.set(`Could not load module '${name}'.`, problem);
    return name;
  }

  /** @param {string} name */
  load(name) {
    const path = this.#paths.get(name);
    if (path === undefined) return null;
    const label = routeTo(path);
    try {
      const source = readFileSync(path);
      this.#loaded.set(name, { label, folder: dirname(path), source, path });
      return source;
    } catch (error) {
      this.#problems.set(`Could not load module '${name}'.`, `Cannot read ${label}: ${reasonFor(error)}.`);
      return null;
    }
  }

  /**
   * The name that a file's module has, or would have.
   * @param {string} path
   */
  nameFor(path) {
    return this.#currentName(this.#canonical(path));
  }

  /** @param {string} name one that `resolve` gave */
  pathOf(name) {
    return this.#paths.get(name);
  }

  /** @param {string} name */
  find(name) {
    return this.#loaded.get(name);
  }

  /**
   * The file or text that a module's line comes from.
   * @type {(module: string, line: number) => { label: string, source: Module["source"], linesBefore?: number } | undefined}
   */
  originOf(module, line) {
    /** @param {Insert} insert */
    const holdsLine = ({ linesBefore, lineCount }) => line > linesBefore && line <= linesBefore + lineCount;
    return this.inserts.find((insert) => insert.module === module && holdsLine(insert)) ?? this.find(module);
  }

  get names() {
    return [...this.#loaded.keys()];
  }

  /** @param {string} message a runtime error, which may be that of a failed import */
  problemBehind(message) {
    return this.#problems.get(message);
  }

  /** The files that have changed, come or gone since they were looked for. */
  changedFiles() {
    return [...this.#versions].filter(([path, version]) => versionOf(path) !== version).map(([path]) => path);
  }

  forgetChanged() {
    for (const path of this.changedFiles()) {
      this.#versions.delete(path);
      this.forget(path);
    }
  }

  /**
   * Makes the next import of a file, or of one that imported it, load it anew, as a module of another name.
   * @param {string} path
   */
  forget(path) {
    const canonical = this.#canonical(path);
    const name = this.#currentName(canonical);
    if (!this.#loaded.has(name)) return;
    this.#retries.set(canonical, (this.#retries.get(canonical) ?? 0) + 1);
    for (const importer of this.#importers.get(name) ?? []) this.forget(importer);
  }

  /**
   * wren-cli imports from beside a link, not from beside its target.
   * @param {string} path
   */
  #canonical(path) {
    return this.#asFirstSpelt(this.#isDropIn || !this.#maySee(path) ? absolute(path) : withoutLinks(path));
  }

  /** @param {string} path canonical */
  #currentName(path) {
    const retries = this.#retries.get(path);
    return retries ? `${nameOf(path)} (${retries + 1})` : nameOf(path);
  }

  /** @param {string} file */
  #nameFile(file) {
    this.#lookFor(file);
    const path = this.#canonical(file);
    const name = this.#currentName(path);
    this.#paths.set(name, path);
    return name;
  }

  /**
   * Whether a file exists, or did when it was last imported.
   * @param {string} path
   */
  #lookFor(path) {
    if (!this.#maySee(path)) return false;
    if (this.#findsDeclarations && statsOf(path.replace(/\.wren$/, ".d.wren"))) return true;
    if (!this.#versions.get(path)) this.#versions.set(path, versionOf(path));
    return this.#versions.get(path) !== "";
  }

  /**
   * Where a file would be in the wren_modules that is nearest above the main script, if there is one.
   * @param {string} file
   */
  #inPackages(file) {
    for (let folder = absolute(this.#home); ; folder = dirname(folder)) {
      const packages = join(folder, PACKAGES);
      if (this.#maySee(packages) && statsOf(packages)?.isDirectory()) return join(packages, file);
      if (folder === dirname(folder)) return undefined;
    }
  }
}
