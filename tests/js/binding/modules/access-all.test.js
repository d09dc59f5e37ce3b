import assert from "node:assert/strict";
import { EventEmitter } from "node:events";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import { byReference } from "../../../../js/index.js";
import { caught, errorOf, foreignCount, friendlyVM, inEveryMode, Vec } from "../../friendly.js";

inEveryMode((newVM) => {
  function using(variables, options) {
    const vm = newVM();
    vm.defineModule("main", variables, { access: "all", ...options });
    return vm;
  }

  test("fields are read and written, whenever they were added", () => {
    const vm = using({ Vec });
    vm.run("var v = Vec.new(3, 4)\nv.x = 6\nv.label = [1]\nvar read = Fn.new { v.late }");
    assert.equal(vm.eval("read.call()"), null);
    vm.get("v").late = 7;
    assert.deepEqual(vm.eval("[read.call(), v.x, v.y = 8, v.length]"), [7, 6, 8, 10]);
    assert.deepEqual(vm.get("v").label, [1]);
    assert.equal(caught(vm, "v.plsu(v)"), "Vec does not implement 'plsu(_)'.");
    assert.equal(caught(vm, "v * 2"), "Vec does not implement '*(_)'.");
  });

  test("any number of arguments, to methods, constructors, functions and callbacks", () => {
    const vm = using({ Vec, Lib: { count: (...all) => all.length, run: (f) => f(1) }, one: (a) => a });
    assert.deepEqual(vm.eval("[Vec.new().x, Vec.new(1, 2, 3).y, one.call(), one.call(5, 6)]"), [null, 2, null, 5]);
    assert.deepEqual(vm.eval("[Lib.count(), Lib.count(1), Lib.count(1, 2, 3, 4, 5)]"), [0, 1, 5]);
    assert.deepEqual(vm.eval("Lib.run {|a, b| [a, b] }"), [1, null]);
  });

  test("what comes back stays live, though its class was never defined", () => {
    class Hidden {
      state = { n: 1, bytes: new Uint8Array(2) };
      bump() {
        this.state.n++;
        return this;
      }
    }
    const hidden = new Hidden();
    const vm = using({ Lib: { get: () => hidden, date: () => new Date(5), big: () => 2n ** 70n } });
    vm.run("var h = Lib.get()\nh.bump().bump()\nh.state.n = h.state.n * 10\nh.state.bytes[-1] = 300");
    assert.deepEqual(hidden.state, { n: 30, bytes: Uint8Array.of(0, 44) });
    assert.deepEqual(vm.eval("[h == Lib.get(), h.state == h.state, h.type.name, Lib.date().getTime()]"), [
      true,
      true,
      "Hidden",
      5,
    ]);
    assert.deepEqual(vm.eval("[Lib.big(), Lib.big().toString]"), [2n ** 70n, `${2n ** 70n}`]);
    assert.equal(caught(vm, "Lib.gte()"), "Lib does not implement 'gte()'.");
  });

  test("a member comes before what every Wren object or sequence has", () => {
    const thing = { type: "Mesh", count: 3, map: "wood", contains: () => "own", *[Symbol.iterator]() {} };
    class Node {
      static type = "static";
      type = "own";
    }
    const vm = using({ thing, empty: {}, Node });
    assert.deepEqual(vm.eval("[thing.type, thing.count, thing.map, thing.contains(1), thing.isEmpty, Node.type]"), [
      "Mesh",
      3,
      "wood",
      "own",
      true,
      "static",
    ]);
    assert.deepEqual(vm.eval("[empty.count, empty.type.name, empty is Sequence, thing is Sequence]"), [
      null,
      "Object",
      false,
      true,
    ]);
    assert.equal(caught(vm, "empty.each {}"), "empty does not implement 'each(_)'.");
  });

  test("arrays are live, and answer to the methods of both languages", () => {
    const items = [3, 1, 2];
    const vm = using({ items });
    vm.run(
      "items.push(10)\nitems.add(5)\nitems.insert(0, 7)\nitems.removeAt(1)\nitems[0] = 8\nitems.sort {|a, b| a < b }",
    );
    assert.deepEqual(items, [1, 2, 5, 8, 10]);
    const expressions = {
      "[items.count, items.length, items[-1], items[9], items[1..2]]": [5, 5, 10, null, [2, 5]],
      "items.where {|n| n > 5 }.toList": [8, 10],
      "items.map {|n, i| n * i }.toList": [0, 2, 10, 24, 40],
      "[items.reduce(1) {|a, b| a + b }, items.reduce(Fn.new {|a, b| a + b }, 2)]": [27, 28],
      '["%(items)", items.join("-"), items is List, items.contains(5)]': ["[1, 2, 5, 8, 10]", "1-2-5-8-10", true, true],
      "[0] + items": [0, ...items],
    };
    for (const [expression, expected] of Object.entries(expressions)) assert.deepEqual(vm.eval(expression), expected);
  });

  test("subscripts and for, on array-likes and iterables", () => {
    const variables = {
      like: { length: 2, 0: "a", 1: "b" },
      floats: Float32Array.of(1, 2),
      set: new Set(["x", "y"]),
      map: new Map([["constructor", 1]]),
      make: function* () {
        yield* [4, 5];
      },
    };
    const vm = using(variables);
    vm.run("var Walk = Fn.new {|all|\nvar seen = []\nfor (each in all) seen.add(each)\nreturn seen\n}\nmap[2] = 3");
    assert.deepEqual(vm.eval("[like, floats, set, map, make.call()].map(Walk).toList"), [
      ["a", "b"],
      [1, 2],
      ["x", "y"],
      [
        ["constructor", 1],
        [2, 3],
      ],
      [4, 5],
    ]);
    assert.deepEqual(vm.eval('[like[1], floats[0], set[1], map["constructor"], set.count, map.count]'), [
      "b",
      1,
      "y",
      1,
      2,
      2,
    ]);
    assert.match(caught(vm, "Walk.call(make)"), /neither iterable/);
  });

  test("maps arrive as plain objects, and a key stays data", () => {
    const vm = using({ JSON, same: (value) => value });
    assert.equal(vm.eval('JSON.stringify({"a": [{"b": null}]})'), '{"a":[{"b":null}]}');
    const object = vm.eval('same.call({"__proto__": {"admin": true}})');
    assert.deepEqual([Object.getPrototypeOf(object), Object.keys(object)], [Object.prototype, ["__proto__"]]);
    assert.deepEqual(vm.eval("same.call({1: 2})"), new Map([[1, 2]]));
  });

  test("a plain object is walked and printed as a map is", () => {
    const data = { a: 1, b: [undefined, { c: 2 }] };
    const vm = using({ data });
    data.self = data;
    assert.equal(vm.eval('"%(data)"'), "{a: 1, b: [null, {...}], self: {a: 1, b: [...], self: {...}}}");
    vm.run('data.remove("self")\nfor (entry in data) System.write(entry.key + entry.value.type.name)');
    assert.deepEqual([vm.output, vm.eval('[data.keys, data.containsKey("a")]')], ["aNumbArray", [["a", "b"], true]]);
    assert.deepEqual(vm.eval("[data.values[0], data.values.count, data.isEmpty]"), [1, 2, false]);
  });

  test("Wren's habits on maps, arrays and tables of words", () => {
    const vm = using({ map: new Map([["a", 1]]), pair: [1, 2], words: {}, Object });
    vm.run("pair.swap(0, -1)\nfor (entry in map) System.write([entry.key, entry.value])");
    assert.deepEqual(vm.eval('[map.keys.toList, pair + [3], words["toString"]]'), [["a"], [2, 1, 3], null]);
    assert.deepEqual([vm.output, caught(vm, "pair[-3] = 0")], ["[a, 1]", "Subscript out of bounds."]);
  });

  test("a function that is read from an object is the this of its own methods", () => {
    const secrets = new WeakMap();
    const fn = Object.assign(() => {}, {
      get() {
        return secrets.get(this);
      },
    });
    secrets.set(fn, 7);
    assert.deepEqual(using({ lib: { fn } }).eval("[lib.fn.get(), [lib.fn].indexOf(lib.fn)]"), [7, 0]);
  });

  test("names that Wren cannot spell", () => {
    const lib = {
      secret: 4,
      in: 1,
      _own() {
        return this.secret;
      },
      is: (n) => n,
    };
    const vm = using({ lib, Map, null: 2, _: 3, $: 4 });
    assert.deepEqual(vm.eval('[lib.in_, lib.is_(3), lib["_own"].call(), Map_.new().size, null_]'), [1, 3, 4, 0, 2]);
    assert.equal(vm.eval('lib["_own"]'), lib._own);
    assert.equal(vm.eval("lib.is_ == lib.is_"), true);
    assert.throws(() => vm.defineModule("other", { _: lib }, { access: "all" }), /not a valid name/);
  });

  test("namespaces, functions with members, and older kinds of class", () => {
    function Bare(n) {
      this.n = n;
    }
    const make = Object.assign((n) => new Bare(n), { version: 2 });
    const vm = using({ Lib: { Vec, Bare, deep: { make } }, make });
    vm.run("var v = Lib.Vec.new(1, 2)\nvar b = Lib.Bare.new(5)");
    assert.deepEqual(vm.eval("[v is Lib.Vec, null is Lib.Vec, b is Lib.Bare, v is Lib.Bare, Lib.Vec.zero().x, b.n]"), [
      true,
      false,
      true,
      false,
      0,
      5,
    ]);
    assert.deepEqual(vm.eval("[Lib.deep.make(1).n, make.version, [7].map(make).toList[0].n, make is Fn]"), [
      1,
      2,
      7,
      true,
    ]);
  });

  test("a callback gets live arguments, and is the same function each time", () => {
    const vm = using({ bus: new EventEmitter() });
    vm.run('var f = Fn.new {|event| event.handled = event.url.pathname }\nbus.on("go", f)');
    const event = { url: new URL("https://example.com/a") };
    vm.get("bus").emit("go", event);
    assert.equal(event.handled, "/a");
    assert.equal(vm.eval('bus.off("go", f).listenerCount("go")'), 0);
  });

  test("what has been live stays so when the host passes it", () => {
    const body = { x: 1 };
    const vm = using({ Lib: { get: () => body } });
    const move = vm.eval("Fn.new {|body| body.x = 2 }");
    vm.run("Lib.get()");
    vm.collectGarbage();
    move(body);
    assert.equal(body.x, 2);
    assert.deepEqual(vm.eval("Fn.new {|map, date| [map is Map, date.getTime()] }")({}, new Date(3)), [true, 3]);
  });

  test("promises are waited for where a run can wait, and are objects elsewhere", async () => {
    const query = {
      where() {
        return this;
      },
      // biome-ignore lint/suspicious/noThenProperty: it is a thenable, as query builders are.
      then: (resolve) => resolve({ rows: 2 }),
    };
    const vm = using({ Lib: { load: async () => ({ size: 3 }), query: () => query }, Promise });
    assert.deepEqual(await vm.evalAsync("[Lib.load().size, Lib.query().where().await.rows]"), [3, 2]);
    assert.equal(await vm.evalAsync("Promise.new {|resolve| resolve.call(5) }.await"), 5);
    assert.equal(await vm.eval("Lib.load().then {|file| file.size }"), 3);
    assert.match(caught(vm, "Lib.load().size"), /runAsync/);
  });

  test("never constructor, prototype or __proto__", () => {
    const leaks = { Object, Function, Reflect, prototype_: Vec.prototype, maker: (async () => {}).constructor };
    const Alien = runInNewContext("(class Alien {})");
    const variables = { Vec, Alien, plain: { constructor: 1 }, list: [], f() {}, leak: (name) => leaks[name] };
    const vm = using({ ...variables, other: () => new URL("https://example.com") });
    for (const receiver of ["Vec", "Vec.zero()", "Alien.new()", "plain", "list", "f", "f.bind(null)"]) {
      const routes = [
        ".constructor",
        ".constructor()",
        ".constructor = 1",
        ".prototype",
        ".prototype = 1",
        '[["constructor"]]',
      ];
      for (const name of ["constructor", "prototype", "__proto__", "__lookupGetter__", "__defineSetter__"]) {
        routes.push(`["${name}"]`, `["${name}"] = {}`);
      }
      for (const route of routes)
        assert.match(errorOf(() => vm.eval(receiver + route)).message, /implement|cannot reach|Subscript/);
    }
    for (const name of Object.keys(leaks)) assert.match(caught(vm, `leak.call("${name}")`), /cannot reach/);
    for (const expression of ["plain.type.getPrototypeOf(plain)", "other.call().type.new()", "f.type.new()"]) {
      assert.match(caught(vm, expression), /does not implement/);
    }
    assert.notEqual(vm.eval("other.call().type"), URL);
    assert.throws(() => vm.defineModule("bad", { Make: Function }, { access: "all" }), /JavaScript's own Function/);
  });

  test("a list narrows a class, or with * adds to it and its subclasses", () => {
    class Wide extends Vec {}
    class Safe {
      open() {}
      hidden() {}
    }
    const members = { Vec: ["*", { "+(_)": "plus" }], Safe: ["new()", "open()"] };
    const vm = using({ Vec, Safe, wide: () => new Wide(1, 1), safe: () => new Safe() }, { members });
    assert.deepEqual(vm.eval("[(Vec.new(1, 2) + Vec.new(3, 4)).y, (wide.call() + wide.call()).x]"), [6, 2]);
    assert.match(caught(vm, "safe.call().hidden()"), /does not implement/);
  });

  test("other modules of the VM keep their own rules", () => {
    const [vec, data] = [new Vec(1, 2), { n: 1 }];
    const Api = () => ({ vec: () => vec, data: () => data });
    const vm = using({ Open: Api() });
    vm.defineModule("plain", { Plain: Api() });
    vm.defineModule("safe", { Safe: Api() }, { access: "listed", members: { Safe: ["vec()", "data()"] } });
    vm.run(
      'import "plain" for Plain\nimport "safe" for Safe\nvar early = Safe.vec()\nvar kept = [Open.vec(), Open.data()]',
    );
    assert.deepEqual(vm.eval("[Open.vec().x, Open.vec() == kept[0], Safe.vec() == early, Plain.data() is Map]"), [
      1,
      true,
      true,
      true,
    ]);
    for (const module of ["Plain", "Safe"])
      assert.match(caught(vm, `${module}.vec().x`), /JSObject does not implement/);
  });

  test("byReference passes one object without a copy", () => {
    const vm = newVM();
    const state = { score: 1, items: [] };
    vm.defineModule("main", { state: byReference(state), copy: state, get: () => byReference(state) });
    vm.run("state.score = 2\nstate.items.add(3)");
    assert.deepEqual(state, { score: 2, items: [3] });
    assert.deepEqual(vm.eval("[copy is Map, get.call() == state]"), [true, true]);
    assert.equal(vm.get("state"), state);
    assert.throws(() => byReference(1), TypeError);
  });
});

test("a library that makes a class for each object does not fill the VM", () => {
  const vm = friendlyVM({ memoryLimit: 8 * 2 ** 20 });
  vm.defineModule(
    "main",
    {
      make: () =>
        new (class {
          n = 1;
        })(),
    },
    { access: "all" },
  );
  assert.equal(vm.run("var sum = 0\nfor (i in 1..20000) sum = sum + make.call().n\nreturn sum"), 20000);
});

test("large arrays that a script drops are let go", () => {
  const vm = friendlyVM();
  let most = 0;
  const make = () => {
    most = Math.max(most, foreignCount(vm));
    return new Uint8Array(2 ** 22);
  };
  vm.defineModule("main", { make }, { access: "all" });
  vm.run("for (i in 1..200) make.call()");
  assert.ok(most < 40, `${most} were held at once`);
});

test("so are instances whose size cannot be seen, as time passes", (t) => {
  let time = 0;
  t.mock.method(performance, "now", () => time);
  const vm = friendlyVM();
  const make = () => {
    time += 1;
    return new Vec(0, 0);
  };
  vm.defineModule("main", { make }, { access: "all" });
  vm.run("for (i in 1..1000) make.call()");
  assert.ok(foreignCount(vm) < 40);
});
