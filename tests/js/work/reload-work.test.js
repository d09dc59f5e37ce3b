// Cloning, reloading and unloading, in a module that counts its own instructions: how their work grows, and how
// much of it passes between two polls.

import assert from "node:assert/strict";
import { test } from "node:test";
import { errorOf } from "../friendly.js";
import { count, MeteredVM } from "./metered.js";

const each = (n, action) => Array.from({ length: n }, (_, i) => action(i));
const lines = (n, line) => each(n, line).join("\n");
const classes = (n, members, parent = () => "Object") =>
  lines(n, (i) => `class C${i} is ${parent(i)} {\nconstruct new() {}\n${members}\n}\nvar c${i} = C${i}.new()`);
const chain = (i) => (i ? `C${i - 1}` : "Object");
const functions = (n, value) => lines(n, (i) => `var f${i} = Fn.new { ${value} }`);

/** Runs one source, and returns the reload of another. */
function edit(vm, before, after) {
  vm.run(before);
  return () => vm.reload(after);
}

/** Each case prepares a VM for a count, and returns the work to measure. */
const CASES = {
  "running many modules": (vm, n) => () => each(n, (i) => vm.run("class A {}", `m${i}`)),
  "defining many modules": (vm, n) => () => each(n, (i) => vm.defineModule(`m${i}`, { f() {}, Level: i })),
  "importing many modules": (vm, n) => () => vm.run(lines(n, (i) => `import "m${i}" for f0 as f${i}`)),
  "importing many modules that import another": (vm, n) => () =>
    vm.run(lines(n, (i) => `import "via${i}" for f0 as f${i}`)),
  "unloading many modules"(vm, n) {
    each(n, (i) => vm.run("", `m${i}`));
    return () => each(n, (i) => vm.unload(`m${i}`));
  },
  "reloading each of many modules"(vm, n) {
    vm.run(lines(n, (i) => `import "m${i}" for f0 as f${i}`));
    return () => {
      each(n, (i) => vm.reload(functions(1, 2), `m${i}`));
      assert.equal(vm.eval(`f${n - 1}.call()`), 2);
    };
  },
  "failing to reload each of many modules"(vm, n) {
    vm.run(lines(n, (i) => `import "m${i}" for f0 as f${i}`));
    return () => each(n, (i) => errorOf(() => vm.reload(`${functions(1, 2)}\nvar x = null.none`, `m${i}`)));
  },
  "reloading many imported functions"(vm, n) {
    vm.run(functions(n, 1), "library");
    vm.run(lines(n, (i) => `import "library" for f${i}`));
    return () => {
      vm.reload(functions(n, 2), "library");
      assert.equal(vm.eval(`f${n - 1}.call()`), 2);
    };
  },
  "reloading a function that many modules pass on"(vm, n) {
    vm.run(functions(1, 1), "m0");
    each(n, (i) => vm.run(`import "m${i}" for f0`, `m${i + 1}`));
    return () => {
      vm.reload(functions(1, 2), "m0");
      assert.equal(vm.eval("f0.call()", `m${n}`), 2);
    };
  },
  "undoing many imports"(vm, n) {
    vm.run("");
    return () => errorOf(() => vm.reload(`${lines(n, (i) => `import "m${i}"`)}\nvar x = null.none`));
  },
  "adding one variable at a time"(vm, n) {
    vm.run("");
    return () => each(n, (i) => vm.reload(`var v${i} = 1`));
  },
  "adding an operator to many classes": (vm, n) => edit(vm, classes(n, ""), classes(n, "==(x) { true }")),
  "adding an operator to a chain of classes": (vm, n) =>
    edit(vm, classes(n, "", chain), classes(n, "==(x) { true }", chain)),
  "adding a field to many classes": (vm, n) => edit(vm, classes(n, ""), classes(n, "a { _a }")),
  "replacing a field of many classes": (vm, n) => edit(vm, classes(n, "a { _a }"), classes(n, "b { _b }")),
  "undoing a change to many classes"(vm, n) {
    vm.run(classes(n, ""));
    return () => errorOf(() => vm.reload(`${classes(n, "a { _a }\n==(x) { true }")}\nvar x = null.none`));
  },
  "refusing a field to the last of many classes"(vm, n) {
    vm.run(`${classes(n, "")}\nforeign class Last is C${n - 1} {}`);
    return () => assert.match(errorOf(() => vm.reload(classes(n, "a { _a }"))).message, /foreign class 'Last'/);
  },
  "redefining many classes in a session"(vm, n) {
    vm.run(classes(n, ""));
    vm.allowRedefinition();
    return () => vm.run(classes(n, "a { _a }"));
  },
  "moving many blocks"(vm, n) {
    const source = `var kept = []\n${lines(n, () => "kept.add { 1 }")}`;
    return edit(vm, source, `\n${source}`);
  },
  "importing the superclasses of many classes anew"(vm, n) {
    const source = (from) =>
      `import "${from}" for ${each(n, (i) => `C${i} as B${i}`)}\n${classes(n, "", (i) => `B${i}`)}`;
    vm.run(classes(n, ""), "bases");
    vm.run(`import "bases" for ${each(n, (i) => `C${i}`)}`, "between");
    return edit(vm, source("bases"), source("between"));
  },
  "cloning clones that each add method names": (vm, n) => () => {
    let latest = vm.clone();
    for (let i = 0; i < n / 4; i++) {
      const next = latest.clone();
      latest.free();
      next.run(`if (false) null${each(20, (j) => `.m${i}x${j}`).join("")}`);
      latest = next;
    }
    assert.equal(errorOf(() => latest.eval("null.m0x1")).message, "Null does not implement 'm0x1'.");
    latest.free();
  },
};

