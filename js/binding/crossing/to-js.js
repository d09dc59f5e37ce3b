// Wren values as JavaScript values. All that leaves a VM comes through `objectToJS`, under some rules.

import { Kind, LimitMessage } from "../../instance/abi.js";
import { isExact } from "../../instance/utf8.js";
import { isOutOfMemory } from "../../slots/failure.js";
import { Use } from "../references/use.js";
import { markAsData } from "./inspect.js";
import { ELEMENT_WORK } from "./meter.js";

/** @typedef {import("../bridge.js").Bridge} Bridge */
/** @typedef {import("./rules.js").Rules} Rules */

/** A string this long is decoded once, however often a list or map repeats it. In a very large value, all are. */
const LONG_STRING = 128;
/** What an element takes in a list, in bytes. */
const ELEMENT_SIZE = 8;

/**
 * Converts an argument of a bound method.
 * @type {(bridge: Bridge, slot: number, rules: Rules) => unknown}
 */
export function argumentToJS(bridge, slot, rules) {
  const simple = bridge.slots.read(slot);
  return simple === undefined ? argumentObjectToJS(bridge, slot, rules) : simple;
}

/** @type {(bridge: Bridge, slot: number, rules: Rules) => unknown} */
function argumentObjectToJS(bridge, slot, rules) {
  try {
    return objectToJS(bridge, slot, rules, Use.ARGUMENT);
  } catch (error) {
    // There was no room for a reference, which is the script's doing.
    if (isOutOfMemory(error)) bridge.meter.refuse(LimitMessage.MEMORY);
    throw error;
  }
}

/**
 * The same, given those before it. A long string that is passed several times is decoded once.
 * @type {(bridge: Bridge, rules: Rules, earlier: unknown[]) => unknown}
 */
export function nextArgumentToJS(bridge, rules, earlier) {
  const { slots, meter } = bridge;
  const slot = earlier.length + 1;
  if (meter.isScarce && slots.read(slot) === undefined) {
    const same = earlier.find((each, i) => typeof each === "string" && slots.identity(i + 1) === slots.identity(slot));
    if (same !== undefined) return same;
  }
  return argumentToJS(bridge, slot, rules);
}

/**
 * Converts a value that the host asked for.
 * @type {(bridge: Bridge, slot: number, rules: Rules) => unknown}
 */
export function resultToJS(bridge, slot, rules) {
  const simple = bridge.slots.read(slot);
  return simple === undefined ? resultObjectToJS(bridge, slot, rules) : simple;
}

/** @type {(bridge: Bridge, slot: number, rules: Rules) => unknown} */
function resultObjectToJS(bridge, slot, rules) {
  const { meter } = bridge;
  const { used, isInHook } = meter;
  if (!isInHook) meter.used = 0;
  try {
    return objectToJS(bridge, slot, rules, Use.RESULT);
  } catch (error) {
    throw bridge.holds.blamed(error);
  } finally {
    meter.lastResult = meter.used;
    if (!isInHook) meter.used = used;
  }
}

/** @type {(bridge: Bridge, slot: number, rules: Rules, use: number) => unknown} */
function objectToJS(bridge, slot, rules, use) {
  const entry = bridge.slots.readForeign(slot);
  if (entry >= 0) return bridge.objects.handOver(entry, rules);
  const kind = bridge.raw.values.slotKind(slot);
  if (kind !== Kind.LIST && kind !== Kind.MAP) return leafToJS(bridge, slot, kind, rules, use);
  return (kind === Kind.LIST ? numbersIn(bridge, slot) : undefined) ?? copyContainer(bridge, slot, rules, use);
}

/** @type {(bridge: Bridge, slot: number, rules: Rules, use: number) => unknown} */
function copyContainer(bridge, slot, rules, use) {
  const elementUse = use === Use.RESULT ? Use.ELEMENT : use;
  return bridge.withSlots("getSlotValue", Copier.SLOTS, (base) =>
    new Copier(bridge, base, rules, elementUse).copy(slot),
  );
}

