// JavaScript values as Wren values.

import { Kind } from "../slots/machine.js";
import { isClass, isPlainObject, nameOf, tagOf } from "./inspect.js";

/** @typedef {import("./bridge.js").Bridge} Bridge */

const BYTE_TAGS = new Set(["Uint8Array", "Uint8ClampedArray", "DataView", "ArrayBuffer", "SharedArrayBuffer"]);
const UNFIT_KEYS = [Kind.LIST, Kind.MAP, Kind.FOREIGN, Kind.FN];
/** How many of the steps to a bad element an error shows. */
const PATH_SHOWN = 8;

class ConversionError extends TypeError {
  /**
   * @param {unknown} value
   * @param {string} [target]
   */
  constructor(value, target = "a Wren value") {
    super(`Cannot convert ${nameOf(value)} to ${target}.`);
  }
}

/**
 * Converts a value into a slot.
 * @type {(bridge: Bridge, slot: number, value: unknown) => void}
 */
export function toWren(bridge, slot, value) {
  if (typeof value === "number") bridge.vm.setSlotDouble(slot, value);
  else if (!storeLeaf(bridge, slot, value) && !storeNumbers(bridge, slot, value)) copyContainer(bridge, slot, value);
}

/** @type {(bridge: Bridge, slot: number, container: any) => void} */
function copyContainer(bridge, slot, container) {
  bridge.withSlots("setSlotValue", Copier.SLOTS, (base) => new Copier(bridge, base).copy(slot, container));
}

/**
 * Stores a value, or returns false if it is to be copied into a list or map.
 * @type {(bridge: Bridge, slot: number, value: any) => boolean}
 */
function storeLeaf(bridge, slot, value) {
  const { vm } = bridge;
  if (typeof value === "number") vm.setSlotDouble(slot, value);
  else if (value === undefined || value === null) vm.setSlotNull(slot);
  else if (typeof value === "string") vm.setSlotString(slot, value);
  else if (typeof value === "boolean") vm.setSlotBool(slot, value);
  else if (typeof value === "object" || typeof value === "function") return storeObject(bridge, slot, value);
  else throw new ConversionError(value);
  return true;
}

/** @type {(bridge: Bridge, slot: number, object: any) => boolean} */
function storeObject(bridge, slot, object) {
  if (
    bridge.machine.findForeign(slot, object) ||
    bridge.classes.store(slot, object) ||
    bridge.holds.store(slot, object)
  ) {
    return true;
  }
  if (typeof object === "function") {
    if (isClass(object)) throw new ConversionError(object, "a Wren value until defineModule has defined it");
    bridge.functions.store(slot, object);
    return true;
  }
  if (Array.isArray(object) || isPlainObject(object)) return false;

  const tag = tagOf(object);
  if (tag === "Map" || object instanceof Map) return false;
  if (BYTE_TAGS.has(tag)) bridge.vm.setSlotBytes(slot, object);
  else if (ArrayBuffer.isView(object) && !tag.startsWith("Big")) return false;
  else if (tag === "Object") bridge.classes.storeOpaque(slot, object);
  // A script would expect to use a Date or a Set, so passing one as a token would only put off the error.
  else throw new ConversionError(object);
  return true;
}

/**
 * Copies in one step an array that holds only numbers.
 * @type {(bridge: Bridge, slot: number, container: any) => boolean}
 */
function storeNumbers(bridge, slot, container) {
  if (Array.isArray(container)) {
    for (let i = 0; i < container.length; i++) if (typeof container[i] !== "number") return false;
  } else if (!ArrayBuffer.isView(container)) {
    return false;
  }
  bridge.machine.setSlotNumbers(slot, /** @type {number[]} */ (container));
  return true;
}

/**
 * A container, and where it was first met.
 * @typedef {{ original: any, parent: Visit | undefined, key: unknown, isFilled: boolean }} Visit
 */

/**
 * Copies nested arrays, maps and plain objects breadth first, so depth costs no
 * stack. A container is made empty when first met, and filled when its turn comes.
 */
class Copier {
  static SLOTS = 4;

  #bridge;
  #slots;
  /** @type {Visit[]} The originals of what is in the `copies` slot's list. */
  #visits = [];
  /** @type {Map<unknown, number>} Indexes into that list. */
  #indexes = new Map();

  /**
   * @param {Bridge} bridge
   * @param {number} base the first of its slots
   */
  constructor(bridge, base) {
    this.#bridge = bridge;
    this.#slots = { copies: base, container: base + 1, key: base + 2, element: base + 3 };
  }

  /** @type {(slot: number, root: object) => void} */
  copy(slot, root) {
    const { vm } = this.#bridge;
    const { copies, container } = this.#slots;
    vm.setSlotNewList(copies);
    this.#begin(slot, root, undefined, undefined);
    for (let i = 0; i < this.#visits.length; i++) {
      const visit = this.#visits[i];
      if (visit.isFilled) continue;
      vm.getListElement(copies, i, container);
      if (Array.isArray(visit.original)) this.#fillList(visit);
      else this.#fillMap(visit);
    }
  }

  /** @param {Visit} visit */
  #fillList(visit) {
    const { container, element } = this.#slots;
    const { original } = visit;
    for (let i = 0; i < original.length; i++) {
      this.#meet(element, original[i], visit, i);
      this.#bridge.vm.insertInList(container, -1, element);
    }
  }

  /** @param {Visit} visit */
  #fillMap(visit) {
    const { vm, machine } = this.#bridge;
    const { container, key: keySlot, element } = this.#slots;
    const { original } = visit;
    for (const [key, value] of isPlainObject(original) ? Object.entries(original) : original) {
      this.#meet(keySlot, key, visit, key);
      if (typeof key !== "string" && UNFIT_KEYS.some((kind) => kind === machine.slotKind(keySlot))) {
        throw new ConversionError(key, "the key of a Wren map");
      }
      this.#meet(element, value, visit, key);
      vm.setMapValue(container, keySlot, element);
    }
  }

  /** @type {(slot: number, value: unknown, parent: Visit, key: unknown) => void} */
  #meet(slot, value, parent, key) {
    try {
      if (storeLeaf(this.#bridge, slot, value)) return;
    } catch (error) {
      throw error instanceof ConversionError
        ? new TypeError(`${error.message} It is at ${pathTo(parent, key)}.`)
        : error;
    }
    const index = this.#indexes.get(value);
    if (index === undefined) this.#begin(slot, value, parent, key);
    else this.#bridge.vm.getListElement(this.#slots.copies, index, slot);
  }

  /** @type {(slot: number, original: unknown, parent: Visit | undefined, key: unknown) => void} */
  #begin(slot, original, parent, key) {
    const { vm } = this.#bridge;
    const isFilled = storeNumbers(this.#bridge, slot, original);
    if (!isFilled && Array.isArray(original)) vm.setSlotNewList(slot);
    else if (!isFilled) vm.setSlotNewMap(slot);
    vm.insertInList(this.#slots.copies, -1, slot);
    this.#indexes.set(original, this.#visits.length);
    this.#visits.push({ original, parent, key, isFilled });
  }
}

/** @type {(container: Visit, key: unknown) => string} */
function pathTo(container, key) {
  const keys = [key];
  let visit = container;
  for (; visit.parent !== undefined && keys.length < PATH_SHOWN; visit = visit.parent) keys.unshift(visit.key);
  const steps = keys.map((step) => (typeof step === "string" ? JSON.stringify(step) : nameOf(step)));
  return `${visit.parent === undefined ? "" : "..."}[${steps.join("][")}]`;
}
