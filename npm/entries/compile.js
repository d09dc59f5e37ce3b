// Turns each way of naming wren.wasm into a compiled module.

import { wrongType } from "../../js/slots/arguments.js";

const MAGIC = [0x00, 0x61, 0x73, 0x6d];

/** @type {(origin: unknown, reason: string, cause?: unknown) => Error} */
export function loadError(origin, reason, cause) {
  return new Error(`Could not load wren.wasm from ${origin}: ${reason}`, cause === undefined ? {} : { cause });
}

/** @type {(origin: unknown) => (error: Error) => Promise<never>} */
const failedFrom = (origin) => (error) => Promise.reject(loadError(origin, error.message, error));

/**
 * A server that lacks the file often sends its home page, which the engine reports cryptically.
 * @param {Uint8Array} bytes
 * @param {unknown} origin
 */
export function wasmBytes(bytes, origin) {
  if (MAGIC.some((byte, index) => bytes[index] !== byte)) throw loadError(origin, "it is not a WebAssembly file.");
  return /** @type {Uint8Array<ArrayBuffer>} */ (bytes);
}

/** @type {(bytes: Uint8Array, origin: unknown) => Promise<WebAssembly.Module>} */
export const compileBytes = (bytes, origin) => WebAssembly.compile(wasmBytes(bytes, origin));

/** @param {Response} response */
async function compileResponse(response) {
  const origin = response.url || "the response";
  if (!response.ok) throw loadError(origin, `the server answered ${response.status}.`);
  if (response.headers.get("content-type") === "application/wasm" && WebAssembly.compileStreaming) {
    return WebAssembly.compileStreaming(response).catch(failedFrom(origin));
  }
  return compileBytes(new Uint8Array(await response.arrayBuffer()), origin);
}

/**
 * @param {Awaited<import("./instantiate.js").WasmSource>} source
 * @returns {Promise<WebAssembly.Module>}
 */
export async function compile(source) {
  if (source instanceof WebAssembly.Module) return source;
  const given = /** @type {unknown} */ (source);
  if (given instanceof ArrayBuffer) return compileBytes(new Uint8Array(given), "the bytes");
  if (ArrayBuffer.isView(given)) {
    return compileBytes(new Uint8Array(given.buffer, given.byteOffset, given.byteLength), "the bytes");
  }
  if (typeof given === "string" || given instanceof URL) {
    return compileResponse(await fetch(given).catch(failedFrom(given)));
  }
  if (given instanceof Response) return compileResponse(given);
  throw wrongType("instantiate", "the source", "a URL, a Response, bytes or a WebAssembly.Module", given);
}
