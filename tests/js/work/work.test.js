// No operation may keep the VM from its limits. This runs each on its worst input, in a module that counts its own
// instructions, and checks how many pass between two polls.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { Result } from "../../../js/wren.js";
import { newVM, runtimeErrors } from "../support.js";
import { count, INSTRUCTIONS_PER_MILLISECOND, MeteredVM, meterGeneratedCode } from "./metered.js";

const MOST_BETWEEN_POLLS = 50 * INSTRUCTIONS_PER_MILLISECOND;
/** How long each case runs. */
const INSTRUCTIONS_PER_CASE = 20e6;
/** Repeating a statement dilutes what its loop is charged. */
const REPEATS = 32;

const ENDS_THE_RUN = /^Fiber\.(abort|suspend)\S* {2}Dive/;

const read = (name) => readFileSync(new URL(name, import.meta.url), "utf8");
const cases = read("worst-cases.txt")
  .split("\n")
  .filter((line) => line !== "" && !line.startsWith("#"));

/** Sources that run a case once to its end, and then for ever. */
function sourcesOf(line) {
  const statement = `${line.split("  ")[1].replaceAll(";", "\n")}\n`;
  // The parameters are operands that need no instruction to load them.
  const call = (body) => `Fn.new {|a, b, x, y|\n${body}}.call(Medium, MediumTwin, Huge, Tiny)`;
  return { once: call(statement), endless: call(`while (true) {\n${statement.repeat(REPEATS)}}\n`) };
}

for (const jit of [false, "eager"]) {
  test(`every primitive and instruction polls often enough (jit: ${jit})`, () => {
    let [last, end, longest] = [0, Number.POSITIVE_INFINITY, 0];
    const poll = () => {
      longest = Math.max(longest, count() - last);
      last = count();
      return last > end;
    };
    const vm = newVM({ jit, interruptFn: poll, writeFn() {} }, MeteredVM);
    const modules = meterGeneratedCode();
    assert.equal(vm.interpret("main", read("operands.wren")), Result.SUCCESS);
    vm.eval("KeepBuffer")(vm.newBuffer(Float64Array, 1 << 20));

    const tooLong = [];
    for (const line of cases) {
      const { once, endless } = sourcesOf(line);
      [last, end, longest] = [count(), Number.POSITIVE_INFINITY, 0];
      vm.interpret("main", once);
      poll();
      if (!ENDS_THE_RUN.test(line)) {
        [vm.reports, end] = [[], last + INSTRUCTIONS_PER_CASE];
        vm.interpret("main", endless);
        poll();
        assert.deepEqual(runtimeErrors(vm), ["Interrupted."], line);
      }
      if (longest > MOST_BETWEEN_POLLS) tooLong.push(`${Math.round(longest / 1e6)} million: ${line}`);
    }
    vm.free();
    assert.deepEqual(tooLong, []);
    assert.ok(jit === false || modules() > cases.length, "generated code was refused");
  });
}
