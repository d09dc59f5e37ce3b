import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { constants, deflateRawSync } from "node:zlib";
import { inflate } from "../../npm/entries/inflate.js";

const noise = createHash("shake128", { outputLength: 100_000 }).digest();
const text = readFileSync(new URL("../../js/wren.js", import.meta.url));

const INPUTS = {
  nothing: Buffer.alloc(0),
  "one byte": Buffer.from([7]),
  "a long run": Buffer.alloc(70_000),
  noise,
  "noise between texts": Buffer.concat([text, noise, text]),
  "bytes of very unequal frequency": noise.map((byte, i) => Math.clz32((byte << 24) | (noise.at(i - 1) << 16))),
  "repeats of every length": Buffer.concat(Array.from({ length: 300 }, (_, length) => noise.subarray(0, length))),
  "a repeat from far back": Buffer.concat([noise.subarray(0, 32_000), noise.subarray(0, 32_000)]),
};
const { Z_FIXED, Z_HUFFMAN_ONLY, Z_RLE } = constants;
const SETTINGS = [
  { level: 0 },
  { level: 9, memLevel: 1 },
  {},
  ...[Z_FIXED, Z_HUFFMAN_ONLY, Z_RLE].map((strategy) => ({ strategy })),
];

for (const [name, input] of Object.entries(INPUTS)) {
  test(`inflate undoes every kind of block, for ${name}`, () => {
    for (const settings of SETTINGS) {
      assert.ok(input.equals(inflate(deflateRawSync(input, settings), input.length)), JSON.stringify(settings));
    }
  });
}
