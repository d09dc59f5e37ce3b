// Wren values as JavaScript values.

import { Kind } from "../slots/machine.js";

/** @typedef {import("./bridge.js").Bridge} Bridge */

/** A string this long is decoded once, however often a list or map repeats it. */
const LONG_STRING = 128;

/** @type {TextDecoder | undefined} */
let strictDecoder;

/**
 * Converts an argument of a bound method.
 * @type {(bridge: Bridge, slot: number) => unknown}
 */
export function argumentToJS(bridge, slot) {
  const number = bridge.machine.slotNumber(slot);
  return Number.isNaN(number) ? toJS(bridge, slot, false) : number;
}

/**
 * Converts a value that the host asked for.
 * @type {(bridge: Bridge, slot: number) => unknown}
 */
export function resultToJS(bridge, slot) {
  return toJS(bridge, slot, true);
}

/** @type {(bridge: Bridge, slot: number, isResult: boolean) => unknown} */
function toJS(bridge, slot, isResult) {
  const kind = bridge.machine.slotKind(slot);
  if (kind !== Kind.LIST && kind !== Kind.MAP) return leafToJS(bridge, slot, kind, isResult);
  const numbers = kind === Kind.LIST ? numbersIn(bridge, slot) : undefined;
  return numbers ?? bridge.withSlots("getSlotValue", Copier.SLOTS, (base) => new Copier(bridge, base).copy(slot));
}

/** @type {(bridge: Bridge, slot: number, kind: number, isResult: boolean) => unknown} */
function leafToJS(bridge, slot, kind, isResult) {
  const { vm } = bridge;
  switch (kind) {
    case Kind.NULL:
      return null;
    case Kind.BOOL:
      return vm.getSlotBool(slot);
    case Kind.NUM:
      return vm.getSlotDouble(slot);
    case Kind.STRING:
      return stringOrBytesIn(vm, slot);
    case Kind.FOREIGN:
      return bridge.classes.objectIn(slot);
    case Kind.FN:
      return bridge.functions.functionIn(slot) ?? bridge.holds.refer(slot, kind, "Fn", isResult);
  }
  const target = kind === Kind.CLASS ? bridge.classes.targetIn(slot) : undefined;
  if (target !== undefined) return target;
  const className = vm.getSlotClassName(slot);
  return className === "StringByteSequence"
    ? bytesIn(bridge, slot)
    : bridge.holds.refer(slot, kind, className, isResult);
}

/**
 * A string that is not UTF-8 would be damaged by decoding, so it stays bytes.
 * @type {(vm: import("../wren.js").VM, slot: number) => string | Uint8Array}
 */
function stringOrBytesIn(vm, slot) {
  const text = vm.getSlotString(slot);
  if (!text.includes("\ufffd")) return text;
  const bytes = vm.getSlotByteArray(slot);
  try {
    strictDecoder ??= new TextDecoder("utf-8", { fatal: true });
    strictDecoder.decode(bytes);
    return text;
  } catch {
    return bytes;
  }
}

/**
 * Converts what `string.bytes` gives.
 * @type {(bridge: Bridge, slot: number) => Uint8Array}
 */
function bytesIn(bridge, slot) {
  const { vm, machine } = bridge;
  return bridge.withSlots("getSlotValue", 1, (list) => {
    vm.copySlot(list, slot);
    bridge.check(machine.call(bridge.propertyHandle("toList", "get"), list), list);
    return new Uint8Array(machine.getSlotNumbers(list) ?? []);
  });
}

/**
 * Copies in one step a list that holds only numbers.
 * @type {(bridge: Bridge, slot: number) => number[] | undefined}
 */
function numbersIn(bridge, slot) {
  const view = bridge.machine.getSlotNumbers(slot);
  if (view === null) return undefined;
  // Several times faster than Array.from.
  const numbers = new Array(view.length);
  for (let i = 0; i < view.length; i++) numbers[i] = view[i];
  return numbers;
}

/**
 * Copies nested lists and maps breadth first, so depth costs no stack. A
 * container is made empty when first met, and filled when its turn comes.
 */
class Copier {
  static SLOTS = 5;

  #bridge;
  #slots;
  /** @type {Map<number, unknown>} By the identity of the original. */
  #copies = new Map();
  /** @type {Array<unknown[] | Map<unknown, unknown>>} The copies of what is in the `queue` slot's list. */
  #queue = [];

  /**
   * @param {Bridge} bridge
   * @param {number} base the first of its slots
   */
  constructor(bridge, base) {
    this.#bridge = bridge;
    this.#slots = { queue: base, container: base + 1, keys: base + 2, key: base + 3, element: base + 4 };
  }

  /** @param {number} slot */
  copy(slot) {
    const { vm } = this.#bridge;
    const { queue, container } = this.#slots;
    vm.setSlotNewList(queue);
    const root = this.#meet(slot);
    for (let i = 0; i < this.#queue.length; i++) {
      const copy = this.#queue[i];
      vm.getListElement(queue, i, container);
      if (Array.isArray(copy)) this.#fillArray(copy);
      else this.#fillMap(copy);
    }
    return root;
  }

  /** @param {unknown[]} array */
  #fillArray(array) {
    const { vm } = this.#bridge;
    const { container, element } = this.#slots;
    for (let i = 0, count = vm.getListCount(container); i < count; i++) {
      vm.getListElement(container, i, element);
      array.push(this.#meet(element));
    }
  }

  /** @param {Map<unknown, unknown>} map */
  #fillMap(map) {
    const { vm } = this.#bridge;
    const { container, keys, key, element } = this.#slots;
    vm.getMapKeys(container, keys);
    for (let i = 0, count = vm.getListCount(keys); i < count; i++) {
      vm.getListElement(keys, i, key);
      vm.getMapValue(container, key, element);
      map.set(this.#meet(key), this.#meet(element));
    }
  }

  /** @param {number} slot */
  #meet(slot) {
    const bridge = this.#bridge;
    const kind = bridge.machine.slotKind(slot);
    if (kind !== Kind.LIST && kind !== Kind.MAP && kind !== Kind.STRING) return leafToJS(bridge, slot, kind, false);

    const identity = bridge.machine.slotIdentity(slot);
    const known = this.#copies.get(identity);
    if (known !== undefined) return known;
    if (kind === Kind.STRING) {
      const text = stringOrBytesIn(bridge.vm, slot);
      if (text.length >= LONG_STRING) this.#copies.set(identity, text);
      return text;
    }
    const copy =
      kind === Kind.MAP ? this.#enqueue(slot, new Map()) : (numbersIn(bridge, slot) ?? this.#enqueue(slot, []));
    this.#copies.set(identity, copy);
    return copy;
  }

  /** @type {(slot: number, copy: unknown[] | Map<unknown, unknown>) => unknown} */
  #enqueue(slot, copy) {
    this.#bridge.vm.insertInList(this.#slots.queue, -1, slot);
    this.#queue.push(copy);
    return copy;
  }
}
