// Several fibers in one asynchronous run, and what a command line asks of a VM.

import assert from "node:assert/strict";
import { test } from "node:test";
import { setImmediate as turn } from "node:timers/promises";
import { friendlyVM, inEveryMode } from "../../friendly.js";
import { steadyClock } from "../../support.js";

/** Gives a VM `Host.add`, `Host.log`, and `Host.wait`, whose promises the test settles. */
function withHost(vm) {
  const [log, waits] = [[], []];
  const Host = {
    add: (fn) => vm.schedule(fn),
    log: (entry) => void log.push(entry),
    pass: () => Promise.resolve(),
    wait: () => new Promise((resolve, reject) => waits.push({ resolve, reject, ended: vm.runEndSignal })),
    isTrying: () => vm.isTrying,
  };
  vm.defineModule("main", { Host });
  const waiting = async (count) => {
    while (waits.length < count) await turn();
  };
  return { vm, log, waits, waiting };
}

inEveryMode((newVM) => {
  test("fibers wait for their promises together, and the run for them all", async () => {
    const { vm, log, waits, waiting } = withHost(newVM());
    const run = vm.runAsync(`for (i in 1..2) Host.add { Host.log(Fiber.new { Host.wait() }.try()) }
      return Host.wait()`);
    await waiting(3);
    waits[0].resolve("main");
    waits[2].reject(new Error("second"));
    await turn();
    assert.equal(waits[0].ended.aborted, false);
    waits[1].resolve("first");
    assert.equal(await run, "main");
    assert.deepEqual([log, waits[0].ended.aborted], [["second", "first"], true]);
  });

  test("an error in one fiber, or the signal, ends them all", async () => {
    const { vm, log, waits, waiting } = withHost(newVM());
    const failing = vm.runAsync('Host.add { 1.missing }\nHost.add { Host.log("unstarted") }\nHost.log(Host.wait())');
    await assert.rejects(failing, { message: "Num does not implement 'missing'.", line: 1 });
    const controller = new AbortController();
    const cancelled = vm.runAsync("Host.add { Host.log(Host.wait()) }\nHost.log(Host.wait())", {
      signal: controller.signal,
    });
    await waiting(3);
    controller.abort("stop");
    await assert.rejects(cancelled, (reason) => reason === "stop");
    for (const { resolve } of waits) resolve("late");
    await vm.runAsync("Host.pass()");
    assert.deepEqual(log, []);
  });

  test("what a run leaves unstarted goes to the next that waits", async () => {
    const { vm, log } = withHost(newVM());
    vm.run("Host.add { Host.log(1) }");
    assert.throws(() => vm.run('Host.add { Host.log("of a failed run") }\n1.missing'), /missing/);
    await vm.runAsync("Host.add { Host.log(2) }");
    assert.deepEqual(log, []);
    await vm.runAsync("Host.add { Host.log(3) }\nHost.pass()");
    assert.deepEqual(log, [1, 2, 3]);
  });

  test("stackTrace says where the fiber is that ran last", async () => {
    const { vm, waits, waiting } = withHost(newVM());
    const run = vm.runAsync("class A {\nstatic f() { Host.wait() }\n}\nHost.add { A.f() }\nHost.wait()");
    await waiting(2);
    const lines = () => vm.stackTrace().map(({ line }) => line);
    assert.deepEqual([vm.stackTrace()[0], lines()], [{ module: "main", line: 2, name: "f()" }, [2, 4]]);
    waits[1].resolve();
    while (lines().length === 2) await turn();
    assert.deepEqual(lines(), [5]);
    waits[0].resolve();
    await run;
    assert.deepEqual(lines(), []);
  });

  test("isTrying looks through called fibers", () => {
    const { vm } = withHost(newVM());
    vm.run("var ask = Fn.new { Fiber.new { Host.isTrying() }.call() }");
    assert.deepEqual([vm.eval("[ask.call(), Fiber.new(ask).try()]"), vm.isTrying], [[false, true], false]);
  });

  test("allowRedefinition makes a declaration assign, in that module only", () => {
    const vm = newVM();
    for (const module of ["main", "other"])
      vm.run("var a = 1\nclass C {}\nvar get = Fn.new { [a, C.supertype.name] }", module);
    vm.allowRedefinition();
    vm.run("get.call()\nvar a = a + 1\nclass C is Sequence {}");
    assert.deepEqual(vm.eval("get.call()"), [2, "Sequence"]);
    assert.throws(() => vm.run("var a", "other"), /already defined/);
    assert.throws(() => vm.run("var List"), /already defined/);
    assert.throws(() => vm.allowRedefinition("none"), /no module 'none'/);
  });
});

test("a fiber that is paused for the event loop is not overtaken", async () => {
  const { vm, log } = withHost(friendlyVM());
  await vm.runAsync(`Host.add {
      var end = System.clock + 0.1
      while (System.clock < end) {}
      Host.log("busy")
    }
    Host.add { Host.log("next") }
    Host.pass()
    Host.log("main")`);
  assert.deepEqual(log, ["busy", "next", "main"]);
});

test("a run's fibers share its time limit", async (t) => {
  steadyClock(t);
  const { vm } = withHost(friendlyVM({ timeLimit: 50 }));
  await assert.rejects(vm.runAsync("var again\nagain = Fn.new { Host.add(again) }\nagain.call()\nHost.pass()"), {
    kind: "limit",
    message: "Time limit exceeded.",
  });
});

test("methodsOf lists own and inherited signatures", () => {
  const vm = friendlyVM();
  vm.run("class A {\nb=(v) {}\nstatic s() {}\n}\nclass B is A {\n[i] {}\n}");
  const inherited = vm.methodsOf(vm.get("Object"));
  assert.deepEqual(vm.methodsOf(vm.get("B")), [...inherited, "[_]", "b=(_)"].sort());
  assert.ok(inherited.includes("toString") && vm.methodsOf(vm.eval("A.type")).includes("s()"));
  assert.throws(() => vm.methodsOf(1), /not a class/);
});

test("writeBytesFn gets exact bytes, and diagnosticFn errors that a script survives", () => {
  const [bytes, diagnostics] = [[], []];
  const vm = friendlyVM({
    writeBytesFn: (more) => bytes.push(...more),
    diagnosticFn: (each) => diagnostics.push(each),
  });
  vm.run('import "meta" for Meta\nMeta.compile("var 1")\nSystem.print("\\xff\\0a")');
  assert.deepEqual(bytes, [255, 0, 97, 10]);
  assert.deepEqual(diagnostics, [
    { message: "Error at '1': Expect variable name.", module: "main", line: 1, column: 5, length: 1 },
  ]);
});
