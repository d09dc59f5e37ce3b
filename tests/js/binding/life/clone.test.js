import assert from "node:assert/strict";
import { test } from "node:test";
import { byReference, VM } from "../../../../js/index.js";
import { errorOf, foreignCount, friendlyVM, inEveryMode, Vec } from "../../friendly.js";
import { collectUntil } from "../../support.js";
import { codeCounters } from "../../tiers.js";

const BLOB = "foreign class Blob {\nconstruct new() {}\nforeign serial\n}\n";

/** Binds Blob, whose objects are numbered, and lists the numbers that have been finalized. */
function blobs(hooks) {
  const finalized = [];
  let made = 0;
  const allocate = (vm) => vm.setSlotNewForeign(0, 0, { serial: ++made });
  const config = {
    bindForeignClassFn: () => ({ allocate, finalize: ({ serial }) => finalized.push(serial), ...hooks }),
    bindForeignMethodFn: () => (vm) => vm.setSlotDouble(0, vm.getSlotForeign(0).serial),
  };
  return { finalized, config };
}

inEveryMode((newVM) => {
  test("a clone has every kind of object, and shares none", () => {
    const vm = newVM({ loadModuleFn: (name) => (name === "library" ? "var Shared = [0]" : null) });
    vm.set("Bytes", vm.newBuffer(Uint8Array, 20_000));
    vm.run(`
      import "random" for Random
      import "meta" for Meta
      import "library" for Shared
      #!tag = "kept"
      class Counter {
        construct new() { _n = 0 }
        next { [_n = _n + 1, __all = (__all || 0) + 1] }
        ==(other) { true }
      }
      var counter = Counter.new()
      var random = Random.new(7)
      var closure = Fn.new {|n| Fn.new { n = n + 1 } }.call(0)
      var fiber = Fiber.new {
        var inner = Fiber.new { (1..100).each {|i| Fiber.yield(i) } }
        while (true) Fiber.yield("%(inner.call())!")
      }
      var failed = Fiber.new { Fiber.abort([1]) }
      failed.try()
      var text = "a" * 200 + "b"
      var longer = text + "c"
      var list = List.filled(3000, "x")
      var map = {"a": 1, (2..3): 2, Counter: 3, null: 4}
      for (i in 1..600) map[i] = [i]
      var make = Fn.new {
        class Late is Counter {
          static name { "late %(Shared)" }
        }
        return Late
      }
      var step = Fn.new {
        text = text + "d"
        list.add(list.removeAt(0) + "y")
        map.remove(map.keys.take(1).toList[0])
        return [counter.next, random.float(), closure.call(), fiber.call(), text, longer, list[-1], map.keys.join(),
          Bytes[19999] = Bytes[19999] + 1, Shared[0] = Shared[0] + 1, failed.error, counter == 1, make.call().name,
          Counter.attributes.self.toString, Meta.compileExpression("list.count").call()]
      }
      step.call()`);
    const threeSteps = (each) => each.eval("(1..3).map { step.call() }.toList");
    const [first, second] = [vm.clone(), vm.clone()];
    const expected = threeSteps(vm);
    vm.free();
    assert.deepEqual(threeSteps(first), expected);
    const third = second.clone();
    first.free();
    second.free();
    third.collectGarbage();
    assert.deepEqual(threeSteps(third), expected);
    assert.equal(third.get("Bytes").view[19999], 4);
  });

  test("names that are added afterwards are each VM's own", () => {
    const define = (name) =>
      `class Class${name} {\nstatic only${name} { "${name}" }\n}\nvar mine = Class${name}.only${name}`;
    const vm = newVM();
    vm.run("class First {\nstatic early { 1 }\n}");
    const clone = vm.clone();
    vm.run(define("A"));
    clone.run(define("B"));
    const later = clone.clone();
    assert.deepEqual(
      [vm.get("mine"), clone.get("mine"), later.eval("[First.early, ClassB.onlyB]")],
      ["A", "B", [1, "B"]],
    );
    assert.deepEqual([vm.hasVariable("main", "ClassB"), later.hasVariable("main", "ClassA")], [false, false]);
  });

  test("each can be reloaded and unloaded on its own", () => {
    const version = (fields) => `class A {\nconstruct new() { _x = 1 }\nget { [${fields}] }\n}\nvar a = A.new()`;
    const vm = newVM({ loadModuleFn: () => "var N = [5]\nvar Get = Fn.new { N }" });
    vm.run(`${version("_x")}\nimport "m" for Get`);
    vm.unload("m");
    const clone = vm.clone();
    clone.reload(version("_y, _x"));
    assert.deepEqual([vm.eval("a.get"), clone.eval("[a.get, Get.call()]")], [[1], [[null, 1], [5]]]);
    assert.equal(clone.hasModule("m"), false);
  });

  for (const options of [{}, { access: "all" }, { access: "listed", members: { Vec: ["*"] } }]) {
    test(`a module defined with ${JSON.stringify(options)} works in the clone alone`, () => {
      const origin = new Vec(3, 4);
      const twice = (fn) => fn() + fn();
      const vm = newVM();
      vm.defineModule("geometry", { Vec, Origin: origin, Twice: twice }, options);
      vm.run('import "geometry" for Vec, Origin, Twice\nvar v = Vec.new(6, 8)\nv.length\nTwice.call { 1 }');
      const v = vm.get("v");
      const clone = vm.clone();
      vm.free();
      assert.deepEqual(
        clone.eval("[v.length, Origin.plus(v).length, Vec.zero().length, Twice.call { 2 }]"),
        [10, 15, 0, 4],
      );
      for (const [name, value] of Object.entries({ v, Origin: origin, Vec, Twice: twice })) {
        assert.equal(clone.get(name), value, name);
      }
      clone.set("given", [v, new Vec(0, 1), Vec]);
      assert.deepEqual(clone.eval("[given[0] == v, given[1] is Vec, given[2] == Vec]"), [true, true, true]);
      assert.match(clone.declarations("geometry"), /foreign class Vec/);
    });
  }

  test("what the host has passed works in both", () => {
    const data = { n: 1, items: [1, 2] };
    const vm = newVM();
    vm.set("Data", byReference(data));
    vm.set("Numbers", [7, 8, 9].values());
    vm.set("Add", (a, b) => a + b);
    vm.run("Data.n");
    const clone = vm.clone();
    clone.set("Add", (a, b) => a * b);
    assert.deepEqual(clone.eval("[Data.n = 2, Data.items.count, Numbers.toList, Add.call(3, 4)]"), [
      2,
      2,
      [7, 8, 9],
      12,
    ]);
    assert.deepEqual(vm.eval("[Data.n, Add.call(3, 4)]"), [2, 7]);
  });

  test("a finalizer runs once, when the last VM lets go", () => {
    const { finalized, config } = blobs();
    const vm = newVM(config);
    vm.run(`${BLOB}var a = Blob.new()\nvar b = Blob.new()\nBlob.new()`);
    const clone = vm.clone();
    assert.equal(foreignCount(clone), 2, "garbage is not copied");
    vm.run("a = null\nSystem.gc()");
    assert.deepEqual([finalized, clone.eval("a.serial")], [[3], 1]);
    clone.run("a = null\nSystem.gc()");
    assert.deepEqual(finalized, [3, 1]);
    vm.free();
    assert.deepEqual(
      [finalized, clone.eval("[b.serial, Blob.new().serial]")],
      [
        [3, 1],
        [2, 4],
      ],
    );
    clone.free();
    assert.deepEqual(finalized.sort(), [1, 2, 3, 4]);
  });

  test("a clone hook gives each VM its own object", () => {
    const { finalized, config } = blobs({ clone: ({ serial }) => ({ serial: serial * 10 }) });
    const vm = newVM(config);
    vm.run(`${BLOB}var a = Blob.new()`);
    const clone = vm.clone();
    const next = clone.clone();
    assert.deepEqual(
      [vm, clone, next].map((each) => each.eval("a.serial")),
      [1, 10, 100],
    );
    for (const each of [clone, vm, next]) each.free();
    assert.deepEqual(finalized, [10, 1, 100]);
  });
});

