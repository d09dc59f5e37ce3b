// The whole library for Node, Deno and Bun: what core.js is elsewhere, with files
// in place of downloads. It is built as CommonJS, which `import` and `require`
// can both load at once.

import { readFileSync } from "node:fs";
import { setImmediate } from "node:timers";
import { fileURLToPath } from "node:url";
import { VM } from "../../js/index.js";
import { useImmediate } from "../../js/instance/event-loop.js";
import { InstanceProvider } from "../../js/instance/provider.js";
import { bindProvider } from "../../js/wren.js";
import { compileBytes, loadError, tagOf } from "./compile.js";
import * as anywhere from "./instantiate.js";

export * as main from "./main.js";
export * as wrenjs from "./wrenjs.js";

useImmediate(setImmediate);

/** One letter before the colon is a Windows drive. */
const URL_SCHEME = /^[a-z][a-z\d+.-]+:/i;
const FILE_SCHEME = /^file:/i;

/** @param {string} file a path or a URL */
function readWasm(file) {
  try {
    return readFileSync(FILE_SCHEME.test(file) ? fileURLToPath(file) : file);
  } catch (error) {
    throw loadError(file, /** @type {Error} */ (error).message, error);
  }
}

/** @param {string} path that of wren.wasm */
export function startFromFile(path) {
  bindProvider(VM, new InstanceProvider(new WebAssembly.Module(readWasm(path))));
}

/** @type {Pick<typeof anywhere, "instantiate">} */
export const instantiate = {
  async instantiate(pending) {
    const source = await pending;
    // By its text, since under jsdom a URL is not of the class that Node knows.
    const location = typeof source === "string" || tagOf(source) === "URL" ? String(source) : undefined;
    const isRemote = location !== undefined && URL_SCHEME.test(location) && !FILE_SCHEME.test(location);
    if (location === undefined || isRemote) return anywhere.instantiate(source);
    return anywhere.instantiate(compileBytes(readWasm(location), location));
  },
};
