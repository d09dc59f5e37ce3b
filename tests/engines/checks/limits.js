import { rawOf } from "../../../js/wren.js";
import { inEachMode, JIT_MODES, same, thrownBy, withVM } from "./support.js";

function assertStops(vm, source, expected) {
  const { kind, message } = thrownBy(() => vm.run(`Fiber.new {\n${source}\n}.try()`));
  same({ kind, message }, { kind: "limit", message: expected });
}

export default {
  async "timeLimit ends a run"({ Wren }) {
    for (const jit of JIT_MODES) {
      // The time that a busy machine takes over a short script must not count.
      const vm = new Wren.VM({ jit, timeLimit: 30 });
      assertStops(vm, "while (true) {}", "Time limit exceeded.");
      same(vm.hasModule("main"), true);
      vm.free();
    }
  },

  async "interruptFn ends a run"({ Wren }) {
    for (const jit of JIT_MODES) {
      let polls = 0;
      await withVM(Wren, { jit, interruptFn: () => polls > 0 && --polls === 0 }, (vm) => {
        vm.defineModule("main", { arm: () => (polls = 3) });
        assertStops(vm, "arm.call()\nwhile (true) {}", "Interrupted.");
      });
    }
  },

  "memoryLimit ends a run": inEachMode({ memoryLimit: 2 ** 21 }, (vm) => {
    assertStops(vm, "var a = []\nwhile (true) a.add([])", "Out of memory.");
    assertStops(vm, 'var text = "x"\nwhile (true) text = text + text', "Out of memory.");
  }),

  "maxCallDepth is an error that a script can catch": inEachMode({}, (vm) => {
    vm.run("class D {\n static of(n) { n == 0 ? 0 : 1 + of(n - 1) }\n}");
    same(vm.eval("[D.of(5e5), Fiber.new { D.of(-1) }.try()]"), [500000, "Stack overflow."]);
  }),

  "a timer cancels a busy asynchronous run": inEachMode({}, async (vm) => {
    vm.defineModule("main", { settled: async () => 1 });
    for (const body of ["", "settled.call()"]) {
      const run = vm.runAsync(`while (true) {${body}}`, { signal: AbortSignal.timeout(10) });
      same(await run.catch((error) => error.name), "TimeoutError");
    }
  }),

  async "hot code runs as generated code"({ Wren }) {
    await withVM(Wren, {}, (vm) => {
      same(vm.run("var sum = 0\nfor (i in 1..1e6) sum = sum + i\nreturn sum"), 500000500000);
      same(rawOf(vm).codeCounters().entries > 0, true);
    });
  },
};