test("a defined class can have a clone hook", () => {
  class Point extends Vec {}
  for (const access of ["declared", "all"]) {
    const vm = friendlyVM();
    vm.defineModule("geometry", { Vec }, { access, clone: { Vec: (v) => new v.constructor(v.x, v.y) } });
    vm.set("p", new Point(3, 4));
    const clone = vm.clone();
    clone.run("p.length = 10");
    clone.set("same", clone.get("p"));
    assert.deepEqual([vm.get("p"), clone.get("p"), clone.eval("same == p")], [new Point(3, 4), new Point(6, 8), true]);
  }
  const define = (clone) => () => friendlyVM().defineModule("m", { Vec, N: 1 }, { clone });
  assert.throws(define({ N: () => 1 }), /clone has a hook for N, which is not a class of the module/);
  assert.throws(define({ Vec: 1 }), /the clone hook of Vec must be a function/);
});

test("a loop over a JavaScript iterable goes on in each VM from where it was", () => {
  class Bag {
    *[Symbol.iterator]() {
      yield* [1, 2, 3];
    }
  }
  for (const [items, options] of [
    [new Set([1, 2, 3]), { access: "all" }],
    [new Bag()[Symbol.iterator](), {}],
    [new Bag(), { clone: { Bag: () => new Bag() } }],
  ]) {
    const vm = friendlyVM();
    vm.defineModule("main", { Bag, items }, options);
    vm.run("var f = Fiber.new {\nfor (x in items) Fiber.yield(x)\n}\nf.call()");
    for (const each of [vm.clone(), vm.clone(), vm]) {
      assert.deepEqual(each.eval("[f.call(), f.call(), f.call(), f.isDone]"), [2, 3, null, true]);
    }
  }
});

