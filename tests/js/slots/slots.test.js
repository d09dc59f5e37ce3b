import assert from "node:assert/strict";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import { getVersionNumber, Result, Type, VM } from "../../../js/wren.js";
import { methods, newVM } from "../support.js";

function withSlots(count, source = "") {
  const vm = newVM();
  assert.equal(vm.interpret("main", source), Result.SUCCESS);
  vm.ensureSlots(count);
  return vm;
}

test("the constants are the documented ones", () => {
  assert.equal(getVersionNumber(), 4000);
  assert.equal(Result.COMPILE_ERROR, "WREN_RESULT_COMPILE_ERROR");
  for (const [name, value] of Object.entries(Type)) assert.equal(value, `WREN_TYPE_${name}`);
});

test("getSlotType names each kind of value", () => {
  const values = { BOOL: "true", NUM: "1", LIST: "[]", MAP: "{}", NULL: "null", STRING: '""' };
  for (const [type, source] of [...Object.entries(values), ["UNKNOWN", "Num"], ["UNKNOWN", "Fn.new {}"]]) {
    const vm = withSlots(1, `var value = ${source}`);
    vm.getVariable("main", "value", 0);
    assert.equal(vm.getSlotType(0), Type[type]);
  }
});

test("numbers and booleans come back as they went in", () => {
  const vm = withSlots(2);
  for (const number of [0, -0, 1.5, Number.NaN, Number.NEGATIVE_INFINITY, Number.MIN_VALUE, 2 ** 53]) {
    vm.setSlotDouble(0, number);
    vm.copySlot(1, 0);
    assert.equal(vm.getSlotDouble(1), number);
  }
  for (const value of [true, false]) {
    vm.setSlotBool(0, value);
    assert.equal(vm.getSlotBool(0), value);
  }
});

test("a NaN with a payload is only a NaN", () => {
  const vm = withSlots(1);
  vm.setSlotDouble(0, new Float64Array(new BigUint64Array([0xfffffffc00001000n]).buffer)[0]);
  vm.collectGarbage();
  assert.equal(vm.getSlotType(0), Type.NUM);
});

test("strings of every length cross as UTF-8", () => {
  const vm = withSlots(1);
  for (const unit of ["a", "\0", "é", "€", "😀", "\ufeff"]) {
    for (const count of [0, 1, 12, 13, 48, 49, 5461, 5462, 100_000]) {
      const text = unit.repeat(count);
      vm.setSlotString(0, text);
      assert.equal(vm.getSlotString(0), text);
      assert.equal(vm.getSlotBytes(0), text);
      assert.equal(vm.getSlotByteArray(0).length, Buffer.byteLength(text));
    }
  }
});

test("a lone surrogate becomes the replacement character", () => {
  const vm = withSlots(1);
  vm.setSlotString(0, "a\ud800b\udfff");
  assert.equal(vm.getSlotString(0), "a\ufffdb\ufffd");
  assert.equal(vm.interpret("m\ud800", 'System.write("\udc00")'), Result.SUCCESS);
  assert.equal(vm.output, "\ufffd");
  assert.ok(vm.hasModule("m\ud800"));
});

test("setSlotBytes takes strings, buffers and views, and a length in bytes", () => {
  const vm = withSlots(1);
  const bytes = Uint8Array.of(0xff, 0, 1, 2);
  for (const [given, length, expected] of [
    [bytes, undefined, [0xff, 0, 1, 2]],
    [bytes.buffer, 2, [0xff, 0]],
    [new DataView(bytes.buffer, 1), undefined, [0, 1, 2]],
    [new Uint16Array(bytes.buffer, 2), undefined, [1, 2]],
    [runInNewContext("new ArrayBuffer(1)"), undefined, [0]],
    ["éa", 1, [0xc3]],
    ["abc", 0, []],
  ]) {
    vm.setSlotBytes(0, given, length);
    assert.deepEqual(vm.getSlotByteArray(0), Uint8Array.from(expected));
  }
  assert.throws(() => vm.setSlotBytes(0, "abc", 4), RangeError);
  assert.throws(() => vm.setSlotBytes(0, "abc", -1), RangeError);
});

test("getSlotByteArray returns a copy", () => {
  const vm = withSlots(1);
  vm.setSlotString(0, "abc");
  vm.getSlotByteArray(0).fill(0);
  assert.equal(vm.getSlotString(0), "abc");
});

test("lists and maps can be built and read", () => {
  const vm = withSlots(4);
  vm.setSlotNewMap(0);
  vm.setSlotString(1, "key");
  vm.setSlotDouble(2, 7);
  vm.setMapValue(0, 1, 2);
  assert.equal(vm.getMapContainsKey(0, 1), true);
  vm.getMapKeys(0, 3);
  vm.getMapValue(0, 1, 2);
  vm.insertInList(3, -1, 2);
  assert.equal(vm.getListCount(3), 2);
  vm.getListElement(3, 0, 1);
  vm.removeMapValue(0, 1, 2);
  assert.equal(vm.getMapCount(0), 0);
  vm.setListElement(3, 0, 2);
  vm.copySlot(0, 3);
  vm.call(vm.makeCallHandle("toString"));
  assert.equal(vm.getSlotString(0), "[7, 7]");
});

test("a slot's class and methods can be asked about", () => {
  const vm = withSlots(2, "var list = []");
  vm.getVariable("main", "list", 0);
  vm.getVariable("main", "Sequence", 1);
  assert.equal(vm.getSlotClassName(0), "List");
  assert.equal(vm.getSlotIsInstance(0, 1), true);
  assert.equal(vm.getSlotIsInstance(1, 1), false);
  assert.equal(vm.getSlotHasMethod(0, "[_]=(_)"), true);
  assert.equal(vm.getSlotHasMethod(0, "fly()"), false);
});

