// The interpreter runs the Go of each pair of twins, and generated code the support routine.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { rawOf } from "../../../js/wren.js";
import { methods, newVM } from "../support.js";

const SOURCE = readFileSync(new URL("twins.wren", import.meta.url), "utf8");
const SEEDS = 6;

const HOST = {
  bindForeignClassFn: () => ({ allocate: (vm) => vm.setSlotNewForeign(0, 0, {}) }),
  bindForeignMethodFn: methods({
    "echo(_)"(vm) {
      const value = vm.getSlotHandle(1);
      vm.setSlotHandle(0, value);
      vm.releaseHandle(value);
    },
    "sum(_,_,_)": (vm) => vm.setSlotDouble(0, vm.getSlotDouble(1) + vm.getSlotDouble(2) * vm.getSlotDouble(3)),
    "fail(_)": (vm) => vm.abortFiber(1),
  }),
};

function traceOf(steps, jit) {
  const vm = newVM({ jit, ...HOST });
  vm.interpret("main", SOURCE);
  vm.interpret("main", `for (seed in 1..${SEEDS}) System.print(Twins.${steps}(Random.new(seed)).join("\\n"))`);
  assert.deepEqual(vm.reports, []);
  assert.equal(rawOf(vm).codeCounters().entries > 0, jit !== false);
  vm.free();
  return vm.output.split("\n");
}

for (const steps of ["maps", "fibers", "foreignCalls"]) {
  test(`${steps}: the support routines do what their twins in Go do`, () => {
    const expected = traceOf(steps, false);
    assert.ok(new Set(expected).size > 1000);
    for (const jit of [true, "eager"]) assert.deepEqual(traceOf(steps, jit), expected);
  });
}
