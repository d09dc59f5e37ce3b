import assert from "node:assert/strict";
import { test } from "node:test";
import { ErrorType, Result, VM } from "../../../js/wren.js";
import { JIT_MODES, methods, newVM, runtimeErrors } from "../support.js";

const calls = (mock) => mock.mock.calls.map((call) => call.arguments);

test("writeFn gets every piece of output", () => {
  const pieces = [];
  new VM({ writeFn: (text) => pieces.push(text) }).interpret("main", 'System.print("a")\nSystem.write("é")');
  assert.deepEqual(pieces, ["a", "\n", "é"]);
});

test("a character written byte by byte arrives whole", () => {
  const vm = newVM();
  vm.interpret("main", 'for (byte in "€!".bytes) System.write(String.fromByte(byte))\nSystem.write("\\xe2")');
  assert.equal(vm.output, "€!\ufffd");
});

test("by default, lines go to console.log and errors to console.error", (t) => {
  const log = t.mock.method(console, "log", () => {});
  const error = t.mock.method(console, "error", () => {});
  const vm = new VM();
  vm.interpret("main", 'System.write("a")\nSystem.print("b\\n")\nSystem.write("unfinished")');
  assert.deepEqual(calls(log), [["ab"], [""], ["unfinished"]]);
  vm.interpret("main", "null.fly");
  vm.interpret("main", "var");
  assert.deepEqual(calls(error).slice(0, 3), [
    ["Null does not implement 'fly'."],
    ["[main line 1] in (script)"],
    ["[main line 1] Error at end of file: Expect variable name."],
  ]);
});

test("an unfinished line is not lost when a callback throws", (t) => {
  const log = t.mock.method(console, "log", () => {});
  const vm = new VM({ loadModuleFn: () => assert.fail("no modules") });
  assert.throws(() => vm.interpret("main", 'System.write("unfinished")\nimport "lib"'), /no modules/);
  assert.deepEqual(calls(log), [["unfinished"]]);
});

test("errorFn gets a runtime error, then its frames from the innermost", () => {
  const vm = newVM();
  assert.equal(vm.interpret("m", 'class A {\n static f() { Fiber.abort("no") }\n}\nA.f()'), Result.RUNTIME_ERROR);
  assert.deepEqual(vm.reports, [
    { type: ErrorType.RUNTIME, module: "", line: -1, message: "no" },
    { type: ErrorType.STACK_TRACE, module: "m", line: 2, message: "f()" },
    { type: ErrorType.STACK_TRACE, module: "m", line: 4, message: "(script)" },
  ]);
});

test("check lists compile errors and leaves no trace", () => {
  const vm = newVM();
  assert.deepEqual(vm.check("var x = System.print(1)"), []);
  assert.deepEqual(vm.check('"😀" + class', "draft")[0], {
    message: "Error at 'class': Expected expression.",
    module: "draft",
    line: 1,
    column: 8,
    length: 5,
  });
  assert.deepEqual([vm.output, vm.reports, vm.hasModule("main")], ["", [], false]);
});

test("source may be text or the bytes of a file", () => {
  const text = '\ufeffSystem.write("é")\r\n';
  for (const source of [text, Buffer.from(text), Buffer.from(text, "utf16le"), new TextEncoder().encode(text).buffer]) {
    const vm = newVM({ loadModuleFn: (name) => (name === "módulo" ? source : null) });
    assert.equal(vm.interpret("main", source), Result.SUCCESS);
    assert.equal(vm.interpret("main", 'import "módulo"'), Result.SUCCESS);
    assert.equal(vm.output, "éé");
  }
});

test("a source of many megabytes runs", () => {
  const vm = newVM();
  assert.equal(vm.interpret("main", `${"// filler\n".repeat(700_000)}System.write("end")`), Result.SUCCESS);
  assert.equal(vm.output, "end");
});

test("callbacks may decline with null or undefined", () => {
  for (const nothing of [null, undefined]) {
    const decline = () => nothing;
    const vm = newVM({ loadModuleFn: decline, bindForeignMethodFn: decline, bindForeignClassFn: decline });
    vm.interpret("main", 'import "lib"');
    vm.interpret("main", "class A {\n foreign f\n}");
    vm.interpret("main", "foreign class B {\n construct new() {}\n}\nB.new()");
    assert.match(runtimeErrors(vm).join("\n"), /load module 'lib'.*\n.*foreign method 'f'.*\n.*allocator/);

    const lost = newVM({ resolveModuleFn: decline });
    lost.interpret("main", 'import "lib"');
    assert.match(runtimeErrors(lost)[0], /Could not resolve module 'lib'/);
  }
});

test("a promise from loadModuleFn is an error that names runAsync", () => {
  const vm = newVM({ loadModuleFn: () => Promise.reject(new Error("never seen")) });
  assert.equal(vm.interpret("main", 'import "lib"'), Result.RUNTIME_ERROR);
  assert.match(runtimeErrors(vm)[0], /'lib'.*runAsync/);
});

test("whatever a foreign method throws becomes an error that Wren can catch", () => {
  const hostile = {
    get message() {
      throw new Error("again");
    },
  };
  for (const [thrown, message] of [
    [new Error("boom"), "boom"],
    ["text", "text"],
    [undefined, "undefined"],
    [hostile, "A foreign method threw an exception."],
  ]) {
    const fail = () => {
      throw thrown;
    };
    const vm = newVM({ bindForeignMethodFn: () => fail, bindForeignClassFn: () => ({ allocate: fail }) });
    const source = `foreign class A {
      construct new() {}
      foreign static fail()
    }
    System.print(Fiber.new { A.fail() }.try())
    System.print(Fiber.new { A.new() }.try())
    A.fail()`;
    assert.equal(vm.interpret("main", source), Result.RUNTIME_ERROR);
    assert.equal(vm.output, `${message}\n${message}\n`);
    assert.deepEqual(runtimeErrors(vm), [message]);
  }
});

