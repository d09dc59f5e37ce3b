import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { byReference, VM, WrenError } from "../../../js/index.js";
import { rawOf } from "../../../js/wren.js";
import { JIT_MODES, newVM } from "../support.js";

const COLLECTING = { [Symbol.for("wren-wasm.testMode")]: { collectAlways: true } };
const lines = (...texts) => texts.join("\n");

function debugged(onPause, config, options) {
  const vm = newVM(config, VM);
  return { vm, debug: vm.attachDebugger({ onPause, ...options }) };
}

/** The lines at which source pauses, from a breakpoint that is hit once, for answers of which the last repeats. */
function walk(source, line, ...answers) {
  const visited = [];
  const { vm, debug } = debugged(({ frames }) => {
    debug.removeBreakpoint("main", line);
    visited.push(frames[0].line);
    return answers.length > 1 ? answers.shift() : answers[0];
  });
  debug.setBreakpoint("main", line);
  vm.run(source);
  return visited;
}

/** What `read` gives for each pause at a line. */
function atLine(source, line, read, config) {
  const results = [];
  const { vm, debug } = debugged((pause) => void results.push(read(pause.frames[0], pause, debug)), config);
  debug.setBreakpoint("main", line);
  vm.run(source);
  return { results, vm };
}

const COUNTER = lines(
  "class Counter {",
  "  construct new(step) { _step = step }",
  "  static made { __made }",
  "  sum(list) {",
  "    var total = 0",
  "    __made = 7",
  "    list.each {|n|",
  "      total = total + n * _step",
  "    }",
  "    return total",
  "  }",
  "  twice(n) { 2 * n }",
  "}",
  "var counter = Counter.new(10)",
  "System.print(counter.sum([1, 2]))",
);

