import assert from "node:assert/strict";
import { test } from "node:test";
import { errorOf, foreignCount, friendlyVM, inEveryMode, Vec } from "../../friendly.js";
import { methods } from "../../support.js";
import { codeCounters } from "../../tiers.js";

/** A class from its members, since Wren wants each on a line. */
const wrenClass = (head, ...members) => `class ${head} {\n${members.join("\n")}\n}\n`;

inEveryMode((newVM) => {
  test("classes keep their identity, and all that uses them follows", () => {
    const library = (greeting) => wrenClass("Pet", "construct new() {}", `greet() { "${greeting}" }`);
    const vm = newVM({ loadModuleFn: () => library("old") });
    vm.run(`import "pets" for Pet\n${wrenClass("Cat is Pet", "construct new() {}")}var cat = Cat.new()\nvar was = Pet`);
    const [reference, handle] = [vm.get("cat"), vm.makeCallHandle("greet()")];
    assert.equal(reference.call("greet"), "old");

    vm.reload(library("new"), "pets");
    assert.deepEqual(vm.eval("[cat.greet(), Pet.new().greet(), was == Pet, cat is Pet]"), ["new", "new", true, true]);
    assert.equal(reference.call("greet"), "new");
    vm.ensureSlots(1);
    vm.getVariable("main", "cat", 0);
    vm.call(handle);
    assert.equal(vm.getSlotString(0), "new");
    vm.releaseHandle(handle);
  });

  test("methods come and go, for subclasses too", () => {
    const vm = newVM();
    const rest = `${wrenClass("B is A", "construct new() {}")}var b = B.new()`;
    vm.run(`class A {}\n${rest}`);
    vm.run(`${wrenClass("Other is A", "construct new() {}")}var other = Other.new()`);
    vm.reload(wrenClass("A", "added { 1 }", 'toString { "an A" }', "==(x) { true }", "static s { 2 }") + rest);
    assert.deepEqual(vm.eval('[b.added, other.added, "%(other)", other == 5, A.s]'), [1, 1, "an A", true, 2]);
    vm.reload(`class A {}\n${rest}`);
    assert.deepEqual(vm.eval('["%(other)", other == 5, other == other]'), ["instance of Other", false, true]);
    assert.equal(errorOf(() => vm.eval("b.added")).message, "B does not implement 'added'.");
    assert.equal(errorOf(() => vm.eval("A.s")).message, "A metaclass does not implement 's'.");
  });

  test("fields are matched by name, wherever the instances are", () => {
    const base = (...fields) =>
      wrenClass("Base", "construct new(n) {\n_a = n\n_b = n + 1\n}", `fields { [${fields.join(", ")}] }`);
    const vm = newVM();
    vm.run(base("_a", "_b"));
    vm.run(`
      class Sub is Base {
        construct new(n) {
          super(n)
          _a = "own"
          _self = this
        }
        own { [_a, _self == this] }
        later { Fn.new { _a } }
      }
      var one = Sub.new(1)
      var places = [[one], {"key": one}, one.later, Fiber.new {|local|
        Fiber.yield()
        return local
      }]
      places[3].call(one)`);
    const reference = vm.get("one");
    vm.ensureSlots(1);
    vm.getVariable("main", "one", 0);

    vm.reload(base("_c", "_b", "_a", ...Array.from({ length: 40 }, (_, i) => `_more${i}`)));
    assert.deepEqual(vm.eval("one.fields[0..3]"), [null, 2, 1, null]);
    assert.deepEqual(vm.eval("[one.own, Sub.new(5).own, places[2].call()]"), [["own", true], ["own", true], "own"]);
    assert.equal(vm.eval('[places[0][0], places[1]["key"], places[3].call()].all {|each| each == one }'), true);
    assert.deepEqual(reference.get("own"), ["own", true]);
    assert.ok(reference.isSame(vm.get("one")) && reference.isSame(vm.getSlotValue(0)));
  });

  test("a field that is removed and comes back is null, while old code keeps its own", () => {
    const version = (...members) => `${wrenClass("A", ...members)}var a = A.new()`;
    const vm = newVM();
    vm.run(version("construct new() {\n_x = 1\n__y = 2\n}", "old { Fn.new { [_x = _x + 1, __y = __y + 1] } }"));
    vm.run("var old = a.old");
    vm.reload(version("construct new() {}", "z { [_z, __z] }"));
    vm.collectGarbage();
    assert.deepEqual(vm.eval("[old.call(), a.z]"), [
      [2, 3],
      [null, null],
    ]);
    vm.reload(version("construct new() {}", "x { [_x, __y] }"));
    assert.deepEqual(vm.eval("[old.call(), a.x]"), [
      [3, 4],
      [null, null],
    ]);
  });

  test("a removed field lets go of its value", () => {
    const vm = newVM();
    vm.defineModule("geometry", { Vec });
    vm.run(`import "geometry" for Vec\n${wrenClass("A", "construct new() { _v = Vec.new(1, 2) }")}var a = A.new()`);
    assert.equal(foreignCount(vm), 1);
    vm.reload("class A {}");
    assert.equal(foreignCount(vm), 0);
  });

  test("static fields keep their values, and attributes are new", () => {
    const vm = newVM();
    vm.run(`#!version = 1\n${wrenClass("A", "static set() {\n__a = 1\n__b = 2\n}")}A.set()`);
    vm.reload(`#!version = 2\n${wrenClass("A", "static get { [__c, __b, __a] }")}`);
    assert.deepEqual(vm.eval('[A.get, A.attributes.self[null]["version"]]'), [[null, 2, 1], [2]]);
    vm.reload("class A {}");
    assert.equal(vm.eval("A.attributes"), null);
  });

  test("only what is new runs, with the new code", () => {
    const vm = newVM({ loadModuleFn: (name) => `System.print("loading ${name}")\nvar A = 1\nvar B = 2` });
    vm.run('import "one" for A\nvar count = 0\nvar empty\nvar f = Fn.new { "old" }\nvar kept = f\ncount = 5');
    vm.output = "";
    vm.reload(`
      import "one" for A, B
      import "two"
      var count = System.print("count")
      var empty = 1
      var f = Fn.new { "new" }
      var fresh = [count, f.call(), B]
      class Added {}
      System.print("statement")
      for (i in 1..2) count = 0
      return 1`);
    assert.equal(vm.output, "loading two\n");
    assert.deepEqual(vm.eval("[count, empty, fresh, kept.call(), Added.name]"), [
      5,
      null,
      [5, "new", 2],
      "old",
      "Added",
    ]);
  });

  test("a function variable changes for its importers, and only if its literal has changed", () => {
    const sources = { library: "var f = Fn.new { 1 }", between: 'import "library" for f as g' };
    const vm = newVM({ loadModuleFn: (name) => sources[name] });
    vm.run('import "between" for g\nvar copy = g');
    vm.reload("var f = Fn.new { 2 }", "library");
    assert.deepEqual(vm.eval("[g.call(), copy.call()]"), [2, 1]);

    vm.run("var state = Fn.new { 1 }\nvar fails = Fn.new { null.none }\nvar same = fails\nstate = Fn.new { 2 }");
    vm.reload("var state = Fn.new { 1 }\n\n\nvar fails = Fn.new { null.none }");
    assert.deepEqual(vm.eval("[state.call(), same == fails]"), [2, true]);
    assert.equal(errorOf(() => vm.eval("fails.call()")).line, 4);
    vm.reload("var state = Fn.new { 3 }");
    assert.equal(vm.eval("state.call()"), 3);
  });

  test("an import from somewhere else is a new one", () => {
    const vm = newVM({ loadModuleFn: (name) => `var Name = "${name}"` });
    vm.run('import "a" for Name');
    vm.reload('import "b" for Name');
    assert.equal(vm.get("Name"), "b");
  });

  test("frames finish with the old code, though the reload comes from within them", () => {
    const version = (step, fields) => `
      class Host {
        foreign static poke(i)
      }
      class Counter {
        construct new() { _n = 0 }
        fields { ${fields} }
        step() { _n = _n + ${step} }
        poke(i) { Host.poke(i) }
        run() {
          var self = this
          for (i in 1..600) {
            self.step()
            poke(i)
            if (i == 500) System.write("")
            _n = _n + ${step}
          }
          return [_n, self == this]
        }
      }`;
    const vm = newVM({
      bindForeignMethodFn: methods({ "poke(_)": () => vm.getSlotDouble(1) === 400 && vm.reload(version(10, "_a")) }),
      writeFn: () => vm.reload(version(100, "[_b, _c, _d]")),
    });
    vm.run(version(1, "null"));
    assert.deepEqual(vm.eval("Counter.new().run()"), [600 + 400 + 100 * 10 + 100 * 100, true]);
  });

  test("a waiting run goes on with the new methods", async () => {
    let open;
    const gate = new Promise((resolve) => (open = resolve));
    const version = (text, field) => `
      import "host" for wait
      class Game {
        construct new() { _score = 1 }
        frame() { ["${text}", ${field}, _score] }
      }
      var game = Game.new()
      wait.call()
      var after = System.print("after")
      return game.frame()`;
    const vm = newVM();
    vm.defineModule("host", { wait: () => gate });
    const running = vm.runAsync(version("old", "0"));
    vm.reload(version("new", "_added"));
    assert.equal(vm.output, "", "what the body has yet to declare is left to it");
    open();
    assert.deepEqual(await running, ["new", null, 1]);
    assert.equal(vm.output, "after\n");
  });

  test("what a failed body never declared is new, once the source has changed", () => {
    const version = (value) => `var a = System.print("a")\nvar b = ${value}\nclass C {}`;
    const vm = newVM();
    errorOf(() => vm.run(version("null.none")));
    vm.reload(version("null.none"));
    vm.reload(version("2"));
    assert.deepEqual([vm.output, vm.eval("[b, C.name]")], ["a\n", [2, "C"]]);
  });

  const OLD = `${wrenClass("A", "construct new() { _x = 1 }", "get { [_x, __s] }", "static set() { __s = 2 }")}
    ${wrenClass("Plain")}foreign ${wrenClass("Handle is Plain")}${wrenClass("Other")}var value = 1
    var f = Fn.new { 3 }\nvar a = A.new()\nA.set()\n`;
  const EDIT = `${wrenClass("A", "get { [_y, __t] }")}var f = Fn.new { 4 }\nvar added = 1\n`;
  const manyFields = Array.from({ length: 255 }, (_, i) => `_f${i}`).join(", ");
  for (const [source, kind, message] of [
    ["var = 1", "compile", "Error at '=': Expect variable name."],
    ["var added = 2", "compile", "Error at '2': Module variable is already defined."],
    ["class List {}", "compile", "Error at 'List': Module variable is already defined."],
    ["class Other is A {}", "compile", "Error: Cannot reload class 'Other': its superclass has changed."],
    ["foreign class Other {}", "compile", "Error: Cannot reload class 'Other': whether it is foreign has changed."],
    ["var Other = 1", "compile", "Error: Cannot reload 'Other': it was declared as a class."],
    ["class value {}", "compile", "Error: Cannot reload class 'value': it was declared as a variable or imported."],
    [
      "class Plain { f { _x } }",
      "runtime",
      "Cannot add fields to class 'Plain': foreign class 'Handle' inherits from it.",
    ],
    ["class Other { foreign f }", "runtime", "Could not find foreign method 'f' for class Other in module 'main'."],
    [`class Big is A { f { [${manyFields}] } }`, "runtime", /^Class 'Big' may not have more than 255 fields/],
    ['import "missing"', "runtime", "Could not load module 'missing'."],
    ["var broken = a.none", "runtime", "A does not implement 'none'."],
  ]) {
    test(`a failed reload changes nothing: ${source.slice(0, 30)}`, () => {
      const vm = newVM();
      vm.run(OLD);
      const error = errorOf(() => vm.reload(EDIT + source));
      assert.deepEqual([error.kind, error.module, error.line], [kind, "main", 6]);
      assert[typeof message === "string" ? "equal" : "match"](error.message, message);
      assert.deepEqual(vm.eval("[a.get, A.new().get, f.call()]"), [[1, 2], [1, 2], 3]);
      assert.equal(vm.hasVariable("main", "added"), false);
      vm.reload(EDIT);
      assert.deepEqual(vm.eval("[a.get, f.call(), added]"), [[null, null], 4, 1]);
    });
  }

  test("a function that gets out of a failed reload keeps its variables", () => {
    const vm = newVM();
    vm.run("var out = []");
    errorOf(() => vm.reload("var Gone = [7]\nvar leak = out.add(Fn.new { Gone })\nvar fails = null.none"));
    vm.run("var other = [8]\nSystem.gc()");
    assert.deepEqual(vm.eval("out[0].call()"), [7]);
  });

  test("unload makes the next import load a module again, also after a failed one", () => {
    let source = "var Before = 1\nnull.none";
    const vm = newVM({ loadModuleFn: () => source });
    errorOf(() => vm.run('import "m"'));
    source = "var N = [1]\nvar Get = Fn.new { N }";
    assert.deepEqual([vm.unload("m"), vm.unload("m"), vm.hasModule("m")], [true, false, false]);
    vm.run('import "m" for Get');
    vm.set("N", [2], "m");
    vm.unload("m");
    vm.collectGarbage();
    vm.run('import "m" for Get as Again');
    vm.set("N", [3], "m");
    assert.deepEqual(vm.eval("[Get.call(), Again.call()]"), [[2], [3]]);
  });

  test("a module can be unloaded in the middle of its import", () => {
    const vm = newVM({
      loadModuleFn: () => 'System.write("")\nSystem.gc()\nvar A = 1',
      writeFn: () => vm.unload("m"),
    });
    assert.equal(vm.run('import "m" for A\nreturn A'), 1);
  });
});

