// What the ports need of Wren to print the same output.

/** A number with the 14 digits that Wren prints. */
exports.show = (number) => Number(number.toPrecision(14));

/** The generator of Wren's `random` module: WELL512a, seeded as by musl's `rand`. */
exports.Random = class Random {
  constructor(seed) {
    let state = BigInt(seed - 1);
    this.words = Int32Array.from({ length: 16 }, () => {
      state = BigInt.asUintN(64, state * 6364136223846793005n + 1n);
      return Number(state >> 33n);
    });
    this.index = 0;
  }

  next() {
    const { words, index } = this;
    const first = words[index];
    const second = words[(index + 13) & 15];
    const third = words[(index + 9) & 15];
    const left = first ^ (first << 16) ^ second ^ (second << 15);
    const right = third ^ (third >>> 11);
    const mixed = left ^ right;
    words[index] = mixed;
    this.index = (index + 15) & 15;
    const last = words[this.index];
    words[this.index] = last ^ (last << 2) ^ left ^ (left << 18) ^ (right << 28) ^ mixed ^ ((mixed << 5) & 0xda442d24);
    return words[this.index] >>> 0;
  }

  float(from, to) {
    return ((this.next() * 0x200000 + (this.next() & 0x1fffff)) / 0x20000000000000) * (to - from) + from;
  }
};
