// Generated programs, in generated code against the interpreter.
// A long run: FIRST_SEED=1000 SEEDS=5000 node tests/js/vm/differential.test.js

import assert from "node:assert/strict";
import { test } from "node:test";
import { ErrorType } from "../../../js/wren.js";
import { generatedPrograms } from "../programs.js";
import { checkedVM, codeCounters, LOUD, transcript, VERIFIED, WARM_UP } from "../tiers.js";

const { FIRST_SEED = "100", SEEDS = "8" } = process.env;

/** Each mode's heat, the length of its programs' loops, is just enough to compile them and go on for a while. */
const MODES = {
  default: { heat: 3000 },
  eager: { heat: 100, jit: "eager" },
  "low threshold": { heat: 100, hotThreshold: 10 },
  cramped: { heat: 40, hotThreshold: 5, memoryLimit: 512 << 10 },
  "low threshold, collecting": { heat: 12, hotThreshold: 3, collectAlways: true },
};

function compare(program, { heat, ...config }, level, name) {
  // The deepest of the program's recursions overflows. The time limit turns a hang into a failure.
  const limits = { maxCallDepth: Math.max(15 * heat, 100), timeLimit: 120_000 };
  const tested = checkedVM({ ...config, ...limits, level });
  const interpreter = checkedVM({ ...limits, jit: false });
  for (const [index, source] of [WARM_UP, ...program].entries()) {
    const expected = transcript(interpreter, source);
    try {
      assert.ok(!expected.reports.some(({ type }) => type === ErrorType.COMPILE), "generated programs compile");
      assert.deepEqual(transcript(tested, source), expected);
    } catch (cause) {
      throw new Error(`${name}, source ${index}:\n${source}`, { cause });
    }
  }
  assert.ok(codeCounters(tested).entries > 0, `${name}: no generated code ran`);
  tested.free();
  interpreter.free();
}

test("generated code verifies its facts, and agrees with the interpreter", async () => {
  let count = 0;
  for await (const { seed, programs } of generatedPrograms(FIRST_SEED, SEEDS, MODES)) {
    // One seed in four runs the code that users get, which has no checks to hide an engine's own mistakes.
    const level = seed % 4 === 0 ? LOUD : VERIFIED;
    for (const [name, mode] of Object.entries(MODES))
      compare(programs[mode.heat], mode, level, `seed ${seed}, ${name}`);
    count++;
  }
  assert.equal(count, Number(SEEDS));
});
