// The limits that depend on the JavaScript engine. tests/limits_test.go has the rest.

import assert from "node:assert/strict";
import { totalmem } from "node:os";
import { test } from "node:test";
import { Result } from "../../../js/wren.js";
import { isolated, JIT_MODES, methods, newVM, runtimeErrors, steadyClock } from "../support.js";

function assertWorks(vm) {
  vm.output = "";
  assert.equal(vm.interpret("main", "System.write(1 + 1)"), Result.SUCCESS);
  assert.equal(vm.output, "2");
}

/** Tries `action` at ever lower depths, from a full stack back, until it succeeds. */
function fromAFullStack(action) {
  const errors = [];
  // The arguments make each step back about a kilobyte.
  const padding = new Array(128).fill(0);
  const descend = () => {
    try {
      return descend(...padding);
    } catch (overflow) {
      if (!(overflow instanceof RangeError)) throw overflow;
      errors.push(overflow);
      return action();
    }
  };
  return { result: descend(), errors };
}

const DEEPEST_SOURCE = `${"Fn.new {\n".repeat(80)}${"}\n".repeat(80)}${"[".repeat(250)}${"]".repeat(250)}`;
const RECURSION = "class D {\n static of(n) { n == 0 ? 0 : 1 + of(n - 1) }\n}";

for (const jit of JIT_MODES) {
  test(`each limit ends a run, and the VM goes on (jit: ${jit})`, (t) => {
    steadyClock(t);
    let polls = 0;
    for (const [config, source, message] of [
      [{ timeLimit: 200 }, "while (true) {}", "Time limit exceeded."],
      [{ interruptFn: () => ++polls === 3 }, "while (true) {}", "Interrupted."],
      [{ memoryLimit: 2 ** 21 }, "var a = []\nwhile (true) a.add([])", "Out of memory."],
    ]) {
      const vm = newVM({ jit, ...config });
      assert.equal(vm.interpret("main", `Fiber.new {\n${source}\n}.try()`), Result.RUNTIME_ERROR);
      assert.deepEqual(runtimeErrors(vm), [message]);
      assertWorks(vm);
    }
  });

  test(`recursion never reaches the engine's stack limit (jit: ${jit})`, () => {
    const vm = newVM({ jit });
    vm.interpret("main", `${RECURSION}\nSystem.print(D.of(5e5))\nSystem.print(Fiber.new { D.of(-1) }.try())`);
    assert.equal(vm.output, "500000\nStack overflow.\n");
    vm.free();
  });

  test(`endless re-entry stops at the stated depth (jit: ${jit})`, () => {
    let depth = 0;
    const again = (vm) => {
      depth++;
      vm.call(method);
    };
    const vm = newVM({ jit, bindForeignMethodFn: () => again });
    const method = vm.makeCallHandle("again()");
    vm.interpret("main", "class A {\n foreign static again()\n}\nA.again()");
    assert.equal(depth, 200);
    assert.match(runtimeErrors(vm)[0], /Stack overflow.*200 levels/);
    assertWorks(vm);
  });

  test(`re-entry from deep in Wren's recursion ends in an error, not a trap (jit: ${jit})`, () => {
    const vm = newVM({ jit, bindForeignMethodFn: () => (vm) => vm.interpret("main", "A.dive(2000)") });
    const source = "class A {\n foreign static again()\n static dive(n) { n == 0 ? again() : [dive(n - 1)] }\n}";
    vm.interpret("main", `${source}\nA.again()`);
    assert.match(runtimeErrors(vm)[0], /Stack overflow/);
    assertWorks(vm);
    vm.free();
  });

  test(`a host with its stack nearly spent gets an error, not a trap (jit: ${jit})`, () => {
    const { VM } = isolated();
    const vm = newVM({ jit, loadModuleFn: (name) => (name === "meta" ? null : DEEPEST_SOURCE) }, VM);
    vm.interpret("main", `${RECURSION}\nvar load = Fn.new {\n import "deep"\n}`);
    vm.ensureSlots(2);
    const callWith = (name, signature, setArgument) => () => {
      vm.getVariable("main", name, 0);
      setArgument();
      return vm.call(vm.makeCallHandle(signature));
    };
    const assertRefusedUntilItFits = (action) => {
      const { result, errors } = fromAFullStack(action);
      assert.equal(result, Result.SUCCESS);
      assert.ok(errors.some(({ message }) => message.includes("Too little of the JavaScript stack")));
    };
    assertRefusedUntilItFits(callWith("D", "of(_)", () => vm.setSlotDouble(1, 1e5)));
    assertRefusedUntilItFits(callWith("load", "call()", () => {}));
    assertRefusedUntilItFits(() => vm.interpret("main", DEEPEST_SOURCE));
    assertRefusedUntilItFits(() => newVM({ jit }, VM).interpret("main", ""));
    vm.interpret("main", 'import "meta" for Meta\nvar evaluate = Fn.new {|code| Meta.eval(code) }');
    assertRefusedUntilItFits(callWith("evaluate", "call(_)", () => vm.setSlotString(1, DEEPEST_SOURCE)));
    assertWorks(vm);
  });
}

