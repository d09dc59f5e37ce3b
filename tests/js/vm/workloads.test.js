// The benchmark's workloads print what they expect. Nothing here is timed.

import assert from "node:assert/strict";
import { test } from "node:test";
import { stretchables } from "../../bench/stretchables.js";
import { workloads } from "../../bench/workloads.js";
import { newVM } from "../support.js";

test("there are workloads", () => assert.ok(workloads.length >= 15));

/** More than the longest cycle of expected lines. */
const ROUNDS = 50;
const stretched = stretchables.map(({ name, withRounds }) => ({ name, ...withRounds(ROUNDS) }));

for (const { name, source, expected } of [...workloads, ...stretched]) {
  for (const jit of [true, false]) {
    test(`workload ${name}, jit: ${jit}`, () => {
      const vm = newVM({ jit });
      vm.interpret("main", source);
      assert.deepEqual(vm.reports, []);
      assert.equal(vm.output, `${expected.join("\n")}\n`);
      vm.free();
    });
  }
}
