// Decides which files a script may touch.
//
// A path is followed one name at a time, as the system would follow it, and the
// operation is then done on the result, which has no links in it. The walk is
// refused as soon as it strays from the granted places and the folders that lead
// to them. So no answer, not even an error, depends on what else exists.
//
// Paths here are byte strings, one Latin-1 character a byte, since a file's name
// need not be UTF-8.

import { lstatSync, readlinkSync, realpathSync } from "node:fs";
import { dirname, join, parse, resolve, sep } from "node:path";

/** As in Linux. */
const MAX_LINKS = 40;
const SEPARATOR = sep === "/" ? "/" : /[\\/]/;

/** @param {string} path */
const bytesOf = (path) => Buffer.from(path, "latin1");
const workingDirectory = () => realpathSync.native(".", "latin1");

/** @type {(path: string, folder: string) => boolean} */
const isWithin = (path, folder) => path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);

/** @type {(code: string, message: string) => Error} */
const systemError = (code, message) => Object.assign(new Error(message), { code });

/**
 * @typedef {object} Step
 * @property {string} path a place that the walk is about to enter
 * @property {import("node:fs").Stats} [stats] unless it cannot be looked at
 * @property {unknown} [error] why not
 */

/**
 * Follows a path, and returns where it leads. Only its last name may be missing.
 * @param {string} path
 * @param {boolean} followsLast whether a link at the end stands for its target
 * @param {(step: Step) => void} visit may throw to end the walk
 */
function walk(path, followsLast, visit) {
  let place = workingDirectory();
  /** @type {string[]} Last first. */
  const names = [];
  /** @param {string} route */
  const take = (route) => {
    const { root } = parse(route);
    if (root !== "") place = resolve(place, root);
    const added = route.slice(root.length).split(SEPARATOR);
    for (const name of added.reverse()) names.push(name);
  };
  take(path);
  for (let links = 0; names.length > 0; ) {
    const name = /** @type {string} */ (names.pop());
    if (name === "..") place = dirname(place);
    if (name === "" || name === "." || name === "..") continue;

    const step = look(join(place, name));
    const isLast = names.every((rest) => rest === "");
    if (step.stats?.isSymbolicLink() && (followsLast || !isLast) && !isNamelessPipe(step.path)) {
      if (++links > MAX_LINKS) step.error = systemError("ELOOP", "too many symbolic links encountered");
      else {
        take(readlinkSync(bytesOf(step.path), "latin1"));
        continue;
      }
    } else if (names.length > 0 && step.stats && !step.stats.isDirectory()) {
      // Also for a link before a final separator, which some systems would follow.
      step.error = systemError("ENOTDIR", "not a directory");
    }
    visit(step);
    const isMissing = /** @type {NodeJS.ErrnoException | undefined} */ (step.error)?.code === "ENOENT";
    if (step.error && !(isLast && isMissing)) throw step.error;
    place = step.path;
    // A missing name before a final separator can only become a folder's.
    if (isLast) return { place, suffix: names.length > 0 ? sep : "" };
  }
  // The path ends in "." or "..", by which the system deletes nothing.
  return { place, suffix: `${sep}.` };
}

/**
 * Whether a link is Linux's only way to a pipe, as behind /dev/stdin, and so has to stand for it.
 * @param {string} link
 */
function isNamelessPipe(link) {
  return /^\/proc\/\d+\/fd\/\d+$/.test(link) && /^(pipe|socket):\[/.test(readlinkSync(link));
}

/** @type {(path: string) => Step} */
function look(path) {
  try {
    return { path, stats: lstatSync(bytesOf(path)) };
  } catch (error) {
    return { path, error };
  }
}

export class Permission {
  #verb;
  #remedy;
  /** @type {string[] | undefined} Undefined if everything is granted. */
  #granted;
  /** @type {string[]} Places that the host has named, or passed on its way to one. */
  #known = [];

  /**
   * @param {"read" | "write"} verb
   * @param {boolean | readonly string[]} grant
   * @param {string} remedy ends a refusal
   */
  constructor(verb, grant, remedy) {
    this.#verb = verb;
    this.#remedy = remedy;
    if (grant !== true) this.#granted = (grant || []).map((path) => this.#locate(Buffer.from(path).toString("latin1")));
  }

  /**
   * Where a granted path leads, or will once it exists.
   * @type {(path: string) => string}
   */
  #locate(path) {
    try {
      return walk(path, true, (step) => this.#known.push(step.path)).place;
    } catch {
      const { dir, base } = parse(path);
      return join(this.#locate(dir), base);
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
    if (granted === undefined) return path;
    const refusal = () => new Error(`Not allowed to ${this.#verb} '${path}'. ${this.#remedy}`);
    if (granted.length === 0) throw refusal();
    if (path.length === 0) return path;

    /** @param {string} place */
    const isGranted = (place) => granted.some((root) => isWithin(place, root));
    const landmarks = [...granted, ...this.#known, workingDirectory()];
    const { place, suffix } = walk(path.toString("latin1"), followsLast, (step) => {
      if (isGranted(step.path)) return;
      if (step.error || !landmarks.some((landmark) => isWithin(landmark, step.path))) throw refusal();
    });
    if (!isGranted(place)) throw refusal();
    return bytesOf(place + suffix);
  }
}
