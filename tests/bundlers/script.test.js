// What an imported .wren file does in VMs of every kind.

import assert from "node:assert/strict";
import { test } from "node:test";
import { withFiles } from "../../dist/files.js";
import { VM } from "../../dist/node.js";
import { withSystem } from "../../dist/system.node.js";
import * as wrenjs from "../../dist/wrenjs.node.js";
import { bundled, indexOf, linkedProject } from "./support.js";

const NAMES = ["game", "counter", "outside", "sleeper", "endless", "greeter", "failing", "slow", "eager", "looping"];
const folder = linkedProject({
  "index.js": indexOf(Object.fromEntries(NAMES.map((name) => [name, `./s/${name}.wren`]))),
  "s/game.wren": `import "counter" for Counter
      var later = Fn.new {
        import "./late" for Late
        return Late
      }
      return Counter.next()`,
  "s/counter.wren": "class Counter {\n  static next() { __n = (__n || 0) + 1 }\n}\nreturn 0",
  "s/late.wren": 'var Late = "late"',
  "s/outside.wren": 'import "outside" for A\nimport "b" for B\nimport "./late" for Late\nreturn [A, B, Late]',
  "s/sleeper.wren": 'import "timer" for Timer\nTimer.sleep(1)\nimport "./late" for Late\nreturn Late',
  "s/endless.wren": "while (true) {}",
  "s/greeter.wren": "return 6 * 7",
  "s/failing.wren": 'var A = 1\nfor (i in 1..9) if (i == 9) Fiber.abort("No.")',
  "s/slow.wren": 'import "host" for wait\nwait.call()\nvar S = 1\nreturn "slow"',
  "s/eager.wren": 'import "./slow" for S\nreturn S',
  "s/looping.wren": 'import "host" for wait\nvar L = 2\nwhile (true) wait.call()',
});
const { game, counter, outside, sleeper, endless, greeter, failing, slow, eager, looping } = await bundled(folder);

function waitingVM(wait = () => new Promise((resolve) => setTimeout(resolve, 1))) {
  const vm = new VM();
  vm.defineModule("host", { wait });
  return vm;
}

test("each VM has its own state, in a module named after the file", () => {
  assert.equal(game.module, "./s/game");
  for (const vm of [new VM(), new wrenjs.VM(), new Proxy(new VM(), {})]) {
    assert.equal(game.run(vm), 1);
    assert.equal(vm.eval("Counter.next()", game.module), 2);
    assert.equal(vm.get("later", game)(), "late");
  }
});

test("a file that is both run and imported runs once, in either order", async () => {
  const [first, second] = [new VM(), new VM()];
  assert.deepEqual([counter.run(first), game.run(first)], [0, 1]);
  assert.deepEqual([game.run(second), counter.run(second), await counter.runAsync(second)], [1, null, null]);
  second.unload(counter.module);
  second.set("extra", 1, counter.module);
  assert.equal(counter.run(second), 0);
});

test("a file whose import has failed says so when it is run, until it is unloaded", async () => {
  const failure = { name: "WrenError", module: failing.module, message: /import has failed/ };
  for (const jit of [false, "eager"]) {
    for (const source of ['import "./s/failing"', 'Fiber.new {\nimport "./s/failing"\n}.try()']) {
      const vm = new VM(withFiles({ jit }, folder));
      await vm.runAsync(source).catch(() => {});
      assert.throws(() => failing.run(vm.clone()), failure);
      await assert.rejects(failing.runAsync(vm), failure);
      vm.unload(failing.module);
      assert.throws(() => failing.run(vm), { message: "No." });
    }
  }
});

test("an error that is caught after the fiber's stack has moved is told from a failed import", () => {
  const vm = new VM(withFiles({ jit: false }, folder));
  const caught = (code) => vm.run(`return Fiber.new {\nDeep.dive(5000)\n${code}\n}.try()`);
  vm.run("class Deep {\n  static dive(n) { n == 0 ? 0 : dive(n - 1) + 1 }\n}");
  assert.equal(caught('import "./s/counter"\nnull.none'), "Null does not implement 'none'.");
  assert.equal(caught('import "./s/failing"'), "No.");
  assert.equal(counter.run(vm), null);
  assert.throws(() => failing.run(vm), /import has failed/);
});

test("a file that the host's loader gave first does not run again", async () => {
  const vm = new VM(withFiles({}, folder));
  vm.run('import "./s/counter" for Counter\nCounter.next()');
  assert.deepEqual([counter.run(vm.clone()), await counter.runAsync(vm), game.run(vm)], [null, null, 2]);
  vm.unload(counter.module);
  assert.equal(counter.run(vm), 0);
});

