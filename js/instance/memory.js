// Reading and writing the module's memory.
//
// An address or length arrives from WebAssembly as a signed 32-bit integer, so
// each is made unsigned here. Growing the memory empties every view of it, so
// views are renewed on use and never kept across a call into the module.

import { decode, encoder, MAX_BYTES_PER_UNIT, newDecoder } from "./utf8.js";

/** Up to these lengths, a loop over ASCII is faster than a call to the platform's codec. */
const SHORT_DECODE = 12;
const SHORT_ENCODE = 48;

/**
 * The bytes of a string (as UTF-8, a lone surrogate becoming U+FFFD), a buffer or a view.
 * @param {unknown} value
 * @returns {Uint8Array | undefined} undefined for any other value
 */
export function bytesOf(value) {
  if (typeof value === "string") return encoder.encode(value);
  if (ArrayBuffer.isView(value)) {
    return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  }
  // Unlike instanceof, the tag also recognises a buffer from another realm.
  const tag = Object.prototype.toString.call(value);
  if (tag === "[object ArrayBuffer]" || tag === "[object SharedArrayBuffer]") {
    return new Uint8Array(/** @type {ArrayBuffer} */ (value));
  }
  return undefined;
}

export class Memory {
  /** @type {WebAssembly.Memory | undefined} */
  #memory;
  #bytes = new Uint8Array(0);
  /** These two are empty from the moment the memory grows until `renew`. */
  words = new Uint32Array(0);
  doubles = new Float64Array(0);

  /** @param {WebAssembly.Memory} memory */
  attach(memory) {
    this.#memory = memory;
  }

  renew() {
    if (this.#bytes[0] !== undefined) return;
    const { buffer } = /** @type {WebAssembly.Memory} */ (this.#memory);
    this.#bytes = new Uint8Array(buffer);
    this.words = new Uint32Array(buffer);
    this.doubles = new Float64Array(buffer);
  }

  /** The whole memory, until it next grows. */
  get buffer() {
    return this.#currentBytes().buffer;
  }

  /** Empties every view of the memory. */
  detach() {
    this.#memory?.grow(0);
  }

  /**
   * Copies a view if it is of this memory, so that it outlasts a call into the module.
   * @template {Uint8Array} View
   * @param {View} view
   */
  outside(view) {
    return view.buffer === this.buffer ? view.slice() : view;
  }

  #currentBytes() {
    this.renew();
    return this.#bytes;
  }

  /** @param {number} address a multiple of four */
  word(address) {
    this.renew();
    return this.words[address >>> 2];
  }

  /**
   * @param {number} address a multiple of four
   * @param {number} value
   */
  setWord(address, value) {
    this.renew();
    this.words[address >>> 2] = value;
  }

  /** @param {number} address */
  byte(address) {
    return this.#currentBytes()[address >>> 0];
  }

  /**
   * @param {number} address
   * @param {number} length
   */
  view(address, length) {
    return new Uint8Array(this.#currentBytes().buffer, address >>> 0, length >>> 0);
  }

  /**
   * @param {number} address a multiple of eight
   * @param {number} count
   */
  numbers(address, count) {
    return new Float64Array(this.#currentBytes().buffer, address >>> 0, count);
  }

  /**
   * Decodes UTF-8. Bytes that are not valid become U+FFFD.
   * @param {number} address
   * @param {number} length
   */
  text(address, length) {
    if (length >>> 0 > SHORT_DECODE) return decode(this.view(address, length));
    const bytes = this.#currentBytes();
    const start = address >>> 0;
    let text = "";
    for (let i = 0; i < length; i++) {
      const byte = bytes[start + i];
      if (byte > 0x7f) return decode(this.view(address, length));
      text += String.fromCharCode(byte);
    }
    return text;
  }

  /**
   * Decodes up to `most` bytes, and marks the text if there were more.
   * @param {number} address
   * @param {number} length
   * @param {number} most
   */
  excerpt(address, length, most) {
    if (length >>> 0 <= most) return this.text(address, length);
    // As a stream, so that half a character is left out.
    return `${newDecoder().decode(this.view(address, most), { stream: true })}...`;
  }

  /**
   * Writes bytes, or a string for which MAX_BYTES_PER_UNIT a unit are free.
   * @param {number} address
   * @param {string | Uint8Array} data
   * @returns {number} how many bytes were written
   */
  put(address, data) {
    const bytes = this.#currentBytes();
    const start = address >>> 0;
    const { length } = data;
    if (typeof data !== "string") {
      bytes.set(data, start);
      return length;
    }
    if (length <= SHORT_ENCODE) {
      let allUnits = 0;
      for (let i = 0; i < length; i++) {
        const unit = data.charCodeAt(i);
        allUnits |= unit;
        bytes[start + i] = unit;
      }
      if (allUnits <= 0x7f) return length;
    }
    return encoder.encodeInto(data, this.view(start, length * MAX_BYTES_PER_UNIT)).written;
  }
}