const skip = totalmem() < 8e9 && "needs 8 GB of memory";

test("several VMs can fill their default memory limit, with addresses above 2 GiB", { skip }, () => {
  const { VM, instance } = isolated();
  const vms = Array.from({ length: 11 }, () => newVM({}, VM));
  for (const vm of vms) {
    vm.interpret("main", 'var hoard = []\nwhile (true) hoard.add("x" * 8e6)');
    assert.deepEqual(runtimeErrors(vm), ["Out of memory."]);
    assert.ok(vm.memoryUsage <= 256 * 2 ** 20);
  }
  assert.ok(instance.exports.memory.buffer.byteLength > 2 ** 31);

  const vm = newVM({}, VM);
  vm.ensureSlots(100_000);
  vm.setSlotDouble(99_999, 1.5);
  assert.equal(vm.getSlotDouble(99_999), 1.5);
  for (const text of ["short", "é".repeat(100_000)]) {
    vm.setSlotString(0, text);
    assert.equal(vm.getSlotString(0), text);
  }
  assertWorks(vm);
});

/** Corrupts the call that generated code makes, which no Wren code can. */
const trap = (instance) => instance.invoke("trap", undefined, 4, instance.exports.code_call, 0, 0, 0);

test("after a trap, the instance's VMs refuse every call and a new VM works", () => {
  const { VM, instance } = isolated();
  let finalized = 0;
  const bystander = newVM(
    { bindForeignClassFn: () => ({ allocate: (vm) => vm.setSlotNewForeign(0, 0, {}), finalize: () => finalized++ }) },
    VM,
  );
  bystander.interpret("main", "foreign class Blob {\n construct new() {}\n}\nvar kept = Blob.new()");
  bystander.ensureSlots(1);
  bystander.setSlotDouble(0, 1);

  const swallow = () => assert.throws(() => trap(instance), /trapped/);
  const vm = newVM({ bindForeignMethodFn: methods({ "crash()": swallow }) }, VM);
  const source = 'class A {\n foreign static crash()\n}\nA.crash()\nSystem.write("went on")';
  assert.throws(() => vm.interpret("main", source), /^Error: interpret: the WebAssembly module trapped \(.+\)/);
  assert.equal(vm.output, "");

  assert.throws(() => bystander.getSlotDouble(0), /trapped/);
  assert.throws(() => bystander.interpret("main", ""), /trapped/);
  bystander.free();
  assert.equal(finalized, 1);
  assertWorks(newVM({}, VM));
});

test("a large map that has drained can be used in a heap that has filled up since", () => {
  const vm = newVM({ memoryLimit: 16 << 20 });
  vm.interpret(
    "main",
    `var map = {}
    for (i in 0...150000) map[i] = i
    for (i in 0...149997) map.remove(i)
    var filler = (1..130).map { "x" * 100000 }.toList
    System.print(map.keys.toList.sort())`,
  );
  assert.equal(vm.output, "[149997, 149998, 149999]\n");
});
