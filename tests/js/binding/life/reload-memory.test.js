// What a reload or an unload keeps alive.

import assert from "node:assert/strict";
import { test } from "node:test";
import { errorOf, friendlyVM, inEveryMode } from "../../friendly.js";

const MiB = 2 ** 20;
const lines = (n, line) => Array.from({ length: n }, (_, i) => line(i)).join("\n");
function liveBytes(vm) {
  vm.collectGarbage();
  return vm.memoryUsage;
}

const entity = (members) => `
  class Entity {
    construct new(id) { _id = _x = _y = _z = _dx = _dy = _dz = _mass = id }
    id { _id }
    ${members}
  }`;
const CACHE = "fill() { _cache = List.filled(15, 0) }\nreader { Fn.new { _cache.count } }";
const POPULATE = `
  class Sub is Entity {
    construct new(id) { super(_own = id) }
    own { _own }
  }
  var All = (0...60000).map {|id| id % 2 == 0 ? Entity.new(id) : Sub.new(id) }.toList
  for (each in All) each.fill()`;

test("a removed field lets go of its values, though there is no room to move the instances", () => {
  const vm = friendlyVM({ memoryLimit: 16 * MiB });
  vm.run(entity(CACHE) + POPULATE);
  vm.reload(entity(""));
  assert.ok(vm.memoryUsage < 6 * MiB);
  assert.deepEqual(vm.eval("[All[-1].id, All[-1].own, List.filled(1e6, 0).count]"), [59999, 59999, 1e6]);
});

test("it does so once the old code that reads it is gone, with no other reload, and in a clone", () => {
  const vm = friendlyVM({ memoryLimit: 20 * MiB });
  vm.run(`${entity(CACHE) + POPULATE}\nvar read = All[1].reader`);
  vm.reload(entity(""));
  for (const each of [vm.clone(), vm]) {
    assert.ok(liveBytes(each) > 12 * MiB);
    assert.equal(each.eval("read.call()"), 15);
    each.run("read = null");
    assert.deepEqual(each.eval("[List.filled(1.4e6, 0).count, All[-1].own]"), [1.4e6, 59999]);
  }
});

test("classes whose copies do not fit together gain their fields in turn", () => {
  const source = (members) => lines(8, (i) => `class C${i} {\nconstruct new() { _a = _b = _c = ${i} }\n${members}\n}`);
  const vm = friendlyVM({ memoryLimit: 8 * MiB });
  vm.run(`${source("")}\n${lines(8, (i) => `var all${i} = (1..16000).map { C${i}.new() }.toList`)}`);
  vm.reload(source("get { [_c, _d] }"));
  assert.deepEqual(vm.eval("[all0[0].get, all7[-1].get]").flat(), [0, null, 7, null]);
});

inEveryMode((newVM) => {
  test("a class and its subclass change their fields in one reload, while dead ones are being emptied", () => {
    const source = (a, b) => `
      class A {
        set(v) { ${a.map((name) => `${name} = `).join("")}[v] }
        a { [${a}] }
      }
      class B is A {
        construct new() {}
        put(v) { ${b.map((name) => `${name} = `).join("")}[v] }
        b { [${b}] }
        keep { Fn.new { ${b[0]} } }
      }`;
    const vm = newVM();
    vm.run(`${source(["_p", "_q"], ["_r", "_s"])}\nvar o = B.new()\no.set(1)\no.put(2)\nvar old = o.keep`);
    vm.reload(source(["_n", "_q"], ["_s", "_t", "_u"]));
    assert.deepEqual(vm.eval("[o.a, o.b, old.call()]"), [[null, [1]], [[2], null, null], [2]]);
    vm.run("old = null");
    while (!vm.collectGarbage({ milliseconds: 1000 }));
    vm.reload(source(["_q", "_p"], ["_r", "_s"]));
    vm.run("o.put(3)\nSystem.gc()");
    assert.deepEqual(vm.eval("[o.a, o.b]").flat(), [[1], null, [3], [3]]);
  });
});

for (const [kind, block] of Object.entries({
  plain: (version) => `return ${version}`,
  "that imports": (version) => `import "zero" for Zero\nreturn Zero + ${version}`,
  "that makes a class": (version) =>
    `class Local {\nstatic v { Fn.new { "${version}" } }\n}\nreturn Num.fromString(Local.v.call())`,
})) {
  test(`an old block keeps none of the rest of its version: ${kind}`, () => {
    const bulk = lines(300, (i) => `class Rule${i} {\n  static apply(a, b) { a / b + "rule ${i}".count }\n}`);
    const source = (version) =>
      `${bulk}\nclass Spawner {\nstatic spawn() { Fn.new {\n${block(version)}\n} }\n}\nvar Kept = []`;
    const vm = friendlyVM({ loadModuleFn: () => "var Zero = 0" });
    vm.run(source(0));
    const usage = [];
    for (let version = 1; version <= 20; version++) {
      vm.reload(source(version));
      vm.run("Kept.add(Spawner.spawn())");
      usage.push(liveBytes(vm));
    }
    assert.ok(usage[19] - usage[9] < 10 * 3000, `${(usage[19] - usage[9]) / 10} bytes for each version`);
    for (const each of [vm, vm.clone()]) assert.equal(each.eval("Kept.reduce(0) {|sum, f| sum + f.call() }"), 210);
  });
}

test("an old block keeps only the static fields that it uses", () => {
  const vm = friendlyVM();
  vm.run(`
    class A {
      static make() {
        __small = 1
        __large = List.filled(1e6, 0)
        return Fn.new { __small }
      }
    }
    var old = A.make()`);
  vm.reload("class A {}");
  assert.ok(liveBytes(vm) < MiB);
  assert.equal(vm.eval("old.call()"), 1);
});

test("reloads, failed reloads and unloads leave nothing charged", () => {
  const source = 'class A {\nf { _x }\nstatic g() {\nclass B {}\n}\n}\nvar h = Fn.new { "text" }\nimport "other" for V';
  const vm = friendlyVM({ loadModuleFn: () => "var V = Fn.new { 1 }" });
  function round() {
    vm.run(source, "m");
    vm.reload(source.replace("_x", "_y").replace("text", "new"), "m");
    errorOf(() => vm.reload(`${source}\nvar fails = null.none`, "m"));
    vm.unload("m");
    vm.unload("other");
    return liveBytes(vm);
  }
  const first = round();
  for (let i = 0; i < 20; i++) assert.equal(round(), first);
});

test("a reload that runs out of memory takes back however many variables it had added", () => {
  const vm = friendlyVM({ memoryLimit: 4 * MiB });
  vm.run("var Chain\nvar Fill = Fn.new {\nwhile (true) Chain = [Chain]\n}");
  const error = errorOf(() => vm.reload(`${lines(3000, (i) => `var v${i} = 1`)}\nvar full = Fill.call()`));
  assert.deepEqual([error.message, vm.hasVariable("main", "v0")], ["Out of memory.", false]);
});