test("a run and an import of one file wait for each other", async () => {
  const [first, second] = [waitingVM(), waitingVM()];
  assert.deepEqual(await Promise.all([slow.runAsync(first), eager.runAsync(first)]), ["slow", 1]);
  const runs = [eager.runAsync(second), slow.runAsync(second).then((result) => [result, second.get("S", slow)])];
  assert.deepEqual(await Promise.all(runs), [1, [null, 1]]);
});

test("a failure reaches whichever waited for the file", async () => {
  for (const scripts of [
    [slow, eager],
    [eager, slow],
  ]) {
    const vm = waitingVM(() => Promise.reject(new Error("No.")));
    const [first, second] = await Promise.allSettled(scripts.map((each) => each.runAsync(vm)));
    assert.equal(first.reason.message, "No.");
    assert.match(second.reason.message, /stopped before it defined 'S'|import has failed/);
  }
});

test("a file that runs a main loop can be imported meanwhile", async () => {
  const [vm, stop] = [waitingVM(), new AbortController()];
  const running = looping.runAsync(vm, { signal: stop.signal });
  assert.equal(await vm.runAsync('import "./s/looping" for L\nreturn L'), 2);
  stop.abort();
  await assert.rejects(running, { name: "AbortError" });
});

test("a shared file keeps the packages of the script that imported it", async () => {
  const script = 'var pkg = Fn.new {\n  import "../shared" for Shared\n  return Shared.call()\n}';
  const { a, b, c } = await bundled(
    linkedProject({
      "index.js": indexOf({ a: "./a/main.wren", b: "./b/main.wren", c: "./c/main.wren" }),
      "shared.wren": 'var Shared = Fn.new {\n  import "pkg" for Name\n  return Name\n}',
      "a/main.wren": script,
      "b/main.wren": script,
      "c/main.wren": script,
      "a/wren_modules/pkg/pkg.wren": 'var Name = "a"',
      "b/wren_modules/pkg/pkg.wren": 'var Name = "b"',
    }),
  );
  for (const order of [
    [a, b, c],
    [c, b, a],
  ]) {
    const vm = new VM();
    for (const each of order) each.run(vm);
    assert.deepEqual(
      [a, b].map((each) => vm.clone().eval("pkg.call()", each.module)),
      ["a", "b"],
    );
  }
});

test("running a file again is as vm.run of its source", () => {
  const vm = new VM();
  assert.deepEqual([greeter.run(vm), greeter.run(vm)], [42, 42]);
  counter.run(vm);
  assert.throws(() => counter.run(vm), /already defined/);
});

test("a clone can import what its original could, and neither gets what the other runs later", () => {
  const original = new VM();
  game.run(original);
  const clone = original.clone({ loadModuleFn: () => null });
  greeter.run(clone);
  assert.throws(() => original.run('import "./s/greeter"'), /Could not load/);
  original.free();
  assert.equal(clone.clone().eval("later.call()", game.module), "late");
  assert.equal(counter.run(clone), null);
});

test("the host's callbacks get the imports that are not bundled, and no others", async () => {
  const asked = [];
  const vm = new VM({
    resolveModuleFn: (importer, name) => asked.push(`${importer} ${name}`) && `host:${name}`,
    loadModuleFn: async (name) => asked.push(name) && 'var A = "a"\nvar B = "b"',
  });
  assert.deepEqual(await outside.runAsync(vm), ["a", "b", "late"]);
  assert.deepEqual([...new Set(asked)], ["./s/outside outside", "host:outside", "./s/outside b", "host:b"]);
});

test("a defined module comes before a file of its name, but not before a path", () => {
  const vm = new VM();
  vm.defineModule("counter", { Counter: { next: () => "host" } });
  vm.defineModule("./late", { Late: "host" });
  assert.equal(game.run(vm), "host");
  assert.equal(vm.eval("later.call()", game.module), "late");
});

test("system modules, limits and signals apply", async () => {
  assert.equal(await sleeper.runAsync(new VM(withSystem())), "late");
  assert.throws(() => endless.run(new VM({ timeLimit: 5 })), { kind: "limit" });
  await assert.rejects(endless.runAsync(new VM(), { signal: AbortSignal.timeout(5) }), { name: "TimeoutError" });
});

test("a breakpoint is set by the module's name", () => {
  const vm = new VM();
  const places = [];
  const onPause = ({ frames }) => places.push(frames.map(({ module }) => module)) && "continue";
  vm.attachDebugger({ onPause }).setBreakpoint(counter.module, 2);
  game.run(vm);
  assert.deepEqual(places, [["./s/counter", "./s/game"]]);
});

test("wrong arguments get clear errors", async () => {
  assert.throws(() => game.run(), { name: "TypeError", message: /^run: the argument must be a VM/ });
  await assert.rejects(game.runAsync(new VM(), { module: "main" }), /there is no option module/);
  const vm = new VM();
  vm.free();
  assert.throws(() => game.run(vm), /run: this VM has been freed/);
});