test("a module that is not loaded is run, and a built-in one is refused", () => {
  const vm = friendlyVM();
  errorOf(() => vm.reload("null.none", "fresh"));
  assert.equal(vm.hasModule("fresh"), false);
  vm.reload('System.print("first")\nimport "random"', "fresh");
  assert.equal(vm.output, "first\n");
  assert.equal(errorOf(() => vm.reload("", "random")).message, "Error: Cannot reload module 'random': it is built in.");
  assert.throws(() => vm.reload(1), { name: "TypeError", message: /^reload: the source/ });
  assert.throws(() => vm.unload(), { name: "TypeError", message: /^unload: the module name/ });
});

test("an unloaded module can be defined again", () => {
  const vm = friendlyVM();
  vm.defineModule("settings", { Level: 1 });
  vm.unload("settings");
  assert.equal(errorOf(() => vm.run('import "settings"')).message, "Could not load module 'settings'.");
  vm.defineModule("settings", { Level: 2 });
  assert.equal(vm.run('import "settings" for Level\nreturn Level'), 2);
});

test("reloads do not nest", () => {
  const vm = friendlyVM();
  vm.set("Again", () => vm.reload(""));
  assert.equal(errorOf(() => vm.reload("var x = Again.call()")).message, "reload: another reload is under way.");
});

