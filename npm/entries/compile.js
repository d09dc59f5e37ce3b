// Turns each way of naming wren.wasm into a compiled module.

import { bytesOf } from "../../js/instance/memory.js";
import { mustLoadSynchronously } from "../../js/instance/platform.js";
import { wrongType } from "../../js/slots/arguments.js";

const MAGIC = [0x00, 0x61, 0x73, 0x6d];
const VERSION = [1, 0, 0, 0];

const FORBIDDEN =
  "Could not load wren.wasm: this host forbids compiling WebAssembly. In an edge runtime, use instantiate from " +
  '"wren-wasm/instantiate", with the module imported from "wren-wasm/wren.wasm". On a page, allow \'wasm-unsafe-eval\'.';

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
export const compileBytes = async (bytes, origin) =>
  mustLoadSynchronously()
    ? compileNow(wasmBytes(bytes, origin))
    : WebAssembly.compile(wasmBytes(bytes, origin)).catch((cause) => Promise.reject(explained(cause)));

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
 * Compiles on this thread.
 * @param {Uint8Array<ArrayBuffer>} bytes
 */
export function compileNow(bytes) {
  try {
    return new WebAssembly.Module(bytes);
  } catch (cause) {
    throw explained(cause);
  }
}

/** @param {unknown} cause why compiling failed */
function explained(cause) {
  try {
    new WebAssembly.Module(new Uint8Array([...MAGIC, ...VERSION]));
    return cause;
  } catch {
    return new Error(FORBIDDEN, { cause });
  }
}

/**
 * Unlike instanceof, this holds for objects of another realm, and where the class is absent.
 * @type {(value: unknown) => string}
 */
export const tagOf = (value) => Object.prototype.toString.call(value).slice("[object ".length, -1);

/**
 * @param {any} source what a WasmSource resolves to
 * @returns {Promise<WebAssembly.Module>}
 */
export async function compile(source) {
  const tag = tagOf(source);
  if (tag === "WebAssembly.Module") return source;
  if (typeof source === "string" || tag === "URL") {
    if (typeof fetch !== "function") throw loadError(source, "this host has no fetch. Pass the bytes, or a module.");
    return compileResponse(await fetch(source).catch(failedFrom(source)));
  }
  if (tag === "Response" || (typeof Response === "function" && source instanceof Response))
    return compileResponse(source);
  const bytes = bytesOf(source);
  if (bytes) return compileBytes(bytes, "the bytes");
  throw wrongType("instantiate", "the source", "a URL, a Response, bytes or a WebAssembly.Module", source);
}
