// The module as built, made to count its own instructions. Importing this makes that count the process's clock too, so
// that the VM and Go's collector behave alike in every run.

import { readFileSync } from "node:fs";
import { VM } from "../../../js/index.js";
import { InstanceProvider } from "../../../js/instance/provider.js";
import { bindProvider } from "../../../js/wren.js";
import { instructionsRun, meter } from "./meter.js";

/** Engines do better than this, unless they miss the cache. */
export const INSTRUCTIONS_PER_MILLISECOND = 2e6;

const { Module } = WebAssembly;
const path = process.env.WREN_WASM ?? new URL("../../../build/wren.wasm", import.meta.url);
const provider = new InstanceProvider(new Module(meter(readFileSync(path))));

export const MeteredVM = bindProvider(class extends VM {}, provider);

/** How many instructions all metered VMs have run. */
export const count = () => instructionsRun(provider.instance.exports.memory);

performance.now = () => count() / INSTRUCTIONS_PER_MILLISECOND;

/** From now on generated code is counted too. Returns a function that says how many modules have been generated since. */
export function meterGeneratedCode() {
  let modules = 0;
  WebAssembly.Module = new Proxy(Module, {
    construct(_, [bytes]) {
      const metered = new Module(meter(bytes));
      modules++;
      return metered;
    },
  });
  return () => modules;
}
