import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { rawOf } from "../../../js/wren.js";
import { collectUntil, JIT_MODES, methods, newVM } from "../support.js";

const HOT = "var sum = 0\nfor (i in 1..1e6) sum = sum + i\nSystem.write(sum)";
const SUM = "500000500000";

for (const jit of JIT_MODES) {
  test(`hot code runs as generated code unless jit is false (jit: ${jit})`, () => {
    const vm = newVM({ jit });
    vm.interpret("main", "Fn.new { 1 + 2 }.call()");
    const cold = rawOf(vm).codeCounters();
    assert.equal(cold.entries > 0, jit === "eager");

    vm.interpret("main", HOT);
    assert.equal(vm.output, SUM);
    assert.equal(rawOf(vm).codeCounters().entries > cold.entries, jit !== false);
  });
}

test("the interpreter carries on when the engine refuses to compile", (t) => {
  const vm = newVM();
  const { mock } = t.mock.method(WebAssembly, "Module", function refuse() {
    throw new WebAssembly.CompileError("code generation is disallowed");
  });
  vm.interpret("main", HOT);
  assert.deepEqual([vm.output, vm.reports], [SUM, []]);
  assert.equal(mock.callCount(), 1);
  assert.deepEqual(rawOf(vm).codeCounters(), { loads: 0, entries: 0 });
});

test("generated code is released with its VM", async () => {
  const vm = newVM();
  const { Instance } = WebAssembly;
  const instances = [];
  WebAssembly.Instance = class extends Instance {
    constructor(...args) {
      super(...args);
      instances.push(new WeakRef(this));
    }
  };
  try {
    vm.interpret("main", HOT);
  } finally {
    WebAssembly.Instance = Instance;
  }
  assert.notEqual(instances.length, 0);
  vm.free();
  assert.ok(await collectUntil(() => instances.every((instance) => instance.deref() === undefined)));
  assert.equal(vm.output, SUM);
});

/** Runs source in each mode, checks that generated code had a part, and returns the one output. */
function outputInEveryMode(source, config = () => ({})) {
  const outputs = JIT_MODES.map((jit) => {
    const vm = newVM({ jit, ...config() });
    vm.interpret("main", source);
    assert.deepEqual(vm.reports, []);
    assert.equal(rawOf(vm).codeCounters().entries > 0, jit !== false);
    vm.free();
    return vm.output;
  });
  assert.equal(new Set(outputs).size, 1, outputs.join(" | "));
  return outputs[0];
}

test("the built-ins that are generated in line agree with the interpreter on edge values", () => {
  const output = outputInEveryMode(readFileSync(new URL("edge-values.wren", import.meta.url)));
  assert.equal(output.split("\n").length - 1, 34 * 26 * 26);
});

test("resuming in the middle of a loop as the fuel runs out skips nothing", () => {
  const source = `
    var turns = 0
    for (i in 1..1e6) {
      Fiber.new { i % 4 == 0 && Fiber.abort("unlucky") }.try()
      turns = turns + 1
    }
    System.write(turns)`;
  assert.equal(outputInEveryMode(source), "1000000");
});

test("the depth limit is exact, however much is inlined", () => {
  const source = `
    class Probe {
      static deepest { __deepest }
      static note(depth) { __deepest = depth }
      static step(depth) { dive(note(depth) + 1) }
      static dive(depth) { step(depth + 1) }
    }
    for (i in 1..500) Fiber.new { Probe.dive(0) }.try()
    System.write(Probe.deepest)`;
  // The script and its fiber take two frames, step(n) is frame n + 3, and note needs one more.
  assert.equal(
    outputInEveryMode(source, () => ({ maxCallDepth: 1001 })),
    "997",
  );
});

test("a hot foreign call can collect, fail, and make the running code out of date", () => {
  const source = `
    class Host {
      foreign static visit(n)
    }
    var Subject = 1
    var matches = 0
    var count = Fn.new {
      var kept = [0]
      for (n in 1..300000) {
        kept = [kept[0] + Host.visit(n)]
        if (Subject == null) matches = matches + 1
      }
      return kept[0]
    }
    System.write([count.call(), matches, Fiber.new { Host.visit(0) }.try()])`;
  const override = "class Agreeable {\n construct new() {}\n ==(other) { true }\n}\nSubject = Agreeable.new()";
  const visit = (vm) => {
    const n = vm.getSlotDouble(1);
    if (n === 0) throw new Error("zero");
    if (n % 50_000 === 0) vm.collectGarbage();
    if (n === 200_001) vm.interpret("main", override);
    vm.setSlotDouble(0, 2);
  };
  const config = () => ({ bindForeignMethodFn: methods({ "visit(_)": visit }) });
  assert.equal(outputInEveryMode(source, config), "[600000, 100000, zero]");
});

test("generated code stays within its share of the memory limit", () => {
  const memoryLimit = 2 ** 20;
  const vm = newVM({ jit: "eager", memoryLimit });
  for (let n = 0; n < 1500; n++) vm.interpret("main", `Fn.new { System.write([${n}].count * 2) }.call()`);
  assert.deepEqual([vm.output, vm.reports], ["2".repeat(1500), []]);
  assert.ok(rawOf(vm).codeCounters().loads > 1000);
  vm.collectGarbage();
  assert.ok(vm.memoryUsage < memoryLimit / 3, `${vm.memoryUsage} bytes`);
});

test("a large map with consecutive keys behaves as any other, and iterates in the same order", () => {
  // Looking at a map's first entry after each change keeps it an ordinary table.
  const source = (look) => `
    for (first in [0, 9]) for (count in [6144, 7000]) for (removed in [0, 5000]) for (extra in [null, -0, first + count]) {
      var map = {}
      for (i in first...first + count) {
        map[i] = [i]
        ${look}
      }
      for (i in first...first + count) map[i] = [map[i][0] * 2]
      System.gc()
      var sum = 0
      for (i in first...first + removed) sum = sum + map.remove(i)[0]
      for (i in -2...count + 20) if (map.containsKey(i) && !map[i + 0.5]) sum = sum + map[i][0]
      if (extra) map[extra] = [1]
      System.print([sum, map.count, map.reduce(0) {|hash, entry| (hash * 31 + entry.key + entry.value[0]) % 1000003 }])
    }`;
  assert.equal(outputInEveryMode(source("")), outputInEveryMode(source("map.iterate(null)")));
});

test("a fiber that waits in generated code sees whatever happened to it meanwhile", () => {
  const source = `
    var Main = Fiber.current
    var Events = [
      Fn.new {|caller| 1 },
      Fn.new {|caller| System.gc() },
      Fn.new {|caller| caller.transfer(2) },
      Fn.new {|caller| Fiber.new { caller.call(3) }.try() },
      Fn.new {|caller| Fiber.new { Fiber.abort("no") }.try() },
    ]
    var Work = Fn.new {|event|
      var caller = Fiber.current
      var start = Fn.new {
        return Fiber.new {|n|
          while (true) {
            if (n is Num && n % 4999 == 0) event.call(caller)
            n = Fiber.yield(n)
          }
        }
      }
      var callee = start.call()
      var sum = 0
      for (n in 1..60000) {
        var answer = callee.try(n)
        sum = (sum * 3 + (answer is Num ? answer : 7)) % 1000003
        if (answer != n) callee = start.call()
      }
      System.print(sum)
    }
    for (event in Events) {
      Work.call(event)
      Fiber.new { Work.call(event) }.call()
      Fiber.new {
        Work.call(event)
        Main.transfer()
      }.transfer()
    }`;
  assert.equal(outputInEveryMode(source).split("\n").length - 1, 15);
});
