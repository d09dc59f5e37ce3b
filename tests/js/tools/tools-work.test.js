// The tools, in a module that counts its own instructions. That count is the work, and the clock too.

import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { newVM } from "../support.js";
import { count, MeteredVM, meterGeneratedCode } from "../work/metered.js";

const INSTRUCTIONS_PER_MILLISECOND = 4e6;

meterGeneratedCode();

/** In milliseconds: what the clock is rounded to, and what the host has spent. */
let [tick, inHost] = [0, 0];
const exactTime = () => count() / INSTRUCTIONS_PER_MILLISECOND + inHost;
/** As in browsers, each tick comes a little late. Otherwise work this regular would fall into step with them. */
performance.now = () => {
  if (tick === 0) return exactTime();
  const ticks = exactTime() / tick;
  const lateness = Math.abs(1e4 * Math.sin(Math.floor(ticks))) % 1;
  return tick * (Math.floor(ticks) - (ticks % 1 < lateness ? 1 : 0));
};

const times = (n, make) => Array.from({ length: n }, (_, i) => make(i));

describe("ten times the size takes nothing like a hundred times the work", () => {
  const functions = (n) => times(n, (i) => `var F${i} = Fn.new {\n  return ${i}\n}`).join("\n");
  const calls = (n) => times(n, (i) => `F${i}.call()`).join("\n");
  const stepping = (...answers) => ({
    answers,
    pauses: 1,
    prepare: (vm, _debug, n) => vm.run(functions(n), "main"),
    work: (vm, debug, n) => debug.pause() ?? vm.run(calls(n)),
  });
  const CASES = {
    "stepping in": stepping("stepIn"),
    "stepping over": stepping("stepOver"),
    "stepping in and out": stepping("stepIn", "stepOut"),
    "a pause in each of many runs": {
      ...stepping("continue"),
      work: (vm, debug, n) => times(n, () => debug.pause() ?? vm.run("1.abs")),
    },
    "setting and removing breakpoints in a loaded module": {
      prepare: (vm, _debug, n) => vm.run(functions(n)),
      work(_vm, debug, n) {
        const breakpoints = times(n, (i) => debug.setBreakpoint("main", 3 * (n - i) - 1));
        assert.ok(breakpoints.every((each) => each.isVerified && debug.removeBreakpoint(each)));
      },
    },
    "loading and running a module with a breakpoint on every line": {
      pauses: 3,
      prepare: (_vm, debug, n) => times(4 * n, (i) => debug.setBreakpoint("main", i + 1)),
      work: (vm, _debug, n) => vm.run(`${functions(n)}\n${calls(n)}`),
    },
    "loading many modules, each with a breakpoint set before and one after": {
      pauses: 1,
      prepare: (_vm, debug, n) => times(n, (i) => debug.setBreakpoint(`m${i}`, 1)),
      work: (vm, debug, n) => times(n, (i) => vm.run(functions(1), `m${i}`) ?? debug.setBreakpoint(`m${i}`, 2)),
    },
  };
  for (const [name, { answers = ["continue"], pauses = 0, prepare, work }] of Object.entries(CASES)) {
    test(name, () => {
      const [usual, large] = [200, 2000].map((n) => {
        const vm = newVM({}, MeteredVM);
        let paused = 0;
        const debug = vm.attachDebugger({ onPause: () => answers[paused++ % answers.length] });
        prepare(vm, debug, n);
        const before = count();
        work(vm, debug, n);
        const spent = count() - before;
        assert.ok(paused >= pauses * n);
        vm.free();
        return spent;
      });
      assert.ok(large < 25 * usual, `${large} instructions against ${usual}`);
    });
  }
});

describe("a profile gives each line its share, however coarse the clock", () => {
  const SETUP = `var Data = (1..2000).map {|i| (i * 7919) % 2003 }.toList
    var Long = (1..30000).toList
    var Few = [1, 2, 3]`;
  const loop = (n) => `for (i in 1..${n}) s = (s + i * 3) % 1001`;
  /** The statements of a function, one to a line. Turns of the loop are scaled to the tier. */
  const PROGRAMS = {
    "a short built-in": (n) => ["Data.toList.sort()", loop(4 * n), loop(4 * n)],
    "one built-in, slow in one place and quick in others": (n) => [
      "Few.indexOf(0)",
      "Long.indexOf(0)",
      "Few.indexOf(0)",
      loop(n),
    ],
    "a rare slow call among many quick ones": () => [
      "for (i in 1..500) Few.indexOf(0)",
      "Long.indexOf(0)",
      "s = s + 1",
    ],
    "a short host method": (n) => [loop(n), "Host.call()", loop(n)],
  };
  for (const [name, linesFor] of Object.entries(PROGRAMS)) {
    for (const jit of [false, true]) {
      test(`${name} (jit: ${jit})`, () => {
        const vm = newVM({ jit }, MeteredVM);
        vm.set("Host", () => {
          inHost += 0.03;
        });
        vm.run(SETUP);
        const repeated = (body) => vm.run(`return Fn.new {|turns, s| (1..turns).each {|turn|\n${body}\n} }`);
        const timeOf = (round, turns) => {
          const before = exactTime();
          round(turns, 0);
          return (exactTime() - before) / turns;
        };
        const warmTimeOf = (round) => timeOf(round, 500) && timeOf(round, 50);
        const lines = linesFor(jit ? 4000 : 500);
        const alone = lines.map((line) => warmTimeOf(repeated(line)));
        const total = alone.reduce((sum, time) => sum + time);
        const round = repeated(lines.join("\n"));
        warmTimeOf(round);
        for (tick of [0, 0.1, 1]) {
          vm.startProfile();
          round(Math.ceil(600 / total), 0);
          const profile = vm.stopProfile();
          const shares = lines.map((_, i) => profile.lines.find(({ line }) => line === i + 2)?.share ?? 0);
          for (const [i, share] of shares.entries())
            assert.ok(Math.abs(share - alone[i] / total) < 0.17, `tick ${tick}: ${shares} for times of ${alone}`);
          const names = profile.nodes.map(({ callFrame }) => callFrame.functionName);
          assert.deepEqual(
            names.filter((each) => /^[\w.]+_(\(|$)/.test(each)),
            [],
          );
        }
        tick = 0;
        vm.free();
      });
    }
  }
});
