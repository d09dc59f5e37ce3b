// JavaScript objects as foreign objects.
//
// An object keeps its foreign object for as long as Wren does, so `==` works. Its class
// decides what scripts can reach, though, so an object that comes through modules with
// different rules may have one foreign object of each class.

import { isThenable } from "../../slots/callbacks.js";
import { isPlainObject } from "../crossing/inspect.js";
import { bind } from "./bound-method.js";
import { ITERATION } from "./iteration.js";
import { unbound } from "./member-functions.js";
import { declaration } from "./signature.js";

/** @typedef {import("../crossing/rules.js").Rules} Rules */

/**
 * A foreign class of this layer's making.
 * @typedef {object} Wrapper
 * @property {number} handle
 * @property {"defined" | "live" | "limited"} kind A limited one shows less than "all" would.
 * @property {Rules} [rules] Those of its methods.
 * @property {boolean} [isToken] Whether scripts can only hold its instances and hand them back.
 * @property {boolean} [isCursor] Whether those are this layer's own, which the host never sees.
 * @property {boolean} [isFunction]
 */

/** @type {Array<[string, string | Function]>} What a sequence has besides `for`: signatures, and the methods behind them. */
const OTHER_METHODS = [
  ["next()", "next"],
  ["next(_)", "next"],
  ["return_()", "return"],
  ["return_(_)", "return"],
  ["throw(_)", "throw"],
  ["[_]", dataAt],
];

/**
 * A plain object that is an async iterable may have data too, which a script reads as from a map.
 * @this {object}
 * @param {unknown} key
 */
function dataAt(key) {
  return isPlainObject(this) ? Object.entries(this).find(([name]) => name === key)?.[1] : undefined;
}

/** @type {(rules: Rules, methods: Map<string, string | Function>) => import("../bridge.js").Binder} */
const sequenceBinder = (rules, methods) => (bridge, _isStatic, signature) =>
  bind(bridge, rules, { arity: signature.endsWith("()") ? 0 : 1, callee: methods.get(signature) ?? "" });

export class HostObjects {
  #bridge;
  /** @type {Array<Wrapper | undefined>} By the entry in the handle table. */
  #wrappers;
  /** @type {Map<Wrapper, WeakMap<object, number>>} The entries of the objects that had a foreign object already. */
  #laterEntries = new Map();
  /** @type {{ object: Wrapper, cursor: Wrapper } | undefined} */
  #tokens;
  /** @type {Map<Rules, Wrapper>} */
  #sequences = new Map();

  /** @param {import("../bridge.js").Bridge} bridge */
  constructor(bridge) {
    this.#bridge = bridge;
    this.#wrappers = /** @type {Array<Wrapper | undefined>} */ (bridge.raw.foreigns.tags);
  }

  /** @param {HostObjects} original */
  copyFrom(original) {
    this.#tokens = original.#tokens;
    this.#sequences = new Map(original.#sequences);
  }

  /** Lets a new clone's objects find their entries. */
  followCopies() {
    const { foreigns } = this.#bridge.raw;
    for (const entry of foreigns.inherited) {
      const wrapper = this.#wrappers[entry];
      if (wrapper !== undefined) this.#index(foreigns.get(entry), entry, wrapper);
    }
  }

