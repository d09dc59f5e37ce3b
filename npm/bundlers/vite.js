// The entry wren-wasm/vite. docs/bundlers.md is its manual.

import { isAbsolute, relative, sep } from "node:path";
import { isScript, rollupHooks } from "./rollup-hooks.js";
import { ServedScripts } from "./served-scripts.js";

/** @typedef {import("./served-scripts.js").Environment} Environment */

/** @type {(folder: string, path: string) => boolean} */
function isOutside(folder, path) {
  const route = relative(folder, path);
  return route.startsWith(`..${sep}`) || isAbsolute(route);
}

function forBuild() {
  let root = "";
  return {
    name: "wren",
    apply: "build",
    enforce: "pre",
    /** @param {{ root: string }} config */
    configResolved(config) {
      root = config.root;
    },
    ...rollupHooks(() => root),
  };
}

function forServer() {
  /** @type {WeakMap<Environment, ServedScripts>} */
  const served = new WeakMap();
  /** @type {(paths: string[]) => void} */
  let watch = () => {};
  return {
    name: "wren:server",
    apply: "serve",
    enforce: "pre",

    /** @param {{ config: { root: string }, watcher: { add(path: string): void } }} server */
    configureServer({ config, watcher }) {
      const added = new Set();
      watch = (paths) => {
        for (const path of paths.filter((each) => !added.has(each) && isOutside(config.root, each))) {
          added.add(path);
          watcher.add(path);
        }
      };
    },

    /**
     * Not `load`, so that Vite still decides which files a request may ask for.
     * @this {{ environment: Environment }}
     * @param {string} _text
     * @param {string} id
     */
    transform(_text, id) {
      if (!isScript(id)) return null;
      const scripts = served.get(this.environment) ?? new ServedScripts(this.environment, (paths) => watch(paths));
      served.set(this.environment, scripts);
      return { code: scripts.serve(id), map: { mappings: "" } };
    },

    /**
     * @this {{ environment: Environment }}
     * @param {{ type: string, file: string, modules: Array<{ id: string | null }>, read(): Promise<string> }} change
     */
    async hotUpdate(change) {
      const { type, file, modules, read } = change;
      if (!file.endsWith(".wren")) return undefined;
      // This waits for an editor that has emptied the file and is yet to write it. Gathering reports a failure to read.
      if (type !== "delete") await read().catch(() => {});
      served.get(this.environment)?.update(file, type !== "update");
      return modules.filter(({ id }) => id === null || !isScript(id));
    },
  };
}

/**
 * A Vite plugin with which JavaScript can import .wren files, and which reloads them as they are saved.
 * @returns {Array<{ name: string }>}
 */
export function wren() {
  const forWorkers = { name: "wren:workers", config: () => ({ worker: { plugins: () => [forBuild()] } }) };
  return [forBuild(), forServer(), forWorkers];
}

export default wren;
