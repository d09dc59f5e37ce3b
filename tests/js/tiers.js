// VMs for comparing generated code with the interpreter.

import { rawOf } from "../../js/wren.js";
import { newVM } from "./support.js";

/** The levels of the export check_code. */
export const LOUD = 1;
export const VERIFIED = 2;

/** A VM from `newVM` in which a fault of the code generator traps. `hotThreshold` and `collectAlways` stress it. */
export function checkedVM({ level = LOUD, hotThreshold, collectAlways, ...config } = {}) {
  const vm = newVM({ ...config, [Symbol.for("wren-wasm.testMode")]: { hotThreshold, collectAlways } });
  const raw = rawOf(vm);
  raw.invoke("check", raw.exports.check_code, level);
  return vm;
}

export const codeCounters = (vm) => rawOf(vm).codeCounters();

/** Runs source, and returns all that a host sees of it. */
export function transcript(vm, source) {
  vm.output = "";
  vm.reports = [];
  vm.interpret("main", source);
  return { output: vm.output, reports: vm.reports };
}

/** Pays for a VM's first generated module, which by default comes much later than the others. */
export const WARM_UP = "for (i in 0..200000) {}";
