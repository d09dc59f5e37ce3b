import assert from "node:assert/strict";
import { test } from "node:test";
import { Result, rawOf } from "../../../js/wren.js";
import { collectUntil, isolated, methods, newVM } from "../support.js";

const BLOB = "foreign class Blob {\n construct new(name) {}\n}\n";

function blobConfig(finalize) {
  const allocate = (vm) => vm.setSlotNewForeign(0, 0, { name: vm.getSlotString(1) });
  return { bindForeignClassFn: () => ({ allocate, finalize }) };
}

test("a finalizer gets its object once, and the table entry goes with it", () => {
  const finalized = [];
  const vm = newVM(blobConfig(({ name }) => finalized.push(name)));
  vm.interpret("main", `${BLOB}var kept = Blob.new("kept")\nBlob.new("lost")`);
  vm.collectGarbage();
  vm.collectGarbage();
  assert.deepEqual(finalized, ["lost"]);
  assert.equal(rawOf(vm).foreigns.size, 1);
  vm.free();
  assert.deepEqual(finalized, ["lost", "kept"]);
  assert.equal(rawOf(vm).foreigns.size, 0);
});

test("a foreign object is the very object given, and a refused one is not finalized", () => {
  const finalized = [];
  const vm = newVM(blobConfig((object) => finalized.push(object)));
  vm.interpret("main", BLOB);
  vm.ensureSlots(2);
  vm.getVariable("main", "Blob", 1);
  const object = {};
  assert.equal(vm.setSlotNewForeign(0, 1, object), object);
  assert.equal(vm.getSlotForeign(0), object);
  assert.throws(() => vm.setSlotNewForeign(2, 1, "refused"), RangeError);
  vm.free();
  assert.deepEqual(finalized, [object]);
});

test("a finalizer may release a handle and use other VMs; other calls throw", (t) => {
  const warn = t.mock.method(console, "warn", () => {});
  const other = newVM();
  const vm = newVM(
    blobConfig(() => {
      for (const call of [
        () => vm.getSlotDouble(1),
        () => vm.ensureSlots(1),
        () => vm.interpret("m", ""),
        () => vm.free(),
      ]) {
        assert.throws(call, /finalizer/);
      }
      vm.releaseHandle(handles.pop());
      other.interpret("main", "System.write(1)");
    }),
  );
  vm.ensureSlots(2);
  vm.setSlotDouble(1, 1);
  const handles = [vm.getSlotHandle(1), vm.getSlotHandle(1)];
  vm.interpret("main", `${BLOB}var kept = Blob.new("")\nBlob.new("")`);
  vm.collectGarbage();
  vm.free();
  assert.equal(other.output, "11");
  assert.equal(warn.mock.callCount(), 0);
});

test("a finalizer's exception reaches the host, and the other finalizers still run", () => {
  let runs = 0;
  const vm = newVM(
    blobConfig(() => {
      throw new Error(`finalizer ${++runs}`);
    }),
  );
  vm.interpret("main", `${BLOB}var kept = [Blob.new(""), Blob.new("")]\nBlob.new("")\nBlob.new("")`);
  assert.throws(() => vm.collectGarbage(), /finalizer 1/);
  assert.throws(() => vm.interpret("main", 'Blob.new("")\nSystem.gc()\nSystem.gc()'), /finalizer 3/);
  assert.throws(() => vm.free(), /finalizer 4/);
  assert.equal(runs, 5);
  assert.throws(() => vm.getSlotCount(), /freed/);
});

test("a finalizer that runs while a string is stored cannot spoil it", () => {
  const other = newVM();
  other.ensureSlots(1);
  let finalized = 0;
  const vm = newVM(
    blobConfig(() => {
      finalized++;
      other.setSlotString(0, "overwritten");
    }),
  );
  vm.interpret("main", `${BLOB}Blob.new("")`);
  vm.ensureSlots(1);
  const text = "x".repeat(4000);
  while (finalized === 0) {
    vm.setSlotString(0, text);
    assert.equal(vm.getSlotString(0), text);
  }
});

test("free warns about unreleased handles", (t) => {
  const warn = t.mock.method(console, "warn", () => {});
  const vm = newVM();
  vm.makeCallHandle("a");
  vm.makeCallHandle("b");
  vm.releaseHandle(vm.makeCallHandle("c"));
  vm.free();
  assert.match(warn.mock.calls[0].arguments[0], /2 unreleased handles/);
});

test("a running VM cannot be freed", () => {
  const vm = newVM({ bindForeignMethodFn: methods({ "quit()": (vm) => vm.free() }) });
  vm.interpret("main", "class A {\n foreign static quit()\n}\nSystem.write(Fiber.new { A.quit() }.try())");
  assert.equal(vm.output, "free: a VM cannot be freed while it is running.");
  vm.free();
});

test("a handle from another instance is refused", () => {
  const [first, second] = [isolated(), isolated()].map(({ VM }) => new VM());
  const handles = [first, second].map((vm) => vm.makeCallHandle("toString"));
  first.ensureSlots(1);
  assert.throws(() => first.call(handles[1]), /another VM/);
  assert.equal(first.call(handles[0]), Result.SUCCESS);
});

test("instances do not start with the same random numbers", () => {
  const [first, second] = [isolated(), isolated()].map(({ VM }) => newVM({}, VM));
  for (const vm of [first, second])
    vm.interpret("main", 'import "random" for Random\nSystem.write(Random.new().float())');
  assert.match(first.output, /^\d/);
  assert.notEqual(first.output, second.output);
});

test("a VM dropped without free is reclaimed, and its finalizers run", async () => {
  const { VM, instance } = isolated();
  const initialSize = instance.exports.memory.buffer.byteLength;
  let finalized = 0;
  const config = { ...blobConfig(() => finalized++), jit: "eager" };
  const makeAndDrop = () => {
    const vm = newVM(config, VM);
    vm.interpret("main", `${BLOB}var kept = Blob.new("")\nvar big = List.filled(1e6, 0)`);
  };
  for (let made = 1; made <= 30; made++) {
    makeAndDrop();
    assert.ok(await collectUntil(() => finalized === made));
  }
  assert.ok(instance.exports.memory.buffer.byteLength - initialSize < 8 * 8e6, "thirty lists of 8 MB took turns");
});
