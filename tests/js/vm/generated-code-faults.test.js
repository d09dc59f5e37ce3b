// What generated code must not do that the interpreter does not: assume too much, hold memory, or outstay a limit.

import assert from "node:assert/strict";
import { test } from "node:test";
import { rawOf } from "../../../js/wren.js";
import { errorOf, friendlyVM } from "../friendly.js";
import { isolated, JIT_MODES, methods, newVM, runtimeErrors } from "../support.js";
import { checkedVM, codeCounters, transcript, VERIFIED, WARM_UP } from "../tiers.js";

const lines = (n, line) => Array.from({ length: n }, (_, i) => `${line(i)}\n`).join("");

/** Checks what source prints in each mode, and that generated code had a part. */
function assertOutputInEveryMode(source, output, config = () => ({})) {
  for (const jit of JIT_MODES) {
    const vm = checkedVM({ jit, ...config(() => vm) });
    vm.interpret("warm", WARM_UP);
    assert.deepEqual(transcript(vm, source), { output, reports: [] }, `jit: ${jit}`);
    assert.equal(codeCounters(vm).loads > 2, jit !== false);
    vm.free();
  }
}

const WIDE_COUNTER = `var f = Fn.new {|a, b|
    var s = 0
    for (i in a...b) s = (i + 2000000000) % 1000
    return s
  }
  System.print([f.call(0, 500000), f.call(3000000000, 3000000124)])`;

test("a loop that was hot on small counters is entered with large ones", () => {
  assertOutputInEveryMode(WIDE_COUNTER, "[999, 123]\n");
});

test("the checking mode finds a guard that lets too much through", (t) => {
  // Each `i64.const 2^32` becomes 3 × 2^32.
  const [narrow, wide] = ["\x42\x80\x80\x80\x80\x10", "\x42\x80\x80\x80\x80\x30"];
  const { VM } = isolated();
  const { Module } = WebAssembly;
  t.mock.method(WebAssembly, "Module", function weakened(bytes) {
    return new Module(Buffer.from(Buffer.from(bytes).toString("latin1").replaceAll(narrow, wide), "latin1"));
  });
  const vm = newVM({}, VM);
  rawOf(vm).invoke("check", rawOf(vm).exports.check_code, VERIFIED);
  vm.interpret("main", WIDE_COUNTER);
  assert.throws(
    () => vm.interpret("main", "f.call(5000000000, 5000000124)"),
    ({ cause }) => /generated code wrongly assumed/.test(cause.message) || cause instanceof WebAssembly.RuntimeError,
  );
});

for (const [member, use, result] of [
  ['name { "A" }', "o.name", "A"],
  ['static name { "A" }', "o.type.name", "A"],
  ['==(other) { "A" }', "A.new() == 1", "A"],
  ['! { "A" }', "!A.new()", "A"],
  ['is(other) { "A" }', "o is Num", "A"],
  ['toString { "A" }', '"%(o)"', "A"],
]) {
  test(`code made hot in the middle of a class statement sees the later ${member}`, () => {
    const source = `var F = Fn.new {|o, n|
        var result = null
        for (i in 0...n) result = ${use}
        return result
      }
      class B {
        name { "B" }
        ==(other) { false }
      }
      class A is ${member.startsWith("name") ? "B" : "Object"} {
        construct new() {}
        foreign f()
        ${member}
      }
      System.print(F.call(A.new(), 1000))`;
    assertOutputInEveryMode(source, `${result}\n`, (vm) => ({
      bindForeignMethodFn() {
        vm().interpret("main", "F.call(A.new(), 300000)");
        return () => {};
      },
    }));
  });
}

test("running code gives way when what it inlined is freed beneath it", () => {
  const source = `class Host {
      foreign static collect(n)
    }
    var make = Fn.new {|k|
      class Made {
        construct new() {}
        static k=(value) { __k = value }
        k { __k }
      }
      Made.k = k
      return Made.new()
    }
    var sum = 0
    var subject = null
    for (n in 0...400000) {
      if (n % 40000 == 0) subject = make.call(n / 40000)
      sum = sum + subject.k
      if (n % 40000 == 39999) subject = null
      Host.collect(n)
    }
    System.print(sum)`;
  const collect = (vm) => vm.getSlotDouble(1) % 40000 === 39999 && vm.collectGarbage();
  assertOutputInEveryMode(source, "1800000\n", () => ({ bindForeignMethodFn: methods({ "collect(_)": collect }) }));
});

test("generated code does not keep a dead class's data", () => {
  const source = `class Runner {
      static run(table) {
        var s = 0
        for (i in 0...200000) s = s + table.get(i)
        return s
      }
    }
    var job = Fn.new {
      class Table {
        static load() { __data = List.filled(500000, 1) }
        static get(i) { __data[i] }
      }
      Table.load()
      return Runner.run(Table)
    }
    for (i in 0...10) System.print(job.call())`;
  assertOutputInEveryMode(source, "200000\n".repeat(10), () => ({ memoryLimit: 16 << 20 }));
});

