// Each operation that takes a count is run at a usual size and at ten times that. Its work may grow as n log n does.
// Work is counted, in the module by instructions and in js/ by the blocks that V8 reports as run.

import assert from "node:assert/strict";
import { Session } from "node:inspector";
import { test } from "node:test";

const session = new Session();
session.connect();
session.post("Profiler.enable");
// Before js/ is loaded, or V8 would count only calls.
session.post("Profiler.startPreciseCoverage", { callCount: true, detailed: true });

const { count: instructions, MeteredVM } = await import("../work/metered.js");
const { OPERATIONS } = await import("./operations.js");

const SOURCE_URL = new URL("../../../js/", import.meta.url).href;

/** Since the last call. */
function blocksRun() {
  let blocks = 0;
  session.post("Profiler.takePreciseCoverage", (_, { result }) => {
    for (const { functions } of result.filter(({ url }) => url.startsWith(SOURCE_URL))) {
      for (const { ranges } of functions) for (const { count } of ranges) blocks += count;
    }
  });
  return blocks;
}

async function workOf(operation, count) {
  const vm = new MeteredVM({ jit: false, ...operation.configuration?.(count) });
  const act = await operation.prepare(vm, count);
  blocksRun();
  const before = instructions();
  await act();
  const work = { module: instructions() - before, javaScript: blocksRun() };
  vm.free();
  return work;
}

/** The parts whose work has grown too fast. */
async function excessOf(operation) {
  const { usual = 400 } = operation;
  const [small, large] = [await workOf(operation, usual), await workOf(operation, 10 * usual)];
  assert.ok(small.module > 0 && small.javaScript > 0);
  // Tables double and collections fall where they will, which the last factor allows for.
  const allowed = 10 * (Math.log(10 * usual) / Math.log(usual)) * 1.25;
  return Object.keys(small)
    .filter((part) => large[part] > allowed * small[part])
    .map((part) => `${part}: ${(large[part] / small[part]).toFixed(1)} times`);
}

for (const [name, operation] of Object.entries(OPERATIONS)) {
  test(`ten times as many ${name}`, async () => assert.deepEqual(await excessOf(operation), []));
}

test("quadratic work is found, on either side", async () => {
  const prepare = (vm, count) => () => vm.run(`for (i in 1..${count}) Host.take(List.filled(i, "x"))`);
  const operation = {
    usual: 50,
    prepare(vm, count) {
      vm.defineModule("main", { Host: { take(_list) {} } });
      return prepare(vm, count);
    },
  };
  assert.equal((await excessOf(operation)).length, 2);
});
