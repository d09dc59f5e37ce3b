// Which file each of a host's modules comes from, and the other way round.

import { string, wrongType } from "../../js/slots/arguments.js";
import { asNative, normalized, resolved, routeFrom } from "./paths.js";

const EXTENSION = ".wren";

/**
 * @typedef {object} FileOptions
 * @property {string | URL} [folder] Where the modules' files are. In Node, it is the working directory by default.
 * @property {Record<string, string> | Map<string, string>} [files] The file of each module that is not named after its file.
 */

/**
 * What is known of the files besides their paths.
 * @typedef {object} Disk
 * @property {() => string} workingFolder
 * @property {(folder: any) => string} asPath Gives the path of a `file:` URL, and anything else as it is.
 * @property {(path: string) => string} withoutLinks
 * @property {(path: string) => boolean} has
 */

/** @type {Disk} */
export const NO_DISK = {
  workingFolder: () => "",
  asPath: (folder) => folder,
  withoutLinks: (path) => path,
  has: () => false,
};

export const FILE_OPTIONS = ["folder", "files"];

export class Files {
  #disk;
  #folder;
  /** @type {Map<string, string>} */
  #named;

  /**
   * @param {string} method
   * @param {FileOptions} options
   * @param {Disk} disk
   */
  constructor(method, { folder = "", files = {} }, disk) {
    if (typeof files !== "object" || files === null || Array.isArray(files))
      throw wrongType(method, "files", "an object or a Map", files);
    this.#disk = disk;
    this.#folder = resolved(disk.workingFolder(), string(method, disk.asPath(folder), "folder"));
    this.#named = new Map(files instanceof Map ? files : Object.entries(files));
    for (const [module, path] of this.#named) string(method, path, `the file of ${string(method, module, "a module")}`);
  }

  /** @param {string} path */
  absolute(path) {
    return asNative(resolved(this.#folder, path));
  }

  /** @type {(module: string) => string | undefined} */
  pathOf(module) {
    const path = asNative(this.#fileOf(module));
    // A folder that is not on this machine is on the editor's.
    const isMissing = !this.#named.has(module) && this.#disk.has(this.#folder) && !this.#disk.has(path);
    return isMissing ? undefined : path;
  }

  /**
   * The names under which a file may be loaded, now or later.
   * @param {string} path
   */
  modulesOf(path) {
    const real = this.#real(path);
    const paths = [normalized(path), real];
    const routes = [routeFrom(this.#folder, paths[0]), routeFrom(this.#real(this.#folder), real)];
    const whole = paths.flatMap((each) => [each, asNative(each)]);
    const spellings = [
      ...routes.flatMap((route) => [route, `./${route}`]),
      ...whole.flatMap((each) => [each, each.replace(/^[a-z]:/, (drive) => drive.toUpperCase())]),
    ];
    const names = spellings.flatMap((each) =>
      each.endsWith(EXTENSION) ? [each, each.slice(0, -EXTENSION.length)] : [],
    );
    return [...new Set([...this.#named.keys(), ...names])].filter((name) => this.#real(this.#fileOf(name)) === real);
  }

  /** @param {string} module */
  #fileOf(module) {
    return resolved(
      this.#folder,
      this.#named.get(module) ?? (module.endsWith(EXTENSION) ? module : module + EXTENSION),
    );
  }

  /** @param {string} path */
  #real(path) {
    return normalized(this.#disk.withoutLinks(path));
  }
}
