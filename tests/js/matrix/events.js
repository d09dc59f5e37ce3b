// What can happen to a VM. `happen` may replace `world.vm`. One that `fitsInside` can also happen in a bound method.

import assert from "node:assert/strict";
import { SOURCE } from "./world.js";

/** Each version has another number of fields, so that its instance moves. */
function nextSource({ version }) {
  const fields = Array.from({ length: 1 + (version % 3) }, (_, i) => `_field${i} = `).join("");
  return SOURCE.replace("_fields = ", fields).replace("number { 0 }", `number { ${version} }`);
}

export const EVENTS = {
  "a collection": { covers: ["collectGarbage"], fitsInside: true, happen: ({ vm }) => vm.collectGarbage() },
  "a clone": {
    covers: ["clone"],
    happen(world) {
      world.vm = world.vm.clone();
    },
  },
  "a clone whose original is freed": {
    covers: ["free"],
    async happen(world) {
      const original = world.vm;
      world.vm = original.clone();
      const run = original.runAsync("Street.runNow { Host.wait() }");
      original.free();
      await assert.rejects(run, /has been freed/);
    },
  },
  "a reload": {
    covers: ["reload"],
    fitsInside: true,
    happen(world) {
      world.version++;
      world.vm.reload(nextSource(world));
    },
  },
  "a reload with constants": {
    covers: ["constants"],
    fitsInside: true,
    happen({ vm }) {
      vm.reload('var Tuned = "old"', { module: "tuning", constants: true });
      vm.reload('var Tuned = "new"', { module: "tuning", constants: true });
      assert.equal(vm.get("Tuned", "tuning"), "new");
    },
  },
  "a failed reload": {
    covers: [],
    fitsInside: true,
    happen(world) {
      const source = `${nextSource({ version: world.version + 1 })}var Broken = Instance.nothing`;
      assert.throws(() => world.vm.reload(source), /does not implement 'nothing'/);
    },
  },
  "an unload": {
    covers: ["unload"],
    fitsInside: true,
    happen({ vm }) {
      for (const module of ["street", "workshop", "extra"]) vm.unload(module);
    },
  },
  "an aborted run": {
    covers: [],
    async happen({ vm }) {
      const controller = new AbortController();
      const run = vm.runAsync("Street.runNow { Host.wait() }", { signal: controller.signal });
      controller.abort();
      await assert.rejects(run, { name: "AbortError" });
    },
  },
  "a run that met a limit": {
    covers: [],
    happen: ({ vm }) => assert.rejects(vm.runAsync("Street.runLater { Host.spend(1e6) }"), { limit: "time" }),
  },
  "a debugger's pauses": {
    covers: ["attachDebugger"],
    happen(world) {
      world.debugger?.detach();
      // It stays attached, and pauses at every statement from now on.
      world.debugger = world.vm.attachDebugger({
        onPause({ frames }) {
          void frames[0].variables;
          return "stepIn";
        },
      });
      world.debugger.pause();
    },
  },
  "a profile": {
    covers: ["startProfile", "stopProfile"],
    happen(world) {
      if (world.profiled.has(world.vm)) world.vm.stopProfile();
      world.profiled.add(world.vm);
      world.vm.startProfile();
    },
  },
};