describe("breakpoints", () => {
  test("pause with the reason, the frames and the variables", () => {
    const { results, vm } = atLine(COUNTER, 8, (frame, { reason, frames }) => ({
      reason,
      stack: frames.map(({ className, name, module, line }) => [className, name, module, line]),
      variables: Object.fromEntries([...frame.variables].map(([name, value]) => [name, value.className ?? value])),
      outer: [...frames[1].variables.keys()],
    }));
    assert.deepEqual(results[1], {
      reason: "breakpoint",
      stack: [
        ["Counter", "each(_) block argument", "main", 8],
        ["Counter", "sum(_)", "main", 9],
        [undefined, "(script)", "main", 15],
      ],
      variables: { total: 10, this: "Counter", n: 2, _step: 10, __made: 7 },
      outer: ["this", "list", "total", "_step", "__made"],
    });
    assert.equal(results.length, 2);
    assert.equal(vm.output, "30\n");
  });

  test("a condition follows Wren's truth, and one that fails pauses with its error", () => {
    const hits = (condition) => {
      const seen = [];
      const { vm, debug } = debugged(({ frames, error }) => void seen.push(error?.value ?? frames[0].eval("n")));
      debug.setBreakpoint("main", 2, { condition });
      vm.run("for (n in 0..2) {\n  n.abs\n}");
      return seen;
    };
    assert.deepEqual(hits("n == 1"), [1]);
    assert.deepEqual(hits("n == 0 ? n : null"), [0]);
    assert.deepEqual(hits("n == 2 && n.nope"), ["Num does not implement 'nope'."]);
    assert.match(hits("n ==")[0], /Expected expression/);
  });

  test("a condition can name the variables of a loop or a block that is all on its line", () => {
    const sources = [
      "for (n in 1..100) n.abs",
      "(1..100).each {|n| n.abs }",
      "class A { static f() { (1..100).each {|n| n.abs } } }\nA.f()",
    ];
    for (const source of sources) {
      const seen = [];
      const { vm, debug } = debugged(({ frames, error }) => void seen.push(error?.value ?? frames[0].eval("n")));
      debug.setBreakpoint("main", 1, { condition: "n == 70" });
      vm.run(source);
      assert.deepEqual(seen, [70], source);
    }
  });

  test("one on a line with no code moves, and says so", () => {
    const source = lines("// note", "", "class A {", "  f() {", "", "    return 1", "  }", "}", "A.name", "");
    const told = [];
    const { vm, debug } = debugged(
      () => {},
      {},
      { onBreakpoint: (each) => told.push([each.requestedLine, each.line]) },
    );
    const early = [1, 4, 7, 10].map((line) => debug.setBreakpoint("main", line));
    assert.ok(early.every(({ isVerified }) => !isVerified));
    vm.run(source);
    assert.deepEqual(told, [
      [1, 3],
      [4, 6],
      [7, 9],
    ]);
    assert.equal(early[3].isVerified, false);

    // The top level's lines still count once it has been collected.
    vm.collectGarbage();
    const late = [2, 5].map((line) => debug.setBreakpoint("main", line));
    assert.deepEqual(
      late.map(({ line, isVerified }) => [line, isVerified]),
      [
        [3, true],
        [6, true],
      ],
    );
  });

  test("each kind of statement can have one, and is hit as often as it runs", () => {
    const source = lines(
      "var f = Fn.new {|list, i|",
      "  var b = i < 1",
      "  if (b) {",
      "    list[i] = i",
      "  } else if (i < 2) {",
      "    return i",
      "  }",
      "  while (i < 3) i = i + 1",
      "  for (j in 1..2) list.add(j)",
      "  var long = [",
      "    1,",
      "  ]",
      "}",
      "for (i in 0..2) {",
      "  f.call([0], i)",
      "}",
    );
    const counts = [2, 3, 4, 5, 6, 8, 9, 10, 14].map(
      (line) => atLine(source, line, () => {}, COLLECTING).results.length,
    );
    assert.deepEqual(counts, [3, 3, 1, 2, 1, 6, 6, 2, 4]);
    assert.equal(
      atLine("var F\nF = Fn.new {|n|\n  return n < 1 ? 0 : F.call(n - 1)\n}\nF.call(4)", 3, () => {}).results.length,
      5,
    );
  });

  test("one on a loop's line is hit at every turn, however the last one ended", () => {
    for (const head of ["for (i in 1..4) {", "for (i in [1, 2, 3, 4].skip(0)) {", "while ((i = i + 1) < 5) {"]) {
      for (const body of ["i.abs", "continue", "if (i % 2 == 0) continue\ni.abs", "for (j in 1..2) continue\ncontinue"])
        assert.equal(atLine(`var i = 0\n${head}\n${body}\n}`, 2, () => {}).results.length, 5, body);
    }
  });

  test("one that is set during a pause holds in code that has run, also for an expression of that pause", () => {
    const seen = [];
    const { vm, debug } = debugged(({ frames }) => {
      if (seen.push(frames[0].line) > 1) return "continue";
      debug.setBreakpoint("main", 2);
      return frames[0].eval("F.call()") && "stepIn";
    });
    debug.setBreakpoint("main", 6);
    vm.run(lines("var F = Fn.new {", "  1.abs", "  return 2", "}", "F.call()", "F.call()", "F.call()"));
    assert.deepEqual(seen, [6, 2, 2]);
    assert.deepEqual(
      walk("var F = Fn.new {\n  1.abs\n}\nF.call()\nF.call()\nF.call()", 5, "stepOver", "stepIn"),
      [5, 6, 2],
    );
  });

  test("they apply to imports, to reloaded code, and not to a clone", () => {
    const seen = [];
    const library = (n) => `class L {\n  static f() {\n    return ${n}\n  }\n}`;
    const { vm, debug } = debugged(({ frames }) => void seen.push(frames[0].module), {
      loadModuleFn: () => library(1),
    });
    debug.setBreakpoint("lib", 3);
    vm.run('import "lib" for L\nL.f()');
    vm.reload(library(2), "lib");
    assert.equal(vm.eval("L.f()"), 2);
    assert.equal(vm.clone().eval("L.f()"), 2);
    assert.deepEqual(seen, ["lib", "lib"]);
    vm.reload(`\n\n\n\n${library(3)}`, "lib");
    assert.equal(debug.setBreakpoint("lib", 2).line, 5);
  });

  test("a reload that fails, or that leaves a function as it is, does not move them", () => {
    const seen = [];
    const { vm, debug } = debugged(({ frames }) => void seen.push(frames[0].line));
    const source = "var callbacks = [Fn.new {\n\n  return 1\n}]";
    vm.run(source);
    vm.reload(source);
    const breakpoint = debug.setBreakpoint("main", 2);
    assert.equal(breakpoint.line, 3);
    assert.throws(() => vm.reload(`\nvar f = Fn.new { 1 }\nvar g = f.oops\n${source}`), /oops/);
    vm.run("callbacks[0].call()");
    assert.deepEqual([breakpoint.line, seen], [3, [3]]);
  });

  test("removing and detaching end the pauses", () => {
    let count = 0;
    const { vm, debug } = debugged(() => void count++);
    const breakpoint = debug.setBreakpoint("main", 1);
    vm.run("1.abs");
    assert.deepEqual([debug.removeBreakpoint(breakpoint), debug.removeBreakpoint(breakpoint)], [true, false]);
    vm.run("1.abs");
    debug.setBreakpoint("main", 1);
    debug.detach();
    vm.run("1.abs");
    assert.equal(count, 1);
    assert.throws(() => debug.setBreakpoint("main", 1), /has been detached/);
    vm.attachDebugger({ onPause() {} });
  });

  test("the code that the package writes, Meta's and marked source are skipped", () => {
    const seen = [];
    const loadModuleFn = (name) => (name === "quiet" ? "/* debugger: skip */ var F = Fn.new {|f| f.call() }" : null);
    const { vm, debug } = debugged(({ frames }) => seen.push(frames.map(({ line }) => line)) && "stepIn", {
      loadModuleFn,
    });
    debug.pause();
    vm.set("given", (f) => f());
    vm.defineModule("host", { Thing: class {} });
    vm.run('import "quiet" for F\nimport "meta" for Meta\nMeta.eval("\n\n\n\n1.abs")\nF.call {\n  given.call { 1 }\n}');
    assert.deepEqual(seen, [[1], [2], [3], [8], [9, 10], [9, 9, 10]]);
  });
});