test("a limit undoes a reload", () => {
  const version = (fields) => wrenClass("A", "construct new() { _x = 1 }", `get { [_x, ${fields}] }`);
  const vm = friendlyVM({ memoryLimit: 2 << 20, timeLimit: 2000 });
  vm.run(`${version("0")}var all = (1..50000).map { A.new() }.toList`);
  const error = errorOf(() => vm.reload(version("_a, _b, _c, _d, _e, _f, _g")));
  assert.deepEqual([error.kind, error.message], ["limit", "Out of memory."]);
  assert.equal(vm.eval('all.all {|each| "%(each.get)" == "[1, 0]" }'), true);
});

test("hot code follows, and becomes hot again", () => {
  const version = (value, first) => `
    class Base {
      construct new() { _n = ${value} }
      first { ${first} }
      value { ${value} }
    }`;
  const vm = friendlyVM();
  vm.run(version(1, "null"));
  vm.run(`
    class Sub is Base {
      construct new() { _own = 10 }
      total { _own + value }
    }
    var sub = Sub.new()
    var sum = Fn.new { (1..100000).reduce(0) {|total, i| total + sub.total + Sub.new().total } }`);
  assert.equal(vm.eval("sum.call()"), 2_200_000);
  const { loads } = codeCounters(vm);
  vm.reload(version(2, "_added"));
  assert.equal(vm.eval("sum.call()"), 2_400_000);
  assert.ok(loads > 0 && codeCounters(vm).loads > loads);
});

