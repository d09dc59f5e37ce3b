// JavaScript objects as foreign objects.
//
// An object keeps its foreign object for as long as Wren does, so `==` works. Its class
// decides what scripts can reach, though, so an object that comes through modules with
// different rules may have one foreign object of each class.

import { bind } from "./bound-method.js";
import { ITERATION } from "./iteration.js";
import { unbound } from "./live-members.js";

/** @typedef {import("../rules.js").Rules} Rules */

/**
 * A foreign class of this layer's making.
 * @typedef {object} Wrapper
 * @property {number} handle
 * @property {"defined" | "live" | "limited"} kind A limited one shows less than "all" would.
 * @property {WeakMap<object, number>} [entries] Of those of its instances whose object had a foreign object already.
 */

export class HostObjects {
  #bridge;
  /** @type {Array<Wrapper | undefined>} By the entry in the handle table. */
  #wrappers = [];
  /** @type {Wrapper | undefined} */
  #token;
  /** @type {Map<Rules, Wrapper>} */
  #sequences = new Map();

  /** @param {import("../bridge.js").Bridge} bridge */
  constructor(bridge) {
    this.#bridge = bridge;
  }

  /**
   * Stores the foreign object that an object has, if the rules allow that one.
   * @type {(slot: number, object: unknown, rules: Rules) => boolean}
   */
  find(slot, object, rules) {
    const entry = this.#bridge.machine.foreigns.find(object);
    return entry !== undefined && this.#suits(this.#wrappers[entry], rules) && this.storeEntry(slot, entry);
  }

  /** @type {(wrapper: Wrapper | undefined, rules: Rules) => boolean} */
  #suits(wrapper, rules) {
    // Without a wrapper, it was made at slot level.
    if (wrapper === undefined || rules === this.#bridge.hostRules) return true;
    if (rules.access === "all") return wrapper.kind !== "limited";
    return rules.access === "declared" && wrapper.kind === "defined";
  }

  /**
   * Stores the foreign object of an entry in the handle table, or its stand-in, unless that has been collected.
   * @type {(slot: number, entry: number) => boolean}
   */
  storeEntry(slot, entry) {
    const { machine } = this.#bridge;
    return machine.invoke("setSlotValue", machine.exports.find_foreign, slot, entry) !== 0;
  }

  /**
   * Stores an object as an instance of a class.
   * @type {(slot: number, object: any, wrapper: Wrapper) => void}
   */
  wrap(slot, object, wrapper) {
    if (!this.recall(slot, object, wrapper)) this.create(slot, object, wrapper);
  }

  /**
   * Stores the instance of a class that an object has, if there is one.
   * @type {(slot: number, object: any, wrapper: Wrapper) => boolean}
   */
  recall(slot, object, wrapper) {
    const { foreigns } = this.#bridge.machine;
    const first = foreigns.find(object);
    const entry = first !== undefined && this.#wrappers[first] === wrapper ? first : wrapper.entries?.get(object);
    if (entry === undefined || this.#wrappers[entry] !== wrapper || foreigns.get(entry) !== object) return false;
    return this.storeEntry(slot, entry);
  }

  /**
   * Stores a new instance, and returns its entry in the handle table.
   * @type {(slot: number, object: any, wrapper: Wrapper) => number}
   */
  create(slot, object, wrapper) {
    const { vm, machine } = this.#bridge;
    vm.setSlotHandle(slot, wrapper.handle);
    const entry = machine.setSlotNewForeign(slot, slot, object);
    this.#wrappers[entry] = wrapper;
    if (machine.foreigns.find(object) === undefined) {
      machine.foreigns.track(entry);
    } else if (Object(object) === object) {
      wrapper.entries ??= new WeakMap();
      wrapper.entries.set(object, entry);
    }
    machine.setStandIn(slot, slot);
    return entry;
  }

  /**
   * Stores an object that a script can hold and hand back, but not look into.
   * @type {(slot: number, object: object) => void}
   */
  storeToken(slot, object) {
    this.#token ??= this.declareLimited(slot, { source: "foreign class JSObject {}\nreturn JSObject" });
    this.wrap(slot, object, this.#token);
  }

  /**
   * Stores an iterable of which a script sees only the elements.
   * @type {(slot: number, iterable: object, rules: Rules) => void}
   */
  storeSequence(slot, iterable, rules) {
    let wrapper = this.#sequences.get(rules);
    if (wrapper === undefined) {
      wrapper = this.declareLimited(slot, {
        source:
          "foreign class JSSequence is Sequence {\nforeign iterate(at)\nforeign iteratorValue(at)\n}\nreturn JSSequence",
        bindMethod: (_className, _isStatic, signature) =>
          bind(this.#bridge, rules, { arity: 1, callee: /** @type {Function} */ (ITERATION.get(signature)) }),
      });
      this.#sequences.set(rules, wrapper);
    }
    this.wrap(slot, iterable, wrapper);
  }

  /** @type {(slot: number, module: import("../../slots/callbacks.js").ProvidedModule) => Wrapper} */
  declareLimited(slot, module) {
    this.#bridge.runInternal(module, slot);
    return { handle: this.#bridge.keep(slot), kind: "limited" };
  }

  /**
   * The object behind the foreign object in a slot.
   * @param {number} slot
   */
  objectIn(slot) {
    const { machine } = this.#bridge;
    const entry = machine.invoke("getSlotValue", machine.exports.get_slot_foreign, slot);
    /** @type {any} */
    const object = machine.foreigns.get(entry);
    if (machine.foreigns.find(object) === undefined && this.#wrappers[entry]?.entries?.get(object) !== entry) {
      // It was made at slot level, and must find its way back too.
      this.#wrappers[entry] = undefined;
      machine.foreigns.track(entry);
      machine.setStandIn(slot, slot);
    }
    return typeof object === "function" ? unbound(object) : object;
  }
}