for (const jit of JIT_MODES) {
  test(`a debugger attaches to hot, inlined code in the middle of a run (jit: ${jit})`, () => {
    const vm = newVM({ jit }, VM);
    const seen = [];
    let debug;
    vm.set("tick", (i) => {
      if (i !== 300_000) return;
      debug = vm.attachDebugger({
        onPause({ frames }) {
          seen.push([frames[0].variables.get("n"), frames[1].variables.get("total")]);
          frames[1].eval("total = 0");
          debug.detach();
        },
      });
      debug.setBreakpoint("main", 3, { condition: "n == 300070" });
    });
    const source = lines(
      "class M {",
      "  static one(n) {",
      "    return n / n",
      "  }",
      "  static sum(tick) {",
      "    var total = 0",
      "    for (i in 1..900000) {",
      "      if (i % 1000 == 0) tick.call(i)",
      "      var one = one(i)",
      "      total = total + one",
      "    }",
      "    return total",
      "  }",
      "}",
      "return M.sum(tick)",
    );
    assert.equal(vm.run(source), 900_000 - 300_069);
    assert.deepEqual(seen, [[300_070, 300_069]]);
    if (jit) assert.ok(rawOf(vm).codeCounters().loads >= 4, "code is generated before, and again after");
  });
}

describe("steps", () => {
  const CALLS = lines(
    "var F = Fn.new {|n|",
    "  var m = n + 1",
    "  return m",
    "}",
    "var a = F.call(1)",
    "var b = [1, 2].map {|x|",
    "  return F.call(x)",
    "}.toList",
    "System.print(b)",
  );

  test("in, over and out, past the core library", () => {
    assert.deepEqual(walk(CALLS, 5, "stepIn"), [5, 2, 3, 6, 7, 2, 3, 7, 2, 3, 9]);
    assert.deepEqual(walk(CALLS, 5, "stepOver"), [5, 6, 9]);
    assert.deepEqual(walk(CALLS, 2, "stepOver"), [2, 3, 6, 9]);
    assert.deepEqual(walk(CALLS, 2, "stepOut"), [2, 6]);
    assert.deepEqual(walk(CALLS, 7, "stepOver", "stepOut"), [7, 7, 9]);
  });

  test("over a recursive call", () => {
    const source = "var F\nF = Fn.new {|n|\n  if (n > 0) F.call(n - 1)\n  n.abs\n}\nF.call(3)\n1.abs";
    assert.deepEqual(walk(source, 3, "stepOver"), [3, 4, 7]);
  });

  test("they follow fibers", () => {
    const source = lines("var f = Fiber.new {", "  Fiber.yield()", "  1.abs", "}", "f.call()", "f.call()", "2.abs");
    assert.deepEqual(walk(source, 5, "stepIn"), [5, 2, 6, 3, 7]);
    assert.deepEqual(walk(source, 5, "stepOver"), [5, 6, 7]);
    assert.deepEqual(walk(source, 2, "stepOver"), [2, 6, 7]);

    const transfers = lines(
      "var main = Fiber.current",
      "var inner = Fn.new {",
      "  main.transfer()",
      "}",
      "Fiber.new { inner.call() }.transfer()",
      "1.abs",
    );
    assert.deepEqual(walk(transfers, 1, "stepOver", "stepOver", "stepOver", "stepIn", "stepOver"), [1, 2, 5, 5, 3, 6]);
    assert.deepEqual(walk('Fiber.new {\n  Fiber.abort("x")\n  1.abs\n}.try()\n2.abs', 2, "stepOver"), [2, 5]);
  });

  test("a breakpoint ends a step, a false condition does not, and nor does a step outlive its run", () => {
    const seen = [];
    const { vm, debug } = debugged(({ reason, frames }) => seen.push(`${reason} ${frames[0].line}`) && "stepOver");
    debug.setBreakpoint("main", 2, { condition: "n == 2" });
    debug.setBreakpoint("main", 5);
    vm.set("never", () => new Promise(() => {}), "background");
    vm.runAsync("never.call()", { module: "background" });
    vm.run(CALLS.replace("System.print(b)", "b.count"));
    vm.run("1.abs");
    assert.deepEqual(seen, ["breakpoint 5", "step 6", "breakpoint 2", "step 3", "step 9"]);
  });
});

