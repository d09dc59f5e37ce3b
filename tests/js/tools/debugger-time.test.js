// What a debugger does to a run's time: a pause during a sleep, and what counts towards the limit.

import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { setImmediate as nextTurn } from "node:timers/promises";
import { VM } from "../../../js/index.js";
import { newVM } from "../support.js";

function deferred() {
  const settlers = {};
  const promise = new Promise((resolve, reject) => Object.assign(settlers, { resolve, reject }));
  return { promise, ...settlers };
}

describe("a pause during a sleep", () => {
  const SOURCE = "var f = Fn.new {|n|\n  var got = Nap.call()\n  return n + got\n}\nvar sum = f.call(1)\nreturn sum";

  /** A run that sleeps until `wake`, and a debugger whose pauses come from `next`. */
  function sleeping({ source = SOURCE, signal, config } = {}) {
    const vm = newVM(config, VM);
    const nap = deferred();
    let paused = deferred();
    const debug = vm.attachDebugger({
      onPause(pause) {
        const answer = deferred();
        paused.resolve({ ...pause, ...answer, lines: pause.frames.map(({ line }) => line) });
        return answer.promise;
      },
    });
    const next = (cause) => {
      paused = deferred();
      cause();
      return paused.promise;
    };
    vm.set("Nap", () => nap.promise);
    return { vm, debug, next, wake: nap.resolve, running: vm.runAsync(source, { signal }) };
  }

  test("shows the waiting call, whose variables can be changed, and keeps the run from waking", async () => {
    for (const config of [{ jit: "eager" }, { [Symbol.for("wren-wasm.testMode")]: { collectAlways: true } }]) {
      const { vm, debug, next, wake, running } = sleeping({ config });
      const { reason, lines, frames, canWait, resolve } = await next(debug.pause);
      assert.deepEqual([reason, lines, canWait, debug.isPaused], ["pause", [2, 5], true, true]);
      wake(10);
      for (let i = 0; i < 5; i++) await nextTurn();
      assert.deepEqual([frames[0].eval("n = n + 1"), vm.eval("sum")], [2, null]);
      resolve("continue");
      assert.equal(await running, 12);
    }
  });

  test("ends without waiting for the sleep, and can be had again", async () => {
    const { debug, next, wake, running } = sleeping();
    (await next(debug.pause)).resolve();
    await nextTurn();
    assert.equal(debug.isPaused, false);
    (await next(debug.pause)).resolve();
    wake(2);
    assert.equal(await running, 3);
  });

  for (const [step, lines] of Object.entries({ stepIn: [3, 5], stepOver: [3, 5], stepOut: [6] })) {
    test(`${step} goes on from there`, async () => {
      const { debug, next, wake, running } = sleeping();
      (await next(debug.pause)).resolve(step);
      await nextTurn();
      const after = await next(() => wake(2));
      assert.deepEqual([after.reason, after.lines], ["step", lines]);
      after.resolve();
      assert.equal(await running, 3);
    });
  }

  test("comes also if the sleep begins after the request", async () => {
    const { debug, vm, next } = sleeping({ source: "" });
    vm.set("ask", debug.pause);
    assert.deepEqual((await next(() => vm.runAsync("1.abs\n[ask.call(), Nap.call()]"))).lines, [2]);
  });

  test("gives way to a run that starts at once, and passes over code that is skipped", async () => {
    const first = sleeping();
    const started = await first.next(() => first.debug.pause() ?? first.vm.runAsync("\n\n\n1.abs"));
    assert.deepEqual(started.lines, [4]);

    const { debug, vm, next } = sleeping({ source: "/* debugger: skip */ Nap.call()" });
    debug.pause();
    for (let i = 0; i < 5; i++) await nextTurn();
    assert.equal(debug.isPaused, false);
    assert.deepEqual((await next(() => vm.runAsync("1.abs"))).lines, [1]);
  });

  test("a signal, a failure of onPause, detaching and freeing each end it", async () => {
    const endings = [
      [({ controller }) => controller.abort(new Error("aborted")), /aborted/],
      [({ pause }) => pause.reject(new Error("from onPause")), /from onPause/],
      [({ debug, wake }) => debug.detach() ?? wake("text"), /must be a number/],
      [({ vm }) => vm.free(), /has been freed/],
    ];
    for (const [end, expected] of endings) {
      const controller = new AbortController();
      const session = sleeping({ signal: controller.signal });
      end({ ...session, controller, pause: await session.next(session.debug.pause) });
      await assert.rejects(session.running, expected);
      assert.equal(session.debug.isPaused, false);
    }
  });

  test("onPause can answer at once, throw, or cancel the run", async () => {
    const failure = new Error("stop");
    const answers = [
      [() => "continue", 3],
      [() => assert.fail(failure), failure],
      [(controller) => controller.abort(failure) ?? "stepOver", failure],
    ];
    for (const [answer, expected] of answers) {
      const [vm, controller, nap] = [newVM({}, VM), new AbortController(), deferred()];
      let pauses = 0;
      const debug = vm.attachDebugger({ onPause: () => ++pauses && (nap.resolve(2) ?? answer(controller)) });
      vm.set("Nap", () => nap.promise);
      const running = vm.runAsync(SOURCE, { signal: controller.signal });
      debug.pause();
      assert.equal(await running.catch((error) => error), expected);
      assert.deepEqual([vm.run("return 1.abs"), pauses], [1, 1]);
    }
  });
});

