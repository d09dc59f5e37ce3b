// JavaScript values as Wren values. All that enters a VM comes through `storeLeaf`, under some rules.

import { Kind } from "../../instance/abi.js";
import { outsideMemory } from "../references/buffers.js";
import { isClass, isHostsOwn, isIterable, isIterator, isMap, isPlainObject, nameOf, tagOf } from "./inspect.js";
import { ELEMENT_WORK } from "./meter.js";
import { moduleRules } from "./rules.js";
import { SelfStoring } from "./self-storing.js";

/** @typedef {import("../bridge.js").Bridge} Bridge */
/** @typedef {import("./rules.js").Rules} Rules */

const BYTE_TAGS = new Set(["Uint8Array", "Uint8ClampedArray", "DataView", "ArrayBuffer", "SharedArrayBuffer"]);
const UNFIT_KEYS = [Kind.LIST, Kind.MAP, Kind.FOREIGN, Kind.FN];
/** How many of the steps to a bad element an error shows. */
const PATH_SHOWN = 8;

/** In place of a container to copy: a function that a "listed" module must not pass on. Its slot holds null. */
const WITHHELD = Object.freeze({});

/** @type {(object: object) => boolean} */
const isEmpty = (object) => Object.keys(object).length === 0;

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
 * @type {(bridge: Bridge, slot: number, value: unknown, rules: Rules) => void}
 */
export function toWren(bridge, slot, value, rules) {
  if (bridge.slots.write(slot, value)) return;
  const container = storeLeaf(bridge, slot, value, rules, true);
  if (container === undefined || container === WITHHELD || storeNumbers(bridge, slot, container)) return;
  copyContainer(bridge, slot, value, container, rules);
}

/** @type {(bridge: Bridge, slot: number, value: unknown, container: object, rules: Rules) => void} */
function copyContainer(bridge, slot, value, container, rules) {
  bridge.withSlots("setSlotValue", Copier.SLOTS, (base) =>
    new Copier(bridge, base, rules).copy(slot, value, container),
  );
}

/**
 * Stores a value, unless it is to be copied into a list or map.
 * @param {Bridge} bridge
 * @param {number} slot
 * @param {any} value one that `QuickSlots.write` declined
 * @param {Rules} rules
 * @param {boolean} mayAsk whether the host's `toWren` gets a turn
 * @returns {object | undefined} what to copy
 */
function storeLeaf(bridge, slot, value, rules, mayAsk) {
  if (typeof value === "string") bridge.vm.setSlotString(slot, value);
  else if (typeof value === "number") bridge.vm.setSlotDouble(slot, value);
  else if (typeof value === "object" || typeof value === "function") {
    const object = outsideMemory(bridge, value, rules);
    if (bridge.objects.storeAsHandedBack(slot, object, rules)) return undefined;
    if (!storeKnown(bridge, slot, object, rules)) return storeObject(bridge, slot, object, rules, mayAsk);
  } else return storeUnknown(bridge, slot, value, rules, mayAsk);
  return undefined;
}

/**
 * Stores an object that already has a counterpart, or a class, in Wren.
 * @type {(bridge: Bridge, slot: number, object: object, rules: Rules) => boolean}
 */
function storeKnown(bridge, slot, object, rules) {
  if (bridge.objects.find(slot, object, rules)) return true;
  if (!(object instanceof SelfStoring))
    return bridge.classes.store(slot, object, rules) || bridge.holds.store(slot, object);
  object.store(bridge, slot, rules);
  return true;
}

/** @type {(bridge: Bridge, slot: number, object: any, rules: Rules, mayAsk: boolean) => object | undefined} */
function storeObject(bridge, slot, object, rules, mayAsk) {
  if (typeof object === "function") return storeFunction(bridge, slot, object, rules);
  if (rules.access === "listed" && bridge.classes.covers(object)) {
    // Another module defined it, under rules that do not apply here.
    bridge.objects.storeToken(slot, object);
    return undefined;
  }
  if (rules.access !== "all" && isIterator(object, rules.access === "listed")) {
    bridge.objects.storeSequence(slot, object, rules);
    return undefined;
  }
  const tag = Array.isArray(object) || isPlainObject(object) ? "" : tagOf(object);
  if (rules.access === "listed" && tag === "" && isIterable(object) && !Array.isArray(object) && isEmpty(object)) {
    // Its iterator is not listed, and a copy would pass for an empty sequence.
    bridge.objects.storeToken(slot, object);
    return undefined;
  }
  const isBytes = BYTE_TAGS.has(tag);
  if (tag !== "" && !isBytes && !isMap(object) && !(ArrayBuffer.isView(object) && !tag.startsWith("Big"))) {
    return storeUnknown(bridge, slot, object, rules, mayAsk);
  }

  const liveRules = rules.access === "all" ? rules : rules === bridge.hostRules && bridge.live.rulesOfData(object);
  if (liveRules) bridge.live.storeData(slot, object, liveRules);
  else if (isBytes) bridge.vm.setSlotBytes(slot, object);
  else return object;
  return undefined;
}