const loadModuleFn = (name) => (name.startsWith("via") ? 'import "m0" for f0' : functions(1, 1));

for (const [name, prepare] of Object.entries(CASES)) {
  test(`work grows no faster than n log n: ${name}`, (t) => {
    const [usual, large] = [400, 4000].map((n) => {
      const vm = new MeteredVM({ jit: false, loadModuleFn });
      const work = prepare(vm, n);
      const before = count();
      work();
      const done = count() - before;
      vm.free();
      return done;
    });
    t.diagnostic(`${(large / usual).toFixed(1)} times ${usual}`);
    // That is 14 times the work, but the usual size may get by with no collection, of either heap.
    assert.ok(large < 24 * usual, `ten times the size took ${(large / usual).toFixed(1)} times the work`);
  });
}

const node = (members) => `class Node {\nconstruct new(next) { _next = next }\nnext { _next }\n${members}\n}\n`;
const SHAPES = {
  "a chain": ["var All\nfor (i in 1..4e5) All = Node.new(All)", "All.next.next.weight"],
  "a list": ["var All = (1..4e5).map { Node.new(null) }.toList", "All[-1].weight"],
};

for (const [name, [build, probe]] of Object.entries(SHAPES)) {
  test(`a reload that moves ${name} polls throughout, and ends soon after it is told to`, () => {
    let [polls, stopAt, last, longest] = [0, 0, 0, 0];
    function poll() {
      [longest, last] = [Math.max(longest, count() - last), count()];
      return ++polls === stopAt;
    }
    const loaded = new MeteredVM({ jit: false, interruptFn: poll });
    loaded.run(node("old { _old }") + build);
    /** Returns the work of the whole reload, and of what came after the last poll. */
    function reload(at) {
      const vm = loaded.clone();
      const start = count();
      [polls, stopAt, last, longest] = [0, at, start, 0];
      let isDone = true;
      try {
        vm.reload(node("weight { _weight }"));
      } catch (error) {
        assert.equal(error.message, "Interrupted.");
        isDone = false;
      }
      const result = { polls, all: count() - start, longest: Math.max(longest, count() - last) };
      stopAt = 0;
      assert.equal(vm.eval(`Fiber.new { ${probe} }.try()`), isDone ? null : "Node does not implement 'weight'.");
      vm.free();
      return result;
    }
    const whole = reload(0);
    assert.ok(whole.longest < whole.all / 20);
    for (let tenth = 1; tenth < 10; tenth++) {
      const at = Math.floor((whole.polls * tenth) / 10);
      const stopped = reload(at);
      assert.deepEqual([stopped.polls, stopped.longest < whole.all / 8], [at, true]);
    }
    loaded.free();
  });
}
