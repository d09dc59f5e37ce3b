import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { test } from "node:test";
import { setImmediate as nextTurn } from "node:timers/promises";
import { errorOf, friendlyVM, inEveryMode } from "../../friendly.js";

const MB = 2 ** 20;

function inChild(flags, program) {
  const source = `import { friendlyVM } from ${JSON.stringify(new URL("../../friendly.js", import.meta.url))};\n${program}`;
  const child = spawnSync(process.execPath, [...flags, "--input-type=module", "-e", source], { encoding: "utf8" });
  assert.equal(child.status, 0, child.stderr);
  return child.stdout.trim();
}

inEveryMode((newVM) => {
  function borrowing(Host, options) {
    const vm = newVM();
    vm.defineModule("main", { Host }, { borrow: true, ...options });
    return vm;
  }

  for (const access of ["declared", "all"]) {
    test(`under ${access}, borrowed arguments go when the method returns or throws`, () => {
      const seen = [];
      const Host = {
        take(block, list) {
          seen.push(block, list[0]);
          return block(list[0].get("to"));
        },
        fail(block) {
          seen.push(block);
          throw new Error("no");
        },
        echo: (value) => [value],
      };
      const vm = borrowing(Host, { access });
      assert.equal(vm.eval("Host.take(Fn.new {|n| n + 1 }, [1..2])"), 3);
      vm.run("Fiber.new { Host.fail {} }.try()");
      for (const use of [() => seen[0](1), () => seen[1].get("to"), () => seen[2]()])
        assert.throws(use, /released.*retain\(\)/);
      if (access === "declared") assert.equal(vm.eval("Host.echo(1..4)[0].to"), 4);
    });
  }

  test("retain, an assignment and the host's own references outlast the loan", () => {
    const listeners = new Set();
    const Host = {
      on: (f) => void listeners.add(f.retain()),
      has: (f) => listeners.has(f),
      keep: (object) => void listeners.add(object.retain()),
      handler: null,
    };
    const vm = borrowing(Host);
    vm.run("var f = Fn.new { 1 }\nHost.on(f)\nHost.keep(1..2)\nHost.handler = Fn.new { 3 }");
    assert.deepEqual(vm.eval("[Host.has(f), Host.has(f)]"), [true, true]);
    const own = vm.eval("Fn.new { 4 }");
    vm.eval("Fn.new {|g| Host.has(g) }")(own);
    const [listener, range] = listeners;
    assert.deepEqual([listener(), range.get("to"), Host.handler(), own()], [1, 2, 3, 4]);
  });

  test("a loan outlasts a nested loan of the same object", () => {
    const vm = borrowing({ twice: (f) => f(true) + f(false), touch(_f) {} });
    assert.equal(vm.run("var f\nf = Fn.new {|first|\nif (first) Host.touch(f)\nreturn 1\n}\nreturn Host.twice(f)"), 2);
  });

  test("a loan lasts until the method's promise settles", async () => {
    const seen = [];
    const Host = {
      async later(block, object) {
        seen.push(block);
        await nextTurn();
        if (block() === "fail") throw new Error("failed");
        return [object];
      },
    };
    const vm = borrowing(Host);
    assert.equal(await vm.evalAsync("Host.later(Fn.new {}, 1..5)[0].to"), 5);
    await assert.rejects(vm.evalAsync('Host.later(Fn.new { "fail" }, 0)'), /failed/);
    for (const block of seen) assert.throws(block, /released/);
  });

  test("send converts no result, and still reports errors", () => {
    const vm = newVM({ toJS: () => assert.fail("it was converted") });
    const make = vm.eval("Fn.new {|n| System.write(n) && 1..n }");
    assert.equal(make.send(2), undefined);
    assert.equal(errorOf(() => make.send("x")).message, "Right hand side of range must be a number.");
    assert.equal(vm.output, "2x");
  });
});

const STATE = "class State {\n construct new(n) { _cells = List.filled(n, 0) }\n}";

test("borrow and send hold level memory within one synchronous run", () => {
  const vm = friendlyVM({ memoryLimit: 4 * MB });
  vm.defineModule("main", { World: { each: (f) => f.send(1) } }, { borrow: true });
  vm.run(`${STATE}\nfor (i in 1..30000) World.each {|x| State.new(i % 100) }`);
  const state = vm.get("State");
  for (let frame = 0; frame < 30000; frame++) state.send("new", 100);
  vm.collectGarbage();
  assert.ok(vm.memoryUsage < MB / 2);
});

