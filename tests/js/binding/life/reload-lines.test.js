// Code that outlives a reload, and has only moved, takes the lines of the new source.

import assert from "node:assert/strict";
import { test } from "node:test";
import { errorOf, friendlyVM, inEveryMode } from "../../friendly.js";

/** The line of a source that has a comment with the mark. */
const lineOf = (source, mark) => source.split("\n").findIndex((line) => line.endsWith(`// ${mark}`)) + 1;
const failingLine = (vm, expression) => errorOf(() => vm.eval(expression)).line;

const blocks = (gap, members = "") => `${gap}var kept = []
kept.add {
  null.none // first twin
}
${gap}class Maker {
  ${members}
  construct new() { _a = __s = 1 }
  make(local) {
    return Fn.new {
      var sum = _a + __s + local
      ${gap}sum.none // in a method
    }
  }
}
kept.add {
  null.none // second twin
}
kept.add(Maker.new().make(1))
kept.add {
  ${gap}class Late {
    static fail() { null.none } // in a nested class
  }
  Late.fail()
}`;
const MARKS = ["first twin", "second twin", "in a method", "in a nested class"];
const linesOfBlocks = (vm) => MARKS.map((_, i) => failingLine(vm, `kept[${i}].call()`));
const linesIn = (source) => MARKS.map((mark) => lineOf(source, mark));

inEveryMode((newVM) => {
  test("errors in stored blocks have the new lines, after each reload", () => {
    const vm = newVM();
    vm.run(blocks(""));
    for (const source of [blocks("\n\n"), blocks("\n", "other { [_b, __t] }"), blocks("")]) {
      vm.reload(source);
      assert.deepEqual(linesOfBlocks(vm), linesIn(source));
    }
  });

  test("a top level that is under way moves statement by statement", () => {
    const version = (members) =>
      `class A {\n${members}\n}\nfor (i in 1..3) {\n  if (i == 3) A.none // loop\n  Edit.call()\n}`;
    const [vm, edited] = [newVM(), version("a { 1 }\nb { 2 }")];
    vm.set("Edit", () => vm.reload(edited));
    assert.equal(errorOf(() => vm.run(version(""))).line, lineOf(edited, "loop"));
  });
});

test("a block that was edited keeps its lines, and so does one whose reload failed", () => {
  const vm = friendlyVM();
  vm.run(blocks(""));
  errorOf(() => vm.reload(`${blocks("\n")}\nvar fails = null.none`));
  assert.deepEqual(linesOfBlocks(vm), linesIn(blocks("")));
  vm.reload(blocks("\n").replace("sum.none", "sum.other"));
  assert.deepEqual(linesOfBlocks(vm), linesIn(blocks("\n")).with(2, lineOf(blocks(""), "in a method")));
});

test("a clone and its original move on their own", () => {
  const vm = friendlyVM();
  vm.run(blocks(""));
  const clone = vm.clone();
  vm.reload(blocks("\n"));
  assert.deepEqual(
    [clone, vm, vm.clone()].map(linesOfBlocks),
    ["", "\n", "\n"].map((gap) => linesIn(blocks(gap))),
  );
});

for (const isAttachedFirst of [true, false]) {
  test(`breakpoints are hit at the new lines (attached first: ${isAttachedFirst})`, () => {
    const [vm, source, seen] = [friendlyVM(), blocks("\n\n\n"), []];
    const attach = () => {
      const debug = vm.attachDebugger({ onPause: ({ frames }) => void seen.push(frames[0].line) });
      return linesIn(source).map((line) => debug.setBreakpoint("main", line));
    };
    vm.run(`${blocks("")}\nkept.add {\n  "gone from the next version"\n}`);
    let breakpoints = isAttachedFirst && attach();
    vm.reload(source);
    vm.collectGarbage();
    breakpoints ||= attach();
    linesOfBlocks(vm);
    assert.deepEqual([seen, breakpoints.map(({ line }) => line)], [linesIn(source), linesIn(source)]);
  });
}

test("stepping in a block that has been laid out anew is as in the new source", () => {
  const layouts = ["if (x) {\n  x.toString\n}\nx.abs", "\nif (x) x.toString\n\nx.abs"];
  const source = (layout) => `var kept = []\nkept.add {|x|\n${layout}\n}`;
  function steps(first, second) {
    const [vm, seen] = [friendlyVM(), []];
    const debug = vm.attachDebugger({ onPause: ({ frames }) => seen.push(frames[0].line) && "stepIn" });
    vm.run(source(first));
    debug.setBreakpoint("main", 100);
    vm.eval("kept[0].call(1)");
    if (second !== first) vm.reload(source(second));
    debug.setBreakpoint("main", 3);
    vm.get("kept")[0](1);
    return seen;
  }
  for (const [from, to] of [layouts, layouts.toReversed()]) {
    assert.notDeepEqual(steps(from, from), steps(to, to));
    assert.deepEqual(steps(from, to), steps(to, to));
  }
});

test("a profile has the new lines", (t) => {
  let now = 0;
  t.mock.method(performance, "now", () => (now += 0.3));
  const source = "var kept = []\nkept.add {\n  for (i in 1..3e5) i.sqrt // hot\n}";
  const [vm, moved] = [friendlyVM({ jit: false }), `\n\n\n\n${source}`];
  vm.run(source);
  vm.reload(moved);
  vm.startProfile();
  vm.eval("kept[0].call()");
  assert.equal(vm.stopProfile().lines[0].line, lineOf(moved, "hot"));
});
