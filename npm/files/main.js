// The entry wren-wasm/files. docs/bundlers.md is its manual.

import { opendirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { wrongType } from "../../js/slots/arguments.js";
import { isThenable } from "../../js/slots/callbacks.js";
import { tagOf } from "../entries/compile.js";
import { reasonFor } from "../system/calls.js";
import { copyOf } from "../system/configure.js";
import { Folder } from "./folder.js";

/** @typedef {import("../../js/index.js").Configuration} Configuration */

/** @param {unknown} folder */
function open(folder) {
  const path = tagOf(folder) === "URL" ? fileURLToPath(String(folder)) : folder;
  if (typeof path !== "string") throw wrongType("withFiles", "the folder", "a path or a file URL", folder);
  try {
    opendirSync(path).closeSync();
  } catch (cause) {
    throw new Error(`withFiles: cannot read the folder '${path}': ${reasonFor(cause)}.`, { cause });
  }
  return new Folder(path);
}

/**
 * A copy of a VM's configuration, in which imports find the files of a folder as the command would, and none outside it.
 * @param {Configuration | null | undefined} configuration
 * @param {string | URL} folder
 * @returns {Configuration}
 */
export function withFiles(configuration, folder) {
  if (typeof (configuration ?? {}) !== "object" || Array.isArray(configuration)) {
    throw wrongType("withFiles", "the configuration", "an object", configuration);
  }
  const files = open(folder);
  const host = copyOf(configuration ?? {});
  const { resolveModuleFn, loadModuleFn } = host;
  /** @type {Set<string>} The modules that the host's loader gave. No file stands in for what those import. */
  const ofHost = new Set();
  return {
    ...host,
    resolveModuleFn: (importer, name) =>
      (ofHost.has(importer) ? undefined : files.resolve(importer, name)) ??
      (resolveModuleFn ? resolveModuleFn(importer, name) : name),
    loadModuleFn(name) {
      const bytes = files.read(name);
      if (bytes !== undefined) {
        ofHost.delete(name);
        return bytes;
      }
      /** @type {<T>(source: T) => T} */
      const noted = (source) => {
        if (source !== undefined && source !== null) ofHost.add(name);
        return source;
      };
      const source = loadModuleFn?.(name);
      return isThenable(source) ? Promise.resolve(source).then(noted) : noted(source);
    },
  };
}