test("a method that was read as a value follows its object's clone hook", () => {
  class Cart {
    size = 0;
    add() {
      return ++this.size;
    }
  }
  const vm = friendlyVM();
  vm.defineModule("main", { Cart }, { access: "all", clone: { Cart: (cart) => Object.assign(new Cart(), cart) } });
  vm.run("var cart = Cart.new()\nvar add = cart.add\nvar addToOther = Cart.new().add");
  vm.collectGarbage();
  const use = "[add.call(), cart.size, addToOther.call()]";
  for (const each of [vm.clone(), vm]) assert.deepEqual(each.eval(use), [1, 1, 1]);
});

test("a hook that fails leaves the original as it was, and finalizes the copies", () => {
  const { finalized, config } = blobs({ clone: ({ serial }) => (serial === 1 ? { serial: 10 } : undefined) });
  const vm = friendlyVM(config);
  vm.run(`${BLOB}var all = [Blob.new(), Blob.new()]`);
  assert.throws(() => vm.clone(), { name: "TypeError", message: "clone: a clone hook returned nothing." });
  assert.deepEqual([finalized, vm.eval("all.map {|each| each.serial }.toList")], [[10], [1, 2]]);
  vm.free();
  assert.deepEqual(finalized, [10, 1, 2]);
});

test("the argument overrides the configuration, and limits are each VM's own", () => {
  const vm = friendlyVM({ maxCallDepth: 100, maps: "object" });
  vm.run("var Dive\nDive = Fn.new {|n| n == 0 ? 0 : Dive.call(n - 1) }");
  let written = "";
  const clone = vm.clone({ writeFn: (text) => (written += text), memoryLimit: 1 << 20, timeLimit: undefined });
  clone.run('System.write("clone")');
  vm.clone().run('System.write("inherited")');
  assert.deepEqual([written, vm.output], ["clone", "inherited"]);
  assert.equal(errorOf(() => clone.run("List.filled(2e5, 0)")).message, "Out of memory.");
  assert.equal(vm.eval("List.filled(2e5, 0).count"), 2e5);
  assert.equal(errorOf(() => clone.run("Dive.call(200)")).message, "Stack overflow.");
  assert.equal(vm.clone({ maxCallDepth: null }).eval("Dive.call(200)"), 0);
  assert.deepEqual(
    [clone.eval('{"a": 1}'), vm.clone({ maps: "map" }).eval('{"a": 1}')],
    [{ a: 1 }, new Map([["a", 1]])],
  );
  assert.throws(() => vm.clone({ timelimit: 5 }), {
    message: "clone: there is no option timelimit. Did you mean timeLimit?",
  });
  assert.throws(() => vm.clone(5), { name: "TypeError", message: /^clone: the configuration must be an object/ });
});

test("a clone that does not fit leaves the original as it was", () => {
  for (const filling of ["List.filled(3e5, 0)", "(1..1e5).map {|i| [i] }.toList", "(1..3e4).reduce {|a, i| [a] }"]) {
    const { finalized, config } = blobs();
    const vm = friendlyVM(config);
    vm.run(`${BLOB}var blob = Blob.new()\nvar big = ${filling}`);
    assert.throws(() => vm.clone({ memoryLimit: 512 << 10 }), { name: "RangeError", message: /^clone: Out of memory/ });
    assert.deepEqual([finalized, vm.eval("[blob.serial, big is List]")], [[], [1, true]]);
    vm.run("big = null");
    assert.equal(vm.clone({ memoryLimit: 512 << 10 }).eval("blob.serial"), 1);
  }
});

test("a clone counts as much memory as its original", () => {
  const vm = friendlyVM();
  vm.defineModule("geometry", { Vec });
  vm.run('import "geometry" for Vec\nimport "random"\nclass A {\nstatic f(a) { "%(a)!" }\n}\nvar v = [Vec.zero()]');
  const clone = vm.clone();
  for (const each of [vm, clone]) each.collectGarbage();
  assert.equal(clone.memoryUsage, vm.memoryUsage);
});

