import { realpathSync } from "node:fs";
import { resolve } from "node:path";

/**
 * A path without links, and in the case that the disk has, so that a module's name does not depend on who imported it first.
 * @param {string} path
 */
export function trueSpelling(path) {
  try {
    return realpathSync.native(path);
  } catch {
    return resolve(path);
  }
}
