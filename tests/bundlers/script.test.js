// What an imported .wren file does in VMs of every kind.

import assert from "node:assert/strict";
import { test } from "node:test";
import { VM } from "../../dist/node.js";
import { withSystem } from "../../dist/system.node.js";
import * as wrenjs from "../../dist/wrenjs.node.js";
import { bundled, indexOf, linkedProject } from "./support.js";

const NAMES = ["game", "counter", "outside", "sleeper", "endless", "greeter"];
const { game, counter, outside, sleeper, endless, greeter } = await bundled(
  linkedProject({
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
  }),
);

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
