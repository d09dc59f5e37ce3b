import assert from "node:assert/strict";
import { test } from "node:test";
import { inspect } from "node:util";
import { caught, errorOf, friendlyVM, inEveryMode } from "../../friendly.js";

/** Wraps whatever is read through it, as reactive frameworks do. */
const deepProxy = (target) =>
  new Proxy(target, {
    get(object, key, receiver) {
      const value = Reflect.get(object, key, receiver);
      return typeof value === "object" && value !== null ? deepProxy(value) : value;
    },
  });

inEveryMode((newVM) => {
  test('maps: "object" gives plain objects for maps with string keys', () => {
    const vm = newVM({ maps: "object" });
    assert.deepEqual(vm.eval('{"a": [{"b": {}}], "c": {1: 2}}'), { a: [{ b: {} }], c: new Map([[1, 2]]) });
    assert.ok(vm.eval('{"\\xff": 1}') instanceof Map);
    const ring = vm.run('var ring = {}\nring["self"] = ring\nreturn ring');
    assert.equal(ring.self, ring);
    const hostile = vm.eval('{"__proto__": {"admin": true}, "toString": 1}');
    assert.deepEqual([hostile.admin, Object.keys(hostile).sort()], [undefined, ["__proto__", "toString"]]);
    assert.deepEqual(errorOf(() => vm.run('Fiber.abort({"code": 1})')).value, { code: 1 });
  });

  test("a module's maps option holds for its arguments and its callbacks' results", async () => {
    const Api = () => ({
      text: (value) => JSON.stringify(value),
      via: async (f) => JSON.stringify(await f.callAsync()),
    });
    const vm = newVM();
    vm.defineModule("main", { Api: Api() }, { maps: "object" });
    assert.deepEqual(await vm.evalAsync('[Api.text({"a": 1}), Api.via { ({"b": 2}) }, {}]'), [
      '{"a":1}',
      '{"b":2}',
      new Map(),
    ]);
    const other = newVM({ maps: "object" });
    other.defineModule("main", { isMap: (value) => value instanceof Map }, { maps: "map" });
    assert.equal(other.eval("isMap.call({})"), true);
  });

  test("a map with a function under then is never taken for a promise", async () => {
    const vm = newVM({ maps: "object" });
    vm.defineModule("main", { same: (value) => value });
    vm.defineModule("open", { same: (value) => value }, { access: "all" });
    const rule = '{"then": Fn.new {|resolve| System.write("called") }}';
    assert.ok((await vm.evalAsync(rule)) instanceof Map);
    assert.equal(await vm.evalAsync(`same.call(${rule}).count`), 1);
    assert.deepEqual(await vm.evalAsync(`same.call(${rule}).keys`, { module: "open" }), ["then"]);
    assert.deepEqual([await vm.evalAsync('{"then": 1}'), vm.output], [JSON.parse('{"then": 1}'), ""]);
  });

  test("an async iterable keeps its data", async () => {
    const vm = newVM();
    const iterable = {
      async *[Symbol.asyncIterator]() {
        yield 1;
      },
    };
    vm.set("both", [{ status: 200, ...iterable }, Object.assign([7], iterable)]);
    assert.deepEqual(await vm.evalAsync('[both[0]["status"], both[0].toList, both[1]]'), [200, [1], [7]]);
  });

  test("toWren converts what would be refused", () => {
    const toWren = (value) => {
      if (value instanceof Date) return value.getTime();
      if (value instanceof Set) return [...value];
      return typeof value === "bigint" ? String(value) : undefined;
    };
    const vm = newVM({ toWren });
    const echo = vm.eval("Fn.new {|value| value }");
    assert.deepEqual(echo([new Date(5), new Set([1n, new Set([2])])]), [5, ["1", [2]]]);
    const ring = new Set();
    const copy = echo(ring.add(ring));
    assert.equal(copy[0], copy);
    assert.throws(() => echo([/x/]), /Cannot convert an instance of RegExp/);
    vm.defineModule("main2", { get: () => new Set([new Date(7)]) }, { access: "all" });
    assert.deepEqual(vm.eval("get.call()", "main2"), [7]);
  });

  test("toJS converts what would be a reference", () => {
    const toJS = (reference) => {
      if (reference.className === "Moment") return new Date(reference.get("ms"));
      if (reference.className === "Fiber") throw new Error("no fibers");
    };
    const vm = newVM({ toJS });
    vm.defineModule("main", { year: (date) => date.getUTCFullYear() });
    vm.run("class Moment {\n construct at(ms) { _ms = ms }\n ms { _ms }\n}");
    assert.deepEqual(vm.eval("[Moment.at(5), year.call(Moment.at(0))]"), [new Date(5), 1970]);
    assert.equal(vm.eval("1..2").className, "Range");
    assert.equal(caught(vm, "year.call(Fiber.current)"), "no fibers");
  });

  test("references to sequences are iterable", () => {
    const vm = newVM();
    assert.deepEqual(Array.from(vm.eval("[1, 2].map {|n| n * 2 }")), [2, 4]);
    vm.run(`class Chain {
      construct new() {}
      iterate(at) { at ? (at.add(0) && at.count < 4 && at) : (_start = [0]) }
      iteratorValue(at) { Object.same(at, _start) && at.count }
    }`);
    assert.deepEqual([...vm.eval("Chain.new()")], [1, 2, 3]);
    const [first] = vm.eval("1..(1 / 0)");
    assert.equal(first, 1);
    assert.throws(() => [...vm.eval("(1..2).map {|n| n.oops }")], /does not implement 'oops'/);
    assert.equal(vm.get("Chain")[Symbol.iterator], undefined);
  });

  test("generators and async iterables are sequences", async () => {
    const vm = newVM();
    const Source = {
      *numbers() {
        for (let n = 1; ; n++) yield n;
      },
      async *lines() {
        yield "a";
        yield { b: 1 };
        throw new Error("cut off");
      },
      keys: () => new Map([["k", 1]]).keys(),
    };
    vm.defineModule("main", { Source });
    assert.deepEqual(vm.eval("[Source.numbers().map {|n| n * n }.take(3).toList, Source.keys().toList]"), [
      [1, 4, 9],
      ["k"],
    ]);
    assert.deepEqual(await vm.evalAsync("Source.lines().take(2).toList"), ["a", new Map([["b", 1]])]);
    await assert.rejects(vm.runAsync("for (line in Source.lines()) {}"), /cut off/);
    assert.match(caught(vm, "Source.lines().toList"), /runAsync/);
    const generator = Source.numbers();
    vm.defineModule("counter", { generator });
    assert.deepEqual(vm.eval('[generator.next()["value"], generator.take(1).toList]', "counter"), [1, [2]]);
    assert.equal(vm.eval("Fn.new {|g| g }")(generator), generator);
  });

  test("has", () => {
    const vm = newVM();
    const range = vm.eval("1..2");
    assert.deepEqual(
      ["to", "to()", "reduce(_, _)", "+(_)"].map((each) => range.has(each)),
      [true, false, true, false],
    );
    assert.equal(vm.get("List").has("filled(_,_)"), true);
    assert.throws(() => range.has("no good"), /not a signature/);
  });

  test("set changes a variable or makes it, also for code that is hot", () => {
    const vm = newVM();
    vm.set("Speed", 1);
    const total = vm.eval("Fn.new { (1..1000).reduce(0) {|sum, i| sum + Speed } }");
    assert.equal(total(), 1000);
    vm.set("Speed", 0.5);
    assert.equal(total(), 500);
    vm.set("value", [1], "other");
    assert.deepEqual(vm.run('import "other" for value\nreturn value'), [1]);
    assert.throws(() => vm.set("bad", 1n, "third"), /bigint/);
    assert.equal(vm.hasModule("third"), false);
    assert.throws(() => vm.set("a\nSystem.print(1)", 1), /not a valid name/);
    assert.throws(() => vm.set("List", 1), /List is the name of a core class/);
  });

  for (const [name, wrap] of Object.entries({ a: (target) => new Proxy(target, {}), "a deep": deepProxy })) {
    test(`a VM and its references work behind ${name} proxy`, async () => {
      const vm = wrap(newVM());
      vm.defineModule("main", { one: 1 });
      const range = wrap(vm.eval("1..3"));
      assert.deepEqual(
        [range.get("to"), [...range], range.isSame(range), await range.callAsync("contains", 2)],
        [3, [1, 2, 3], true, true],
      );
      const typeName = wrap(vm.eval("Fn.new {|x| x.type.name }"));
      assert.deepEqual([typeName(range), await typeName.callAsync(1), await vm.evalAsync("one")], ["Range", "Num", 1]);
      range.release();
      assert.throws(() => range.get("to"), /released/);
      vm.free();
    });
  }
});

test("wrong configuration is refused, but a host's own maps are not", () => {
  assert.throws(() => friendlyVM({ maps: "objects" }), /maps must be "map" or "object"/);
  assert.throws(() => friendlyVM({ toWren: 1 }), /toWren must be a function/);
  assert.ok(friendlyVM({ maps: [{ name: "forest" }] }).eval("{}") instanceof Map);
});

test("a Wren function's methods work on their own, and it has its arity", () => {
  const vm = friendlyVM();
  const [none, five] = vm.eval("[Fn.new { 1 }, Fn.new {|a, b, c, d, e| e }]");
  assert.deepEqual([none.length, five.length, five(1, 2, 3, 4, 5, 6)], [0, 5, 5]);
  const { release } = none;
  assert.deepEqual([release === none.release, inspect([five])], [true, "[ [Function (Wren)] ]"]);
  release();
  assert.throws(none, /released\.$/);
});