describe("variables", () => {
  test("only those in scope are shown, the innermost of each name", () => {
    const source = lines(
      "{",
      "  var a = 1",
      "  {",
      "    var gone = 0",
      "  }",
      "  for (a in 5..5) {",
      "    var b = a",
      "    b.abs",
      "  }",
      "  var later = 2",
      "}",
    );
    const at = (line) => atLine(source, line, ({ variables }) => Object.fromEntries(variables)).results[0];
    assert.deepEqual([2, 7, 8, 10].map(at), [{}, { a: 5 }, { a: 5, b: 5 }, { a: 1 }]);
  });

  test("eval sees what the line sees, and can assign", () => {
    const expressions = [
      "total + 1",
      "twice(_step)",
      "this.type.made",
      "list.map {|x| x + total }.toList",
      "super.toString",
      "__made",
    ];
    const { results, vm } = atLine(
      COUNTER,
      10,
      (frame, { frames }) => {
        const values = expressions.map(frame.eval);
        assert.equal(frames[1].moduleVariables.get("counter").className, "Counter");
        assert.throws(() => frame.eval("_nope"), { name: "WrenError", kind: "compile", message: /no such field/ });
        assert.throws(() => frame.eval("total.nope"), { name: "WrenError", kind: "runtime" });
        frame.eval("total = (_step = 4) + (list = 1)");
        return [...values, frame.variables.get("_step"), frame.variables.get("list")];
      },
      COLLECTING,
    );
    assert.deepEqual(results, [[31, 20, 7, [31, 32], "instance of Counter", 7, 4, 1]]);
    assert.equal(vm.output, "5\n");
  });

  test("a field of a superclass and one of a subclass are told apart", () => {
    const source = lines(
      "class A {",
      "  construct new() { _x = 1 }",
      "  f() {",
      "    return Fn.new {",
      "      return 0",
      "    }.call()",
      "  }",
      "}",
      "class B is A {",
      "  construct new() {",
      "    super()",
      "    _x = 2",
      "  }",
      "}",
      "B.new().f()",
    );
    const read = (frame, { frames }) => {
      assert.throws(() => frame.eval("_x"), /does not use 'this'/);
      return [frames[1].variables.get("_x"), frames[1].eval("_x"), frames[1].inspect("this").text];
    };
    assert.deepEqual(atLine(source, 5, read).results, [[1, 1, "B {_x: 1, _x': 2}"]]);
  });

  test("views run no script code", () => {
    const source = lines(
      "class Loud {",
      "  construct new(x) {",
      "    __count = 1",
      "    _x = x",
      "  }",
      '  toString { System.print("ran") }',
      '  x { System.print("ran") }',
      "}",
      "{",
      '  var list = [Loud.new({"k": [1.5, null]}), "a\\n", 1...3, Loud, 0 / 0]',
      "  var f = Fn.new { list }",
      "  list.add(list)",
      "  var many = (0...1000).toList",
      "  f.call()",
      "}",
    );
    const read = (frame, _pause, debug) => {
      const [list, f, many] = frame.scopes().locals;
      const [loud, , , type] = list.children();
      const [map] = loud.children();
      const views = [
        list,
        f,
        many,
        loud,
        map,
        ...map.children(),
        ...type.children(),
        ...f.children(),
        ...many.children(998, 5),
      ];
      assert.equal(debug.inspect(frame.variables.get("list")[0]).text, loud.text);
      assert.deepEqual(map.value, new Map([["k", [1.5, null]]]));
      return views.map(({ name, type, text, count }) => `${name} ${type} ${count} ${text}`);
    };
    const { results, vm } = atLine(source, 14, read, COLLECTING);
    assert.deepEqual(results[0], [
      'list List 6 [Loud, "a\\n", 1...3, Loud, nan, List(6)]',
      "f Fn 1 <fn>",
      "many List 1000 [0, 1, 2, 3, 4, 5, 6, 7, …]",
      "0 Loud 1 Loud {_x: Map(1)}",
      '_x Map 1 {"k": List(2)}',
      '"k" List 2 [1.5, null]',
      "__count Num 0 1",
      'list List 6 [Loud, "a\\n", 1...3, Loud, nan, List(6)]',
      "998 Num 0 998",
      "999 Num 0 999",
    ]);
    assert.equal(vm.output, "");
  });

  test("views of buffers, of bytes that are not text, and of a class that shares a core class's name", () => {
    const { vm, debug } = debugged(({ frames }) => {
      texts = frames[0].scopes().locals.map((view) => [view.text, view.children(1, 1)[0]?.text]);
    });
    let texts;
    const buffer = vm.newBuffer(Float32Array, 2);
    buffer.view.set([1, 2.5]);
    vm.set("given", buffer);
    debug.setBreakpoint("main", 8);
    vm.run(
      '{\nvar a = given\nvar b = "a\\xff"\nclass Range {\nconstruct new() { _lo = 1 }\n}\nvar c = Range.new()\nc.type\n}',
    );
    assert.deepEqual(texts, [
      ["[1, 2.5]", "2.5"],
      ['"a\\xff"', undefined],
      ["Range", undefined],
      ["Range {_lo: 1}", undefined],
    ]);
  });

  test("a frame is of no use once the run has gone on", () => {
    const [frame] = atLine(COUNTER, 10, (each) => each).results;
    for (const use of [() => frame.variables, () => frame.eval("1"), () => frame.scopes()]) {
      assert.throws(use, /only until the run goes on/);
    }
  });

  test("a deep stack is cut short", () => {
    const source = "var F\nF = Fn.new {|n|\n  if (n > 0) return F.call(n - 1)\n  return 0\n}\nF.call(1500)";
    const read = (_frame, { frames }) => [frames.length, frames.at(-1).eval("n")];
    assert.deepEqual(atLine(source, 4, read).results, [[1000, 999]]);
  });
});

