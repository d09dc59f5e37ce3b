// In a paused block, an outer name means what it would mean on that line, or is refused.
//
// Each case asks for the outer `x` at every PAUSE. A module variable and
// a getter have the same name, and must never be the answer.

import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { VM } from "../../../js/index.js";
import { JIT_MODES, newVM } from "../support.js";

const COLLECTING = { [Symbol.for("wren-wasm.testMode")]: { collectAlways: true } };
const GONE = "gone";

/** What an expression gives at each pause in `Case.f(_,_)`, whose body has `;` for line breaks. */
function answers(body, call, { expression = "x", config } = {}) {
  const source = `var x = "module";class Case {;static x { "getter" };static give(f) { f.call() };static swap(f) {;f = __kept = __kept || f;f.call();};static memo(f) { __kept = __kept || f };static f(x, k) {;${body};};};${call}`;
  const lines = source.split(";");
  const seen = [];
  const vm = newVM(config, VM);
  const debug = vm.attachDebugger({
    onPause({ frames }) {
      try {
        seen.push(frames[0].eval(expression));
      } catch (error) {
        assert.match(error.message, /does not use this outer variable/);
        seen.push(GONE);
      }
    },
  });
  for (const [index, line] of lines.entries()) if (line === "PAUSE") debug.setBreakpoint("main", index + 1);
  const result = vm.run(lines.join("\n").replaceAll("PAUSE", "0.abs"));
  return result === undefined || result === null ? seen : [...seen, result];
}

const ONCE = "Case.f(1, null)";
const TWICE = "Case.f(1, null);Case.f(2, null)";

describe("the frame that made a block gives its variables", () => {
  const CASES = {
    "a block argument": ["[0].each {|i|;PAUSE;}", TWICE, [1, 2]],
    "a block that a script's method calls": ["give {;PAUSE;}", TWICE, [1, 2]],
    "a function in a variable": ["var g = Fn.new {;PAUSE;};for (i in 1..2) give(g)", ONCE, [1, 1]],
    "a function that is called at once": ["Fn.new {;PAUSE;}.call()", TWICE, [1, 2]],
    "a fiber that is tried at once": ["Fiber.new {;PAUSE;}.try()", TWICE, [1, 2]],
    "a fiber in a variable": ["var g = Fiber.new {;Fiber.yield();PAUSE;};g.call();x = 5;g.call()", ONCE, [5]],
    "lazy sequences": ["[0].map {|i|;PAUSE;return i;}.skip(0).where {|i|;PAUSE;}.toList", ONCE, [1, 1]],
    "a loop over a lazy sequence": ["for (j in [0].map {|i|;PAUSE;}) j", ONCE, [1]],
    "a block in a block": ["give {;give {;PAUSE;};}", TWICE, [1, 2]],
    "the innermost of the name": ["give {;var x = 7;give {;PAUSE;};}", ONCE, [7]],
    "each turn of a loop": ["for (x in 3..4) give {;PAUSE;}", ONCE, [3, 4]],
    "a variable that another block assigns": ["give { x = 9 };give {;PAUSE;}", ONCE, [9]],
    "not one declared after the block": ["{;var g = Fn.new {;PAUSE;};var x = 8;g.call();}", ONCE, [1]],
    "recursion through the block": [
      "[0, 0].each {|i|;PAUSE;if (k) f(2, false);}",
      "Case.f(1, true)",
      [1, 2, 2, 1, 2, 2],
    ],
    "a block that a deeper call runs": ["if (x == 3) return k.call();f(x + 1) {;PAUSE;if (k) k.call();}", ONCE, [2, 1]],
    "a sequence that a deeper call wraps": [
      "if (x == 3) return k.toList;f(x + 1, k.map {|i|;PAUSE;})",
      "Case.f(1, [0])",
      [1, 2],
    ],
  };
  for (const [name, [body, call, expected]] of Object.entries(CASES)) {
    test(name, () => {
      for (const config of [COLLECTING, ...JIT_MODES.map((jit) => ({ jit }))])
        assert.deepEqual(answers(body, call, { config }), expected);
    });
  }

  test("they can be assigned, and used in a condition", () => {
    assert.deepEqual(
      answers("give {;give {;PAUSE;};};return x", `return ${ONCE}`, { expression: "x = x + 4" }),
      [5, 5],
    );
    const seen = [];
    const vm = newVM({}, VM);
    const debug = vm.attachDebugger({ onPause: ({ frames }) => void seen.push(frames[0].eval("[row, cell]")) });
    debug.setBreakpoint("main", 3, { condition: "row == 2" });
    vm.set("through", (f) => f("a"));
    vm.run("for (row in 1..3) {\n  through.call {|cell|\n    cell.count\n  }\n}");
    assert.deepEqual(seen, [[2, "a"]]);
  });
});

describe("no other frame does", () => {
  const CASES = {
    "a block that outlives its call": ["return Fn.new {;PAUSE;}", `${ONCE}.call()`, [GONE]],
    "one that a later call finds": ["if (!__kept) __kept = Fn.new {;PAUSE;};__kept.call()", TWICE, [GONE, GONE]],
    "one that a later call is given": [
      "var g = k || Fn.new {;PAUSE;};if (k) g.call();return g",
      `Case.f(2, ${ONCE})`,
      [GONE],
    ],
    "one that takes a newer one's variable": [
      "var g = Fn.new {;PAUSE;};if (k) g = k;if (k) g.call();return g",
      `Case.f(2, ${ONCE})`,
      [GONE],
    ],
    "one that takes a newer one's parameter": ["swap {;PAUSE;}", TWICE, [GONE, GONE]],
    "one that is returned for a newer one": ["memo {;PAUSE;}.call()", TWICE, [GONE, GONE]],
    "one from an earlier turn": ["for (x in 3..4) {;var g = Fn.new {;PAUSE;};if (k) k.call();k = g;}", ONCE, [GONE]],
    "one whose variable has left scope": ["{;var x = 6;k = Fn.new {;PAUSE;};};var y = 7;k.call()", ONCE, [GONE]],
  };
  for (const [name, [body, call, expected]] of Object.entries(CASES))
    test(name, () => assert.deepEqual(answers(body, call), expected));

  test("what is gone cannot be assigned, and does not spoil other names", () => {
    const run = (expression) =>
      answers("return Fn.new {;PAUSE;return k && null;}", "Case.f(1, 2).call()", { expression });
    assert.deepEqual(["x = 3", "k", '"x".count', "[1].map {|x| x }.toList"].flatMap(run), [GONE, 2, 1, [1]]);
  });
});

test("after a reload, an old block is refused what a new one is given", () => {
  const source = (x) =>
    `var x = "module"\nvar Kept = []\nclass A {\n  static f(old) {\n    var x = ${x}\n    var g = Fn.new {\n      0.abs\n    }\n    Kept.add(g)\n    for (each in [old || g, g]) each.call()\n  }\n}`;
  const seen = [];
  const vm = newVM({}, VM);
  vm.run(`${source(1)}\nA.f(null)`);
  vm.reload(`${source(2)}\nA.f(null)`);
  const onPause = ({ frames }) => {
    try {
      seen.push(frames[0].eval("x"));
    } catch (error) {
      seen.push(/outer variable/.test(error.message) && GONE);
    }
  };
  vm.attachDebugger({ onPause }).setBreakpoint("main", 7);
  vm.run("A.f(Kept[0])");
  vm.clone().run("A.f(null)");
  assert.deepEqual(seen, [GONE, 2]);
});