test("a session redefines a class in place, or replaces it if it cannot", () => {
  const vm = friendlyVM();
  vm.run(`${wrenClass("A", "construct new() { _x = 1 }")}var a = A.new()`);
  vm.allowRedefinition();
  assert.deepEqual(vm.run(`${wrenClass("A", "get { [_y, _x] }")}return a.get`), [null, 1]);
  errorOf(() => vm.run("class A { foreign missing }"));
  assert.deepEqual(vm.eval("[a.get, a is A]"), [[null, 1], true]);
  assert.deepEqual(vm.run("class A is Sequence {}\nreturn [a.get, a is A]"), [[null, 1], false]);
});

test("a superclass's expression does not run again, so it must not change", () => {
  const version = (base, value) => `class A is (Fn.new { System.print(${base}) }.call()) {\nstatic v { ${value} }\n}`;
  const vm = friendlyVM();
  vm.run(version("Object", 1));
  vm.reload(version("Object", 2));
  assert.match(errorOf(() => vm.reload(version("Sequence", 3))).message, /its superclass has changed/);
  assert.deepEqual([vm.eval("A.v"), vm.output], [2, "Object\n"]);
});

test("only the importers of a function variable follow it", () => {
  const library = (n) => `var idle = Fn.new { 0 }\nvar state = Fn.new { ${n} }`;
  const vm = friendlyVM({ loadModuleFn: () => library(1) });
  vm.run('import "library" for idle, state, state as own\nown = idle');
  vm.run("state = idle", "library");
  vm.run("own = Fn.new { 5 }");
  vm.reload(library(2), "library");
  assert.deepEqual(vm.eval("[idle.call(), state.call(), own.call()]"), [0, 2, 5]);
});

