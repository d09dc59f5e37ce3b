// Memory that a script has let go of is free again, in every tier. core/internal/interp tests the same more widely.

import assert from "node:assert/strict";
import { test } from "node:test";
import { isolated, JIT_MODES, newVM, runtimeErrors } from "../support.js";

const MEGABYTE = 2 ** 20;

function assertPrints(source, expected, config, VM) {
  const vm = newVM(config, VM);
  vm.interpret("main", source);
  vm.free();
  assert.deepEqual([vm.output, runtimeErrors(vm)], [expected, []]);
}

for (const jit of JIT_MODES) {
  test(`a result that was dropped does not live on in a call's link (jit: ${jit})`, () => {
    const source = `var load = Fn.new { List.filled(120000, 0) }
      var total = 0
      for (i in 1..300) {
        var copy = null
        copy = [i]
        load.call()
        total = total + copy[0].max(load.call().count).min(copy[0])
      }
      System.write(total)`;
    assertPrints(source, "45150", { jit, memoryLimit: 1.6 * MEGABYTE });
  });

  test(`a stack gives back what a deep recursion took (jit: ${jit})`, () => {
    const source = `var dive
      dive = Fn.new {|n| n == 0 ? 0 : 1 + dive.call(n - 1) }
      System.write([dive.call(1e5), List.filled(1.7e6, 0).count, dive.call(1e5)])`;
    assertPrints(source, "[100000, 1700000, 100000]", { jit, memoryLimit: 16 * MEGABYTE });
  });
}

// Eagerly, each class would get modules of its own.
for (const jit of [false, true]) {
  test(`one call site meets more classes than the method cache holds (jit: ${jit})`, () => {
    const source = `class Base {
        weight { 1 }
      }
      var all = (1..12000).map {|i|
        class C is Base {
          construct new(n) { _n = n }
          n { _n }
        }
        return C.new(i)
      }.toList
      var sum = 0
      for (round in 1..10) for (o in all) sum = sum + o.n * o.weight
      System.write(sum)`;
    assertPrints(source, `${(10 * 12000 * 12001) / 2}`, { jit, memoryLimit: 32 * MEGABYTE });
  });
}

test("strings that keep growing reuse each other's room, across VMs that come and go", () => {
  const { VM, instance } = isolated();
  for (let size = 60e6; size < 64e6; size += 1e5) {
    assertPrints(`System.write(("x" * ${size}).bytes.count)`, `${size}`, {}, VM);
  }
  assert.ok(instance.exports.memory.buffer.byteLength < 160 * MEGABYTE);
});

test("the pages of many small objects make room for one large one", () => {
  const { VM, instance } = isolated();
  assertPrints("var chain = null\nfor (i in 1..5e6) chain = [chain]", "", {}, VM);
  const { byteLength } = instance.exports.memory.buffer;
  assertPrints('System.write(("x" * 110e6).bytes.count)', "110000000", {}, VM);
  assert.equal(instance.exports.memory.buffer.byteLength, byteLength);
});