describe("errors", () => {
  const source = "var f = Fn.new {|n|\n  n.first\n}\nSystem.print(Fiber.new { f.call(1) }.try())\nf.call(true)";
  const MESSAGES = ["Num does not implement 'first'.", "Bool does not implement 'first'."];

  for (const [pauseOnErrors, expected] of [
    ["none", []],
    ["uncaught", [1]],
    ["all", [0, 1]],
  ]) {
    for (const method of ["run", "runAsync"]) {
      test(`pauseOnErrors: "${pauseOnErrors}", under ${method}`, async () => {
        const seen = [];
        const onPause = ({ reason, error, frames, canWait }) => {
          const note = () => void seen.push([reason, error.value, frames[0].line, frames[0].eval("n")]);
          return canWait ? sleep(1).then(note) : note();
        };
        const { vm } = debugged(onPause, { jit: "eager", ...COLLECTING }, { pauseOnErrors });
        await assert.rejects(async () => vm[method](source), { message: MESSAGES[1], line: 2 });
        assert.deepEqual(
          seen,
          expected.map((i) => ["error", MESSAGES[i], 2, [1, true][i]]),
        );
        assert.equal(vm.output, `${MESSAGES[0]}\n`);
      });
    }
  }

  test("an error that passes through a host's method pauses once, and is caught by a try beyond it", () => {
    let count = 0;
    const { vm, debug } = debugged(() => void count++, {}, { pauseOnErrors: "uncaught" });
    vm.set("through", (f) => f());
    vm.run("Fiber.new { through.call { 1.nope } }.try()");
    assert.equal(count, 0);
    debug.pauseOnErrors = "all";
    assert.throws(() => vm.run("through.call { 1.nope }"), WrenError);
    assert.equal(count, 1);
  });

  test("an error keeps its kind and its cause", async () => {
    const onPause = async ({ frames }) => {
      await sleep(1);
      vm.eval("1");
      assert.throws(() => frames[0].eval("other.call()"), WrenError);
    };
    const { vm } = debugged(onPause, { maxCallDepth: 50 }, { pauseOnErrors: "all" });
    const cause = new Error("from the host");
    vm.set("other", () => assert.fail("from an expression"));
    vm.set("fail", () => {
      throw cause;
    });
    await assert.rejects(vm.runAsync("fail.call()"), (error) => error.cause === cause);
    await assert.rejects(vm.runAsync("var F\nF = Fn.new { F.call() }\nF.call()"), {
      kind: "limit",
      message: "Stack overflow.",
    });
  });

  test("an exception or a wrong answer from onPause ends the run, and the VM goes on working", async () => {
    const failure = new Error("in onPause");
    const answers = [
      [() => Promise.reject(failure), "runAsync", failure],
      [() => assert.fail(failure), "run", failure],
      [() => "step", "run", /onPause: the result must be one of/],
      [async () => "step", "runAsync", /onPause: the result must be one of/],
      [async () => "continue", "run", /synchronous run cannot wait/],
    ];
    for (const [onPause, method, expected] of answers) {
      const { vm, debug } = debugged(onPause);
      debug.setBreakpoint("main", 2);
      await assert.rejects(
        async () => vm[method]("Fiber.new {\n  System.print(1)\n}.try()\nSystem.print(2)"),
        expected,
      );
      assert.deepEqual([vm.output, debug.isPaused, vm.eval("1 + 1")], ["", false, 2]);
    }
  });

  test("wrong arguments are refused", () => {
    const { vm, debug } = debugged(() => {});
    assert.throws(() => vm.attachDebugger({ onPause() {} }), /already has a debugger/);
    assert.throws(() => new VM().attachDebugger(), /onPause must be a function/);
    assert.throws(() => new VM().attachDebugger({ onPause() {}, pauseOnErrors: true }), /must be one of "none"/);
    assert.throws(() => debug.setBreakpoint("main", 0), /lines count from 1/);
    assert.throws(() => debug.setBreakpoint(3, 1), /module name must be a string/);
    assert.throws(() => debug.setBreakpoint("main", 1, { when: "x" }), /no option when/);
    assert.throws(() => debug.removeBreakpoint(3), /a breakpoint or a module name/);
    assert.throws(() => debug.inspect(1), /not paused/);
    assert.deepEqual(debug.breakpoints, []);
  });
});

