// Decides which files a script may touch.
//
// A path is walked, and the operation is then done on the result, which has no
// links in it. The walk is refused as soon as it strays from the granted places
// and the folders that lead to them. So no answer, not even an error, depends on
// what else exists. Paths are byte strings, as in paths.js.

import { bytesOf, comparable, isWindows, nativeFileSystem } from "./paths.js";
import { nameTooLong, walk } from "./walk.js";

/** In bytes. The systems themselves refuse more. */
const [LONGEST_PATH, LONGEST_WINDOWS_PATH] = [4095, 3 * 32767];

export class Permission {
  #verb;
  #remedy;
  #system;
  /** @type {string[] | undefined} Keys. Undefined if everything is granted. */
  #granted;
  /** @type {Set<string>} The keys of the places that the host has named or passed on its way, and of those above. */
  #landmarks = new Set();

  /**
   * @param {"read" | "write"} verb
   * @param {boolean | readonly string[]} grant
   * @param {string} remedy ends a refusal
   * @param {import("./paths.js").FileSystem} [system]
   */
  constructor(verb, grant, remedy, system = nativeFileSystem) {
    this.#verb = verb;
    this.#remedy = remedy;
    this.#system = system;
    if (grant === true) return;
    this.#granted = (grant || []).map((path) => {
      const place = this.#locate(Buffer.from(path).toString("latin1"));
      if (place === undefined) throw new Error(`Cannot allow '${path}': there is no working directory.`);
      this.#addLandmark(place);
      return this.#keyOf(place);
    });
  }

  /**
   * A place is in a folder if its key starts with the folder's.
   * @param {string} place
   */
  #keyOf(place) {
    const { path } = this.#system;
    const text = isWindows(path) ? comparable(bytesOf(place).toString(), path) : place;
    return text.endsWith(path.sep) ? text : text + path.sep;
  }

  /** @param {string} place */
  #addLandmark(place) {
    for (let each = place; !this.#landmarks.has(this.#keyOf(each)); each = this.#system.path.dirname(each)) {
      this.#landmarks.add(this.#keyOf(each));
    }
  }

  /**
   * Where a granted path leads, or will once it exists.
   * @type {(path: string) => string | undefined}
   */
  #locate(path) {
    try {
      return walk(this.#system, path, true, (step) => this.#addLandmark(step.path)).place;
    } catch {
      const { dir, base } = this.#system.path.parse(path);
      const folder = dir === path ? undefined : this.#locate(dir);
      return folder && this.#system.path.join(folder, base);
    }
  }

  /** @param {string} key */
  #leadsToWorkingDirectory(key) {
    try {
      return this.#keyOf(this.#system.workingDirectory()).startsWith(key);
    } catch {
      return false;
    }
  }

  /**
   * Gives the path on which to do an operation, or throws if that is not allowed.
   * @param {Buffer} path
   * @param {boolean} [followsLast] false for an operation on a link itself
   * @returns {Buffer}
   */
  check(path, followsLast = true) {
    const granted = this.#granted;
    const longest = isWindows(this.#system.path) ? LONGEST_WINDOWS_PATH : LONGEST_PATH;
    const refusal = () => new Error(`Not allowed to ${this.#verb} '${path.subarray(0, longest)}'. ${this.#remedy}`);
    if (granted?.length === 0) throw refusal();
    if (path.length > longest) throw nameTooLong();
    if (granted === undefined || path.length === 0) return path;

    /** @param {string} key */
    const isGranted = (key) => granted.some((root) => key.startsWith(root));
    const { place, suffix } = walk(this.#system, path.toString("latin1"), followsLast, (step) => {
      const key = this.#keyOf(step.path);
      if (isGranted(key)) return;
      if (step.error || !(this.#landmarks.has(key) || this.#leadsToWorkingDirectory(key))) throw refusal();
    });
    if (!isGranted(this.#keyOf(place))) throw refusal();
    return bytesOf(place + suffix);
  }
}
