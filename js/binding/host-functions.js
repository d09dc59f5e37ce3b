// JavaScript functions as Wren functions.
//
// Each is a foreign object with a `call` of every arity. One with a fixed
// parameter list is wrapped in a true Fn, which is all that a script sees of it.
// That Fn alone holds the foreign object, so the two live and die together.

import { bind } from "./binder.js";
import { isVariadic } from "./inspect.js";
import { declaration, MAX_ARITY, methodSignature, parseSignature } from "./signature.js";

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
function callReceiver(...args) {
  return Reflect.apply(this, undefined, args);
}

/** @this {Function} */
function lengthOfReceiver() {
  return this.length;
}

export class HostFunctions {
  #bridge;
  /** @type {number | undefined} */
  #classHandle;
  /** @type {Map<number, WeakRef<Function>>} By the identity that a wrapper has, or once had. */
  #wrapped = new Map();

  /** @param {import("./bridge.js").Bridge} bridge */
  constructor(bridge) {
    this.#bridge = bridge;
  }

  /** @type {(slot: number, fn: Function) => void} */
  store(slot, fn) {
    const bridge = this.#bridge;
    const { vm, machine } = bridge;
    bridge.withSlots("setSlotValue", 3, (foreign) => {
      const [receiver, argument] = [foreign + 1, foreign + 2];
      this.#storeClass(receiver);
      if (isVariadic(fn)) {
        machine.setSlotTrackedForeign(slot, receiver, fn);
        return;
      }
      machine.setSlotTrackedForeign(foreign, receiver, fn);
      vm.copySlot(argument, foreign);
      bridge.check(machine.call(bridge.methodHandle(`wrap${Math.min(fn.length, MAX_ARITY)}`, 1), receiver), receiver);
      machine.setStandIn(foreign, receiver);
      this.#wrapped.set(machine.slotIdentity(receiver), new WeakRef(fn));
      vm.copySlot(slot, receiver);
    });
  }

  /**
   * The function that the Fn in a slot wraps, if it wraps one.
   * @param {number} slot
   */
  functionIn(slot) {
    const { machine } = this.#bridge;
    const identity = machine.slotIdentity(slot);
    const fn = this.#wrapped.get(identity)?.deref();
    if (fn === undefined) return undefined;
    const isCurrent = this.#bridge.withSlots(
      "getSlotValue",
      1,
      (wrapper) => machine.findForeign(wrapper, fn) && machine.slotIdentity(wrapper) === identity,
    );
    return isCurrent ? fn : undefined;
  }

  /** @param {number} slot */
  #storeClass(slot) {
    const bridge = this.#bridge;
    if (this.#classHandle !== undefined) {
      bridge.vm.setSlotHandle(slot, this.#classHandle);
      return;
    }
    /** @type {import("../slots/callbacks.js").ProvidedModule["bindMethod"]} */
    const bindMethod = (_className, _isStatic, signature) =>
      bind(bridge, {
        arity: parseSignature(signature)?.arity ?? 0,
        callee: signature === "arity" ? lengthOfReceiver : callReceiver,
      });
    bridge.runInternal({ source: source(), bindMethod, bindClass: () => undefined }, slot);
    this.#classHandle = bridge.keep(slot);
  }
}