test("a failed reload leaves no import, variable or field behind", () => {
  let library = "var V = null.none";
  const vm = friendlyVM({ loadModuleFn: () => library });
  vm.set("Meddle", () => vm.set("early", 2));
  vm.run("class A {}");
  const source = 'class A { f { _x } }\nvar early = 1\nvar meddled = Meddle.call()\nimport "library" for V';
  errorOf(() => vm.reload(source));
  assert.deepEqual([vm.hasModule("library"), vm.hasVariable("main", "early")], [false, false]);
  vm.run("{\nforeign class B is A {}\n}");
  library = "var V = 3";
  vm.reload(source);
  assert.deepEqual(vm.eval("[early, V]"), [2, 3]);
});

test("a new initialiser cannot leave the reload's fiber", () => {
  const vm = friendlyVM();
  vm.run("");
  const error = errorOf(() => vm.reload("var a = 1\nvar b = Fiber.yield()"));
  assert.deepEqual([error.message, error.line], ["Cannot yield or suspend during a reload.", 2]);
  assert.equal(vm.hasVariable("main", "a"), false);
});

test("wherever a run or a reload is stopped, the VM can be cloned and the reload tried again", (t) => {
  // Each poll finds that it is time to ask.
  let now = 0;
  t.mock.method(performance, "now", () => (now += 50));
  const source = Array.from({ length: 1000 }, (_, i) => `var f${i} = Fn.new { "text ${i}" }`).join("\n");
  let stops = 0;
  for (let isStopped = true; isStopped; stops++) {
    let left = Number.POSITIVE_INFINITY;
    const vm = friendlyVM({ interruptFn: () => left-- === 0 });
    vm.run("");
    isStopped = false;
    for (const attempt of [() => vm.run(source, "other"), () => vm.reload(source)]) {
      left = stops;
      try {
        attempt();
      } catch (error) {
        assert.equal(error.message, "Interrupted.");
        isStopped = true;
      }
      left = -1;
      vm.clone().free();
    }
    vm.reload(source);
    assert.equal(vm.eval("f999.call()"), "text 999");
    vm.free();
  }
  assert.ok(stops > 5);
});

test("freeing removed fields stops at the time limit, and is finished by a later reload", (t) => {
  const source = (field) =>
    Array.from({ length: 100 }, (_, i) => wrenClass(`C${i}`, `construct new() { _a = ${field} 1 }`, "a { _a }")).join(
      "",
    );
  // Time passes only in a finalizer, which the first collection runs.
  let now = 0;
  t.mock.method(performance, "now", () => (now += 0.001));
  const litter = { allocate: (vm) => vm.setSlotNewForeign(0, 0, {}), finalize: () => (now += 1000) };
  const vm = friendlyVM({ timeLimit: 500, bindForeignClassFn: () => litter });
  vm.run(`${source("_b = _c = _d =")}var all = (1..1000).map { C99.new() }.toList`);
  function usage() {
    vm.collectGarbage();
    return vm.memoryUsage;
  }
  usage();
  vm.run(`foreign ${wrenClass("Litter", "construct new() {}")}Litter.new()\nnull`);
  vm.reload(source(""));
  assert.ok(now > 1000);
  const before = usage();
  vm.reload(source(""));
  assert.ok(before - usage() > 20_000);
  assert.equal(vm.eval("all[0].a"), 1);
});

