// Raw deflate (RFC 1951), for data that the build itself made: it checks nothing. The platform's inflater is not
// synchronous, and the libraries' take two or three times as long on their first and only call, which blocks a page.

const END_OF_BLOCK = 256;
const CODE_LENGTH_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
/** An engine optimises a function sooner if it returns often. */
const SYMBOLS_PER_CALL = 256;

/**
 * A table indexed by the next bits of input. Each entry is a symbol, and in its low four bits the length of its code.
 * @param {Uint8Array} lengths of each symbol's code
 */
function decodingTable(lengths) {
  const longest = Math.max(1, ...lengths);
  const table = new Uint16Array(1 << longest);
  // Codes are read from their high bit, so this counts with its bits reversed.
  let code = 0;
  for (let length = 1; length <= longest; length++) {
    table.copyWithin(1 << (length - 1), 0, 1 << (length - 1));
    for (let symbol = lengths.indexOf(length); symbol >= 0; symbol = lengths.indexOf(length, symbol + 1)) {
      table[code] = (symbol << 4) | length;
      let bit = 1 << (length - 1);
      for (; code & bit; bit >>= 1) code ^= bit;
      code |= bit;
    }
  }
  return table;
}

class Inflater {
  /** In bits. */
  from = 0;
  to = 0;

  /**
   * @param {Uint8Array} input
   * @param {Uint8Array} output
   */
  constructor(input, output) {
    // Reading goes a word at a time, and so a little past the end.
    const padded = new Uint8Array(input.length + 4);
    padded.set(input);
    this.input = new DataView(padded.buffer);
    this.output = output;
  }

  /** @param {number} count */
  bits(count) {
    const bits = (this.input.getInt32(this.from >> 3, true) >> (this.from & 7)) & ((1 << count) - 1);
    this.from += count;
    return bits;
  }

  /** @param {Uint16Array} table */
  symbol(table) {
    const entry = table[(this.input.getInt32(this.from >> 3, true) >> (this.from & 7)) & (table.length - 1)];
    this.from += entry & 15;
    return entry >> 4;
  }

  storedBlock() {
    this.from = (this.from + 7) & ~7;
    const length = this.bits(16);
    this.from += 16;
    for (let i = 0; i < length; i++) this.output[this.to++] = this.bits(8);
  }

  /** The lengths of the codes for literals and lengths, and then of those for distances. */
  codeLengths() {
    const [literals, distances, ownCount] = [this.bits(5) + 257, this.bits(5) + 1, this.bits(4) + 4];
    const own = new Uint8Array(CODE_LENGTH_ORDER.length);
    for (let i = 0; i < ownCount; i++) own[CODE_LENGTH_ORDER[i]] = this.bits(3);
    const table = decodingTable(own);
    const lengths = new Uint8Array(literals + distances);
    for (let i = 0; i < lengths.length; ) {
      const symbol = this.symbol(table);
      if (symbol < 16) lengths[i++] = symbol;
      else if (symbol > 16) i += symbol === 17 ? 3 + this.bits(3) : 11 + this.bits(7);
      else for (let repeats = 3 + this.bits(2); repeats > 0; repeats--, i++) lengths[i] = lengths[i - 1];
    }
    return [lengths.subarray(0, literals), lengths.subarray(literals)];
  }

  /**
   * Returns whether the block goes on.
   * @param {Uint16Array} literals
   * @param {Uint16Array} distances
   */
  someSymbols(literals, distances) {
    const { output } = this;
    let { to } = this;
    let symbol = 0;
    for (let i = 0; i < SYMBOLS_PER_CALL && symbol !== END_OF_BLOCK; i++) {
      symbol = this.symbol(literals);
      if (symbol < END_OF_BLOCK) output[to++] = symbol;
      if (symbol <= END_OF_BLOCK) continue;
      const end = to + (symbol === 285 ? 258 : 3 + this.number(symbol - 257, 2));
      for (let from = to - 1 - this.number(this.symbol(distances), 1); to < end; ) output[to++] = output[from++];
    }
    this.to = to;
    return symbol !== END_OF_BLOCK;
  }

  /**
   * A length or a distance, less the least. Its code is like a float: an exponent, and so many leading bits.
   * @param {number} code
   * @param {number} leadingBits
   */
  number(code, leadingBits) {
    const extra = (code >> leadingBits) - 1;
    return extra <= 0 ? code : ((code - (extra << leadingBits)) << extra) | this.bits(extra);
  }
}

const fixedLengths = () => [
  new Uint8Array(288).fill(8).fill(9, 144, 256).fill(7, 256, 280),
  new Uint8Array(32).fill(5),
];

/**
 * @param {Uint8Array} deflated
 * @param {number} size of the result
 */
export function inflate(deflated, size) {
  const [STORED, FIXED] = [0, 1];
  const output = new Uint8Array(size);
  const inflater = new Inflater(deflated, output);
  for (let isLast = 0; !isLast; ) {
    isLast = inflater.bits(1);
    const kind = inflater.bits(2);
    if (kind === STORED) {
      inflater.storedBlock();
    } else {
      const [literals, distances] = (kind === FIXED ? fixedLengths() : inflater.codeLengths()).map(decodingTable);
      while (inflater.someSymbols(literals, distances));
    }
  }
  return output;
}
