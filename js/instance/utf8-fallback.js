// As much of `TextEncoder` and `TextDecoder` as this library uses, for hosts
// without them: audio worklets, and Jest with jsdom.

const REPLACEMENT = 0xfffd;
/** How many units are passed to `String.fromCharCode` at once. They take up stack. */
const UNITS_PER_CALL = 256;

export class FallbackEncoder {
  /** @param {string} text */
  encode(text) {
    let length = 0;
    for (const character of text) length += widthOf(scalarOf(character));
    const bytes = new Uint8Array(length);
    this.encodeInto(text, bytes);
    return bytes;
  }

  /**
   * @param {string} text
   * @param {Uint8Array} bytes long enough for all of it
   */
  encodeInto(text, bytes) {
    let written = 0;
    for (const character of text) {
      const scalar = scalarOf(character);
      const width = widthOf(scalar);
      let shift = 6 * (width - 1);
      // The first of several bytes begins with a one for each.
      bytes[written++] = width === 1 ? scalar : (0xff00 >> width) | (scalar >> shift);
      for (shift -= 6; shift >= 0; shift -= 6) bytes[written++] = 0x80 | ((scalar >> shift) & 0x3f);
    }
    return { written };
  }
}

/** @param {string} character */
function scalarOf(character) {
  const point = /** @type {number} */ (character.codePointAt(0));
  return point >= 0xd800 && point <= 0xdfff ? REPLACEMENT : point;
}

/** @param {number} scalar */
function widthOf(scalar) {
  if (scalar < 0x800) return scalar < 0x80 ? 1 : 2;
  return scalar < 0x10000 ? 3 : 4;
}

/** Keeps a byte-order mark. */
export class FallbackDecoder {
  // The character under way: its bits so far, how many bytes it lacks, and the range of the next one.
  #scalar = 0;
  #missing = 0;
  #lowest = 0x80;
  #highest = 0xbf;

  /**
   * @param {Uint8Array} [bytes]
   * @param {{ stream?: boolean }} [options]
   */
  decode(bytes = new Uint8Array(0), { stream = false } = {}) {
    /** @type {string[]} */
    const pieces = [];
    /** @type {number[]} */
    const units = [];
    try {
      for (const byte of bytes) {
        this.#take(byte, units);
        if (units.length >= UNITS_PER_CALL) pieces.push(String.fromCharCode(...units.splice(0)));
      }
      if (!stream && this.#missing > 0) units.push(REPLACEMENT);
    } finally {
      // Even a stack overflow must leave nothing over for the next text.
      if (!stream) this.#missing = 0;
    }
    return pieces.join("") + String.fromCharCode(...units);
  }

  /** @type {(byte: number, units: number[]) => void} */
  #take(byte, units) {
    if (this.#missing > 0 && byte >= this.#lowest && byte <= this.#highest) {
      const scalar = (this.#scalar << 6) | (byte & 0x3f);
      this.#expect(scalar, this.#missing - 1, 0x80, 0xbf);
      if (this.#missing > 0) return;
      if (scalar < 0x10000) units.push(scalar);
      else units.push(0xd800 + ((scalar - 0x10000) >> 10), 0xdc00 + (scalar & 0x3ff));
      return;
    }
    if (this.#missing > 0) units.push(REPLACEMENT);
    this.#missing = 0;
    // The narrowed ranges rule out overlong forms, surrogates, and what lies beyond Unicode.
    if (byte < 0x80) units.push(byte);
    else if (byte < 0xc2 || byte > 0xf4) units.push(REPLACEMENT);
    else if (byte < 0xe0) this.#expect(byte & 0x1f, 1, 0x80, 0xbf);
    else if (byte < 0xf0) this.#expect(byte & 0x0f, 2, byte === 0xe0 ? 0xa0 : 0x80, byte === 0xed ? 0x9f : 0xbf);
    else this.#expect(byte & 0x07, 3, byte === 0xf0 ? 0x90 : 0x80, byte === 0xf4 ? 0x8f : 0xbf);
  }

  /** @type {(scalar: number, missing: number, lowest: number, highest: number) => void} */
  #expect(scalar, missing, lowest, highest) {
    this.#scalar = scalar;
    this.#missing = missing;
    this.#lowest = lowest;
    this.#highest = highest;
  }
}
