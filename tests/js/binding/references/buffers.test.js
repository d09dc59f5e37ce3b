import assert from "node:assert/strict";
import { test } from "node:test";
import { Reference } from "../../../../js/index.js";
import { rawOf } from "../../../../js/wren.js";
import { caught, errorOf, friendlyVM, inEveryMode } from "../../friendly.js";
import { collectUntil } from "../../support.js";
import { VERIFIED } from "../../tiers.js";

const TYPES = [
  Int8Array,
  Uint8Array,
  Uint8ClampedArray,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
];
const MAGNITUDES = [0, 0.5, 1, 1.5, 2.5, 127, 128, 254.5, 255, 256, 32768, 65536, 0.1, 1e-46, 1e39, 1e300];
const NUMBERS = [...MAGNITUDES, 2 ** 31, 2 ** 32 - 1, 2 ** 32 + 7, 2 ** 53, 2 ** 63 + 2048, Infinity, NaN].flatMap(
  (n) => [n, -n],
);

inEveryMode((newVM) => {
  for (const Type of TYPES) {
    test(`a buffer stores and reads numbers as a ${Type.name} does`, () => {
      const vm = newVM();
      rawOf(vm).invoke("check", rawOf(vm).exports.check_code, VERIFIED);
      const buffer = vm.newBuffer(Type, NUMBERS.length);
      assert.deepEqual(buffer.view, new Type(NUMBERS.length));
      const copy = vm.eval(`Fn.new {|buffer, numbers, turns|
        var read = List.filled(buffer.count, 0)
        var sum = 0
        for (turn in 1..turns) for (i in 0...buffer.count) {
          buffer[i] = numbers[i] | 0
          sum = sum + buffer[i] * 3 - 1
          buffer[i] = numbers[i]
          read[i] = buffer[i]
        }
        return [read, buffer.toList, sum]
      }`);
      copy(
        buffer,
        NUMBERS.map((_, i) => i),
        1000,
      );
      const sum = Type.from(NUMBERS, (n) => n >>> 0).reduce((sum, n) => sum + n * 3 - 1, 0);
      for (const number of NUMBERS) {
        // One at a time, since the first that generated code gives up on hides the rest from it.
        const filled = NUMBERS.map(() => number);
        assert.deepEqual(copy(buffer, filled, 1)[0], [...Type.from(filled)]);
      }
      const expected = [...Type.from(NUMBERS)];
      assert.deepEqual(copy(buffer, NUMBERS, 1), [expected, expected, sum]);
      assert.deepEqual([...buffer.view], expected);
    });
  }

  test("a buffer is a sequence whose subscripts are checked", () => {
    const vm = newVM();
    const buffer = vm.newBuffer(Int16Array, 3);
    buffer.view.set([1, -2, 3]);
    vm.defineModule("main", { B: buffer, Empty: vm.newBuffer(Float64Array, 0) });
    assert.deepEqual(vm.eval("[B.count, B[-1], B.map {|n| n * 2 }.join(), B is Sequence, B.type.name, Empty.toList]"), [
      3,
      3,
      "2-46",
      true,
      "Int16Buffer",
      [],
    ]);
    for (const [expression, error] of Object.entries({
      "B[3]": "Subscript out of bounds.",
      "B[-4] = 1": "Subscript out of bounds.",
      "Empty[0]": "Subscript out of bounds.",
      "B[0.5]": "Subscript must be an integer.",
      "B[0..1]": "Subscript must be a number.",
      'B[0] = "1"': "Value must be a number.",
      "B.type.new()": "Int16Buffer metaclass does not implement 'new()'.",
    })) {
      assert.equal(caught(vm, expression), error, expression);
    }
    assert.match(
      errorOf(() => vm.run("var Base = B.type\nclass Mine is Base {}")).message,
      /cannot inherit from foreign/,
    );
    assert.deepEqual([...buffer.view], [1, -2, 3]);
  });

  test("no bits that the host writes read as an object", () => {
    const vm = newVM();
    const allNaN = vm.eval("Fn.new {|buffer| (0...40000).all {|i| buffer[i % 2].isNan } }");
    for (const Type of [Float32Array, Float64Array]) {
      const buffer = vm.newBuffer(Type, 2);
      const { view } = buffer;
      new Uint8Array(view.buffer, view.byteOffset, view.byteLength).fill(0xff);
      assert.equal(allNaN(buffer), true);
    }
  });
});

