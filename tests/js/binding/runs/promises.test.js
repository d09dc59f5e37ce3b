import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { getEventListeners } from "node:events";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { errorOf, friendlyVM, inEveryMode } from "../../friendly.js";
import { steadyClock } from "../../support.js";

/** Gives a VM `Host.wait(key)`. The function returned gives the means to settle a wait, once it has begun. */
function withHost(vm) {
  const waits = new Map();
  const Host = {
    wait: (key) => new Promise((resolve, reject) => waits.set(key, { resolve, reject })),
    now: async (value) => value,
    fail: () => Promise.reject(new Error("failed")),
  };
  vm.defineModule("host", { Host });
  vm.run('import "host" for Host');
  return async (key) => {
    while (!waits.has(key)) await sleep(1);
    return waits.get(key);
  };
}

inEveryMode((newVM) => {
  test("a promise suspends its fiber until it settles", async () => {
    const vm = newVM();
    const waitOf = withHost(vm);
    const run = vm.runAsync('System.write("a")\nreturn [1, 2].map {|n| Host.now(n) }.toList + Host.wait(0)');
    await waitOf(0);
    assert.equal(vm.output, "a");
    assert.equal(vm.eval("1 + 1"), 2);
    vm.collectGarbage();
    (await waitOf(0)).resolve(["b"]);
    assert.deepEqual(await run, [1, 2, "b"]);
    assert.equal(await vm.runAsync("var a = 1", { module: "other" }), null);
    assert.equal(await vm.evalAsync("a + 1", { module: "other" }), 2);
    assert.equal(await vm.evalAsync("Fiber.new { Fiber.yield(Host.now(3)) }.call()"), 3);
  });

  test("a rejection is a Wren error", async () => {
    const vm = newVM();
    const waitOf = withHost(vm);
    assert.equal(await vm.evalAsync("Fiber.new { Host.fail() }.try()"), "failed");
    const cause = new Error("refused");
    const run = vm.runAsync("\nHost.wait(0)");
    (await waitOf(0)).reject(cause);
    await assert.rejects(run, { name: "WrenError", kind: "runtime", message: "refused", line: 2, cause });
    const attempt = (key) => vm.evalAsync(`Fiber.new { Host.wait(${key}) }.try()`);
    const attempts = [attempt(1), attempt(2)];
    (await waitOf(1)).reject(null);
    (await waitOf(2)).resolve(Symbol("s"));
    assert.deepEqual(await Promise.all(attempts), ["null", "Cannot convert the symbol Symbol(s) to a Wren value."]);
  });

  test("every failure is a rejection", async () => {
    const vm = newVM();
    await assert.rejects(vm.runAsync("("), { kind: "compile" });
    await assert.rejects(vm.runAsync(1), /runAsync: the source/);
    await assert.rejects(vm.runAsync("", "main"), /the options must be/);
    await assert.rejects(vm.runAsync("", { signl: null }), /no option signl/);
    await assert.rejects(vm.runAsync("", new AbortController().signal), /not an AbortSignal/);
    await assert.rejects(vm.runAsync("", { signal: {} }), /an AbortSignal/);
  });

  test("several runs wait at once, and finish in any order", async () => {
    const vm = newVM();
    const waitOf = withHost(vm);
    const runs = [0, 1, 2].map((key) => vm.evalAsync(`System.write(Host.wait(${key})) + "${key}"`));
    for (const key of [1, 2, 0]) {
      (await waitOf(key)).resolve("abc"[key]);
      await runs[key];
    }
    assert.deepEqual([vm.output, await Promise.all(runs)], ["bca", ["a0", "b1", "c2"]]);
  });

  test("methods and functions have an asynchronous call", async () => {
    const vm = newVM();
    withHost(vm);
    vm.run("class Job {\n static add(a, b) { Host.now(a) + b }\n static spin() {\n while (true) {}\n }\n}");
    const job = vm.get("Job");
    assert.equal(await job.callAsync("add", 1, 2), 3);
    assert.equal(await job.callAsync("add", 1, 2, { signal: undefined }), 3);
    await assert.rejects(job.callAsync("spin", { signal: AbortSignal.abort("stop") }), (reason) => reason === "stop");
    const relay = vm.eval("Fn.new {|f| f.call() + 1 }");
    assert.equal(await relay.callAsync(async () => await job.callAsync("add", 2, 3)), 6);
  });

  test("loadModuleFn may return a promise", async () => {
    const sources = { a: 'import "b" for B\nvar A = B + 1', b: "var B = 1" };
    const vm = newVM({
      async loadModuleFn(name) {
        await sleep(1);
        if (name === "offline") throw new Error("no network");
        return sources[name];
      },
    });
    assert.match(errorOf(() => vm.run('import "offline"')).message, /runAsync/);
    assert.equal(await vm.runAsync('import "a" for A\nreturn A'), 2);
    await assert.rejects(vm.runAsync('import "none"'), { message: "Could not load module 'none'." });
    assert.equal(await vm.runAsync('return Fiber.new {\n import "offline"\n}.try()'), "no network");
  });

  test("a foreign method at slot level may return a promise", async () => {
    const vm = newVM({ bindForeignMethodFn: () => async (vm) => vm.getSlotDouble(1) * 2 });
    vm.run("class Own {\n foreign static twice(n)\n}");
    assert.equal(await vm.evalAsync("Own.twice(4)"), 8);
    assert.match(errorOf(() => vm.eval("Own.twice(4)")).message, /runAsync/);
  });

  test("a synchronous run cannot wait, also inside an asynchronous one", async () => {
    const vm = newVM();
    withHost(vm);
    assert.match(errorOf(() => vm.run("Host.fail()")).message, /runAsync/);
    const nested = vm.eval("Fn.new {|f| f.call() }").callAsync(() => vm.eval("Host.now(1)"));
    await assert.rejects(nested, /runAsync/);
  });

  test("a signal cancels a wait, and nothing more runs", async () => {
    const vm = newVM();
    const waitOf = withHost(vm);
    const controller = new AbortController();
    const { signal } = controller;
    await vm.runAsync("Host.now(1)", { signal });
    assert.equal(getEventListeners(signal, "abort").length, 0);
    const run = vm.runAsync('Fiber.new { Host.wait(0) }.try()\nSystem.print("after")', { signal });
    await waitOf(0);
    controller.abort();
    await assert.rejects(run, { name: "AbortError" });
    (await waitOf(0)).reject(new Error("late"));
    await assert.rejects(vm.runAsync('System.print("start")', { signal }), { name: "AbortError" });
    await sleep(1);
    assert.equal(vm.output, "");
  });

  for (const body of ["", "Host.now(1)", "Fiber.new { 1 }.try()"]) {
    test(`a timer can cancel while (true) { ${body} }`, async () => {
      const vm = newVM();
      withHost(vm);
      const controller = new AbortController();
      setTimeout(() => controller.abort(), 20);
      await assert.rejects(vm.runAsync(`while (true) { ${body} }`, { signal: controller.signal }), {
        name: "AbortError",
      });
      assert.equal(vm.eval("1 + 1"), 2);
    });
  }

  test("a run may abort its own signal", async () => {
    const vm = newVM();
    const controller = new AbortController();
    vm.defineModule("main", { quit: () => controller.abort() });
    await assert.rejects(vm.runAsync("quit.call()\nSystem.print(1)", { signal: controller.signal }), {
      name: "AbortError",
    });
    assert.deepEqual([vm.output, vm.eval("1 + 1")], ["", 2]);
  });

  test("busy runs take turns", async () => {
    const vm = newVM();
    vm.run("var Turn = 0");
    const player = (parity) => vm.runAsync(`while (Turn < 4) {\n if (Turn % 2 == ${parity}) Turn = Turn + 1\n}`);
    await Promise.all([player(0), player(1)]);
    assert.ok(vm.get("Turn") >= 4);
  });

  test("free() rejects the runs that wait or are paused", async () => {
    const vm = newVM();
    const waitOf = withHost(vm);
    const runs = [vm.runAsync("Host.wait(0)"), vm.runAsync("Host.wait(1)"), vm.runAsync("while (true) {}")];
    await Promise.all([waitOf(0), waitOf(1)]);
    vm.free();
    await Promise.all(runs.map((run) => assert.rejects(run, /runAsync: this VM has been freed/)));
    (await waitOf(0)).resolve(1);
    (await waitOf(1)).reject(new Error("late"));
    await sleep(1);
  });
});

test("the time limit counts running, not waiting", async (t) => {
  const pass = steadyClock(t);
  const vm = friendlyVM({ timeLimit: 200 });
  vm.defineModule("main", { pause: () => sleep(1, "rested").finally(() => pass(250)) });
  assert.equal(await vm.evalAsync("pause.call()"), "rested");
  await assert.rejects(vm.runAsync("while (true) {}"), { kind: "limit" });
});

for (const missing of [[], ["setImmediate"], ["setImmediate", "MessageChannel"]]) {
  test(`timers get their turn and the process then ends, without [${missing}]`, () => {
    const program = `
      import { friendlyVM } from ${JSON.stringify(new URL("../../friendly.js", import.meta.url))};
      for (const name of ${JSON.stringify(missing)}) globalThis[name] = undefined;
      const run = friendlyVM().runAsync("while (true) {}", { signal: AbortSignal.timeout(50) });
      console.log(await run.catch((error) => error.name));`;
    const child = spawnSync(process.execPath, ["--input-type=module", "-e", program], {
      encoding: "utf8",
      timeout: 30_000,
    });
    assert.deepEqual([child.stdout, child.stderr, child.status], ["TimeoutError\n", "", 0]);
  });
}
