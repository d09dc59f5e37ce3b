// The calls that take the most of the engine's stack. Each entry prepares a VM
// and returns the call, which throws if its result is wrong.

import { same, thrownBy } from "./support.js";

const numbered = (count, text) => Array.from({ length: count }, (_, i) => text(i)).join("");

/** Sources that nest so many levels deep, in the ways that cost the compiler most. */
export const NESTINGS = {
  lists: (levels) => `${"[".repeat(levels)}1${"]".repeat(levels)}`,
  calls: (levels) => `${"1.max(".repeat(levels)}1${")".repeat(levels)}`,
  subscripts: (levels) => `${"[0][".repeat(levels)}0${"]".repeat(levels)}`,
  branches: (levels) => `${"if (1) ".repeat(levels)}1`,
  blocks: (levels) => `${"Fn.new { ".repeat(levels / 2)}1${" }".repeat(levels / 2)}`,
  classes: (levels) => `{\n${"class A {\n f {\n".repeat(levels / 2)}${"}\n}\n".repeat(levels / 2)}}`,
};

/** Recurses with `locals` live in each frame, and does `bottom` at depths that fill generated code's stack. */
const recursion =
  (jit, locals, bottom, expected = "0") =>
  (Wren) => {
    const vm = new Wren.VM({ jit, writeFn() {} });
    const fail = () => {
      throw new Error("failed");
    };
    vm.defineModule("main", { Host: { fail, count: (text) => text.length - 3 } });
    vm.run(`import "meta" for Meta
      class R {
        static f(n, isLive) {
          ${numbered(locals, (i) => `var a${i} = n * ${i}.5\n`)}
          if (n == 0) return isLive ? ${bottom} : 0
          return 0 * (f(n - 1, isLive) ${numbered(locals, (i) => ` + a${i}`)})
        }
      }
      for (i in 0...${jit === true ? 3000 : 1}) R.f(50, false)`);
    const descend = vm.eval(`Fn.new {
      for (step in 0..60) {
        var n = step * ${Math.ceil(10 / (1 + locals / 8))} + step % 7
        var result = Fiber.new { R.f(n, true) }.try().toString
        if (result != "${expected}") Fiber.abort(result)
      }
    }`);
    return { vm, call: () => descend() };
  };

const compiling = (source) => (Wren) => {
  const vm = new Wren.VM();
  return { vm, call: () => same(vm.check(source), []) };
};

export const ACCESS = {
  "looking up a variable"(Wren) {
    const vm = new Wren.VM();
    vm.interpret("main", "var a");
    return { vm, call: () => same(vm.hasVariable("main", "a"), true) };
  },
  "using slots"(Wren) {
    const vm = new Wren.VM();
    vm.ensureSlots(1);
    const text = "é".repeat(20_000);
    const call = () => {
      vm.setSlotString(0, text);
      same(vm.getSlotString(0) === text, true);
      const misuse = thrownBy(() => vm.getListCount(0));
      if (!(misuse instanceof TypeError)) throw misuse;
    };
    return { vm, call };
  },
};

export const RUNS = {
  "making and freeing a VM": (Wren) => ({ vm: new Wren.VM(), call: () => new Wren.VM().free() }),
  "built-ins and the collector"(Wren) {
    const vm = new Wren.VM({ jit: false });
    const run = vm.eval('Fn.new { [(1..300).map {|i| "%(i / 7)".count }.toList.sort().count, System.gc()] }');
    return { vm, call: () => same(run(), [300, null]) };
  },
  "generating code for nested loops"(Wren) {
    const vm = new Wren.VM({ jit: "eager" });
    const run = vm.eval(`Fn.new {\n${"for (i in 0..0) {\n".repeat(16)}${"}\n".repeat(16)}return 1\n}`);
    return { vm, call: () => same(run(), 1) };
  },
  "a throw beneath interpreted recursion": recursion(false, 0, "Host.fail()", "failed"),
  "a throw beneath generated recursion": recursion(true, 0, "Host.fail()", "failed"),
  "a throw beneath eager recursion": recursion("eager", 0, "Host.fail()", "failed"),
  "a conversion beneath middling frames": recursion(true, 10, 'Host.count("abc")'),
  "output beneath large frames": recursion("eager", 200, "System.write(0)"),
  "compiling beneath recursion": recursion("eager", 0, `(Meta.compile("${NESTINGS.calls(14)}") && 0)`),
};

export const compilations = (levels) =>
  Object.fromEntries(
    Object.entries(NESTINGS).map(([name, nest]) => [`${levels} levels of ${name}`, compiling(nest(levels))]),
  );