describe("the time limit", () => {
  const LOOP = "while (true) {\n  1.abs\n}";

  /** A VM whose clock moves only when a script calls `Spend`, by a millisecond. */
  function timed(t, options, config) {
    const clock = { time: performance.now(), spent: 0 };
    t.mock.method(performance, "now", () => clock.time + clock.spent);
    const vm = newVM({ timeLimit: 100, ...config }, VM);
    const spend = () => {
      assert.ok(++clock.spent < 1000, "the limit has not held");
    };
    vm.set("Spend", spend);
    return { vm, clock, spend, debug: vm.attachDebugger({ onPause: () => assert.fail("paused"), ...options }) };
  }

  for (const method of ["run", "runAsync"]) {
    test(`counts false conditions (${method})`, async (t) => {
      const { vm, debug, clock } = timed(t);
      debug.setBreakpoint("main", 2, { condition: "Spend.call()" });
      await assert.rejects(async () => vm[method](LOOP), { message: "Time limit exceeded." });
      assert.ok(clock.spent >= 95 && clock.spent <= 102, `${clock.spent}`);
    });

    test(`counts true conditions, but not their pauses (${method})`, async (t) => {
      const { vm, debug, clock } = timed(t, {
        onPause() {
          clock.time += 5000;
        },
      });
      debug.setBreakpoint("main", 2, { condition: "!Spend.call()" });
      await assert.rejects(async () => vm[method](LOOP), { message: "Time limit exceeded." });
      assert.ok(clock.spent >= 80 && clock.spent <= 102, `${clock.spent}`);
    });
  }

  test("gives an endless condition only what the run has left", (t) => {
    const { vm, debug, clock } = timed(t);
    debug.setBreakpoint("main", 2, { condition: "(1..1e9).each {|i| Spend.call() }" });
    assert.throws(() => vm.run("for (i in 1..80) Spend.call()\n1.abs"), { message: "Time limit exceeded.", line: 2 });
    assert.ok(clock.spent <= 102, `${clock.spent}`);
  });

  test("an interrupt that comes during a condition ends the run", (t) => {
    let isWanted = () => false;
    const { vm, debug, clock } = timed(t, {}, { interruptFn: () => isWanted() });
    isWanted = () => clock.spent === 10;
    debug.setBreakpoint("main", 2, { condition: "(1..50).each {|i| Spend.call() }" });
    assert.throws(() => vm.run(LOOP), { message: "Interrupted." });
  });

  test("counts onBreakpoint", (t) => {
    const loadModuleFn = () => "\n1.abs";
    const { vm, debug, spend } = timed(t, { onBreakpoint: () => spend(), onPause() {} }, { loadModuleFn });
    const names = Array.from({ length: 200 }, (_, i) => `m${i}`);
    for (const name of names) debug.setBreakpoint(name, 1);
    assert.throws(() => vm.run(names.map((name) => `import "${name}"`).join("\n")), /Time limit exceeded/);
  });

  test("holds under a clock that stands still, among conditions and traps that a step passes", (t) => {
    const { vm, debug } = timed(t, { onPause: () => "stepOver" }, { timeLimit: 5 });
    debug.setBreakpoint("main", 2, { condition: "false" });
    assert.throws(() => vm.run(LOOP), /Time limit exceeded/);
    debug.removeBreakpoint("main", 2);
    debug.setBreakpoint("main", 3);
    const source =
      "var F\nF = Fn.new {|isOuter|\n  if (isOuter) return F.call(Leave.call())\n  while (true) {}\n}\nF.call(true)";
    vm.set("Leave", () => !debug.removeBreakpoint("main", 3));
    assert.throws(() => vm.run(source), /Time limit exceeded/);
  });
});
