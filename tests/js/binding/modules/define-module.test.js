import assert from "node:assert/strict";
import { EventEmitter } from "node:events";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import { caught, errorOf, foreignCount, inEveryMode, Vec } from "../../friendly.js";

function assertUnreachable(vm, expressions) {
  for (const expression of expressions) assert.match(caught(vm, expression), /does not implement/, expression);
}

inEveryMode((newVM) => {
  /** A VM whose main module has imported all the variables. */
  function using(variables, options) {
    const vm = newVM();
    vm.defineModule("host", variables, options);
    vm.run(`import "host" for ${Object.keys(variables).join(", ")}`);
    return vm;
  }

  test("constructors, methods, accessors and statics", () => {
    const vm = using({ Vec });
    assert.equal(vm.eval("Vec.new(3, 4).length"), 5);
    assert.equal(vm.eval('"%(Vec.new(1, 2).plus(Vec.zero()).plus(Vec.new(1, 1)))"'), "(2, 3)");
    assert.equal(vm.run("var v = Vec.new(3, 4)\nreturn v.length = 10"), 10);
    assert.deepEqual(vm.get("v"), new Vec(6, 8));
    assert.deepEqual(vm.eval("[v is Vec, v.type.name, v.toString()]"), [true, "Vec", "(6, 8)"]);
    assert.equal(vm.get("Vec"), Vec);
    assertUnreachable(vm, ["Vec.new(1)", "v.plus()", "v.x"]);
  });

  test("an object keeps its identity, and is let go", () => {
    const vm = using({ Vec });
    const vec = new Vec(1, 2);
    assert.equal(vm.eval("Fn.new {|v| v }")(vec), vec);
    assert.equal(vm.eval("Fn.new {|a, b| a == b && a is Vec }")(vec, vec), true);
    vm.run("for (i in 1..100) Vec.new(i, i)");
    vm.collectGarbage();
    assert.equal(foreignCount(vm), 0);
  });

  test("subclasses inherit, and answer `is`", () => {
    class Animal {
      constructor(name) {
        this.name = name;
      }
      greet() {
        return `${this.name} says ${this.sound}`;
      }
      get sound() {
        return "nothing";
      }
      static make(name) {
        return Reflect.construct(Puppy, [name]);
      }
    }
    class Dog extends Animal {
      get sound() {
        return "woof";
      }
    }
    class Puppy extends Dog {
      greet() {
        return "yip";
      }
      hidden() {}
    }
    const vm = using({ Dog, Animal });
    assert.equal(vm.eval('Dog.new("Rex").greet()'), "Rex says woof");
    vm.run('var pup = Dog.make("Bo")');
    assert.deepEqual(vm.eval("[pup.greet(), pup is Dog, pup is Animal, pup is Object, pup is Num]"), [
      "yip",
      true,
      true,
      true,
      false,
    ]);
    assert.equal(vm.eval('Animal.new("Al") is Dog'), false);
    assert.equal(caught(vm, "pup is 1"), "Right operand must be a class.");
    assertUnreachable(vm, ["pup.hidden()"]);
  });

  test("default, rest and many parameters", () => {
    class Sum {
      constructor(start = 0) {
        this.start = start;
      }
      of(first, ...rest) {
        return rest.reduce((a, b) => a + b, this.start + first);
      }
      digits(a, b, c, d, e) {
        return [a, b, c, d, e].join("");
      }
    }
    const vm = using({ Sum });
    assert.deepEqual(vm.eval("[Sum.new().of(1), Sum.new(10).of(1, 2, 3), Sum.new().digits(1, 2, 3, 4, 5)]"), [
      1,
      16,
      "12345",
    ]);
    assertUnreachable(vm, ["Sum.new().of()"]);
  });

  test("functions, constants, objects and older kinds of class", () => {
    function Old(n) {
      this.n = n;
    }
    Old.prototype.next = function () {
      return this.n + 1;
    };
    const Counter = {
      count: 0,
      bump() {
        return ++this.count;
      },
    };
    class Store {
      secret = 1;
      load() {
        return this.secret;
      }
    }
    const origin = new Vec(0, 0);
    const vm = using({
      origin,
      Vec,
      Old,
      Counter,
      Math,
      store: new Store(),
      twice: (n) => 2 * n,
      values: { a: [1] },
      N: 3,
    });
    assert.deepEqual(
      vm.eval(
        '[origin.length, Old.new(1).next(), Counter.bump(), Counter.count, Math.max(1, 2, N), store.load(), twice.call(2), values["a"]]',
      ),
      [0, 2, 1, 1, 3, 1, 4, [1]],
    );
    assert.equal(vm.get("Counter"), Counter);
    assertUnreachable(vm, ["store.secret"]);
  });

  test("classes and objects of the platform", () => {
    class Door extends EventEmitter {}
    const vm = using({ Door, Date, query: new URLSearchParams("a=1") });
    vm.run('var door = Door.new()\ndoor.on("knock") {|times| System.write(times) }\ndoor.emit("knock", 3)');
    assert.equal(vm.output, "3");
    assert.deepEqual(vm.eval('[Date.new(5).getTime(), query.get("a")]'), [5, "1"]);
  });

  test("JavaScript's own machinery is out of reach", () => {
    const Foreign = runInNewContext("(class Foreign extends Object { static size = 2; own() { return 1 } })");
    const vm = using({ Vec, Foreign, Api: { f() {} }, f: (...all) => all });
    vm.run("var v = Vec.new(1, 2)\nvar o = Foreign.new()");
    assert.deepEqual(vm.eval("[o.own(), Foreign.size]"), [1, 2]);
    const members = ["constructor", "constructor()", "constructor(1)", "valueOf()", "hasOwnProperty(1)", "prototype"];
    const more = ["apply(1, 2)", "bind(1)", "toLocaleString()", "getPrototypeOf(1)", "assign(1, 2)", "caller"];
    for (const receiver of ["v", "o", "Vec", "Foreign", "Api", "f"]) {
      assertUnreachable(
        vm,
        [...members, ...more].map((member) => `${receiver}.${member}`),
      );
    }
    assertUnreachable(vm, ["Vec.length", "Vec.call(1)"]);
    assert.throws(() => vm.defineModule("bad", { Make: Function }), /JavaScript's own Function/);
  });

  test("names that Wren cannot have never become source", () => {
    const injection = 'a() {}\n}\nSystem.print("ran")\nclass B {\nb';
    class Odd {
      [injection]() {}
      _private() {}
      $dollar() {}
      continue() {
        return "on";
      }
      static get class() {
        return "first";
      }
    }
    const vm = using({ Odd });
    assert.deepEqual(vm.eval("[Odd.new().continue_(), Odd.class_]"), ["on", "first"]);
    for (const name of [injection, "class", "_a", "__proto__", "é", "", "a\n", "a".repeat(65), "System"]) {
      assert.throws(() => vm.defineModule("bad", { [name]: Vec }), TypeError, name);
    }
    for (const listed of [injection, "a(_", "a(x)", "if", "_a", "=(_)", "[]", "a\n", `a(${new Array(17).fill("_")})`]) {
      assert.throws(() => vm.defineModule("bad", { Vec }, { members: { Vec: [listed] } }), /not a Wren signature/);
    }
    vm.defineModule('"\nSystem.print("ran") %(1)', { a: 1 });
    assert.equal(vm.output, "");
  });

  test("a list exposes what it names and no more", () => {
    const table = {
      "+(_)": "plus",
      size: "length",
      toString: true,
      "-"() {
        return new Vec(-this.x, -this.y);
      },
      "[_]"(i) {
        return [this.x, this.y][i];
      },
      "[_]=(_)"(i, value) {
        this["xy"[i]] = value;
      },
    };
    const vm = using({ Vec }, { members: { Vec: ["new(_,_)", "new(_)", "x", "x=(_)", "static zero()", table] } });
    vm.run("var v = Vec.new(1, 2) + Vec.zero()\nv.x = 3\nv[1] = 4");
    assert.deepEqual(vm.eval("[v.x, v[1], v.size, (-v).toString, Vec.new(7)[1]]"), [3, 4, 5, "(-3, -4)", null]);
    assertUnreachable(vm, ["v.y", "v.length", "v.plus(v)", "v.size = 1", "Vec.new()"]);
  });

  test("a class that was listed stays so in a later module", () => {
    const vm = using({ Vec }, { members: { Vec: ["length"] } });
    vm.defineModule("more", { Point: Vec, unit: new Vec(0, 1) });
    vm.run('import "more" for Point, unit');
    assert.deepEqual(vm.eval("[Point == Vec, unit.length]"), [true, 1]);
    assertUnreachable(vm, ["Point.new(1, 2)", "unit.plus(unit)"]);
  });

  test("mistakes in a list are refused", () => {
    const vm = newVM();
    const cases = [
      [{ members: { Vector: [] } }, /lists Vector/],
      [{ member: { Vec: [] } }, /no option member/],
      [{ members: { Vec: undefined } }, /members of Vec/],
      [{ members: { Vec: "x" } }, /members of Vec/],
      [{ members: { Vec: ["+(_)"] } }, /needs a method/],
      [{ members: { Vec: { x: 1 } } }, /true, a name or a function/],
      [{ members: { Vec: ["constructor"] } }, /own constructor/],
      [{ members: { Vec: ["valueOf()"] } }, /own valueOf/],
      [{ members: { Vec: ["static bind(_)"] } }, /own bind/],
      [{ members: { Vec: { parent: "__proto__" } } }, /own __proto__/],
    ];
    for (const [options, message] of cases) {
      assert.throws(() => vm.defineModule("geometry", { Vec }, options), { name: "TypeError", message });
    }
    vm.defineModule("main", { Vec }, { members: { Vec: ["new()", "plsu()"] } });
    assert.match(caught(vm, "Vec.new().plsu()"), /no method plsu/);
  });

  test("a definition that fails leaves nothing behind", () => {
    const vm = newVM();
    assert.throws(() => vm.defineModule("main", { Vec, bad: 1n }), /bigint/);
    assert.equal(vm.hasModule("main"), false);
    vm.defineModule("main", { Vec }, { members: { Vec: ["static zero()"] } });
    assertUnreachable(vm, ["Vec.zero().length"]);
    assert.throws(() => vm.defineModule("main", {}), /already a module "main"/);
  });

  test("errors point at the script", () => {
    const cause = new Error("no room");
    class Full {
      constructor() {
        throw cause;
      }
    }
    const vm = using({ Full, Vec, bad: () => Symbol("x") });
    const error = errorOf(() => vm.run("\n\nFull.new()"));
    assert.deepEqual([error.message, error.module, error.line, error.cause], ["no room", "main", 3, cause]);
    assert.match(caught(vm, "bad.call()"), /Cannot convert the symbol/);
  });

  test("the host's own loaders and binders are neither asked nor disturbed", () => {
    const asked = [];
    const vm = newVM({
      resolveModuleFn: (_importer, name) => `lib/${name}`,
      loadModuleFn: (name) => asked.push(name) && 'import "geometry" for Vec\nvar Unit = Vec.new(0, 1)',
      bindForeignMethodFn: (module) => asked.push(module) && ((vm) => vm.setSlotValue(0, [vm.getSlotValue(1)])),
    });
    vm.defineModule("geometry", { Vec, f: (a) => a });
    vm.defineModule("main", { one: 1 });
    vm.run('import "units" for Unit\nclass Own {\n foreign static wrap(a)\n}');
    assert.deepEqual(vm.eval("Own.wrap(Unit.length + one)"), [2]);
    assert.deepEqual(asked, ["lib/units", "main"]);
  });

  test("a module holds the host's variables and no others", () => {
    const vm = using({ Vec, f: (a) => a });
    vm.run('import "meta" for Meta\nvar own = Meta.getModuleVariables("host")', "probe");
    const core = vm.eval('Meta.getModuleVariables("probe")', "probe");
    assert.deepEqual(
      vm.get("own", "probe").filter((name) => !core.includes(name)),
      ["Vec", "f"],
    );
  });
});
