// Collecting a little at a time, as a host sees it.

import assert from "node:assert/strict";
import { test } from "node:test";
import { setImmediate as nextTurn } from "node:timers/promises";
import { rawOf } from "../../../js/wren.js";
import { friendlyVM } from "../friendly.js";
import { checkedVM, transcript, VERIFIED } from "../tiers.js";

const MB = 2 ** 20;
const LARGE_HEAP = "var all = (0...300000).map {|i| [i] }.toList";

function callsToFinish(vm, milliseconds) {
  let calls = 1;
  while (!vm.collectGarbage({ milliseconds })) calls++;
  return calls;
}

/** A VM with a foreign class Thing, and how many of those have been finalized. */
function withThings() {
  const things = { finalized: 0 };
  const vm = friendlyVM({
    bindForeignClassFn: () => ({
      allocate: (caller) => caller.setSlotNewForeign(0, 0, {}),
      finalize: () => things.finalized++,
    }),
  });
  vm.run(`foreign class Thing {\nconstruct new() {}\n}\n${LARGE_HEAP}`);
  vm.collectGarbage();
  return [vm, things];
}

test("a collection in parts frees the garbage, and runs its finalizers as it ends", () => {
  const [vm, things] = withThings();
  const live = vm.memoryUsage;
  vm.run("var kept = Thing.new()\nfor (i in 1..10) [Thing.new(), List.filled(10000, 0)]");
  assert.equal(vm.collectGarbage({ milliseconds: 0 }), false);
  assert.equal(things.finalized, 0);
  assert.ok(callsToFinish(vm, 0) > 10);
  assert.equal(things.finalized, 10);
  assert.ok(vm.memoryUsage < live + MB / 16);
  assert.equal(callsToFinish(vm, Number.POSITIVE_INFINITY), 1);
});

test("a whole collection frees what one under way had marked", () => {
  const [vm, things] = withThings();
  vm.run("var thing = Thing.new()");
  vm.collectGarbage({ milliseconds: 0 });
  vm.run("thing = all = null");
  assert.equal(vm.collectGarbage(), undefined);
  assert.equal(things.finalized, 1);
  assert.ok(vm.memoryUsage < MB);
});

test("the time is checked, and any other argument means a whole collection", () => {
  const vm = friendlyVM();
  assert.throws(() => vm.collectGarbage({ milliseconds: "2" }), {
    name: "TypeError",
    message: 'collectGarbage: milliseconds must be a number, not the string "2".',
  });
  for (const milliseconds of [-1, Number.NaN]) {
    assert.throws(() => vm.collectGarbage({ milliseconds }), { name: "RangeError", message: /zero or more/ });
  }
  for (const argument of [null, 16.7, {}, new Event("click")]) assert.equal(vm.collectGarbage(argument), undefined);
});

test("an object that Wren had let go of may come back in the middle of a collection", () => {
  const vm = friendlyVM();
  rawOf(vm).invoke("check", rawOf(vm).exports.check_code, VERIFIED);
  vm.run(LARGE_HEAP);
  const store = vm.eval("Fn.new {|i, object| all[i] = object }");
  const objects = Array.from(
    { length: 200 },
    (_, id) =>
      new (class Entity {
        id = id;
      })(),
  );
  for (const object of objects) store(0, object);
  for (let next = 0; next < objects.length; next++) {
    vm.collectGarbage({ milliseconds: 0 });
    store(next, objects[next]);
  }
  callsToFinish(vm, 1);
  for (const [index, object] of objects.entries()) assert.equal(vm.eval(`all[${index}]`), object);
});

test("the binding's own collections of a large heap come in parts", async () => {
  const vm = friendlyVM();
  vm.run(`class World {\nconstruct new() { _all = (0...300000).map {|i| [i] }.toList }
    update(thing) { List.filled(50000, thing).count }\n}`);
  const world = vm.get("World").call("new");
  const raw = rawOf(vm);
  const { invoke, exports } = raw;
  const asked = { whole: 0, parts: 0 };
  raw.invoke = (method, exported, ...rest) => {
    if (exported === exports.collect_garbage) asked.whole++;
    if (exported === exports.collect_garbage_for) asked.parts++;
    return invoke.call(raw, method, exported, ...rest);
  };
  class Thing {}
  for (let frame = 0; frame < 200; frame++) {
    world.call("update", new Thing());
    await nextTurn();
  }
  assert.equal(asked.whole, 0);
  assert.ok(asked.parts > 0);

  for (let cycle = 0; cycle < 2; cycle++) callsToFinish(vm, 0);
  assert.ok(invoke.call(raw, "test", exports.referenced_memory) > 0.9 * vm.memoryUsage);
});

/** Moves numbered objects at random among long and short containers, a class and fibers, and then counts them. */
const SHUFFLE = `
  import "random" for Random
  class Cell {
    construct new(item) { _item = item }
    swap(item) {
      var old = _item
      _item = item
      return old
    }
  }
  var random = Random.new(7)
  var made = 0
  var Item = Fn.new { [made = made + 1] }
  var long = (0...3000).map { Item.call() }.toList
  var map = {}
  for (i in 0...1000) map[i] = Item.call()
  var cells = (0...300).map { Cell.new(Item.call()) }.toList
  var Keep
  Keep = Fn.new {|depth, item|
    if (depth > 0) return Keep.call(depth - 1, item)
    while (true) item = Fiber.yield(item)
  }
  var fibers = (0...40).map {|i| Fiber.new { Keep.call(i * 10, null) } }.toList
  for (fiber in fibers) fiber.call()
  var hand = Item.call()
  for (turn in 0...40000) {
    var i = random.int(long.count)
    var kind = random.int(7)
    var old = hand
    if (kind == 0) {
      hand = long[i]
      long[i] = old
    } else if (kind == 1) {
      hand = long.removeAt(i)
      long.insert(random.int(long.count), old)
    } else if (kind == 2) {
      hand = long.removeAt(0)
      long.addAll([old])
    } else if (kind == 3) {
      long.swap(0, i)
    } else if (kind == 4) {
      hand = map.remove(i % 1000)
      map[i % 1000] = old
    } else if (kind == 5) {
      hand = cells[i % 300].swap(old)
    } else {
      hand = fibers[i % 40].call(old)
    }
    if (turn % 3 == 0) hand = [hand[0]]
    List.filled(20, hand)
  }
  var items = long + map.values + cells.map {|cell| cell.swap(null) } + [hand]
  System.write(items.map {|item| item[0] }.toList.sort().join() == (1..made).join())`;

for (const jit of [false, true, "eager"]) {
  test(`nothing is lost that moves while it is being marked (jit: ${jit})`, () => {
    assert.deepEqual(transcript(checkedVM({ jit, level: VERIFIED }), SHUFFLE), { output: "true", reports: [] });
  });
}

test("a constructor's object may be scanned while it calls the host", () => {
  const make = (caller) => {
    // The second collects, and its list is new.
    caller.setSlotNewList(0);
    caller.setSlotNewList(0);
  };
  const vm = checkedVM({ hotThreshold: 3, collectAlways: true, bindForeignMethodFn: () => make });
  const source = `
    class Owner {
      foreign static make()
      construct new() { _item = Owner.make() }
      item { _item }
    }
    System.write((1..200).all { Owner.new().item.isEmpty })`;
  assert.deepEqual(transcript(vm, source), { output: "true", reports: [] });
});
