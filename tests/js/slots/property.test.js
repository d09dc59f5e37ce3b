// Makes random slot, handle, call, re-entry and collection steps, and compares the VM with a model after each.
// SEEDS=1000 runs more seeds.
//
// In the model, a value is null, a boolean, a number, a string, an array, a Map or a Blob.

import assert from "node:assert/strict";
import { test } from "node:test";
import { TEST_MODE } from "../../../js/slots/config.js";
import { Result, Type } from "../../../js/wren.js";
import { JIT_MODES, newVM } from "../support.js";

const SEEDS = Number(process.env.SEEDS ?? 12);
const STEPS = 1500;
const MAX_NESTING = 4;

const SOURCE = `
foreign class Blob {}
class Helper {
  foreign static nested(value)
  static pair(value) { [value, value] }
  static reenter(value) { Fiber.new { [nested(value)] }.call()[0] }
  static fail(value) { Fiber.abort([value]) }
}`;

class Blob {
  finalizations = 0;
}

const isKey = (value) => value === null || typeof value !== "object";

class Model {
  /** The slots of each level of nesting, innermost last. */
  windows = [[]];
  handles = new Map();
  released = [];
  blobs = [];

  constructor(seed) {
    this.state = seed * 2654435761 + 1;
    this.vm = newVM({
      jit: JIT_MODES[seed % 3],
      [TEST_MODE]: { collectAlways: seed % 2 === 0, hotThreshold: 3 },
      bindForeignClassFn: () => ({ allocate() {}, finalize: (blob) => blob.finalizations++ }),
      bindForeignMethodFn: () => () => this.runNested(),
    });
    assert.equal(this.vm.interpret("main", SOURCE), Result.SUCCESS);
    this.methods = Object.fromEntries(
      ["pair", "reenter", "fail"].map((name) => [name, this.vm.makeCallHandle(`${name}(_)`)]),
    );
  }

  get slots() {
    return this.windows.at(-1);
  }

  below(bound) {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return (this.state >>> 0) % bound;
  }

  pick(items) {
    return items[this.below(items.length)];
  }

  anySlot() {
    return this.below(this.slots.length);
  }

  ensure(count) {
    this.vm.ensureSlots(count);
    while (this.slots.length < count) this.slots.push(null);
  }

  run(steps) {
    this.ensure(4);
    for (let step = 0; step < steps; step++) {
      const slot = this.anySlot();
      this.pick(ACTIONS)(this, this.vm, slot);
      assert.equal(this.vm.getSlotCount(), this.slots.length);
      this.verify(slot, this.slots[slot]);
      const other = this.anySlot();
      this.verify(other, this.slots[other]);
    }
  }

  /** The foreign method. Wren would swallow a failed assertion, so it is kept. */
  runNested() {
    this.windows.push([null, this.slots[1]]);
    try {
      this.vm.setSlotNull(0);
      if (this.windows.length <= MAX_NESTING) this.run(8);
    } catch (failure) {
      this.failure ??= failure;
    }
    this.nestedResult = this.windows.pop()[0];
  }

  /** Compares a slot with a value, to a bounded depth, and leaves the slots as they were. */
  verify(slot, value, depth = 2) {
    const { vm } = this;
    if (value === null) assert.equal(vm.getSlotType(slot), Type.NULL);
    else if (typeof value === "boolean") assert.equal(vm.getSlotBool(slot), value);
    else if (typeof value === "number") assert.equal(vm.getSlotDouble(slot), value);
    else if (typeof value === "string") assert.equal(vm.getSlotString(slot), value);
    else if (value instanceof Blob) assert.ok(vm.getSlotForeign(slot) === value && value.finalizations === 0);
    else if (value instanceof Map) assert.equal(vm.getMapCount(slot), value.size);
    else {
      assert.equal(vm.getListCount(slot), value.length);
      if (depth === 0 || value.length === 0) return;
      const index = this.below(value.length);
      const list = vm.getSlotHandle(slot);
      vm.getListElement(slot, index, slot);
      this.verify(slot, value[index], depth - 1);
      vm.setSlotHandle(slot, list);
      vm.releaseHandle(list);
    }
  }

  reachable() {
    const found = new Set([...this.windows.flat(), ...this.handles.values()]);
    for (const value of found) {
      if (Array.isArray(value) || value instanceof Map) for (const child of value.values()) found.add(child);
    }
    return found;
  }

  call(name) {
    this.vm.getVariable("main", "Helper", 0);
    this.slots[0] = null;
    const result = this.vm.call(this.methods[name]);
    if (this.failure) throw this.failure;
    return result;
  }
}