describe("asynchronous runs", () => {
  for (const loop of ["while (true) {}", "for (i in 1..1e15) {}", "while (true) [1].each {|x| x }"]) {
    test(`pause() stops ${loop}, and a signal cancels the paused run`, async () => {
      const controller = new AbortController();
      const { vm, debug } = debugged(({ reason, frames }) => {
        setTimeout(() => controller.abort([reason, frames[0].line, debug.isPaused]));
        return new Promise(() => {});
      });
      const running = vm.runAsync(`var a\n${loop}`, { signal: controller.signal });
      await sleep(30);
      debug.pause();
      assert.deepEqual(await running.catch((reason) => reason), ["pause", 2, true]);
      assert.deepEqual([debug.isPaused, vm.run("return 1")], [false, 1]);
    });
  }

  test("the other runs wait, and a step stays with a fiber that waits for a promise", async () => {
    const log = [];
    const { vm, debug } = debugged(async ({ frames }) => {
      const before = vm.output;
      await sleep(20);
      assert.equal(await vm.evalAsync("1 + 1"), 2);
      log.push([frames[0].line, vm.output === before]);
      return "stepOver";
    });
    vm.set("nap", () => sleep(1));
    const ticker = 'import "main" for nap\nwhile (!done.call()) System.write(nap.call())';
    vm.set("done", () => log.length >= 3, "other");
    const other = vm.runAsync(ticker, { module: "other" });
    debug.setBreakpoint("main", 1);
    await vm.runAsync("nap.call()\nnap.call()\nreturn 1").finally(() => debug.detach());
    await other;
    assert.deepEqual(log.slice(0, 3), [
      [1, true],
      [2, true],
      [3, true],
    ]);
    assert.notEqual(vm.output, "");
  });

  test("onPause can wait for a run that it starts, and can ask for the next pause", async () => {
    const results = [];
    const { vm, debug } = debugged(async ({ frames }) => {
      if (frames[0].line === 1) debug.pause();
      results.push(await vm.evalAsync("later.call()"));
    });
    vm.set("later", () => sleep(1, "done"));
    debug.pause();
    await vm.runAsync("1.abs\n2.abs\n3.abs");
    assert.deepEqual(results, ["done", "done"]);
  });

  test("detaching lets a paused run go on, and freeing the VM ends it", async () => {
    const first = debugged(() => new Promise(() => {}));
    first.debug.pause();
    const running = first.vm.runAsync("return 5");
    first.debug.detach();
    assert.equal(await running, 5);

    const second = debugged(() => new Promise(() => {}));
    second.debug.pause();
    const doomed = second.vm.runAsync("return 5");
    second.vm.free();
    await assert.rejects(doomed, /has been freed/);
  });
});

