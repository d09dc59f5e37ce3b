// Assertions and the like for checks, which run where `node:assert` does not.

export const JIT_MODES = [true, false, "eager"];

export function same(actual, expected) {
  const [got, wanted] = [actual, expected].map((value) => JSON.stringify(value));
  if (got !== wanted) throw new Error(`Expected ${wanted}, but got ${got?.slice(0, 500)}.`);
}

export function matches(text, pattern) {
  if (!pattern.test(text)) throw new Error(`Expected ${pattern}, but got "${String(text).slice(0, 500)}".`);
}

/** What `action` throws. */
export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error("Expected an exception.");
}

/** Gives `body` a VM, and afterwards makes sure that it and a bystander still work. */
export async function withVM(Wren, config, body) {
  const vms = [new Wren.VM(config), new Wren.VM()];
  await body(vms[0]);
  for (const vm of vms) {
    same(vm.eval("1 + 1"), 2);
    vm.free();
  }
}

/** A check that does `withVM` in each `jit` mode. */
export const inEachMode =
  (config, body) =>
  async ({ Wren }) => {
    for (const jit of JIT_MODES) await withVM(Wren, { jit, ...config }, (vm) => body(vm, Wren));
  };
