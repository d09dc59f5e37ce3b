// Some edge runtimes, and fake timers in tests, stop the clock while code runs.

import assert from "node:assert/strict";
import { test } from "node:test";
import { VM } from "../../../js/index.js";
import "../support.js";

performance.now = () => 1000;
Date.now = () => 1000;

const ENDLESS = "while (true) {}";

for (const jit of [false, true]) {
  test(`limits and signals fall back on counted work (jit: ${jit})`, async () => {
    const vm = new VM({ jit, timeLimit: 20 });
    assert.throws(() => vm.run(ENDLESS), { kind: "limit", message: "Time limit exceeded." });
    await assert.rejects(vm.runAsync(ENDLESS), { message: "Time limit exceeded." });
    assert.equal(vm.eval("(1..1e4).count"), 1e4);

    let polls = 0;
    assert.throws(() => new VM({ jit, interruptFn: () => ++polls > 5 }).run(ENDLESS), { message: "Interrupted." });

    const controller = new AbortController();
    setTimeout(() => controller.abort(new Error("Enough.")));
    await assert.rejects(new VM({ jit }).runAsync(ENDLESS, { signal: controller.signal }), /Enough/);
  });
}