describe("limits", () => {
  /** Runs work with a clock that moves only when told to, or by a little at each reading. */
  async function withClock(t, work, tick = 0.01) {
    let time = performance.now();
    t.mock.method(performance, "now", () => (time += tick));
    await work((milliseconds) => (time += milliseconds));
  }

  test("time spent paused does not count", (t) =>
    withClock(t, async (pass) => {
      for (const [method, answer] of [
        ["run", undefined],
        ["runAsync", undefined],
        ["runAsync", sleep(1)],
      ]) {
        const onPause = ({ frames }) => {
          pass(5000);
          assert.equal(frames[0].eval("(1..100000).count"), 100_000);
          return answer;
        };
        const { vm, debug } = debugged(onPause, { timeLimit: 1000 });
        vm.set("through", (f) => f());
        debug.setBreakpoint("main", 2);
        const call = answer ? "Fn.new {\n  1.abs\n}.call()" : "through.call {\n  1.abs\n}";
        assert.equal(await vm[method](`${call}\nreturn (1..100000).count`), 100_000);
      }
    }));

  test("an expression that never ends is stopped, and the paused run is not", (t) =>
    withClock(
      t,
      () => {
        const endless = "Fn.new {\nwhile (true) {}\n}.call()";
        const read = (frame) => assert.throws(() => frame.eval(endless), { kind: "limit" }) ?? frame.eval("total");
        for (const timeLimit of [500, undefined]) {
          const { results, vm } = atLine(COUNTER, 10, read, { timeLimit });
          assert.deepEqual([results, vm.output], [[30], "30\n"]);
        }
      },
      5,
    ));

  test("a run still meets its time limit among breakpoints", () => {
    const { vm, debug } = debugged(() => {}, { timeLimit: 5 });
    debug.setBreakpoint("main", 1);
    assert.throws(() => vm.run("while (true) {}"), { message: "Time limit exceeded." });
  });
});

