// The module "timer".

import { Alarms } from "./alarms.js";
import source from "./timer.wren";

/** @type {WeakMap<AbortSignal, Alarms>} Each run's, by the signal of its end. */
const alarmsByRun = new WeakMap();

/** @param {AbortSignal} runEnd */
function alarmsOf(runEnd) {
  const known = alarmsByRun.get(runEnd);
  if (known) return known;
  const alarms = new Alarms();
  alarmsByRun.set(runEnd, alarms);
  runEnd.addEventListener("abort", () => alarms.clear());
  return alarms;
}

/** @type {import("./configure.js").HostModule} */
export const timer = {
  source,
  methods: {
    "static Timer.sleep(_)"(vm) {
      const milliseconds = vm.getSlotType(1) === "WREN_TYPE_NUM" ? vm.getSlotDouble(1) : Number.NaN;
      if (Number.isNaN(milliseconds)) throw new TypeError("Milliseconds must be a number.");
      if (milliseconds < 0) throw new RangeError("Milliseconds cannot be negative.");
      const runEnd = vm.runEndSignal;
      if (runEnd === null) throw new Error("A synchronous run cannot sleep. Use runAsync.");
      return alarmsOf(runEnd).after(Math.trunc(milliseconds));
    },
  },
};
