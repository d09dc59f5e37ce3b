// The module "scheduler".

import source from "./scheduler.wren";

/** @type {import("./configure.js").HostModule} */
export const scheduler = {
  source,
  methods: {
    "static Scheduler.add_(_)"(vm) {
      const fn = vm.getSlotValue(1);
      vm.schedule(fn);
      fn.release();
    },
    "static Scheduler.pass_()": () => Promise.resolve(),
  },
};