  /** @type {(object: any, entry: number, wrapper: Wrapper) => void} */
  #index(object, entry, wrapper) {
    const { foreigns } = this.#bridge.raw;
    const first = foreigns.find(object);
    if (first === undefined) {
      foreigns.track(entry);
    } else if (first !== entry && Object(object) === object) {
      this.#laterEntries.set(wrapper, (this.#laterEntries.get(wrapper) ?? new WeakMap()).set(object, entry));
    }
  }

  /** @type {(object: any, wrapper: Wrapper | undefined) => number | undefined} */
  #laterEntry(object, wrapper) {
    return wrapper && this.#laterEntries.get(wrapper)?.get(object);
  }

  /**
   * Stores the foreign object that an object has, if the rules allow that one.
   * @type {(slot: number, object: unknown, rules: Rules) => boolean}
   */
  find(slot, object, rules) {
    const entry = this.#bridge.raw.foreigns.find(object);
    return (
      entry !== undefined && this.#suits(this.#wrappers[entry], rules) && this.#bridge.slots.writeForeign(slot, entry)
    );
  }

  /**
   * Stores an object as a script had it when it handed it to JavaScript, if that is not the usual way.
   * @type {(slot: number, object: any, rules: Rules) => boolean}
   */
  storeAsHandedBack(slot, object, rules) {
    const { handedBack, functions, classes } = this.#bridge;
    const bare = typeof object === "function" ? unbound(object) : object;
    const wrapper = handedBack.wrapperOf(bare, rules);
    if (wrapper === undefined) return false;
    // The note may be a clone's, whose classes this VM does not have.
    const own = wrapper.rules ?? rules;
    if (wrapper.isFunction) functions.store(slot, bare, own);
    else if (wrapper.kind === "limited" && !wrapper.isToken) this.storeSequence(slot, bare, own);
    else if (classes.has(wrapper)) this.wrap(slot, bare, wrapper);
    else this.storeToken(slot, bare);
    return true;
  }

  /**
   * `find` into slot 0, for the results of one method. It declines a thenable. It first tries the entry
   * that it found last, since a field tends to hold one object.
   * @type {(rules: Rules) => (object: object) => boolean}
   */
  newFinder(rules) {
    const { raw, slots, handedBack } = this.#bridge;
    const { foreigns } = raw;
    let last = 0;
    /** @type {Wrapper | undefined | null} */
    let lastWrapper = null;
    return (object) => {
      if (handedBack.wrapperOf(object, rules) !== undefined) return false;
      if (this.#wrappers[last] !== lastWrapper || foreigns.get(last) !== object) {
        const entry = foreigns.find(object);
        if (entry === undefined || isThenable(object) || !this.#suits(this.#wrappers[entry], rules)) return false;
        last = entry;
        lastWrapper = this.#wrappers[entry];
      }
      return slots.writeForeign(0, last);
    };
  }

  /** @type {(wrapper: Wrapper | undefined, rules: Rules) => boolean} */
  #suits(wrapper, rules) {
    // Without a wrapper, it was made at slot level.
    if (wrapper === undefined || rules === this.#bridge.hostRules) return true;
    if (rules.access === "all") return wrapper.kind !== "limited";
    return rules.access === "declared" && wrapper.kind === "defined";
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
    const { foreigns } = this.#bridge.raw;
    const first = foreigns.find(object);
    const entry = first !== undefined && this.#wrappers[first] === wrapper ? first : this.#laterEntry(object, wrapper);
    if (entry === undefined || this.#wrappers[entry] !== wrapper || foreigns.get(entry) !== object) return false;
    return this.#bridge.slots.writeForeign(slot, entry);
  }

  /**
   * Stores a new instance, and returns its entry in the handle table.
   * @type {(slot: number, object: any, wrapper: Wrapper) => number}
   */
  create(slot, object, wrapper) {
    const { vm, raw } = this.#bridge;
    vm.setSlotHandle(slot, wrapper.handle);
    const entry = raw.values.setSlotNewForeign(slot, slot, object);
    this.#wrappers[entry] = wrapper;
    this.#index(object, entry, wrapper);
    raw.values.setStandIn(slot, slot);
    return entry;
  }

  /**
   * Stores an object that a script can hold and hand back, but not look into.
   * @type {(slot: number, object: object, use?: "object" | "cursor") => void}
   */
  storeToken(slot, object, use = "object") {
    if (this.#tokens === undefined) {
      const token = this.declareLimited(slot, { source: "foreign class JSObject {}\nreturn JSObject" });
      this.#tokens = { object: { ...token, isToken: true }, cursor: { ...token, isCursor: true } };
    }
    this.wrap(slot, object, this.#tokens[use]);
  }

  /**
   * Stores a generator, or another object that is there to be iterated.
   * @type {(slot: number, iterable: object, rules: Rules) => void}
   */
  storeSequence(slot, iterable, rules) {
    let wrapper = this.#sequences.get(rules);
    if (wrapper === undefined) {
      const methods = rules.access === "listed" ? ITERATION : new Map([...ITERATION, ...OTHER_METHODS]);
      const body = Array.from(methods.keys(), (signature) => `foreign ${declaration(signature)}\n`).join("");
      wrapper = this.declareLimited(slot, {
        source: `foreign class JSSequence is Sequence {\n${body}}\nreturn JSSequence`,
        binder: sequenceBinder(rules, methods),
      });
      wrapper.rules = rules;
      this.#sequences.set(rules, wrapper);
    }
    this.wrap(slot, iterable, wrapper);
  }

  /** @type {(slot: number, module: { source: string, binder?: import("../bridge.js").Binder }) => Wrapper} */
  declareLimited(slot, module) {
    this.#bridge.runInternal(module, slot);
    return { handle: this.#bridge.keep(slot), kind: "limited" };
  }

  /**
   * The entry in the handle table of the foreign object in a slot.
   * @param {number} slot
   */
  entryIn(slot) {
    const { raw } = this.#bridge;
    const entry = raw.invoke("getSlotValue", raw.exports.get_slot_foreign, slot);
    if (this.#wrappers[entry] === undefined && raw.foreigns.find(raw.foreigns.get(entry)) === undefined) {
      // It was made at slot level, and must find its way back too.
      raw.foreigns.track(entry);
      raw.values.setStandIn(slot, slot);
    }
    return entry;
  }

  /**
   * The object behind the foreign object in a slot, for this layer's own use.
   * @param {number} slot
   */
  objectIn(slot) {
    return this.#objectAt(this.entryIn(slot));
  }

  /**
   * The object of an entry, for the host.
   * @type {(entry: number, rules: Rules) => unknown}
   */
  handOver(entry, rules) {
    const object = this.#objectAt(entry);
    const wrapper = this.#wrappers[entry];
    if (wrapper !== undefined) this.#bridge.handedBack.note(object, wrapper, rules);
    return object;
  }

  /** @param {number} entry */
  #objectAt(entry) {
    const object = this.#bridge.raw.foreigns.get(entry);
    return typeof object === "function" ? unbound(object) : object;
  }
}
