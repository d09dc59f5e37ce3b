// An engine may grant far less memory than memoryLimit allows, as phones do. Whatever meets that end, the pool or Go's
// own heap, the run stops with "Out of memory." and nothing traps.

import assert from "node:assert/strict";
import { test } from "node:test";
import { setFlagsFromString } from "node:v8";
import { Result } from "../../../js/wren.js";
import { isolated, newVM, runtimeErrors } from "../support.js";

const MEGABYTE = 2 ** 20;
const GRANTED = 64 * MEGABYTE;
setFlagsFromString(`--wasm-max-mem-pages=${GRANTED / 2 ** 16}`);

function assertPrints(vm, source, expected) {
  [vm.output, vm.reports] = ["", []];
  vm.interpret("main", source);
  assert.deepEqual([vm.output, runtimeErrors(vm)], [expected, []]);
}

function assertRunsOut(vm, source, module = "main") {
  vm.reports = [];
  assert.equal(vm.interpret(module, source), Result.RUNTIME_ERROR);
  assert.deepEqual(runtimeErrors(vm), ["Out of memory."]);
}

/** Each keeps what it makes in `hoard`, if anywhere. */
const HOGS = {
  "small lists": "while (true) hoard.add([1, 2, 3])",
  "a chain": "while (true) hoard = [hoard]",
  "large strings": 'while (true) hoard.add("x" * 3e6)',
  "a map": "hoard = {}\nwhile (true) hoard[hoard.count] = 1",
  "one built-in's many results": 'hoard = ("ab," * 8e6).split(",")',
  fibers: "while (true) hoard.add(Fiber.new {})",
  classes: "while (true) {\n class C {\n f() {}\n g() {}\n h() {}\n }\n hoard.add(C)\n}",
  functions: 'while (true) hoard.add(Meta.compile("Fn.new {}\\n" * 1000))',
  symbols: 'for (i in 0..1e9) Meta.compile((0...500).map {|k| "null.m%(i)_%(k)\\n" }.join())',
  "the compiler's code": 'Meta.compile("[]\\n" * 4e6)',
  "the compiler's tree": 'Meta.compile("[" + "1," * 4e6 + "1]")',
  "the compiler's strings": 'Meta.compile("\\"" + "x" * 20e6 + "\\"")',
  "the collector's work list":
    "var e = []\nwhile (true) {\n hoard = List.filled(250, hoard)\n for (i in 1...250) hoard[i] = e\n}",
  "an error message": 'hoard = "x" * 15e6\nFiber.abort("y" * 15e6)',
};

for (const [name, hog] of Object.entries(HOGS)) {
  test(`the engine's memory runs out on ${name}`, () => {
    const { VM } = isolated();
    const [bystander, vm] = [newVM({}, VM), newVM({}, VM)];
    assertRunsOut(vm, `import "meta" for Meta\nvar hoard = []\n${hog}`);
    assertPrints(bystander, "System.write((1..1000).map {|n| [n] }.toList.count)", "1000");
    assertPrints(vm, 'hoard = null\nSystem.write("let go")', "let go");
    vm.free();
    assertPrints(newVM({}, VM), 'System.write(("x" * 5e6).count)', "5000000");
  });
}

test("deep recursion is stopped when its stack cannot grow", () => {
  const vm = newVM({ maxCallDepth: 1e9 }, isolated().VM);
  vm.interpret("main", "var f\nf = Fn.new { [f.call()] }\nf.call()");
  assert.match(runtimeErrors(vm).join(), /^(Out of memory|Stack overflow)\.$/);
  assertPrints(vm, "System.write(1)", "1");
});

test("what a failed run held is free for another VM, in one piece", () => {
  const { VM } = isolated();
  assertRunsOut(newVM({}, VM), "{\nvar hoard = null\nwhile (true) hoard = [hoard]\n}");
  assertPrints(newVM({}, VM), 'System.write(("x" * 30e6).count)', "30000000");
});

test("memory passes back and forth between the pool and Go's heap", () => {
  const { VM } = isolated();
  const reach = (hog) => {
    const vm = newVM({}, VM);
    assertRunsOut(vm, `import "meta" for Meta\nvar hoard = []\n${hog}`);
    const { memoryUsage } = vm;
    vm.free();
    return memoryUsage;
  };
  for (const name of ["a chain", "symbols", "a chain"]) {
    const megabytes = reach(HOGS[name]) / MEGABYTE;
    assert.ok(megabytes > 12, `${name} had ${megabytes} MB`);
  }
});

test("new VMs are refused, and then every VM can run out in its turn", () => {
  const { VM } = isolated();
  const vms = [];
  assert.throws(() => {
    while (true) vms.push(newVM({}, VM));
  }, /Out of memory/);
  assert.ok(vms.length > 100);
  for (const vm of vms) assertRunsOut(vm, "var hoard = null\nwhile (true) hoard = [hoard]");
  for (const vm of vms) vm.free();
  assertPrints(newVM({}, VM), "System.write(1)", "1");
});

test("the code generator asks in vain for memory without holding up the run", () => {
  const { VM } = isolated();
  const vm = newVM({ jit: "eager" }, VM);
  assertRunsOut(newVM({}, VM), `import "meta" for Meta\n${HOGS.symbols}`);
  assertPrints(vm, "var sum = 0\nfor (i in 1..1e6) sum = sum + 1\nSystem.write(sum)", "1000000");
});

test("Go's garbage does not count, however little is left", () => {
  const { VM } = isolated();
  assertRunsOut(newVM({}, VM), "var hoard = null\nwhile (true) hoard = [hoard]");
  const source = 'import "meta" for Meta\nfor (i in 1..3000) Meta.eval("[%(i)]\\n" * 100)\nSystem.write("done")';
  assertPrints(newVM({}, VM), source, "done");
});

// Memory is cut up differently in each history. STEPS=5000 makes this a hunt.
test("VMs of every kind come, run out and go, in a random order", () => {
  const { VM } = isolated();
  let state = Number(process.env.SEED ?? 1);
  const pick = (choices) => {
    state = (state * 48271) % (2 ** 31 - 1);
    return choices[state % choices.length];
  };
  const vms = new Map();
  for (let step = 0; step < Number(process.env.STEPS ?? 60); step++) {
    const place = pick([0, 1, 2, 3, 4]);
    if (pick([true, false, false])) {
      vms.get(place)?.free();
      vms.delete(place);
    }
    const config = { jit: pick([true, false]), memoryLimit: pick([256, 256, 8, 1]) * MEGABYTE };
    try {
      if (!vms.has(place)) vms.set(place, newVM(config, VM));
    } catch (error) {
      assert.match(error.message, /Out of memory/);
      continue;
    }
    assertRunsOut(
      vms.get(place),
      `import "meta" for Meta\nvar hoard = []\n${pick(Object.values(HOGS))}`,
      `step${step}`,
    );
  }
  for (const vm of vms.values()) vm.free();
  assertPrints(newVM({}, VM), 'System.write(("x" * 3e6).count)', "3000000");
});