test("a failed reload cannot be resumed", () => {
  const base = `var Waiting\n${wrenClass("Co", "static wait() { (Waiting = Fiber.current) && Fiber.suspend() }")}`;
  const vm = friendlyVM();
  vm.run(base);
  const edit = (value, version) => `${base}var x = ${value}\n${wrenClass("Enemy", `static version { ${version} }`)}`;
  assert.match(errorOf(() => vm.reload(edit("Co.wait()", 1))).message, /^Cannot yield or suspend/);
  vm.reload(edit(0, 2));
  assert.equal(errorOf(() => vm.run("Waiting.transfer()")).message, "Cannot go on with a reload that has failed.");
  assert.deepEqual(vm.eval("[x, Enemy.version]"), [0, 2]);
});

test("check judges an edit as reload would, and changes nothing", () => {
  const vm = friendlyVM();
  const source = (head, speed) => `${wrenClass(head, `static speed { ${speed} }`)}var fleet = []\n`;
  vm.run(source("Ship", 1), "game");
  const check = (text, module = "game") => vm.check(text, { module, reload: true });
  assert.deepEqual(check(`${source("Ship", 2)}var added = System.print(1)`), []);
  for (const edit of [source("Ship", "2 +"), source("Ship is Sequence", 2), "var Ship", "var fleet\nvar fleet"]) {
    assert.deepEqual(check(edit), errorOf(() => vm.reload(edit, "game")).diagnostics);
  }
  assert.deepEqual([vm.eval("Ship.speed", "game"), vm.hasVariable("game", "added"), vm.output], [1, false, ""]);
  assert.deepEqual([check("var a", "fresh"), check("var", "fresh").length, vm.hasModule("fresh")], [[], 1, false]);
  assert.match(vm.check("var fleet", { module: "game" })[0].message, /already defined/);
  assert.throws(() => vm.check("", { reload: 1 }), { name: "TypeError", message: /^check: reload must be a boolean/ });
});

test("a superclass may come by another way, if it is the same class", () => {
  const passOn = 'import "./base" for Base';
  const sources = { base: "class Base {}", loaded: passOn, later: passOn, twin: "class Base {}" };
  const vm = friendlyVM({
    resolveModuleFn: (_, name) => name.slice(2),
    loadModuleFn: (name) => sources[name],
  });
  const version = (start, base, value) => `${start}\n${wrenClass(`A is ${base}`, `static v { ${value} }`)}`;
  vm.run(version(`import "./loaded"\n${passOn}`, "Base", 0));
  for (const [value, [start, base]] of [
    ['import "./loaded" for Base', "Base"],
    ['import "./base" for Base as Renamed', "Renamed"],
    ['import "./loaded" for Base as Far\nvar Near = Far', "Near"],
    ['import "./later" for Base', "Base"],
  ].entries()) {
    assert.deepEqual(vm.check(version(start, base, value), { reload: true }), []);
    vm.reload(version(start, base, value));
    assert.equal(vm.eval("A.v"), value);
  }

  const other = version('import "./twin" for Base', "Base", 9);
  const refusal = () => {
    const { kind, line, message } = errorOf(() => vm.reload(other));
    assert.deepEqual(
      [kind, line, message],
      ["compile", 2, "Error: Cannot reload class 'A': its superclass has changed."],
    );
    assert.deepEqual(vm.eval("[A.v, A.supertype == Base]"), [3, true]);
  };
  refusal();
  assert.equal(vm.hasModule("twin"), false);
  vm.run('import "./twin"');
  assert.equal(vm.check(other, { reload: true }).length, 1);
  refusal();
  assert.equal(vm.check(version("var Self = Self", "Self", 9), { reload: true }).length, 1);
});

test("a resolver that throws ends a check or a reload that asks it about a superclass", () => {
  const problem = new Error("no");
  const vm = friendlyVM({ resolveModuleFn: () => assert.fail(problem) });
  vm.run("class A {}");
  const source = 'import "other" for Base\nclass A is Base {}';
  assert.throws(() => vm.check(source, { reload: true }), problem);
  assert.throws(() => vm.reload(source), problem);
  vm.reload("class A { static v { 1 } }");
  assert.equal(vm.eval("A.v"), 1);
});