const ACTIONS = [
  (model) => model.ensure(model.below(9)),
  (model, vm, slot) => {
    const [method, value] = model.pick([
      ["setSlotNull", null],
      ["setSlotBool", model.below(2) === 0],
      ["setSlotDouble", model.below(8) / 2],
      ["setSlotString", "é\0".repeat(model.pick([0, 1, 2, 30, 3000]))],
      ["setSlotNewList", []],
      ["setSlotNewList", []],
      ["setSlotNewMap", new Map()],
    ]);
    vm[method](slot, value);
    model.slots[slot] = value;
  },
  (model, vm, slot) => {
    vm.getVariable("main", "Blob", slot);
    model.slots[slot] = vm.setSlotNewForeign(slot, slot, new Blob());
    model.blobs.push(model.slots[slot]);
  },
  (model, vm, slot) => {
    const from = model.anySlot();
    vm.copySlot(slot, from);
    model.slots[slot] = model.slots[from];
  },
  (model, vm, slot) => {
    const list = model.slots[slot];
    const element = model.anySlot();
    const method = model.pick(["insertInList", "insertInList", "getListElement", "setListElement"]);
    if (!Array.isArray(list)) return assert.throws(() => vm[method](slot, 0, element), TypeError);
    const positions = list.length + (method === "insertInList" ? 1 : 0);
    const index = model.below(2 * positions + 2) - positions - 1;
    const at = index < 0 ? index + positions : index;
    if (at < 0 || at >= positions) return assert.throws(() => vm[method](slot, index, element), RangeError);
    vm[method](slot, index, element);
    if (method === "getListElement") model.slots[element] = list[at];
    else list.splice(at, method === "insertInList" ? 0 : 1, model.slots[element]);
  },
  (model, vm, slot) => {
    const [keySlot, valueSlot] = [model.anySlot(), model.anySlot()];
    const [map, key] = [model.slots[slot], model.slots[keySlot]];
    const method = model.pick(["setMapValue", "setMapValue", "getMapValue", "removeMapValue"]);
    if (!(map instanceof Map && isKey(key))) return assert.throws(() => vm[method](slot, keySlot, 0), TypeError);
    assert.equal(vm.getMapContainsKey(slot, keySlot), map.has(key));
    vm[method](slot, keySlot, valueSlot);
    if (method === "setMapValue") map.set(key, model.slots[valueSlot]);
    else model.slots[valueSlot] = map.get(key) ?? null;
    if (method === "removeMapValue") map.delete(key);
  },
  (model, vm, slot) => model.handles.set(vm.getSlotHandle(slot), model.slots[slot]),
  (model, vm, slot) => {
    if (model.handles.size === 0) return;
    const [handle, value] = model.pick([...model.handles]);
    vm.setSlotHandle(slot, handle);
    model.slots[slot] = value;
    if (model.below(5) === 0) return;
    vm.releaseHandle(handle);
    model.handles.delete(handle);
    model.released.push(handle);
  },
  (model, vm, slot) => {
    assert.throws(() => vm.setSlotHandle(slot, model.pick(model.released) ?? 0), /handle/);
    assert.throws(() => vm.setSlotDouble(model.slots.length, 1), RangeError);
  },
  (model) => {
    const name = model.pick(["pair", "fail"]);
    assert.equal(model.call(name), name === "pair" ? Result.SUCCESS : Result.RUNTIME_ERROR);
    model.slots[0] = new Array(name === "pair" ? 2 : 1).fill(model.slots[1]);
  },
  (model) => {
    assert.equal(model.call("reenter"), Result.SUCCESS);
    model.slots[0] = model.nestedResult;
    model.verify(0, model.nestedResult);
  },
  (model, vm) => {
    if (model.below(2) === 0) vm.collectGarbage();
    else assert.equal(vm.interpret("main", "[1] * 100\nSystem.gc()"), Result.SUCCESS);
    const reachable = model.reachable();
    // A run under way holds values of its own.
    const isExact = model.windows.length === 1;
    for (const blob of model.blobs) {
      if (isExact || reachable.has(blob)) assert.equal(blob.finalizations, reachable.has(blob) ? 0 : 1);
    }
  },
];

for (let seed = 1; seed <= SEEDS; seed++) {
  test(`the VM agrees with the model (seed ${seed})`, () => {
    const model = new Model(seed);
    model.run(STEPS);
    for (const handle of [...model.handles.keys(), ...Object.values(model.methods)]) model.vm.releaseHandle(handle);
    model.vm.free();
    assert.ok(model.blobs.length > 0 && model.blobs.every((blob) => blob.finalizations === 1));
  });
}
