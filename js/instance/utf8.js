// Text to bytes and back. A lone surrogate, or a byte that is not valid, becomes U+FFFD.

import { FallbackDecoder, FallbackEncoder } from "./utf8-fallback.js";

/** @typedef {{ decode(bytes?: Uint8Array, options?: { stream?: boolean }): string }} Decoder */

/** The most UTF-8 bytes that one UTF-16 unit needs. */
export const MAX_BYTES_PER_UNIT = 3;

// A polyfill may lack `encodeInto`, or below, `ignoreBOM`.
const hasEncoder = typeof TextEncoder === "function" && "encodeInto" in new TextEncoder();

/** @type {FallbackEncoder} */
export const encoder = hasEncoder ? new TextEncoder() : new FallbackEncoder();

/**
 * A decoder that treats a leading byte-order mark as text like any other.
 * @returns {Decoder}
 */
export function newDecoder() {
  const native = typeof TextDecoder === "function" ? new TextDecoder("utf-8", { ignoreBOM: true }) : undefined;
  return native?.ignoreBOM ? native : new FallbackDecoder();
}

const decoder = newDecoder();

/** Every engine can make a string of this many units. */
const ALWAYS_FITS = 2 ** 27;

/**
 * Throws a RangeError if the text is too long for a JavaScript string.
 * @param {Uint8Array} bytes
 */
export function decode(bytes) {
  return bytes.length <= ALWAYS_FITS ? decoder.decode(bytes) : decodeInPieces(bytes);
}

/**
 * Given too much at once, a decoder may throw anything, return nothing, or end the process.
 * @param {Uint8Array} bytes
 */
function decodeInPieces(bytes) {
  const pieces = newDecoder();
  let text = "";
  try {
    for (let start = 0; start < bytes.length; start += ALWAYS_FITS) {
      text += pieces.decode(bytes.subarray(start, start + ALWAYS_FITS), { stream: true });
    }
    return text + pieces.decode();
  } catch (cause) {
    throw new RangeError(`A string of ${bytes.length} bytes is too long for JavaScript.`, { cause });
  }
}

/**
 * Whether bytes are UTF-8 throughout, so that decoding loses nothing.
 * @param {Uint8Array} bytes
 * @param {string} text what they decode to
 */
export function isExact(bytes, text) {
  if (!text.includes("\ufffd")) return true;
  const again = encoder.encode(text);
  return again.length === bytes.length && again.every((byte, i) => byte === bytes[i]);
}