/** @type {(bridge: Bridge, slot: number, fn: Function, rules: Rules) => object | undefined} */
function storeFunction(bridge, slot, fn, rules) {
  if (rules.access === "listed") {
    bridge.vm.setSlotNull(slot);
    return WITHHELD;
  }
  if (rules.access === "all") bridge.live.store(slot, fn, rules);
  else if (isClass(fn)) throw new ConversionError(fn, "a Wren value until defineModule has defined it");
  else bridge.functions.store(slot, fn, rules);
  return undefined;
}

/**
 * Stores a symbol, a bigint, or an instance of a class that is not defined.
 * @type {(bridge: Bridge, slot: number, value: any, rules: Rules, mayAsk: boolean) => object | undefined}
 */
function storeUnknown(bridge, slot, value, rules, mayAsk) {
  const substitute = mayAsk ? bridge.config.toWren?.(value) : undefined;
  if (substitute !== undefined && substitute !== value) {
    // A list or map that the hook made is no object of the library's, so it is copied under "all" too.
    const copyRules = rules.access === "all" ? bridge.hostRules : rules;
    return bridge.slots.write(slot, substitute) ? undefined : storeLeaf(bridge, slot, substitute, copyRules, false);
  }
  const liveRules = rules.access === "all" ? rules : rules === bridge.hostRules && bridge.variables.trustingRules;
  if (liveRules) bridge.live.store(slot, value, liveRules);
  else if (isHostsOwn(value)) bridge.objects.storeToken(slot, value);
  // A script would expect to use a Date or a Set, so passing one as a token would only put off the error.
  else throw new ConversionError(value);
  return undefined;
}

/** @type {(bridge: Bridge, slot: number, object: object, rules: Rules) => void} */
export function storeByReference(bridge, slot, given, rules) {
  const object = outsideMemory(bridge, given, rules);
  const liveRules = rules.access === "declared" ? moduleRules("all", true, rules.borrows) : rules;
  if (
    storeKnown(bridge, slot, object, rules.access === "declared" && bridge.classes.covers(object) ? rules : liveRules)
  )
    return;
  if (rules.access !== "listed") bridge.live.store(slot, object, liveRules);
  else if (typeof object === "function" && !isClass(object)) bridge.functions.store(slot, object, rules);
  else bridge.objects.storeToken(slot, object);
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
  bridge.raw.values.setSlotNumbers(slot, /** @type {number[]} */ (container));
  bridge.meter.work(Float64Array.BYTES_PER_ELEMENT * /** @type {number[]} */ (container).length);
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
  #rules;
  /** @type {Visit[]} The originals of what is in the `copies` slot's list. */
  #visits = [];
  /** @type {Map<unknown, number>} Indexes into that list, by the value met, for which a hook may have given the original. */
  #indexes = new Map();

  /**
   * @param {Bridge} bridge
   * @param {number} base the first of its slots
   * @param {Rules} rules
   */
  constructor(bridge, base, rules) {
    this.#bridge = bridge;
    this.#rules = rules;
    this.#slots = { copies: base, container: base + 1, key: base + 2, element: base + 3 };
  }

  /** @type {(slot: number, value: unknown, root: object) => void} */
  copy(slot, value, root) {
    const { vm } = this.#bridge;
    const { copies, container } = this.#slots;
    vm.setSlotNewList(copies);
    this.#begin(slot, value, root, undefined, undefined);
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
    const { vm, raw } = this.#bridge;
    const { container, key: keySlot, element } = this.#slots;
    const { original } = visit;
    for (const [key, value] of isPlainObject(original) ? Object.entries(original) : original) {
      if (!this.#meet(keySlot, key, visit, key)) continue;
      if (typeof key !== "string" && UNFIT_KEYS.some((kind) => kind === raw.values.slotKind(keySlot))) {
        throw new ConversionError(key, "the key of a Wren map");
      }
      if (this.#meet(element, value, visit, key)) vm.setMapValue(container, keySlot, element);
    }
  }

  /**
   * Returns false for a value that is withheld.
   * @type {(slot: number, value: unknown, parent: Visit, key: unknown) => boolean}
   */
  #meet(slot, value, parent, key) {
    const bridge = this.#bridge;
    bridge.meter.work(typeof value === "string" ? ELEMENT_WORK + value.length : ELEMENT_WORK);
    if (bridge.slots.write(slot, value)) return true;
    const index = typeof value === "string" ? undefined : this.#indexes.get(value);
    if (index !== undefined) {
      bridge.vm.getListElement(this.#slots.copies, index, slot);
      return true;
    }
    let original;
    try {
      original = storeLeaf(bridge, slot, value, this.#rules, true);
    } catch (error) {
      throw error instanceof ConversionError
        ? new TypeError(`${error.message} It is at ${pathTo(parent, key)}.`)
        : error;
    }
    if (original === WITHHELD) return false;
    if (original !== undefined) this.#begin(slot, value, original, parent, key);
    return true;
  }

  /** @type {(slot: number, value: unknown, original: object, parent: Visit | undefined, key: unknown) => void} */
  #begin(slot, value, original, parent, key) {
    const { vm } = this.#bridge;
    const isFilled = storeNumbers(this.#bridge, slot, original);
    if (!isFilled && Array.isArray(original)) vm.setSlotNewList(slot);
    else if (!isFilled) vm.setSlotNewMap(slot);
    vm.insertInList(this.#slots.copies, -1, slot);
    this.#indexes.set(value, this.#visits.length);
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
