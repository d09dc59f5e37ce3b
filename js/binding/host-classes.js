// JavaScript classes as foreign classes, and their instances as foreign objects.
//
// Wren cannot inherit from a foreign class, so each class declares its inherited
// members too, and answers `is` by asking JavaScript.

import { Kind } from "../slots/machine.js";
import { bind } from "./binder.js";
import { isRootPrototype } from "./inspect.js";
import { declaration } from "./signature.js";

/** @typedef {import("./bridge.js").Bridge} Bridge */
/** @typedef {import("../slots/config.js").ForeignMethod} ForeignMethod */

/**
 * Makes a new object an instance of the class whose `new` was called.
 * @type {(bridge: Bridge, object: object) => void}
 */
function adopt({ machine }, object) {
  if (!machine.findForeign(0, object)) machine.setSlotTrackedForeign(0, 0, object);
}

export class HostClasses {
  #bridge;
  /** @type {Map<object, number>} Class handles, by the class or object that was defined. */
  #byTarget = new Map();
  /** @type {Map<object, number>} Class handles, by the prototype of the instances. */
  #byPrototype = new Map();
  /** @type {Map<number, any>} What was defined, by the identity of its Wren class. */
  #targets = new Map();
  /** @type {number | undefined} */
  #opaqueClass;

  /** @param {Bridge} bridge */
  constructor(bridge) {
    this.#bridge = bridge;
  }

  /** @param {object} target */
  has(target) {
    return this.#byTarget.has(target);
  }

  /**
   * Makes a Wren class and leaves it in a slot. Values convert to the first class made for their target.
   * @param {number} slot
   * @param {string} name checked
   * @param {any} target a class, or an object whose members are to be static
   * @param {import("./members.js").Member[]} members
   */
  define(slot, name, target, members) {
    const bridge = this.#bridge;
    const hasInstances = typeof target === "function";
    /** @type {Map<string, ForeignMethod>} By signature, after "static" where that applies. */
    const methods = new Map();
    for (const { signature, isStatic, arity, callee } of members) {
      const receiver = isStatic ? target : undefined;
      const method =
        callee === undefined
          ? bind(bridge, { arity, receiver, callee: (/** @type {unknown[]} */ ...args) => new target(...args) }, adopt)
          : bind(bridge, { arity, receiver, callee });
      methods.set(isStatic ? `static ${signature}` : signature, method);
    }
    if (hasInstances && !isRootPrototype(Object.getPrototypeOf(target.prototype))) methods.set("is(_)", this.#is);

    const body = Array.from(methods.keys(), (signature) => `foreign ${declaration(signature)}\n`).join("");
    bridge.runInternal(
      {
        source: `foreign class ${name} {\n${body}}\nreturn ${name}`,
        bindMethod: (_className, isStatic, signature) => methods.get(isStatic ? `static ${signature}` : signature),
        bindClass: () => undefined,
      },
      slot,
    );
    this.#targets.set(bridge.machine.slotIdentity(slot), target);
    if (this.has(target)) return;
    const handle = bridge.keep(slot);
    this.#byTarget.set(target, handle);
    if (hasInstances) this.#byPrototype.set(target.prototype, handle);
  }

  /**
   * Stops converting values to a target's class.
   * @param {any} target
   */
  forget(target) {
    const handle = this.#byTarget.get(target);
    if (handle === undefined) return;
    this.#byTarget.delete(target);
    if (typeof target === "function") this.#byPrototype.delete(target.prototype);
    this.#bridge.machine.releaseHandle(handle);
  }

  /** @type {ForeignMethod} */
  #is = (vm) => {
    if (this.#bridge.machine.slotKind(1) !== Kind.CLASS) throw new TypeError("Right operand must be a class.");
    const other = this.targetIn(1);
    vm.setSlotBool(0, typeof other === "function" ? vm.getSlotForeign(0) instanceof other : vm.getSlotIsInstance(0, 1));
  };

  /**
   * Stores a defined class, or an instance of one or of a subclass.
   * @param {number} slot
   * @param {object} value
   * @returns {boolean} false for any other value
   */
  store(slot, value) {
    if (this.#byTarget.size === 0) return false;
    const { vm, machine } = this.#bridge;
    const own = this.#byTarget.get(value);
    if (own !== undefined) {
      vm.setSlotHandle(slot, own);
      return true;
    }
    const handle = this.#classOfInstance(value);
    if (handle === undefined) return false;
    vm.setSlotHandle(slot, handle);
    machine.setSlotTrackedForeign(slot, slot, value);
    return true;
  }

  /**
   * Whether `store` would take a value.
   * @param {object} value
   */
  covers(value) {
    return this.has(value) || this.#classOfInstance(value) !== undefined;
  }

  /** @param {object} object */
  #classOfInstance(object) {
    for (
      let prototype = Object.getPrototypeOf(object);
      prototype !== null;
      prototype = Object.getPrototypeOf(prototype)
    ) {
      const handle = this.#byPrototype.get(prototype);
      if (handle !== undefined) return handle;
    }
    return undefined;
  }

  /**
   * Stores an object that a script can hold and hand back, but not look into.
   * @type {(slot: number, object: object) => void}
   */
  storeOpaque(slot, object) {
    const bridge = this.#bridge;
    if (this.#opaqueClass === undefined) {
      bridge.runInternal({ source: "foreign class JSObject {}\nreturn JSObject", bindClass: () => undefined }, slot);
      this.#opaqueClass = bridge.keep(slot);
    }
    bridge.vm.setSlotHandle(slot, this.#opaqueClass);
    bridge.machine.setSlotTrackedForeign(slot, slot, object);
  }

  /**
   * The class or object behind the Wren class in a slot, if there is one.
   * @param {number} slot
   */
  targetIn(slot) {
    return this.#targets.get(this.#bridge.machine.slotIdentity(slot));
  }

  /**
   * The object behind the foreign object in a slot.
   * @param {number} slot
   */
  objectIn(slot) {
    const { machine } = this.#bridge;
    const id = machine.invoke("getSlotValue", machine.exports.get_slot_foreign, slot);
    const object = machine.foreigns.get(id);
    if (machine.foreigns.find(object) === undefined) {
      // It was made at slot level, and must find its way back too.
      machine.foreigns.track(id);
      machine.setStandIn(slot, slot);
    }
    return object;
  }
}
