import { existsSync, realpathSync } from "node:fs";

/** @type {import("./files.js").Disk} */
export const DISK = {
  workingFolder: () => process.cwd(),
  has: existsSync,
  withoutLinks(path) {
    try {
      return realpathSync.native(path);
    } catch {
      return path;
    }
  },
};
