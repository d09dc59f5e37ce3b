// JavaScript functions as Wren functions.
//
// Each is a foreign object with a `call` of every arity. One with a fixed
// parameter list is wrapped in a true Fn, which is all that a script sees of it.
// That Fn alone holds the foreign object, so the two live and die together.

import { isVariadic } from "../crossing/inspect.js";
import { bind } from "./bound-method.js";
import { declaration, MAX_ARITY, methodSignature, parseSignature } from "./signature.js";

/** @typedef {import("../crossing/rules.js").Rules} Rules */

function source() {
  const members = [];
  for (let arity = 0; arity <= MAX_ARITY; arity++) {
    const call = declaration(methodSignature("call", arity));
    const parameters = arity === 0 ? "" : `|${call.slice("call(".length, -1)}|`;
    members.push(`foreign ${call}`, `static wrap${arity}(f) { Fn.new {${parameters} f.${call} } }`);
  }
  return `foreign class JSFunction {
    ${members.join("\n")}
    foreign arity
    is(other) { other == Fn || super(other) }
    toString { "<fn>" }
  }
  return JSFunction`;
}

/**
 * @this {Function}
 * @param {unknown[]} args
 */
export function callReceiver(...args) {
  return Reflect.apply(this, undefined, args);
}

/** @this {Function} */
function lengthOfReceiver() {
  return this.length;
}

/** @type {(rules: Rules) => import("../bridge.js").Binder} */
const binderFor = (rules) => (bridge, _isStatic, signature) =>
  bind(bridge, rules, {
    arity: parseSignature(signature)?.arity ?? 0,
    callee: signature === "arity" ? lengthOfReceiver : callReceiver,
  });

export class HostFunctions {
  #bridge;
  /** @type {Map<Rules, import("./objects.js").Wrapper>} */
  #wrappers = new Map();
  /** @type {Map<number, number>} Entries in the handle table, by the identity that a true Fn has, or once had. */
  #entries = new Map();

  /** @param {import("../bridge.js").Bridge} bridge */
  constructor(bridge) {
    this.#bridge = bridge;
  }

  /** @type {(original: HostFunctions, slot: number) => void} */
  copyFrom(original, slot) {
    const { slots } = this.#bridge;
    this.#wrappers = new Map(original.#wrappers);
    // An entry that has passed to another object does no harm: only an Fn's identity is ever looked up.
    for (const entry of new Set(original.#entries.values())) {
      if (slots.writeForeign(slot, entry)) this.#entries.set(slots.identity(slot), entry);
    }
  }

  /** @type {(slot: number, fn: Function, rules: Rules) => void} */
  store(slot, fn, rules) {
    const bridge = this.#bridge;
    const { vm, objects } = bridge;
    const wrapper = this.#wrapperFor(slot, rules);
    if (objects.recall(slot, fn, wrapper)) return;
    const entry = objects.create(slot, fn, wrapper);
    if (isVariadic(fn)) return;
    bridge.withSlots("setSlotValue", 2, (receiver) => {
      vm.setSlotHandle(receiver, wrapper.handle);
      vm.copySlot(receiver + 1, slot);
      bridge.callInSlots(receiver, `wrap${Math.min(fn.length, MAX_ARITY)}`, 1);
      bridge.raw.values.setStandIn(slot, receiver);
      this.#entries.set(bridge.slots.identity(receiver), entry);
      vm.copySlot(slot, receiver);
    });
  }

  /**
   * The function that the Fn in a slot wraps, if it wraps one.
   * @param {number} slot
   */
  functionIn(slot) {
    const entry = this.entryIn(slot);
    return entry === undefined ? undefined : this.#bridge.raw.foreigns.get(entry);
  }

  /**
   * Its entry in the handle table.
   * @param {number} slot
   */
  entryIn(slot) {
    const bridge = this.#bridge;
    const identity = bridge.slots.identity(slot);
    const entry = this.#entries.get(identity);
    if (entry === undefined) return undefined;
    const isCurrent = bridge.withSlots(
      "getSlotValue",
      1,
      (standIn) => bridge.slots.writeForeign(standIn, entry) && bridge.slots.identity(standIn) === identity,
    );
    if (isCurrent) return entry;
    this.#entries.delete(identity);
    return undefined;
  }

  /** @type {(slot: number, rules: Rules) => import("./objects.js").Wrapper} */
  #wrapperFor(slot, rules) {
    const bridge = this.#bridge;
    // What the host passes is called as a module's function would be.
    const own = rules === bridge.hostRules ? bridge.variables.plainRules : rules;
    let wrapper = this.#wrappers.get(own);
    if (wrapper === undefined) {
      const declared = bridge.objects.declareLimited(slot, { source: source(), binder: binderFor(own) });
      wrapper = { ...declared, rules: own, isFunction: true };
      this.#wrappers.set(own, wrapper);
    }
    return wrapper;
  }
}