test("handles and references stay the original's", () => {
  const vm = friendlyVM();
  const reference = vm.run("class A {\nconstruct new() {}\nid { 1 }\n}\nreturn A.new()");
  vm.ensureSlots(1);
  const handle = vm.getSlotHandle(0);
  const clone = vm.clone();
  clone.ensureSlots(1);
  assert.throws(() => clone.setSlotHandle(0, handle), /belongs to another VM/);
  assert.throws(() => clone.set("a", reference), /of another VM/);
  clone.free();
  assert.equal(reference.get("id"), 1);
  vm.releaseHandle(handle);
});

test("a VM that is running, waiting or freed cannot be cloned", async () => {
  const vm = friendlyVM();
  vm.set("Clone", () => vm.clone());
  vm.set("Wait", () => Promise.resolve());
  const message = "clone: a VM cannot be cloned while it is running.";
  assert.equal(errorOf(() => vm.run("Clone.call()")).message, message);
  await assert.rejects(vm.runAsync("Clone.call()"), { message });
  const running = vm.runAsync("Wait.call()");
  assert.throws(() => vm.clone(), /while an asynchronous run is unfinished/);
  await running;
  assert.equal(await vm.clone().evalAsync("Wait.call()"), null);
  vm.free();
  assert.throws(() => vm.clone(), { message: "clone: this VM has been freed." });
});

test("a function that waits for the next run waits in both", async () => {
  const vm = friendlyVM();
  vm.set("Wait", () => Promise.resolve());
  vm.schedule(vm.run("var count = 0\nreturn Fn.new { count = count + 1 }"));
  for (const each of [vm.clone(), vm]) {
    await each.runAsync("Wait.call()");
    assert.equal(each.get("count"), 1);
  }
});

test("hot code is generated anew, or not at all", () => {
  const vm = friendlyVM();
  vm.run("var total = 0\nvar work = Fn.new {\nfor (i in 1..3e5) total = total + i % 3\nreturn total\n}\nwork.call()");
  for (const jit of [true, false]) {
    const clone = vm.clone({ jit });
    assert.deepEqual([clone.eval("work.call()"), codeCounters(clone).entries > 0], [6e5, jit]);
  }
  assert.equal(vm.get("total"), 3e5);
});

test("a clone is of its original's class, and does not keep it alive", async () => {
  class Game extends VM {
    constructor(source) {
      super({ writeFn() {} });
      this.defineModule("geometry", { Vec, Twice: (n) => 2 * n, Numbers: [1].values() });
      this.defineModule("live", { Data: { n: 1 } }, { access: "all" });
      this.run(source);
    }
  }
  let original = new Game('import "geometry" for Vec, Twice\nimport "live" for Data\nData.n');
  const clone = original.clone();
  const weak = new WeakRef(original);
  original = undefined;
  assert.ok(await collectUntil(() => weak.deref() === undefined));
  assert.ok(clone instanceof Game);
  assert.deepEqual(clone.eval("[Vec.new(3, 4).length, Twice.call(1), Data.n]"), [5, 2, 1]);
});

test("a long line of clones keeps the first one's callbacks", () => {
  const first = friendlyVM();
  first.run("var generation = 0");
  let vm = first.clone();
  for (let i = 0; i < 10000; i++) {
    const parent = vm;
    parent.run(`generation = generation + 1\nif (false) generation.method${i % 50}`);
    vm = parent.clone();
    parent.free();
  }
  vm.run("System.write(generation)");
  assert.equal(first.output, "10000");
});

test("a clone's own binding callbacks replace what the original's have bound", () => {
  const giving = (text) => (vm) => vm.setSlotString(0, text);
  const shared = giving("original");
  const allocating = (object) => () => ({ allocate: (vm) => vm.setSlotNewForeign(0, 0, object) });
  const vm = friendlyVM({ bindForeignMethodFn: () => shared, bindForeignClassFn: allocating("first") });
  vm.run("foreign class A {\nconstruct new() {}\nforeign static a\nforeign static b\n}");
  const clone = vm.clone({
    bindForeignMethodFn: (_module, _className, _isStatic, signature) => (signature === "b" ? giving("own") : null),
    bindForeignClassFn: allocating("second"),
  });
  const seen = (each) => each.eval("[A.a, A.b, A.new()]");
  assert.deepEqual(seen(clone.clone()), ["original", "own", "second"]);
  assert.deepEqual(seen(vm), ["original", "original", "first"]);
});