test("slots keep their values across runs, and as memory grows", () => {
  const vm = withSlots(2);
  vm.setSlotDouble(0, 5);
  vm.setSlotString(1, "kept");
  assert.equal(vm.interpret("main", "List.filled(5e6, 0)\nSystem.gc()"), Result.SUCCESS);
  assert.equal(vm.getSlotDouble(0), 5);
  vm.ensureSlots(100_000);
  assert.equal(vm.getSlotDouble(0), 5);
  assert.equal(vm.getSlotString(1), "kept");
  vm.free();
});

test("a foreign method sees only its own slots", () => {
  const peek = (vm) => {
    assert.equal(vm.getSlotCount(), 2);
    assert.throws(() => vm.getSlotDouble(2), RangeError);
    assert.throws(() => vm.setSlotDouble(-1, 0), RangeError);
    vm.setSlotDouble(0, vm.getSlotDouble(1) + 1);
  };
  const vm = newVM({ bindForeignMethodFn: methods({ "peek(_)": peek }) });
  vm.ensureSlots(3);
  vm.setSlotDouble(0, 100);
  vm.interpret("main", "class A {\n foreign static peek(n)\n}\nSystem.write(A.peek(1))");
  assert.equal(vm.output, "2");
  assert.equal(vm.getSlotDouble(0), 100);
});

test("misuse throws an error that names the method, the slot and what it held", () => {
  const vm = withSlots(3);
  vm.setSlotString(0, "text");
  vm.setSlotNewList(1);
  const released = vm.getSlotHandle(0);
  vm.releaseHandle(released);
  const foreign = withSlots(1).getSlotHandle(0);

  for (const [type, message, method, ...args] of [
    [TypeError, "slot 0 holds a string (String), not a number", "getSlotDouble", 0],
    [TypeError, "slot 2 holds null, not a string", "getSlotString", 2],
    [TypeError, "slot 1 holds a list (List), not a map", "getMapCount", 1],
    [TypeError, "slot 0 holds a string (String), not a foreign class", "setSlotNewForeign", 0, 0, {}],
    [TypeError, 'slot must be a number, not the string "0"', "getSlotDouble", "0"],
    [TypeError, "slot must be a number, not undefined", "getSlotType"],
    [TypeError, "slot must be a number, not a bigint", "setSlotDouble", 0n, 1],
    [TypeError, "must be a number, not null", "setSlotDouble", 0, null],
    [TypeError, "must be a number, not null", "setSlotDouble", Symbol(), null],
    [TypeError, "must be a boolean, not 1", "setSlotBool", 0, 1],
    [TypeError, "must be a string, not 1", "setSlotString", 0, 1],
    [TypeError, "not an array", "setSlotBytes", 0, [1]],
    [TypeError, "the source must be", "interpret", "main"],
    [TypeError, "the module name must be a string", "interpret", null, ""],
    [TypeError, "a handle must be a number", "call", "update(_)"],
    [RangeError, "slot 3 is out of range: there are 3 slots", "getSlotDouble", 3],
    [RangeError, "slot -1 is out of range", "setSlotDouble", -1, 1],
    [RangeError, "slot 4294967296 is out of range", "setSlotDouble", 2 ** 32, 1],
    [RangeError, "slot 0.5 is not an integer", "setSlotNull", 0.5],
    [RangeError, "index 0 is out of range", "getListElement", 1, 0, 2],
    [RangeError, "slot count 1000000000", "ensureSlots", 1e9],
    [RangeError, "need slots 0 to 3", "call", vm.makeCallHandle("f(_,_,_)")],
    [Error, "has been released", "setSlotHandle", 0, released],
    [Error, "has been released", "releaseHandle", released],
    [Error, "another VM", "setSlotHandle", 0, foreign],
    [Error, "not a handle", "call", 0],
    [Error, "no module 'other'", "getVariable", "other", "x", 0],
    [Error, "no variable 'x'", "getVariable", "main", "x", 0],
    [Error, "'f(x)' is not a signature", "makeCallHandle", "f(x)"],
    [Error, "no foreign method is running", "abortFiber", 0],
  ]) {
    assert.throws(
      () => vm[method](...args),
      (error) => {
        assert.equal(error.constructor, type, error.message);
        assert.ok(error.message.startsWith(`${method}: `) && error.message.includes(message), error.message);
        return true;
      },
    );
  }
  assert.equal(vm.getSlotString(0), "text");
  assert.equal(vm.interpret("main", "System.write(1)"), Result.SUCCESS);
});

test("a freed VM refuses every method, even once another has its place", () => {
  const vm = withSlots(3);
  vm.free();
  vm.free();
  const successor = withSlots(3);
  successor.setSlotDouble(0, 1);

  const special = {
    interpret: ["main", ""],
    check: [""],
    makeCallHandle: ["f"],
    hasModule: ["main"],
    hasVariable: ["main", "x"],
    getVariable: ["main", "x", 0],
    getSlotHasMethod: [0, "f"],
    setSlotBool: [0, true],
    setSlotString: [0, ""],
    setSlotBytes: [0, ""],
    ensureSlots: [1],
  };
  for (const method of Object.getOwnPropertyNames(VM.prototype)) {
    if (["constructor", "free", "undefined"].includes(method)) continue;
    assert.throws(() => vm[method](...(special[method] ?? [0, 0, 0])), {
      message: `${method}: this VM has been freed.`,
    });
  }
  assert.equal(successor.getSlotDouble(0), 1);
});
