// The shapes of call that the slot class makes, each with the checks of its arguments.
// `method` is the name by which errors know the call.

import { integer, string } from "./arguments.js";

/** @typedef {import("../instance/instance.js").Export} Export */
/** @typedef {import("./machine.js").Machine} Machine */

/** @type {(machine: Machine, method: string, exported: Export, slot: number, a?: number, b?: number) => number} */
export function onSlot(machine, method, exported, slot, a, b) {
  return machine.invoke(method, exported, integer(method, slot), a, b);
}

/** @type {(machine: Machine, method: string, exported: Export, listSlot: number, index: number, slot: number) => void} */
export function onElement(machine, method, exported, listSlot, index, slot) {
  onSlot(machine, method, exported, listSlot, integer(method, index, "index"), integer(method, slot));
}

/** @type {(machine: Machine, method: string, exported: Export, mapSlot: number, keySlot: number, slot: number) => void} */
export function onEntry(machine, method, exported, mapSlot, keySlot, slot) {
  onSlot(machine, method, exported, mapSlot, integer(method, keySlot), integer(method, slot));
}

/** @type {(machine: Machine, method: string, exported: Export, module: string, name: string, slot: number) => number} */
export function onVariable(machine, method, exported, module, name, slot) {
  const { instance } = machine;
  const address = instance.stage(
    method,
    machine,
    string(method, module, "the module name"),
    string(method, name, "the name"),
  );
  const { firstLength, secondLength } = instance;
  return machine.invoke(method, (vm) => exported(vm, address, firstLength, address + firstLength, secondLength, slot));
}

/**
 * Copies text to where the next call can read it, and returns its address.
 * @type {(machine: Machine, method: string, text: string, what: string) => number}
 */
export function stage(machine, method, text, what) {
  return machine.instance.stage(method, machine, string(method, text, what));
}

/**
 * The text whose address an export has just returned.
 * @type {(machine: Machine, address: number) => string}
 */
export function replyText({ instance }, address) {
  return instance.memory.text(address, instance.replyLength);
}
