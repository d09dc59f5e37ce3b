import assert from "node:assert/strict";
import { test } from "node:test";
import { machineOf } from "../../js/wren.js";
import { collectUntil, JIT_MODES, newVM } from "./support.js";

const HOT = "var sum = 0\nfor (i in 1..1e6) sum = sum + i\nSystem.write(sum)";
const SUM = "500000500000";

for (const jit of JIT_MODES) {
  test(`hot code runs as generated code unless jit is false (jit: ${jit})`, () => {
    const vm = newVM({ jit });
    vm.interpret("main", "Fn.new { 1 + 2 }.call()");
    const cold = machineOf(vm).codeCounters();
    assert.equal(cold.entries > 0, jit === "eager");

    vm.interpret("main", HOT);
    assert.equal(vm.output, SUM);
    assert.equal(machineOf(vm).codeCounters().entries > cold.entries, jit !== false);
  });
}

test("the interpreter carries on when the engine refuses to compile", (t) => {
  const vm = newVM();
  const { mock } = t.mock.method(WebAssembly, "Module", function refuse() {
    throw new WebAssembly.CompileError("code generation is disallowed");
  });
  vm.interpret("main", HOT);
  assert.deepEqual([vm.output, vm.reports], [SUM, []]);
  assert.equal(mock.callCount(), 1);
  assert.deepEqual(machineOf(vm).codeCounters(), { loads: 0, entries: 0 });
});

test("generated code is released with its VM", async () => {
  const vm = newVM();
  const { Instance } = WebAssembly;
  const instances = [];
  WebAssembly.Instance = class extends Instance {
    constructor(...args) {
      super(...args);
      instances.push(new WeakRef(this));
    }
  };
  try {
    vm.interpret("main", HOT);
  } finally {
    WebAssembly.Instance = Instance;
  }
  assert.notEqual(instances.length, 0);
  vm.free();
  assert.ok(await collectUntil(() => instances.every((instance) => instance.deref() === undefined)));
  assert.equal(vm.output, SUM);
});