test("a short source does not become a module larger than the memory limit", () => {
  const source = `var f = Fn.new {|l, n|
    ${lines(240, (i) => `var a${i} = n * 1.5`)}${"l[l[l[l[l[0]]]]]\n".repeat(200)}}
    var l = [0]
    for (i in 0...50000) f.call(l, 1)
    System.print("done")`;
  assertOutputInEveryMode(source, "done\n", () => ({ memoryLimit: 2 << 20 }));
});

const HOT_FUNCTIONS = `var all = [${lines(60, (i) => `Fn.new {|x| [x, ${i}].map {|n| n + x }.toList.count },`)}]
  for (i in 1..400) for (f in all) f.call(i)`;

/** Each keeps things until the memory is full. */
const HOARDS = {
  "small lists": `${HOT_FUNCTIONS}\nwhile (true) Kept = [Kept, Count = Count + 1]`,
  "long strings": `${HOT_FUNCTIONS}\nwhile (true) Kept = [Kept, "x" * 20000, Count = Count + 1]`,
  "fibers whose code has inlined a large frame": `class Large {
      static frame(x) {\n${lines(60, (i) => `var a${i} = x`)}}
    }
    var body = Fn.new {|x| x > 0 ? Large.frame(x) : Fiber.yield() }
    for (i in 1..20000) body.call(1)
    while (true) {
      var fiber = Fiber.new(body)
      fiber.call(0)
      Kept = [Kept, fiber, Count = Count + 1]
    }`,
};

for (const [name, hoard] of Object.entries(HOARDS)) {
  test(`as many ${name} fit with generated code as without`, () => {
    const [interpreted, ...others] = [false, true, "eager"].map((jit) => {
      const vm = checkedVM({ jit, memoryLimit: 2 << 20 });
      vm.interpret("main", `${WARM_UP}\nvar Kept = null\nvar Count = 0\n${hoard}`);
      assert.deepEqual(runtimeErrors(vm), ["Out of memory."]);
      const count = Number(transcript(vm, "Kept = null\nSystem.print(Count)").output);
      vm.free();
      return count;
    });
    // The last collection can come a little earlier or later.
    for (const count of others) assert.ok(count > 0.96 * interpreted, `${count} against ${interpreted}`);
  });
}

test("returning through native frames does not allocate past the limit unchecked", () => {
  const captured = lines(250, (i) => `var v${i} = n`);
  const closure = `Fn.new { [${lines(250, (i) => `v${i},`)}] }\n`;
  const source = `class Deep {
      static dive(n) {\n${captured}if (n > 0) dive(n - 1)\n${closure.repeat(100)}}
    }
    for (i in 1..30) Deep.dive(100)`;
  const { VM, instance } = isolated();
  const vm = newVM({ jit: "eager", memoryLimit: 16 << 20 }, VM);
  const before = instance.exports.memory.buffer.byteLength;
  assert.deepEqual(transcript(vm, source).reports, []);
  assert.ok(instance.exports.memory.buffer.byteLength - before < 40 << 20);
});

test("interruptFn may run another VM while code is being generated", (t) => {
  let now = 0;
  t.mock.method(performance, "now", () => (now += 2));
  const constants = (n, padding) =>
    `Fn.new {|x|\n${lines(200, (i) => `var a${i} = ${n}`)}${"a199 = 0\n".repeat(padding)}return a1 + a2\n}`;
  const other = checkedVM({ jit: "eager" });
  let polls = 0;
  const interruptFn = () => void other.interpret("main", `System.write(${constants(++polls && 9, 0)}.call(1))`);
  const vm = checkedVM({ jit: "eager", interruptFn });
  assert.equal(transcript(vm, `System.print(${constants(3, 1100)}.call(1))`).output, "6\n");
  assert.ok(polls > 2);
  assert.equal(other.output, "18".repeat(polls));
});

test("a transfer to a fiber far beyond the depth limit gives generated code no more stack", () => {
  for (const jit of JIT_MODES) {
    for (const frames of [1000 + 32_000, 1000 + 40_000, 1000 + 70_000, 1000 + 100_000]) {
      const original = friendlyVM({ jit });
      original.run(`var Main = Fiber.current
        class R {
          static sum(n) { n == 0 ? 0 : sum(n - 1) + [n, n.sqrt].count }
          static work(waits, turns, depth) {
            if (waits) Main.transfer()
            for (i in 1..turns) if (i == turns) sum(depth)
          }
          static deep(n) { n > 0 ? deep(n - 1) + 0 : work(true, 1000, 500000) }
        }
        var Deep = Fiber.new { R.deep(${frames}) }
        Deep.transfer()`);
      const vm = original.clone({ maxCallDepth: 1000 });
      vm.run("for (i in 1..3000) R.work(false, 1000, 200)");
      assert.equal(errorOf(() => vm.run("Deep.transfer()")).message, "Stack overflow.");
      for (const each of [vm, original]) each.free();
    }
  }
});