/** @type {(bridge: Bridge, slot: number, kind: number, rules: Rules, use: number) => unknown} */
function leafToJS(bridge, slot, kind, rules, use) {
  const { vm } = bridge;
  switch (kind) {
    case Kind.NUM:
      return vm.getSlotDouble(slot);
    case Kind.STRING:
      return copyString(bridge, slot);
    case Kind.FOREIGN:
      return bridge.objects.handOver(bridge.objects.entryIn(slot), rules);
    case Kind.FN: {
      const entry = bridge.functions.entryIn(slot);
      if (entry !== undefined) return bridge.objects.handOver(entry, rules);
      return bridge.holds.claim(slot, undefined, rules, use).face;
    }
  }
  const target = kind === Kind.CLASS ? bridge.classes.targetIn(slot) : undefined;
  if (target !== undefined) return target;
  const className = vm.getSlotClassName(slot);
  const bytes = className === "StringByteSequence" ? bytesIn(bridge, slot) : undefined;
  if (bytes !== undefined) return bytes;

  const claim = bridge.holds.claim(slot, className, rules, use);
  // A library knows only typed arrays.
  if (rules.access === "all" && Object.hasOwn(/** @type {object} */ (claim.face), "view")) {
    return Reflect.get(/** @type {object} */ (claim.face), "view");
  }
  return askHost(bridge, /** @type {import("../references/reference.js").Reference} */ (claim.face));
}

/** @type {(bridge: Bridge, reference: import("../references/reference.js").Reference) => unknown} */
function askHost({ config, meter }, reference) {
  if (config.toJS === undefined) return reference;
  const { isInHook } = meter;
  meter.isInHook = true;
  try {
    const converted = config.toJS(reference);
    return converted === undefined ? reference : converted;
  } finally {
    meter.isInHook = isInHook;
  }
}

/** @type {(bridge: Bridge, slot: number) => string | Uint8Array} */
function copyString({ vm, meter }, slot) {
  const text = stringOrBytesIn(vm, slot);
  meter.add(text.length);
  return text;
}

/**
 * A string that is not UTF-8 would be damaged by decoding, so it stays bytes.
 * @type {(vm: import("../../wren.js").VM, slot: number) => string | Uint8Array}
 */
function stringOrBytesIn(vm, slot) {
  const text = vm.getSlotString(slot);
  if (!text.includes("\ufffd")) return text;
  const bytes = vm.getSlotByteArray(slot);
  return isExact(bytes, text) ? text : bytes;
}

/**
 * Converts what `string.bytes` gives. A script's own class may have the same name.
 * @type {(bridge: Bridge, slot: number) => Uint8Array | undefined}
 */
function bytesIn(bridge, slot) {
  const { vm, raw, meter } = bridge;
  const bytes = bridge.withSlots("getSlotValue", 1, (text) =>
    raw.invoke("getSlotValue", raw.exports.get_slot_bytes_source, slot, text) ? vm.getSlotByteArray(text) : undefined,
  );
  meter.add(bytes?.length ?? 0);
  return bytes;
}

/**
 * Copies in one step a list that holds only numbers.
 * @type {(bridge: Bridge, slot: number) => number[] | undefined}
 */
function numbersIn(bridge, slot) {
  const view = bridge.raw.values.getSlotNumbers(slot);
  if (view === null) return undefined;
  // Several times faster than Array.from.
  const numbers = new Array(view.length);
  for (let i = 0; i < view.length; i++) numbers[i] = view[i];
  bridge.meter.add(ELEMENT_SIZE * numbers.length);
  return numbers;
}

/**
 * Assigning would run a setter such as `__proto__`, or fail on a name that a frozen prototype has.
 * @type {(object: Record<string, unknown>, key: string, value: unknown) => void}
 */
function addProperty(object, key, value) {
  if (key === "then") markAsData(object);
  if (!(key in object)) object[key] = value;
  else Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
}

/**
 * Copies nested lists and maps breadth first, so depth costs no stack. A
 * container is made empty when first met, and filled when its turn comes.
 */
class Copier {
  static SLOTS = 7;

  #bridge;
  #slots;
  #rules;
  #use;
  /** @type {Map<number, unknown>} By the identity of the original. */
  #copies = new Map();
  /** @type {any[]} The copies of what is in the `queue` slot's list. */
  #queue = [];

