// From any depth of the JavaScript stack, a call works or is refused, and nothing is harmed.

import { ACCESS, compilations, NESTINGS, RUNS } from "./hungry.js";
import { inEachMode, matches, same, thrownBy } from "./support.js";

/** The guard's refusal, or the engine's own word for an overflow outside the module. */
const HARMLESS = /Too little of the JavaScript stack|Maximum call stack|too much recursion|Stack overflow/;
/** Two or three kilobytes. */
const FRAMES_BETWEEN_TRIES = 32;

/** Tries `call` at ever lower depths, from a full stack back, until it has worked twice. */
export function climbFromAFullStack(call) {
  const errors = [];
  let frames = 0;
  let successes = 0;
  const descend = () => {
    try {
      descend();
    } catch {
      // This is the bottom.
    }
    if (successes === 2 || frames++ % FRAMES_BETWEEN_TRIES !== 0) return;
    try {
      call();
      successes++;
    } catch (error) {
      errors[errors.length] = error;
    }
  };
  descend();

  for (const error of errors) {
    // A trap's message quotes the overflow that caused it.
    if (/trapped/.test(error.message) || !HARMLESS.test(error.message)) throw error;
  }
  same(errors.length > 0, true);
  return successes > 0;
}

/** `mustFit` is false for what a small stack may refuse from any depth. */
const atTheEdge = (calls, mustFit) =>
  Object.entries(calls).map(([name, prepare]) => [
    `at the stack's edge: ${name}`,
    ({ Wren, input }) => {
      const { vm, call } = prepare(Wren);
      const hasWorked = climbFromAFullStack(call);
      if (mustFit || !input?.isStackSmall) same(hasWorked, true);
      same(vm.eval("1 + 1"), 2);
      vm.free();
    },
  ]);

const loading = (run) => (Wren) => {
  const deep = NESTINGS.subscripts(100);
  const vm = new Wren.VM({ loadModuleFn: (name) => (name === "meta" ? null : `${deep}\nvar loaded = 1`) });
  vm.run('import "meta" for Meta');
  const fn = vm.eval(run);
  return { vm, call: () => same(fn(deep), 1) };
};

const LOADS = {
  "importing nested source": loading('Fn.new {\n import "deep" for loaded\n return loaded\n}'),
  "Meta.eval of nested source": loading("Fn.new {|code| Meta.eval(code) || 1 }"),
};

/** A host with a few layers of its own. */
function through(layers, action) {
  const result = layers === 0 ? action() : through(layers - 1, action);
  return result ?? null;
}

export default {
  ...Object.fromEntries([
    ...atTheEdge({ ...ACCESS, ...RUNS, ...compilations(100), ...LOADS }, true),
    ...atTheEdge(compilations(250), false),
  ]),

  async "a signal cancels a run from a stack with no room for a call"({ Wren }) {
    const vm = new Wren.VM();
    vm.defineModule("main", { never: () => new Promise(() => {}) });
    const start = () => {
      const controller = new AbortController();
      return { controller, outcome: vm.runAsync("never.call()", { signal: controller.signal }).catch(String) };
    };
    // The first abort has the engine compile all that the second needs.
    const [first, second] = [start(), start()];
    first.controller.abort("first");
    const descend = () => {
      try {
        vm.getSlotCount();
      } catch {
        second.controller.abort("second");
      }
      if (!second.controller.signal.aborted) descend();
      return null;
    };
    descend();
    same([await first.outcome, await second.outcome], ["first", "second"]);
    vm.free();
  },

  "endless re-entry is an error": inEachMode({}, (vm) => {
    vm.defineModule("main", { Host: { run: (fn) => fn() } });
    matches(thrownBy(() => vm.run("var f\nf = Fn.new { Host.run(f) }\nf.call()")).message, /^(\w+: )?Stack overflow/);
  }),

  "a script that re-enters until it is refused can still recurse and catch": inEachMode({}, (vm) => {
    const fail = () => {
      throw new Error("failed");
    };
    vm.defineModule("main", { Host: { run: (layers, fn) => through(layers, fn), fail } });
    vm.run("class R {\n static f(n) { n == 0 ? Host.fail() : 1 + f(n - 1) }\n}");
    const run = vm.eval(`Fn.new {|layers|
      var caught = 0
      var again
      again = Fn.new {
        Fiber.new { Host.run(layers, again) }.try()
        if (caught == 0) for (n in 0...300) if (Fiber.new { R.f(n * 37 % 1500) }.try() == "failed") caught = caught + 1
      }
      again.call()
      return caught
    }`);
    same([run(0), run(20)], [300, 300]);
  }),
};
