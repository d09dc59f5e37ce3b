// The whole library for Node, Deno and Bun: what core.js is elsewhere, with files
// in place of downloads. It is built as CommonJS, which `import` and `require`
// can both load at once.

import { readFileSync } from "node:fs";
import { setImmediate } from "node:timers";
import { VM } from "../../js/index.js";
import { useImmediate } from "../../js/instance/event-loop.js";
import { Runtime } from "../../js/instance/runtime.js";
import { bindRuntime } from "../../js/wren.js";
import { compileBytes, loadError } from "./compile.js";
import * as anywhere from "./instantiate.js";

export * as main from "./main.js";
export * as wrenjs from "./wrenjs.js";

useImmediate(setImmediate);

/** One letter before the colon is a Windows drive. */
const URL_SCHEME = /^[a-z][a-z\d+.-]+:/i;

/** @param {string | URL} file */
function readWasm(file) {
  try {
    return readFileSync(file);
  } catch (error) {
    throw loadError(file, /** @type {Error} */ (error).message, error);
  }
}

/** @param {string} path that of wren.wasm */
export function startFromFile(path) {
  bindRuntime(VM, new Runtime(new WebAssembly.Module(readWasm(path))));
}

/** @type {typeof anywhere} */
export const instantiate = {
  async instantiate(pending) {
    const source = await pending;
    const location = typeof source === "string" && URL_SCHEME.test(source) ? new URL(source) : source;
    const isFile = typeof location === "string" || (location instanceof URL && location.protocol === "file:");
    return anywhere.instantiate(isFile ? compileBytes(readWasm(location), location) : location);
  },
};