test("half floats are rounded to the nearest, ties to even", () => {
  const vm = friendlyVM();
  const raw = rawOf(vm);
  const FLOAT_16 = 7;
  vm.ensureSlots(1);
  raw.invoke("newBuffer", raw.exports.set_slot_new_buffer, 0, FLOAT_16, 1);
  const round = vm.eval("Fn.new {|half, n| [half[0] = n, half[0]][1] }");
  const half = vm.getSlotValue(0);
  for (const [n, rounded] of [
    [1.337, 1.3369140625],
    [-0, -0],
    [2049, 2048],
    [2051, 2052],
    [65519, 65504],
    [-65520, -Infinity],
    [2 ** -24, 2 ** -24],
    [2 ** -25, 0],
    [2 ** -14 - 2 ** -26, 2 ** -14],
    [NaN, NaN],
  ]) {
    assert.equal(round(half, n), rounded, `${n}`);
  }
});

test("the view is right after the memory has grown, and in a bound method", () => {
  const vm = friendlyVM();
  const buffer = vm.newBuffer(Float32Array, 100_000);
  assert.ok(buffer instanceof Reference);
  assert.equal(buffer.view, buffer.view);
  buffer.view[99_999] = 1.5;
  const stale = buffer.view;
  vm.defineModule("main", { B: buffer, Host: { last: ({ view }) => view.at(-1) } });
  assert.equal(vm.run("var large = List.filled(2e7, 0)\nB[-1] = B[-1] * 2\nreturn Host.last(B)"), 3);
  assert.deepEqual([stale.length, buffer.view.length, vm.get("B").view[99_999]], [0, 100_000, 3]);
});

test("a view that outlives its buffer or its VM is empty", async () => {
  const vm = friendlyVM();
  const [released, kept] = [vm.newBuffer(Uint8Array, 8), vm.newBuffer(Uint8Array, 8)];
  let part = released.view.subarray(2);
  released.release();
  assert.equal(part.length, 0);
  assert.throws(() => released.view, /has been released/);

  part = vm.newBuffer(Uint8Array, 8).view.subarray(2);
  assert.ok(await collectUntil(() => part.length === 0));

  const { view } = kept;
  vm.free();
  assert.equal(view.length, 0);
  assert.throws(() => kept.view, /has been freed/);
});

test("a script cannot reach the memory around a buffer", () => {
  const vm = friendlyVM();
  const buffer = vm.newBuffer(Uint8Array, 40_000);
  const Host = { whole: () => buffer.view, part: () => buffer.view.subarray(0, 4), memory: () => buffer.view.buffer };
  vm.defineModule("main", { Host }, { access: "all" });
  assert.deepEqual(vm.eval("[Host.whole().type.name, Host.whole().length]"), ["Uint8Buffer", 40_000]);
  for (const member of ["part", "memory"]) assert.match(caught(vm, `Host.${member}()`), /Pass the buffer/);
  buffer.view.set([65, 66]);
  assert.equal(vm.eval("Fn.new {|text| text }")(buffer.view.subarray(0, 2)), "AB");
  assert.equal(friendlyVM().eval("Fn.new {|text| text.count }")(buffer.view), 40_000);
});

test("a library gets a typed array, and borrowing a buffer empties no view", () => {
  const vm = friendlyVM();
  const buffer = vm.newBuffer(Float32Array, 2);
  vm.defineModule("main", { B: buffer, Library: { fill: (out, n) => out.fill(n) } }, { access: "all", borrow: true });
  const { view } = buffer;
  assert.equal(vm.eval("Library.fill(B, 5) == B"), true);
  assert.deepEqual([...view], [5, 5]);
});

test("a buffer counts towards the memory limit, and bad arguments are refused", () => {
  const vm = friendlyVM({ memoryLimit: 4 << 20 });
  for (let i = 0; i < 20; i++) vm.newBuffer(Float64Array, 300_000).release();
  for (const length of [600_000, 2 ** 31, 2 ** 40])
    assert.throws(() => vm.newBuffer(Float64Array, length), /Out of memory/);
  for (const length of [-1, 1.5, NaN]) assert.throws(() => vm.newBuffer(Uint8Array, length), RangeError);
  for (const type of [BigInt64Array, Array, "Uint8Array", null]) assert.throws(() => vm.newBuffer(type, 1), TypeError);
  assert.throws(() => vm.newBuffer(Uint8Array, "1"), TypeError);
});
