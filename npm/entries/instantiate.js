// What "wren-wasm/instantiate" exports. Importing it loads no WebAssembly.

import * as api from "../../js/index.js";
import { InstanceProvider } from "../../js/instance/provider.js";
import { bindProvider } from "../../js/wren.js";
import { compile } from "./compile.js";

export * from "../errors/main.js";

/**
 * Where wren.wasm is, its bytes, or a `WebAssembly.Module` (an `object`,
 * since Node's types lack it). In Node, a string may be a file's path.
 * @typedef {string | URL | Response | ArrayBuffer | ArrayBufferView | object} WasmSource
 */

/**
 * Starts an instance that shares no memory with any other.
 * @param {WasmSource | PromiseLike<WasmSource>} source
 * @returns {Promise<typeof api>} the API of "wren-wasm", whose `VM` lives in the new instance
 */
export async function instantiate(source) {
  const provider = await InstanceProvider.load(await compile(await source));
  return Object.freeze({ ...api, VM: bindProvider(class VM extends api.VM {}, provider) });
}
