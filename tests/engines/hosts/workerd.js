// Tests for `workerd test`, where nothing can be compiled at run time.

import { ACCESS, compilations, RUNS } from "../checks/hungry.js";
import { climbFromAFullStack } from "../checks/stack.js";
import { matches, same } from "../checks/support.js";
import { EXPECTED, useEveryday } from "./everyday.js";
import { instantiate } from "./instantiate.js";
import wasm from "./wren.wasm";

const Wren = await instantiate(wasm);

export const everyday = {
  test: async () => same(await useEveryday(Wren), EXPECTED),
};

export const timersCancelARun = {
  async test() {
    const vm = new Wren.VM();
    vm.defineModule("main", { settled: async () => 1 });
    for (const body of ["", "settled.call()"]) {
      const run = vm.runAsync(`while (true) {${body}}`, { signal: AbortSignal.timeout(20) });
      same(await run.catch((error) => error.name), "TimeoutError");
    }
  },
};

export const theStackIsGuarded = {
  test() {
    for (const prepare of Object.values({ ...ACCESS, ...RUNS, ...compilations(250) })) {
      same(climbFromAFullStack(prepare(Wren).call), true);
    }
  },
};

export const theDefaultEntrySaysWhatToDo = {
  test: async () => matches(await import("./embedded.js").catch(String), /use instantiate/),
};
