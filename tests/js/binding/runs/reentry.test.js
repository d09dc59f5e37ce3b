// What happens when a bound method calls back into Wren, or starts a run of its own.

import assert from "node:assert/strict";
import { getEventListeners } from "node:events";
import { test } from "node:test";
import { setImmediate as nextTurn } from "node:timers/promises";
import { caught, errorOf, friendlyVM, inEveryMode } from "../../friendly.js";

const placesOf = ({ wrenStack }) => wrenStack.map(({ name, line }) => `${name}:${line}`);
const BUG = "class A {\n static bug() { null.x }\n}\n";

async function turns(count) {
  for (let i = 0; i < count; i++) await nextTurn();
}

inEveryMode((newVM) => {
  function withHost(Host, config) {
    const vm = newVM(config);
    vm.defineModule("main", { Host });
    return vm;
  }

  test("an error keeps its innermost line through bound methods, with one stack", async () => {
    const vm = withHost({ each: (f) => f(1), later: (f) => f.callAsync(1), load: (source) => vm.run(source, "inner") });
    const error = errorOf(() => vm.run(`${BUG}Host.each {|x|\n Host.each {|y|\n A.bug()\n }\n}`));
    assert.deepEqual([error.message, error.module, error.line], ["Null does not implement 'x'.", "main", 2]);
    assert.deepEqual(placesOf(error), [
      "bug():2",
      "each(_) block argument:6",
      "each(_) block argument:7",
      "(script):8",
    ]);

    const rejection = await vm.runAsync("Host.later {|x|\n A.bug()\n}").catch((reason) => reason);
    assert.deepEqual(placesOf(rejection), ["bug():2", "later(_) block argument:2", "(script):3"]);
    const unparsed = errorOf(() => vm.run('Host.load("\n\n)")'));
    assert.deepEqual([unparsed.module, unparsed.line, unparsed.diagnostics.length > 0], ["inner", 3, true]);

    const fresh = errorOf(() => vm.run("Fiber.new { Host.each {|x| A.bug() } }.try()\n\nnull.y"));
    assert.deepEqual(placesOf(fresh), ["(script):3"]);
  });

  test("so does the error of a limit", () => {
    let isInside = false;
    const Host = {
      each: (f) => f(),
      set isInside(value) {
        isInside = value;
      },
    };
    const vm = withHost(Host, { interruptFn: () => isInside });
    const error = errorOf(() => vm.run("Host.each {\n while (true) Host.isInside = true\n}"));
    assert.deepEqual([error.kind, placesOf(error)], ["limit", ["each(_) block argument:2", "(script):3"]]);
  });

  test("a callback cannot yield or suspend across its bound method, though fibers inside it can", () => {
    const vm = withHost({ each: (f) => [1, 2].map((x) => f(x)) });
    assert.match(caught(vm, "Host.each {|x| Fiber.yield() }"), /^Cannot yield across/);
    assert.match(caught(vm, "Host.each {|x| Fiber.suspend() }"), /^Cannot suspend across/);
    assert.deepEqual(vm.eval("Host.each {|x| Fiber.new { Fiber.yield(x) }.call() }"), [1, 2]);
  });

  for (const leave of ["yield", "suspend"]) {
    test(`a callback that has taken its fiber may ${leave}, and be resumed`, () => {
      const vm = withHost({ spawn: (f) => void f() });
      vm.run(`var log = []
        var parked
        Host.spawn {
          parked = Fiber.current
          Fiber.${leave}()
          log.add("resumed")
        }
        log.add("main")`);
      vm.get("parked").call("transfer");
      assert.deepEqual(vm.get("log"), ["main", "resumed"]);
    });
  }

  test("a callback that waits is told of callAsync", async () => {
    const vm = withHost({ sleep: async () => {}, each: async (f) => await f() });
    await assert.rejects(vm.runAsync("Host.each { Host.sleep() }"), /callAsync/);
  });

  const STARTERS = {
    "at once": (fs) => Promise.all(fs.map((f) => f.callAsync())),
    "after an await": (fs) => nextTurn().then(() => Promise.all(fs.map((f) => f.callAsync()))),
    "and forgotten": (fs) => void fs.map((f) => f.callAsync()),
    "with a signal of their own": (fs) =>
      Promise.all(fs.map((f) => f.callAsync({ signal: new AbortController().signal }))),
  };
  for (const [how, all] of Object.entries(STARTERS)) {
    test(`runs that a bound method starts ${how} end with an aborted run`, async (t) => {
      const warning = t.mock.method(process, "emitWarning", () => {});
      let ticks = 0;
      const vm = withHost({ all, tick: () => nextTurn(ticks++) });
      const controller = new AbortController();
      const loop = "Fn.new {\nwhile (true) Host.tick()\n}";
      const source = `Host.all(List.filled(12, Fn.new { Host.all([${loop}]) }))\nwhile (true) Host.tick()`;
      const run = vm.runAsync(source, { signal: controller.signal });
      while (ticks < 50) await nextTurn();
      controller.abort();
      await assert.rejects(run, { name: "AbortError" });
      const before = ticks;
      await turns(5);
      assert.deepEqual(
        [ticks, warning.mock.callCount(), getEventListeners(controller.signal, "abort")],
        [before, 0, []],
      );
    });
  }

  test("a listener that an aborted run left behind still works", async () => {
    const listeners = [];
    const vm = withHost({ on: (f) => void listeners.push(f), wait: () => new Promise(() => {}) });
    const controller = new AbortController();
    const run = vm.runAsync("Host.on { 1 }\nHost.wait()", { signal: controller.signal });
    await turns(2);
    controller.abort();
    await assert.rejects(run);
    assert.equal(await listeners[0].callAsync(), 1);
  });

  function withModules(sources) {
    const vm = newVM({ loadModuleFn: (name) => `import "host" for Host\n${sources[name]}` });
    vm.defineModule("host", { Host: { wait: () => turns(3), call: (f) => f.callAsync() } });
    return vm;
  }

  test("a run waits for a module that another is importing", async () => {
    const vm = withModules({ table: "var Table = []\nHost.wait()\nTable.add(1)", outer: 'import "table" for Table' });
    const read = (from, module) => vm.runAsync(`import "${from}" for Table\nreturn Table.count`, { module });
    assert.deepEqual(await Promise.all([read("outer", "a"), read("table", "b"), read("outer", "c")]), [1, 1, 1]);
  });

  test("runs that would wait for each other's imports go ahead, as in a cycle", async () => {
    const vm = withModules({
      x: 'Host.wait()\nimport "y"',
      y: 'Host.wait()\nimport "x"',
      parent: 'Host.call {\nimport "parent"\n}',
    });
    await Promise.all(["x", "y", "parent"].map((name) => vm.runAsync(`import "${name}"`)));
    assert.equal(vm.hasModule("parent"), true);
  });

  const LOOP = "while (true) Host.wait()";
  for (const loop of [LOOP, `Fn.new {\n${LOOP}\n}.call()`, "while (true) Fiber.new { Host.wait() }.call()"]) {
    test(`a module that ends in ${JSON.stringify(loop)} can be imported once its variables are there`, async () => {
      const vm = withModules({ game: `for (i in 1..3) Host.wait()\nvar State = 7\n${loop}` });
      const game = vm.runAsync('import "game"');
      assert.equal(await vm.runAsync('import "game" for State\nreturn State', { module: "console" }), 7);
      vm.free();
      await assert.rejects(game);
    });
  }

  test("a run that waits for an import goes on if the importer is aborted", async () => {
    const vm = withModules({ slow: "while (true) Host.wait()\nvar Never" });
    const controller = new AbortController();
    const first = vm.runAsync('import "slow"', { signal: controller.signal });
    await turns(2);
    const second = vm.runAsync('import "slow"\nreturn 2');
    controller.abort();
    await assert.rejects(first);
    assert.equal(await second, 2);
  });
});

test("a run waits for a module whose busy body has been paused", async () => {
  const vm = friendlyVM({ loadModuleFn: () => 'import "flags" for Go\nwhile (!Go.call()) {}\nvar Table = 1' });
  let isDue = false;
  vm.defineModule("flags", { Go: () => isDue });
  const runs = ["a", "b"].map((module) => vm.runAsync('import "table" for Table\nreturn Table', { module }));
  isDue = true;
  assert.deepEqual(await Promise.all(runs), [1, 1]);
});