for (const jit of JIT_MODES) {
  test(`an error that hot code raises and catches pauses, until the debugger goes (jit: ${jit})`, () => {
    const vm = newVM({ jit }, VM);
    vm.run(`var check = Fn.new {|i| i % 10 == 0 ? Fiber.abort("bad") : i }
      var go = Fn.new {|n| (0...n).each {|i| Fiber.new(check).try(i) } }
      go.call(300000)`);
    let pauses = 0;
    const debug = vm.attachDebugger({ pauseOnErrors: "all", onPause: () => ++pauses && "continue" });
    vm.run("go.call(500)");
    debug.detach();
    const { entries } = rawOf(vm).codeCounters();
    vm.run("go.call(300000)");
    assert.deepEqual([pauses, rawOf(vm).codeCounters().entries > entries], [50, jit !== false]);
  });
}

test("a pause shows no more of a host's object than a script can reach", () => {
  const secret = { key: "SECRET" };
  class Door {
    code = "SECRET";
    static master = "SECRET";
    token() {
      return byReference(secret);
    }
    list() {
      return byReference(["SECRET"]);
    }
    fail() {
      throw Object.assign(new Error("locked"), secret);
    }
    toString() {
      return "SECRET";
    }
  }
  const seen = [];
  const show = (view) => seen.push(view.text) && view.children().forEach(show);
  const { vm, debug } = debugged(
    ({ frames: [frame], error }) => {
      if (error) return void show(error);
      const { locals, module } = frame.scopes();
      for (const view of [...locals, ...module]) [view, debug.inspect(view.value)].forEach(show);
      for (const expression of [
        "door.code",
        "Door.master",
        "held[0].key",
        'held[0]["key"]',
        "held[1][0]",
        "door.fail()",
      ])
        assert.throws(() => frame.eval(expression), /does not implement|locked/);
      seen.push(frame.eval('"%(door) %(held)"'));
      frame.eval("held.clear()");
      const token = frame.eval("[door.token()]");
      vm.collectGarbage();
      vm.collectGarbage();
      show(debug.inspect(token));
    },
    COLLECTING,
    { pauseOnErrors: "all" },
  );
  vm.defineModule(
    "main",
    { Door, door: new Door() },
    { access: "listed", members: { Door: ["token()", "list()", "fail()"] } },
  );
  debug.setBreakpoint("main", 4);
  vm.run("{\nvar held = [door.token(), door.list()]\nFiber.new { door.fail() }.try()\nheld.count\n}");
  assert.deepEqual([seen.at(0), seen.at(-1)], ['"locked"', "JSObject"]);
  assert.doesNotMatch(seen.join(), /SECRET/);
});

test("a statement that a reload has removed does not answer for a breakpoint that has moved past its line", () => {
  const seen = [];
  const { vm, debug } = debugged(({ frames }) => void seen.push(frames[0].line));
  vm.run(lines("var top = Fiber.current", "Fiber.suspend()", "1.abs", "2.abs"));
  vm.reload(lines("var top = Fiber.current", "Fiber.suspend()", "", "2.abs"));
  assert.equal(debug.setBreakpoint("main", 3).line, 4);
  vm.run("top.transfer()");
  assert.deepEqual(seen, [4]);
});
