import { existsSync, realpathSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** @type {import("./files.js").Disk} */
export const DISK = {
  workingFolder: () => process.cwd(),
  asPath: (folder) => (folder instanceof URL && folder.protocol === "file:" ? fileURLToPath(folder) : folder),
  has: existsSync,
  withoutLinks(path) {
    try {
      return realpathSync.native(path);
    } catch {
      return path;
    }
  },
};
