// Long use, judged by memory and counts. Each test has an instance of its own.

import assert from "node:assert/strict";
import { test } from "node:test";
import { VM as FriendlyVM } from "../../../js/index.js";
import { Result, rawOf } from "../../../js/wren.js";
import { Vec } from "../friendly.js";
import { isolated } from "../support.js";

const MEGABYTE = 2 ** 20;
const BLOB = "foreign class Blob {\n construct new() {}\n}\n";

const sizeOf = (instance) => instance.exports.memory.buffer.byteLength;

/** Runs `step` `count` times. The last three quarters may add only as much memory as Go keeps garbage. */
function assertLevelsOff(instance, count, step) {
  let early;
  for (let index = 0; index < count; index++) {
    if (index === count / 4) early = sizeOf(instance);
    step(index);
  }
  const growth = sizeOf(instance) - early;
  assert.ok(growth <= 8 * MEGABYTE + early / 8, `memory grew by ${growth} bytes, from ${early}`);
}

function blobCounter() {
  const counts = { made: 0, finalized: 0, twice: 0 };
  const allocate = (vm) => vm.setSlotNewForeign(0, 0, { serial: counts.made++, isFinalized: false });
  const finalize = (blob) => {
    counts[blob.isFinalized ? "twice" : "finalized"]++;
    blob.isFinalized = true;
  };
  return { counts, config: { bindForeignClassFn: () => ({ allocate, finalize }) } };
}

test("10,000 VMs made and freed", () => {
  const { VM, instance } = isolated();
  const { counts, config } = blobCounter();
  assertLevelsOff(instance, 10_000, () => {
    const vm = new VM(config);
    vm.interpret("main", `${BLOB}var kept = [Blob.new()] * 1000`);
    vm.free();
  });
  assert.deepEqual(counts, { made: 10_000, finalized: 10_000, twice: 0 });
});

test("a million foreign objects", () => {
  const { VM, instance } = isolated();
  const { counts, config } = blobCounter();
  const vm = new VM(config);
  vm.interpret("main", BLOB);
  assertLevelsOff(instance, 100, () => {
    vm.interpret("main", "for (i in 1..10000) Blob.new()");
    assert.ok(rawOf(vm).foreigns.size < 200_000, "collections keep up without being asked");
  });
  vm.collectGarbage();
  assert.deepEqual(counts, { made: 1e6, finalized: 1e6, twice: 0 });
  assert.equal(rawOf(vm).foreigns.size, 0);
});

test("a million interpret calls", () => {
  const { VM, instance } = isolated();
  const vm = new VM();
  vm.interpret("main", "var sum = 0");
  const usage = vm.memoryUsage;
  assertLevelsOff(instance, 1e6, (index) => vm.interpret("main", `sum = sum + ${index}`));
  vm.collectGarbage();
  assert.ok(vm.memoryUsage < usage + MEGABYTE);
  vm.ensureSlots(1);
  vm.getVariable("main", "sum", 0);
  assert.equal(vm.getSlotDouble(0), (1e6 * (1e6 - 1)) / 2);
});

test("a million strings and handles, with no run in between", () => {
  const { VM, instance } = isolated();
  const vm = new VM();
  vm.ensureSlots(1);
  const text = "x".repeat(200);
  assertLevelsOff(instance, 1e6, (index) => {
    vm.setSlotString(0, text);
    vm.releaseHandle(index % 10 === 0 ? vm.makeCallHandle("update(_)") : vm.getSlotHandle(0));
  });
});

test("1,000 VMs alive at once", () => {
  const { VM, instance } = isolated();
  const { counts, config } = blobCounter();
  assertLevelsOff(instance, 8, () => {
    const vms = Array.from({ length: 1000 }, () => new VM(config));
    for (const [index, vm] of vms.entries()) vm.interpret("main", `${BLOB}var kept = Blob.new()\nvar id = ${index}`);
    for (const [index, vm] of vms.entries()) {
      assert.equal(vm.interpret("main", `if (id != ${index}) Fiber.abort("mixed up")`), Result.SUCCESS);
      vm.free();
    }
  });
  assert.ok(sizeOf(instance) < 400 * MEGABYTE);
  assert.deepEqual(counts, { made: 8000, finalized: 8000, twice: 0 });
});

test("10,000 clones made and freed", () => {
  const { VM, instance } = isolated(FriendlyVM);
  const { counts, config } = blobCounter();
  const vm = new VM(config);
  vm.defineModule("geometry", { Vec });
  vm.run(`${BLOB}import "geometry" for Vec\nvar kept = [Blob.new()] * 5000`);
  assertLevelsOff(instance, 10_000, (index) => {
    const clone = vm.clone();
    clone.run(`class Own {\nstatic m${index} {}\n}\nkept.add(Blob.new())\nVec.zero()`);
    clone.free();
  });
  assert.deepEqual(counts, { made: 10_001, finalized: 10_000, twice: 0 });
});

test("5,000 reloads, and as many unloads", () => {
  const version = (index) => `
    class Thing {
      construct new() { _kept = 1 }
      get { [_kept, _field${index}, __static${index}, "text ${index}"] }
      foreign native
    }
    var things = (1..100).map { Thing.new() }.toList
    var f = Fn.new { things[0].get[0] + ${index} }`;
  const { VM, instance } = isolated(FriendlyVM);
  const vm = new VM({ bindForeignMethodFn: () => () => {}, loadModuleFn: () => "class A {}\nvar B = Fn.new { A }" });
  vm.run(version(0));
  let usage;
  assertLevelsOff(instance, 5000, (index) => {
    vm.reload(version(index));
    assert.throws(() => vm.reload(`${version(index + 1)}\nvar new${index} = null.none`), /Null does not implement/);
    vm.run('import "m"');
    vm.unload("m");
    assert.equal(vm.eval("f.call()"), index + 1);
    if (index % 1000 === 999) {
      vm.collectGarbage();
      usage ??= vm.memoryUsage;
      assert.ok(vm.memoryUsage < usage + 1000, `usage grew from ${usage} to ${vm.memoryUsage}`);
    }
  });
});