const TRIGGERS = {
  writeFn: "System.print(1)",
  resolveModuleFn: 'import "lib"',
  loadModuleFn: 'import "lib"',
  bindForeignMethodFn: "class A {\n foreign f\n}",
  bindForeignClassFn: "foreign class A {}",
  interruptFn: "while (true) {}",
};

for (const [callback, trigger] of Object.entries(TRIGGERS)) {
  test(`an exception from ${callback} stops the script and reaches the host`, () => {
    for (const jit of JIT_MODES) {
      const exception = new Error(callback);
      let isArmed = true;
      const vm = newVM({
        jit,
        [callback]() {
          if (isArmed) throw exception;
        },
      });
      const source = `var escaped = false\nFiber.new {\n${trigger}\n}.try()\nescaped = true`;
      assert.throws(() => vm.interpret("main", source), exception);
      isArmed = false;
      assert.equal(vm.interpret("main", 'if (escaped) Fiber.abort("escaped")'), Result.SUCCESS);
      assert.deepEqual(vm.reports, []);
    }
  });
}

test("an exception from errorFn reaches the caller of that run alone", () => {
  const exception = new Error("errorFn");
  const vm = newVM({
    errorFn() {
      throw exception;
    },
    bindForeignMethodFn: () => (vm) => vm.interpret("inner", "null.fly"),
  });
  assert.throws(() => vm.interpret("main", "var"), exception);
  assert.throws(() => vm.interpret("main", "null.fly"), exception);
  vm.interpret("main", "class A {\n foreign static f()\n}\nSystem.write(Fiber.new { A.f() }.try())");
  assert.equal(vm.output, "errorFn");
});

test("a callback's result of the wrong type is a TypeError that names the callback", () => {
  for (const callback of ["resolveModuleFn", "loadModuleFn", "bindForeignMethodFn", "bindForeignClassFn"]) {
    const vm = newVM({ [callback]: () => 42 });
    assert.throws(() => vm.interpret("main", TRIGGERS[callback]), {
      name: "TypeError",
      message: new RegExp(`^${callback}: .* not 42`),
    });
  }
});

test("every callback but interruptFn may run Wren", () => {
  for (const [callback, trigger] of Object.entries({ ...TRIGGERS, errorFn: "null.fly" })) {
    let outcome;
    const vm = newVM({
      [callback]() {
        try {
          vm.collectGarbage();
          outcome = vm.interpret("side", "[1, 2].toString");
        } catch (error) {
          outcome = error.message;
        }
        return callback === "interruptFn" || undefined;
      },
    });
    vm.interpret("main", trigger);
    assert.match(outcome, callback === "interruptFn" ? /cannot use its VM/ : /SUCCESS/);
  }
});

test("a foreign method may run its own VM and another, and finds its slots intact", () => {
  const other = newVM();
  const vm = newVM({
    bindForeignMethodFn: methods({
      "visit(_)"(vm) {
        vm.interpret("side", 'System.write("own ")');
        other.interpret("main", 'System.write("other")');
        vm.copySlot(0, 1);
        vm.call(vm.makeCallHandle("count"));
        vm.setSlotString(0, `${vm.getSlotString(1)} ${vm.getSlotDouble(0)}`);
      },
    }),
  });
  vm.interpret("main", 'class A {\n foreign static visit(text)\n}\nSystem.write(A.visit("abc"))');
  assert.deepEqual([vm.output, other.output], ["own abc 3", "other"]);
});

test("the configuration is checked", () => {
  for (const [config, name, message] of [
    ["fast", "TypeError", /configuration must be an object/],
    [{ writeFn: "log" }, "TypeError", /writeFn must be a function/],
    [{ timeLimit: "100" }, "TypeError", /timeLimit must be a number/],
    [{ timeLimit: 0 }, "RangeError", /timeLimit must be above 0/],
    [{ maxCallDepth: Number.NaN }, "RangeError", /maxCallDepth/],
    [{ memoryLimit: 100 }, "RangeError", /at least \d+ bytes/],
    [{ jit: "on" }, "TypeError", /jit must be/],
    [{ timelimit: 100 }, "TypeError", /Did you mean timeLimit/],
  ]) {
    assert.throws(() => new VM(config), { name, message });
  }
  const unlimited = Number.POSITIVE_INFINITY;
  const vm = newVM({ timeLimit: unlimited, memoryLimit: unlimited, maxCallDepth: unlimited, hostData: 1 });
  assert.equal(vm.interpret("main", "Fn.new {}.call()"), Result.SUCCESS);
});

test("callbacks may be methods of the configuration", () => {
  class Host {
    output = "";
    writeFn(text) {
      this.output += text;
    }
  }
  const host = new Host();
  new VM(host).interpret("main", "System.write(1)");
  assert.equal(host.output, "1");
});

test("a slot call from a foreign method returns when its fiber yields, and that fiber can be resumed", () => {
  const start = (vm) => {
    vm.copySlot(0, 1);
    const call = vm.makeCallHandle("call()");
    vm.setSlotString(0, vm.call(call));
    vm.releaseHandle(call);
  };
  const vm = newVM({ bindForeignMethodFn: methods({ "start(_)": start }) });
  vm.interpret(
    "main",
    `class Host {\n foreign static start(job)\n}
    var parked
    System.print(Host.start {
      parked = Fiber.current
      System.print(Fiber.yield())
    })
    parked.call("resumed")`,
  );
  assert.deepEqual([vm.output, vm.reports], ["WREN_RESULT_SUCCESS\nresumed\n", []]);
});
