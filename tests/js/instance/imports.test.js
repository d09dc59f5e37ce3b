// No exception leaves an import through Go, whatever goes wrong in it.

import assert from "node:assert/strict";
import { totalmem } from "node:os";
import { test } from "node:test";
import { VM, WrenError } from "../../../js/index.js";
import { Memory } from "../../../js/instance/memory.js";
import { Callbacks } from "../../../js/slots/callbacks.js";
import { CodeHost } from "../../../js/slots/code-host.js";
import { Result } from "../../../js/wren.js";
import { isolated, newVM, runtimeErrors } from "../support.js";

const FAULT = new Error("injected");

/** Reaches every import of the namespace `host`. */
function useEveryImport() {
  const vm = new VM({
    jit: "eager",
    interruptFn: () => false,
    writeFn() {},
    errorFn() {},
    resolveModuleFn: (_importer, name) => name,
    loadModuleFn: () => "",
    bindForeignClassFn: () => ({ allocate: (vm) => vm.setSlotNewForeign(0, 0, {}), finalize() {} }),
    bindForeignMethodFn: () => () => {
      throw new Error("thrown");
    },
  });
  try {
    vm.clone().free();
    vm.interpret("main", "(");
    vm.interpret(
      "main",
      `import "other"
      foreign class A {
        construct new() {}
        foreign fail()
      }
      for (i in 0..1e6) {}
      System.print(1)
      A.new().fail()`,
    );
    assert.throws(
      () => vm.getSlotBool(99),
      (error) => {
        if (error === FAULT) throw error;
        return error instanceof RangeError;
      },
    );
  } finally {
    vm.free();
  }
}

const methodsOf = ({ prototype }) =>
  Object.getOwnPropertyNames(prototype)
    .filter((name) => name !== "constructor")
    .map((name) => [prototype, name]);

const STEPS = [
  ...methodsOf(Callbacks),
  [CodeHost.prototype, "load"],
  [CodeHost.prototype, "release"],
  [Memory.prototype, "text"],
  [Memory.prototype, "excerpt"],
  [performance, "now"],
];

for (const [owner, name] of STEPS) {
  test(`a fault in any call of ${name} reaches the host or the script, and traps nothing`, (t) => {
    const bystander = new VM();
    const original = owner[name];
    let callsToFault;
    let isFaulty;
    t.mock.method(owner, name, function (...args) {
      if (callsToFault-- !== 0) return original.apply(this, args);
      isFaulty = true;
      throw FAULT;
    });
    let faults = 0;
    do {
      [callsToFault, isFaulty] = [faults, false];
      try {
        useEveryImport();
      } catch (error) {
        assert.equal(error, FAULT);
      }
    } while (isFaulty && ++faults < 30);
    t.mock.restoreAll();
    assert.notEqual(faults, 0);
    assert.equal(bystander.eval("1 + 1"), 2);
  });
}

test("a foreign method's exception that cannot be reported stops the run", (t) => {
  const vm = newVM({ bindForeignMethodFn: () => () => assert.fail() });
  t.mock.method(Callbacks.prototype, "abortFiber", () => {
    throw FAULT;
  });
  const source = 'class A {\n foreign static fail()\n}\nFiber.new { A.fail() }.try()\nSystem.write("went on")';
  assert.throws(() => vm.interpret("main", source), FAULT);
  assert.equal(vm.output, "");
});

for (const reading of [Number.POSITIVE_INFINITY, Number.NaN, -1, 1e300, "throws"]) {
  test(`Go's collector survives a clock that gives ${reading}`, (t) => {
    const { VM: Own, instance } = isolated();
    t.mock.method(performance, "now", () => (reading === "throws" ? assert.fail() : reading));
    const source = "System.print(1)\n".repeat(20_000);
    for (let i = 0; i < 60; i++) {
      const vm = new Own();
      assert.deepEqual(vm.check(source), []);
      vm.free();
    }
    t.mock.restoreAll();
    assert.equal(instance.trap, undefined);
  });
}

const skip = totalmem() < 8e9 && "needs 8 GB of memory";

test("text that is too long for a JavaScript string", { skip }, async (t) => {
  const LENGTH = 600e6;
  let written = 0;
  const bystander = new VM();
  const vm = newVM({ memoryLimit: 2 ** 30, writeFn: (text) => (written += text.length) }, VM);
  vm.run(`var huge = "a" * ${LENGTH}`);

  await t.test("is cut in an error", () => {
    assert.throws(
      () => vm.run("Fiber.abort(huge)"),
      (error) => error instanceof WrenError && error.message.length === 2 ** 26 + 3 && error.message.endsWith("a..."),
    );
    assert.equal(vm.interpret("main", "Fiber.abort(huge)"), Result.RUNTIME_ERROR);
    assert.equal(runtimeErrors(vm)[0].length, 2 ** 26 + 3);
  });

  await t.test("is written in pieces", () => {
    vm.run("System.write(huge)");
    assert.equal(written, LENGTH);
  });

  await t.test("is refused as a value", () => {
    assert.throws(() => vm.eval("huge"), { name: "RangeError", message: /600000000 bytes is too long/ });
  });

  vm.free();
  assert.equal(bystander.eval("1 + 1"), 2);
});
