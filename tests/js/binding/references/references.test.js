import assert from "node:assert/strict";
import { test } from "node:test";
import { Reference } from "../../../../js/index.js";
import { errorOf, foreignCount, friendlyVM, inEveryMode, Vec } from "../../friendly.js";
import { collectUntil } from "../../support.js";

const BOX = `
class Box {
  construct new(value) { _value = value }
  value { _value }
  value=(value) { _value = value }
  add_(a, b) { _value + a + b }
  +(other) { Box.new(_value + other.value) }
  - { -_value }
  [a, b] { a * b }
  [key]=(value) { _value = [key, value] }
  toString { "Box(%(_value))" }
  static same(a, b) { a == b }
  static echo(value) { value }
}`;

function boxClass(vm) {
  vm.run(BOX);
  return vm.get("Box");
}

inEveryMode((newVM) => {
  test("call, get and set", () => {
    const box = boxClass(newVM()).call("new", 1);
    assert.ok(box instanceof Reference);
    assert.equal(box.className, "Box");
    box.set("value", 5);
    assert.equal(box.get("value"), 5);
    assert.equal(box.call("add_", 1, 2), 8);
    assert.equal(box.call("add_(_,_)", 1, 2), 8);
    assert.equal(`${box}`, "Box(5)");
    assert.equal(errorOf(() => box.call("add_", 1)).message, "Box does not implement 'add_(_)'.");
  });

  test("operators and subscripts", () => {
    const box = boxClass(newVM()).call("new", 2);
    assert.equal(box.call("+(_)", box).get("value"), 4);
    assert.equal(box.call("+", box).get("value"), 4);
    assert.equal(box.call("-"), -2);
    assert.equal(box.call("[_,_]", 3, 4), 12);
    box.call("[_]=(_)", "k", 1);
    assert.deepEqual(box.get("value"), ["k", 1]);
  });

  test("bad names and argument counts are refused", () => {
    const box = boxClass(newVM()).call("new", 2);
    assert.throws(() => box.call("[_,_]", 1), { name: "TypeError", message: /takes 2 arguments, not 1/ });
    assert.throws(() => box.call("no good"), /is not a signature/);
    assert.throws(() => box.call("f", ...new Array(17)), RangeError);
    assert.throws(() => box.get("add_(_,_)"), TypeError);
    assert.throws(() => box.set(1, 1), TypeError);
  });

  test("a library that compares or copies by an object's tag takes a reference as opaque", () => {
    assert.equal(Object.prototype.toString.call(newVM().eval("1..2")), "[object Reference]");
  });

  test("ranges and fibers are references", () => {
    const vm = newVM();
    assert.deepEqual(vm.eval("1..3").get("toList"), [1, 2, 3]);
    const fiber = vm.eval("Fiber.new {|a| Fiber.yield(a + 1) }");
    assert.equal(fiber.call("call", 1), 2);
    assert.equal(fiber.get("isDone"), false);
  });

  test("a reference comes back as itself", () => {
    const Box = boxClass(newVM());
    const box = Box.call("new", 1);
    assert.equal(Box.call("echo", box), box);
    assert.equal(Box.call("echo", [box])[0], box);
    assert.equal(Box.call("same", box, box), true);
  });

  test("a bound function gets the same reference for the same object", () => {
    const vm = newVM();
    const listeners = new Set();
    vm.defineModule("main", { on: (f) => void listeners.add(f), off: (f) => listeners.delete(f) });
    assert.equal(vm.run("var f = Fn.new {}\non.call(f)\nreturn off.call(f)"), true);
  });

  test("releasing one result leaves the others working", () => {
    const vm = newVM();
    const first = boxClass(vm);
    const second = vm.get("Box");
    assert.deepEqual([first.isSame(second), first.isSame(vm.get("Num")), first.isSame(1)], [true, false, false]);
    second[Symbol.dispose]();
    second.release();
    assert.throws(() => second.call("new", 1), /^Error: call: .* released/);
    assert.throws(() => first.call("echo", second), /released/);
    assert.equal(first.call("echo", 1), 1);
  });

  test("a reference keeps its object until it is released", () => {
    const vm = newVM();
    vm.defineModule("geometry", { Vec });
    const box = boxClass(vm).call("new", new Vec(3, 4));
    vm.collectGarbage();
    assert.equal(box.get("value").length, 5);
    box.release();
    vm.collectGarbage();
    assert.equal(foreignCount(vm), 0);
  });
});

test("a reference that JavaScript collects is released", async () => {
  const vm = friendlyVM();
  vm.defineModule("geometry", { Vec });
  const Box = boxClass(vm);
  const fill = () => {
    for (let i = 0; i < 100; i++) Box.call("new", new Vec(i, i));
  };
  fill();
  assert.equal(foreignCount(vm), 100);
  const isEmpty = () => {
    vm.collectGarbage();
    return foreignCount(vm) === 0;
  };
  assert.ok(await collectUntil(isEmpty));
});

test("free() does not warn of references, which then refuse calls", (t) => {
  const warn = t.mock.method(console, "warn", () => {});
  const vm = friendlyVM();
  vm.defineModule("geometry", { Vec, f: () => 1 });
  const box = boxClass(vm).call("new", 1);
  vm.free();
  assert.equal(warn.mock.callCount(), 0);
  assert.throws(() => box.get("value"), /^Error: get: this VM has been freed/);
  box.release();
});

test("a VM that is dropped is reclaimed, though its bindings refer to it", async () => {
  const use = async () => {
    const vm = friendlyVM();
    const kept = [];
    vm.defineModule("main", { Vec, keep: (value) => kept.push(value, vm), later: async () => vm.eval("1") });
    await vm.runAsync("keep.call(Fn.new { Vec.new(1, 2) })\nlater.call()");
    return new WeakRef(vm);
  };
  const dropped = await use();
  assert.ok(await collectUntil(() => dropped.deref() === undefined));
});
