// Follows a path one name at a time, as the system would.
//
// The work is bounded, because a run's limits are checked only between the calls
// that a script makes. Paths are byte strings, as in paths.js.

import { isWindows } from "./paths.js";

/** @typedef {import("./paths.js").FileSystem} FileSystem */

/** As in Linux. */
const MAX_LINKS = 40;
/** In a path and the targets of its links together. Each costs a call that the system spends on all before it. */
const MAX_NAMES = 1024;

/** @type {(code: string, message: string) => Error} */
const systemError = (code, message) => Object.assign(new Error(message), { code });

export const nameTooLong = () => systemError("ENAMETOOLONG", "name too long");

/**
 * @typedef {object} Step
 * @property {string} path a place that the walk is about to enter
 * @property {ReturnType<FileSystem["look"]>} [stats] unless it is a root, or cannot be looked at
 * @property {unknown} [error] why not
 */

/** Windows takes these for devices, in any folder, or for other names than they are. */
const MISLEADING_NAME = /^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)(\d|\xc2[\xb2\xb3\xb9])) *([.:]|$)|[. ]$/i;

/** @type {(system: FileSystem, folder: string, name: string) => Step} */
function look(system, folder, name) {
  const { sep } = system.path;
  const path = folder.endsWith(sep) ? folder + name : folder + sep + name;
  try {
    if (isWindows(system.path) && MISLEADING_NAME.test(name)) throw systemError("EINVAL", "invalid argument");
    return { path, stats: system.look(path) };
  } catch (error) {
    return { path, error };
  }
}

/**
 * Whether a link is Linux's only way to a pipe, as behind /dev/stdin, and so has to stand for it.
 * @type {(system: FileSystem, link: string) => boolean}
 */
const isNamelessPipe = (system, link) =>
  /^\/proc\/\d+\/fd\/\d+$/.test(link) && /^(pipe|socket):\[/.test(system.readLink(link));

/**
 * Where a route starts, and its names.
 * @param {FileSystem} system
 * @param {string} route
 * @param {string | undefined} from by default the working directory, which is asked for only if it matters
 */
function split(system, route, from) {
  const { parse, resolve } = system.path;
  const onWindows = isWindows(system.path);
  const { root } = parse(route);
  const names = route.slice(root.length).split(onWindows ? /[\\/]+/ : /\/+/);
  // On Windows, "\a" and "C:a" lack a drive or a folder.
  const isWhole = onWindows ? root.length > 2 : root !== "";
  return { start: isWhole ? resolve(root) : resolve(from ?? system.workingDirectory(), root), names };
}

/**
 * Returns where a path leads. Only its last name may be missing.
 * @param {FileSystem} system
 * @param {string} path
 * @param {boolean} followsLast whether a link at the end stands for its target
 * @param {(step: Step) => void} visit may throw to end the walk
 */
export function walk(system, path, followsLast, visit) {
  const { dirname, sep } = system.path;
  /** @type {string[]} Last first. */
  const names = [];
  /** @type {(route: string, from?: string) => string} */
  const take = (route, from) => {
    const { start, names: added } = split(system, route, from);
    // Even a look at another machine's share would call that machine.
    if (start !== from) visit({ path: start });
    for (const name of added.reverse()) names.push(name);
    return start;
  };
  let place = take(path);
  for (let [links, looks] = [0, 0]; names.length > 0; ) {
    const name = /** @type {string} */ (names.pop());
    if (name === "..") place = dirname(place);
    if (name === "" || name === "." || name === "..") continue;
    if (++looks > MAX_NAMES) throw nameTooLong();

    const step = look(system, place, name);
    const isLast = names.every((rest) => rest === "");
    if (step.stats?.isSymbolicLink() && (followsLast || !isLast) && !isNamelessPipe(system, step.path)) {
      if (++links > MAX_LINKS) step.error = systemError("ELOOP", "too many symbolic links encountered");
      else {
        place = take(system.readLink(step.path), place);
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
