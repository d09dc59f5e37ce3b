// The module as text, for inside a script: deflated, and then in base64. Plain base64 would be four times as long,
// and a third longer even once the server has compressed it.

/*! Includes inflateSync of fflate. MIT License, Copyright (c) 2026 Arjun Barrett. */
import { inflateSync } from "fflate/browser";
import { decodeBase64 } from "./base64.js";

/**
 * Works at once, which DecompressionStream does not.
 * @param {string} text
 * @param {number} size that of wren.wasm
 */
export const unpackModule = (text, size) =>
  /** @type {Uint8Array<ArrayBuffer>} */ (inflateSync(decodeBase64(text), { out: new Uint8Array(size) }));
