// Loads js/ over build/wren.wasm, for tests below the level of the package.

import { readFileSync } from "node:fs";
import { setImmediate as nextTurn } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { InstanceProvider } from "../../js/instance/provider.js";
import { bindProvider, ErrorType, VM } from "../../js/wren.js";

const wasmPath = process.env.WREN_WASM ?? new URL("../../build/wren.wasm", import.meta.url);

export const wasmModule = new WebAssembly.Module(readFileSync(wasmPath));
export const provider = new InstanceProvider(wasmModule);
bindProvider(VM, provider);

export const JIT_MODES = [true, false, "eager"];

/** A VM that records what it writes in `output`, and its reports in `reports`. */
export function newVM(config = {}, Class = VM) {
  const vm = new Class({
    writeFn: (text) => {
      vm.output += text;
    },
    errorFn: (type, module, line, message) => vm.reports.push({ type, module, line, message }),
    ...config,
  });
  vm.output = "";
  vm.reports = [];
  return vm;
}

/** The messages of the runtime errors that a VM from `newVM` has reported. */
export function runtimeErrors(vm) {
  return vm.reports.filter(({ type }) => type === ErrorType.RUNTIME).map(({ message }) => message);
}

/** A `bindForeignMethodFn` that looks methods up by signature. */
export function methods(bySignature) {
  return (_module, _className, _isStatic, signature) => bySignature[signature];
}

/** A VM class with an instance of its own, and that instance. */
export function isolated(Class = VM) {
  const own = new InstanceProvider(wasmModule);
  return { VM: bindProvider(class extends Class {}, own), instance: own.instance };
}

/**
 * For the rest of a test, the clock moves a little at each reading, so that a busy machine uses up no time limit.
 * Returns a function that moves it by so many milliseconds.
 */
export function steadyClock(t) {
  let time = performance.now();
  t.mock.method(performance, "now", () => (time += 0.1));
  return (milliseconds) => {
    time += milliseconds;
  };
}

/** Collects JavaScript's garbage until `isDone()`, and says whether that came about. */
export async function collectUntil(isDone) {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc");
  for (let round = 0; round < 100 && !isDone(); round++) {
    await nextTurn();
    collect();
  }
  return isDone();
}
