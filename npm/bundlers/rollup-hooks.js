// The hooks that Rollup and Vite's build have in common.

import { dirname, resolve } from "node:path";
import { SOURCE_QUERY, scriptCode, sourceCode } from "./code.js";
import { Gathering } from "./gather.js";
import { errorFor } from "./problems.js";

/** @param {string} id A virtual module, or one with a query such as `?raw`, is another plugin's. */
export const isScript = (id) => id.endsWith(".wren") && !/[\0?]/.test(id);

/** @param {() => string} root */
export const rollupHooks = (root) => ({
  /** @type {(source: string, importer: string | undefined) => string | null} */
  resolveId(source, importer) {
    if (importer === undefined || !source.endsWith(SOURCE_QUERY)) return null;
    return resolve(dirname(importer), source);
  },

  /**
   * @this {{ addWatchFile(path: string): void }}
   * @param {string} id
   */
  load(id) {
    if (id.endsWith(SOURCE_QUERY)) {
      const path = id.slice(0, -SOURCE_QUERY.length);
      this.addWatchFile(path);
      return { code: sourceCode(path), map: { mappings: "" } };
    }
    if (!isScript(id)) return null;
    const { files, problems, searched } = new Gathering(id, root());
    for (const { path } of searched) this.addWatchFile(path);
    if (problems.length > 0) throw errorFor(problems);
    return { code: scriptCode(id, files), map: { mappings: "" } };
  },
});
