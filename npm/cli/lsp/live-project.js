// A project that follows the disk, apart from the files that an editor holds. It knows of no protocol.

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { DiskProject } from "../language/disk-project.js";
import { isPassedOver } from "../language/sources.js";
import { versionOf } from "../modules.js";

/** An editor may be opened on a home folder. A search for files gives up after so many entries. */
const MAX_ENTRIES = 100_000;

/** @param {string} folder */
function entriesOf(folder) {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    // What cannot be listed is no part of the project.
    return [];
  }
}

export class LiveProject extends DiskProject {
  /** @type {Map<string, string>} Of each file that was looked for, whether or not it exists. */
  #versions = new Map();
  /** @type {Map<string, Map<string, string>>} For each file that the editor holds, the file that each import meant. */
  #held = new Map();

  /**
   * The editor's text stands for a file until it is released.
   * @type {(file: string, text: string) => void}
   */
  hold(file, text) {
    if (!this.#held.has(file)) this.#held.set(file, new Map());
    this.project.set(file, text);
  }

  /** @param {string} file */
  release(file) {
    this.#held.delete(file);
    this.#reload(file);
  }

  /** Takes in what has changed, come or gone among the files that were looked for. */
  refresh() {
    for (const [file, version] of this.#versions) {
      if (!this.#held.has(file) && versionOf(file) !== version) this.#reload(file);
    }
    // A package that has just been installed is a file that nothing has looked for.
    for (const [importer, imports] of this.#held) {
      for (const [name, old] of imports) {
        const file = this.resolve(importer, name);
        if (file !== old && !this.#held.has(file)) this.#reload(file);
      }
    }
  }

  /**
   * Adds the files of a folder, since any of them may use what another defines.
   * @type {(folder: string, options: { isDeep: boolean }) => boolean} Whether it saw them all.
   */
  search(folder, { isDeep }) {
    const folders = [folder];
    let count = 0;
    for (const parent of folders) {
      for (const entry of entriesOf(parent)) {
        if (++count > MAX_ENTRIES) return false;
        if (isPassedOver(entry.name)) continue;
        const path = join(parent, entry.name);
        if (isDeep && entry.isDirectory()) folders.push(path);
        const isNew = entry.isFile() && path.endsWith(".wren") && !this.#versions.has(path) && !this.#held.has(path);
        if (isNew) this.#reload(path);
      }
    }
    return true;
  }

  /** @param {string} file */
  read(file) {
    if (!this.#versions.has(file)) this.#versions.set(file, versionOf(file));
    return super.read(file);
  }

  /** @type {(importer: string, name: string) => string} */
  resolve(importer, name) {
    const file = super.resolve(importer, name);
    this.#held.get(importer)?.set(name, file);
    return file;
  }

  /** @param {string} file */
  #reload(file) {
    const wasThere = this.#versions.get(file);
    this.#versions.delete(file);
    const text = this.read(file);
    // One import may have come upon a new file by itself. This has all of them followed again.
    if (text === undefined || !wasThere) this.project.delete(file);
    if (text !== undefined) this.project.set(file, text);
  }
}