  /**
   * @param {Bridge} bridge
   * @param {number} base the first of its slots
   * @param {Rules} rules
   * @param {number} use of the references that it makes
   */
  constructor(bridge, base, rules, use) {
    this.#bridge = bridge;
    this.#rules = rules;
    this.#use = use;
    this.#slots = {
      queue: base,
      container: base + 1,
      keys: base + 2,
      key: base + 3,
      element: base + 4,
      innerKeys: base + 5,
      innerKey: base + 6,
    };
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

  /** @param {Map<unknown, unknown> | Record<string, unknown>} copy */
  #fillMap(copy) {
    const { vm } = this.#bridge;
    const { container, keys, key, element } = this.#slots;
    vm.getMapKeys(container, keys);
    for (let i = 0, count = vm.getListCount(keys); i < count; i++) {
      vm.getListElement(keys, i, key);
      vm.getMapValue(container, key, element);
      if (copy instanceof Map) copy.set(this.#meet(key), this.#meet(element));
      else addProperty(copy, /** @type {string} */ (this.#meet(key)), this.#meet(element));
    }
  }

  /** @param {number} slot */
  #meet(slot) {
    const bridge = this.#bridge;
    bridge.meter.add(ELEMENT_SIZE, ELEMENT_WORK);
    const simple = bridge.slots.read(slot);
    if (simple !== undefined) return simple;
    const kind = bridge.raw.values.slotKind(slot);
    if (kind === Kind.NUM) return Number.NaN;
    const identity = bridge.slots.identity(slot);
    const known = this.#copies.get(identity);
    if (known !== undefined) return known;
    if (kind !== Kind.LIST && kind !== Kind.MAP && kind !== Kind.STRING) {
      const leaf = leafToJS(bridge, slot, kind, this.#rules, this.#use);
      if (leaf instanceof Uint8Array) this.#copies.set(identity, leaf);
      return leaf;
    }
    if (kind === Kind.STRING) {
      const text = copyString(bridge, slot);
      if (text.length >= LONG_STRING || bridge.meter.isScarce) this.#copies.set(identity, text);
      return text;
    }
    const copy =
      kind === Kind.MAP
        ? this.#enqueue(slot, this.#rules.makesObjects && this.#fitsObject(slot) ? {} : new Map())
        : (numbersIn(bridge, slot) ?? this.#enqueue(slot, []));
    this.#copies.set(identity, copy);
    return copy;
  }

  /**
   * Whether a map's keys are all text. A function under "then" would make the object a promise,
   * which JavaScript calls unasked; only a library that is given its options is trusted with that.
   * @param {number} mapSlot
   */
  #fitsObject(mapSlot) {
    const { vm, raw, meter } = this.#bridge;
    const { innerKeys, innerKey } = this.#slots;
    vm.getMapKeys(mapSlot, innerKeys);
    for (let i = 0, count = vm.getListCount(innerKeys); i < count; i++) {
      vm.getListElement(innerKeys, i, innerKey);
      const key = raw.values.slotKind(innerKey) === Kind.STRING && stringOrBytesIn(vm, innerKey);
      if (typeof key !== "string") return false;
      meter.work(ELEMENT_WORK + key.length);
      if (key !== "then" || (this.#rules.access === "all" && this.#use === Use.ARGUMENT)) continue;
      vm.getMapValue(mapSlot, innerKey, innerKey);
      if (this.#mayBeFunction(innerKey)) return false;
    }
    return true;
  }

  /** @param {number} slot */
  #mayBeFunction(slot) {
    const { raw, objects, config } = this.#bridge;
    const kind = raw.values.slotKind(slot);
    if (kind === Kind.FOREIGN) return typeof objects.objectIn(slot) === "function";
    return kind === Kind.FN || kind === Kind.CLASS || (kind === Kind.UNKNOWN && config.toJS !== undefined);
  }

  /** @type {(slot: number, copy: object) => unknown} */
  #enqueue(slot, copy) {
    this.#bridge.vm.insertInList(this.#slots.queue, -1, slot);
    this.#queue.push(copy);
    return copy;
  }
}
