// The module "io".

import { fileClass, fileMethods } from "./files.js";
import { memoryLimitOf } from "./holdings.js";
import source from "./io.wren";

/** @typedef {import("../../js/index.js").VM} VM */

/**
 * @typedef {object} Surroundings
 * @property {import("./permission.js").Permission} reading
 * @property {import("./permission.js").Permission} writing
 * @property {import("./input.js").Input} input
 * @property {() => void} flush
 * @property {import("./open-file.js").Redirect} [redirect]
 * @property {number} [creationMode] the permissions of new files, before the umask
 */

/** @type {(surroundings: Surroundings) => import("./configure.js").HostModule} */
export function io(surroundings) {
  const { input, flush } = surroundings;
  /** @type {WeakSet<VM>} */
  const toldOfEnd = new WeakSet();

  /**
   * At the end of input, wren-cli's manual promises null and its tests expect an error. Programs
   * rely on each: those that want the error catch it. One that ignores the null is stopped next time.
   * @type {(vm: VM, taken: null | undefined) => void}
   */
  function giveNothing(vm, taken) {
    if (taken === undefined) return vm.setSlotBool(0, false);
    if (vm.isTrying || toldOfEnd.has(vm)) throw new Error("Stdin was closed.");
    toldOfEnd.add(vm);
    vm.setSlotNull(0);
  }

  return {
    source,
    classes: { File: fileClass },
    methods: {
      ...fileMethods(surroundings),
      "static Stdin.isRaw": (vm) => vm.setSlotBool(0, input.isRaw),
      "static Stdin.isTerminal": (vm) => vm.setSlotBool(0, input.isTerminal),
      "static Stdin.isRaw=(_)"(vm) {
        const type = vm.getSlotType(1);
        flush();
        input.isRaw = type === "WREN_TYPE_BOOL" ? vm.getSlotBool(1) : type !== "WREN_TYPE_NULL";
        vm.copySlot(0, 1);
      },
      "static Stdin.fill_()"(vm) {
        flush();
        toldOfEnd.delete(vm);
        return input.fill(memoryLimitOf(vm), vm.runEndSignal);
      },
      "static Stdin.takeByte_()"(vm) {
        const byte = input.takeByte();
        return typeof byte === "number" ? vm.setSlotDouble(0, byte) : giveNothing(vm, byte);
      },
      "static Stdin.takeLine_()"(vm) {
        const line = input.takeLine();
        return line ? vm.setSlotBytes(0, line) : giveNothing(vm, line);
      },
      "static Stdout.flush()"(vm) {
        flush();
        vm.setSlotNull(0);
      },
    },
  };
}
