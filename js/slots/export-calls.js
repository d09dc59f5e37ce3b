// The shapes of call that the slot class makes, each with the checks of its arguments.
// `method` is the name by which errors know the call.

import { integer, string } from "./arguments.js";

/** @typedef {import("../instance/instance.js").Export} Export */
/** @import { AfterVM } from "../instance/instance.js" */
/** @typedef {(vm: number, a: number, b: number, c: number) => void} TakesThree */
/** @typedef {import("./raw-vm.js").RawVM} RawVM */

/** @type {<E extends Export>(raw: RawVM, method: string, exported: E, ...args: AfterVM<E>) => ReturnType<E>} */
export function onSlot(raw, method, exported, slot, a, b) {
  return raw.invoke(method, /** @type {Export} */ (exported), integer(method, slot), a, b);
}

/** @type {(raw: RawVM, method: string, exported: TakesThree, listSlot: number, index: number, slot: number) => void} */
export function onElement(raw, method, exported, listSlot, index, slot) {
  onSlot(raw, method, exported, listSlot, integer(method, index, "index"), integer(method, slot));
}

/** @type {(raw: RawVM, method: string, exported: TakesThree, mapSlot: number, keySlot: number, slot: number) => void} */
export function onEntry(raw, method, exported, mapSlot, keySlot, slot) {
  onSlot(raw, method, exported, mapSlot, integer(method, keySlot), integer(method, slot));
}

/**
 * @type {<Result>(
 *   raw: RawVM, method: string,
 *   exported: (vm: number, a: number, aLength: number, b: number, bLength: number, slot: number) => Result,
 *   module: string, name: string, slot: number
 * ) => Result}
 */
export function onVariable(raw, method, exported, module, name, slot) {
  const { instance } = raw;
  const address = instance.stage(
    method,
    raw,
    string(method, module, "the module name"),
    string(method, name, "the name"),
  );
  const { firstLength, secondLength } = instance;
  // Bound, since a closure might find no stack to be compiled on, and pass for a trap.
  return raw.invoke(
    method,
    /** @type {() => any} */ (
      exported.bind(undefined, raw.id, address, firstLength, address + firstLength, secondLength, slot)
    ),
  );
}

/**
 * Copies text to where the next call can read it, and returns its address.
 * @type {(raw: RawVM, method: string, text: string, what: string) => number}
 */
export function stage(raw, method, text, what) {
  return raw.instance.stage(method, raw, string(method, text, what));
}

/**
 * The text whose address an export has just returned.
 * @type {(raw: RawVM, address: number) => string}
 */
export function replyText({ instance }, address) {
  return instance.memory.text(address, instance.replyLength);
}