for (const [what, cells, frames] of [
  ["small", 10, 30000],
  ["middling", 2000, 3000],
  ["over a third of the limit", 400_000, 10],
]) {
  test(`a host that turns the event loop keeps nothing that it dropped: ${what}`, async () => {
    const vm = friendlyVM({ memoryLimit: 8 * MB });
    vm.defineModule("main", { World: { each: (f) => void f(1) } });
    vm.run(`${STATE}\nvar update = Fn.new {\nvar near = State.new(${cells})\nWorld.each {|x| near }\nreturn near\n}`);
    const update = vm.get("update");
    for (let frame = 0; frame < frames; frame++) {
      assert.equal(update().className, "State");
      await nextTurn();
    }
  });
}

test("nor what grew after it was handed over, or is in the way of something else", async () => {
  const vm = friendlyVM({ memoryLimit: 8 * MB });
  vm.run("class Box {\n construct new() {}\n fill(n) { _cells = List.filled(n, 0) }\n}\nvar kept = []");
  const [Box, keep] = [vm.get("Box"), vm.eval("Fn.new { kept.add(List.filled(20000, 0)) }")];
  const boxes = Array.from({ length: 30 }, () => Box.call("new"));
  while (boxes.length > 1) {
    boxes.pop().send("fill", 100_000);
    await nextTurn();
  }
  boxes[0].send("fill", 500_000);
  for (let frame = 0; frame < 35; frame++) {
    keep.send();
    if (frame === 3) boxes.pop();
    await nextTurn();
  }
  assert.equal(vm.eval("kept.count"), 35);
});

test("a lack of memory is blamed on references only if they are to blame, and passes once they are dropped", async () => {
  const vm = friendlyVM({ memoryLimit: 8 * MB });
  vm.run(STATE);
  const state = vm.get("State");
  assert.equal(errorOf(() => vm.run("{\nvar all = []\nwhile (true) all.add([1])\n}")).message, "Out of memory.");
  const error = errorOf(() => {
    for (;;) state.call("new", 1000);
  });
  assert.equal(error.kind, "limit");
  assert.match(
    error.message,
    /^Out of memory\. .*references to \d+ Wren objects hold \d\.\d MB.*release\(\).*send\(\).*borrow/,
  );
  await nextTurn();
  assert.equal(state.call("new", 500_000).className, "State");
});

test("blocks meet the VM's limit before they exhaust the host", () => {
  const program = `
    const vm = friendlyVM({ memoryLimit: 16 * 2 ** 20 });
    vm.defineModule("main", { Host: { each(block) { block(1); } } });
    try { vm.run("var n = 0\\nfor (i in 0...350000) Host.each {|x| n = n + i }"); } catch (error) { console.log(error.kind); }`;
  assert.equal(inChild(["--max-old-space-size=48"], program), "limit");
});

test("one argument cannot make more references than the limit allows", () => {
  const vm = friendlyVM({ memoryLimit: 4 * MB });
  vm.defineModule("main", { take: (_blocks) => assert.fail("they were all made") });
  const error = errorOf(() => vm.run("take.call((1..50000).map {|i| Fn.new { i } }.toList)"));
  assert.match(error.message, /Out of memory.*references to/);
});

test("a result with too many references is a limit that names them", () => {
  const vm = friendlyVM({ memoryLimit: 4 * MB });
  const error = errorOf(() => vm.eval("(0...20000).map {|i| i..i }.toList"));
  assert.deepEqual([error.name, error.kind], ["WrenError", "limit"]);
  assert.match(error.message, /Out of memory.*references to/);
});

test("the VM charges about what a reference costs JavaScript, and nothing stays of a borrowed one", () => {
  const program = `
    const COUNT = 30000;
    const costs = [];
    for (const borrow of [false, true]) {
      const vm = friendlyVM();
      const kept = [];
      vm.defineModule("main", { take: (block) => void (borrow || kept.push(block)) }, { borrow });
      vm.run("var fill = Fn.new {|n|\\nfor (i in 1..n) take.call {|x| i }\\n}\\nfill.call(1000)");
      const usage = () => (vm.collectGarbage(), gc(), [process.memoryUsage().heapUsed, vm.memoryUsage]);
      const before = usage();
      vm.run("fill.call(" + COUNT + ")");
      if (!borrow) await new Promise(setImmediate);
      costs.push(...usage().map((bytes, i) => Math.round((bytes - before[i]) / COUNT)));
      globalThis[borrow] = [vm, kept];
    }
    console.log(JSON.stringify(costs));`;
  const [spent, charged, spentOnBorrowed, chargedForBorrowed] = JSON.parse(inChild(["--expose-gc"], program));
  assert.ok(spent < 650 && Math.abs(charged - spent) < spent / 4, `${spent} bytes spent, ${charged} charged`);
  assert.ok(spentOnBorrowed < 16 && chargedForBorrowed < 16, `${spentOnBorrowed} spent, ${chargedForBorrowed} charged`);
});
