// The classes that defineModule makes, and which of them a JavaScript value belongs to.
//
// Wren cannot inherit from a foreign class, so each class declares its inherited
// members too, and answers `is` by asking JavaScript.

import { Kind } from "../../instance/abi.js";
import { isRootPrototype } from "../crossing/inspect.js";
import { bind } from "./bound-method.js";
import { discoverMembers, keyOf, readList } from "./members.js";
import { declaration } from "./signature.js";

/** @typedef {import("../bridge.js").Bridge} Bridge */
/** @typedef {import("../bridge.js").Binder} Binder */
/** @typedef {import("../crossing/rules.js").Rules} Rules */
/** @typedef {import("./members.js").Member} Member */
/** @typedef {import("../../slots/config.js").ForeignMethod} ForeignMethod */

/**
 * @typedef {object} Definition
 * @property {string} name
 * @property {any} target A class, or an object whose members are static.
 * @property {Rules} rules
 * @property {Member[]} members For a live class, only those that a list adds.
 * @property {boolean} hasList Whether a list keeps members from scripts.
 * @property {boolean} [isUnlisted] Whether it has every member without the host's having asked for that with "*".
 * @property {boolean} [isGuarded] Whether it was defined after a "listed" superclass, and so keeps to its list.
 */

/** @typedef {import("./objects.js").Wrapper & Definition} HostClass */

/** @typedef {{ hostClass: HostClass, older: Descendants | undefined }} Descendants Clones share these. */

/** @type {(hostClass: HostClass) => boolean} */
const isListed = ({ rules }) => rules.access === "listed";

/** @type {(hostClass: HostClass, members: Map<string, Member>, otherwise: Binder) => Binder} */
export const binderOfMembers = (hostClass, members, otherwise) => (bridge, isStatic, signature) => {
  const member = members.get(keyOf({ signature, isStatic }));
  return member ? bridge.classes.bindMember(hostClass, member) : otherwise(bridge, isStatic, signature);
};

/** @param {object} prototype */
function ancestorsOf(prototype) {
  const ancestors = [];
  for (let at = Object.getPrototypeOf(prototype); at !== null && !isRootPrototype(at); at = Object.getPrototypeOf(at)) {
    ancestors.unshift(at);
  }
  return ancestors;
}

/** @type {Binder} */
const bindIs = (bridge) => bridge.classes.is;

export class HostClasses {
  #bridge;
  /** @type {Map<object, HostClass[]>} By the class or object that was defined, oldest first. */
  #byTarget = new Map();
  /** @type {Map<object, HostClass[]>} The same lists, by the prototype of the instances. */
  #byPrototype = new Map();
  /** @type {Map<number, { handle: number, target: any }>} What a Wren class stands for, by its identity. */
  #targets = new Map();
  /** @type {Map<object, import("../../slots/foreign-table.js").CloneHook>} By the prototype of the instances. */
  cloneHooks = new Map();
  /** @type {Map<HostClass, object>} In a clone, the copies that hooks have made of the objects that were defined. */
  #copies = new Map();
  /** @type {Map<object, Descendants>} By each prototype of the instances. */
  #descendants = new Map();
  /** Whether anything has been defined twice. */
  hasRivals = false;

  /** @param {Bridge} bridge */
  constructor(bridge) {
    this.#bridge = bridge;
  }

  /** @type {(original: HostClasses, slot: number) => void} */
  copyFrom(original, slot) {
    this.#byTarget = new Map(original.#byTarget);
    this.#byPrototype = new Map(original.#byPrototype);
    this.cloneHooks = new Map(original.cloneHooks);
    this.#copies = new Map(original.#copies);
    this.#descendants = new Map(original.#descendants);
    this.hasRivals = original.hasRivals;
    for (const { handle, target } of original.#targets.values()) {
      this.#bridge.vm.setSlotHandle(slot, handle);
      this.setTarget(slot, handle, target);
    }
  }

  /**
   * Makes each class that stands for one object stand for its copy. Its list holds for both.
   * @type {(copyOf: (object: unknown) => unknown, slot: number) => void}
   */
  followCopies(copyOf, slot) {
    for (const hostClass of this.cloneHooks.size === 0 ? [] : new Set(this.all)) {
      const old = this.#copies.get(hostClass) ?? hostClass.target;
      const copy = /** @type {object} */ (typeof old === "function" ? old : copyOf(old));
      if (copy === old) continue;
      if (old !== hostClass.target) this.#byTarget.delete(old);
      this.#copies.set(hostClass, copy);
      this.#byTarget.set(copy, [...(this.#byTarget.get(copy) ?? []), hostClass]);
      this.#bridge.vm.setSlotHandle(slot, hostClass.handle);
      this.setTarget(slot, hostClass.handle, copy);
    }
  }

  /** @param {any} wrapper */
  has(wrapper) {
    return this.#byTarget.get(wrapper.target)?.includes(wrapper) ?? false;
  }

  /** @param {any} target */
  isListed(target) {
    return this.#byTarget.get(target)?.some(isListed) ?? false;
  }

  /**
   * The definitions of a class's subclasses and of its superclasses, each oldest first.
   * @param {Function} target
   */
  kinOf({ prototype }) {
    /** @type {HostClass[]} */
    const below = [];
    for (let at = this.#descendants.get(prototype); at !== undefined; at = at.older) {
      if (this.#byTarget.get(at.hostClass.target)?.includes(at.hostClass)) below.push(at.hostClass);
    }
    return {
      below: below.reverse(),
      above: ancestorsOf(prototype).flatMap((each) => this.#byPrototype.get(each) ?? []),
    };
  }

  /**
   * The hook of an object's nearest class that has one.
   * @param {unknown} object
   */
  cloneHookOf(object) {
    if (this.cloneHooks.size === 0 || Object(object) !== object) return undefined;
    let at = Object.getPrototypeOf(object);
    while (at !== null && !this.cloneHooks.has(at)) at = Object.getPrototypeOf(at);
    return this.cloneHooks.get(at);
  }

  /** @returns {HostClass[]} */
  get all() {
    return [...this.#byTarget.values()].flat();
  }

  /**
   * The class that stands for a class or object under some rules. That is the first one defined,
   * except that "listed" comes before the others, and alone counts under its own rules.
   * @type {(target: object, rules: Rules) => HostClass | undefined}
   */
  classFor(target, rules) {
    const classes = this.#byTarget.get(target);
    if (classes === undefined) return undefined;
    const listed = classes.find(isListed);
    if (rules.hasOwnLists) return classes.find((each) => each.rules === rules) ?? listed;
    if (rules.access === "listed") return listed;
    const live =
      rules.access === "all" && !classes[0].hasList ? classes.find(({ kind }) => kind === "live") : undefined;
    return listed ?? live ?? classes[0];
  }

  /**
   * The class of an object's nearest prototype that has one, by the same preferences.
   * @type {(object: object, rules: Rules) => HostClass | undefined}
   */
  classOfInstance(object, rules) {
    let nearest;
    for (let at = Object.getPrototypeOf(object); at !== null; at = Object.getPrototypeOf(at)) {
      const target = this.#byPrototype.get(at)?.[0].target;
      const hostClass = target && this.classFor(target, rules);
      if (hostClass && isListed(hostClass)) return hostClass;
      nearest ??= hostClass;
    }
    return nearest;
  }

  /**
   * Whether a value is defined, or is an instance of a class that is, under any rules.
   * @param {object} value
   */
  covers(value) {
    return this.#byTarget.has(value) || this.classOfInstance(value, this.#bridge.hostRules) !== undefined;
  }

  /**
   * Stores a defined class or object, or an instance of a defined class or of a subclass.
   * @type {(slot: number, value: object, rules: Rules) => boolean} false for any other value
   */
  store(slot, value, rules) {
    if (this.#byTarget.size === 0) return false;
    const bridge = this.#bridge;
    const own = this.classFor(value, rules);
    if (own !== undefined) {
      bridge.vm.setSlotHandle(slot, own.handle);
      return true;
    }
    const hostClass = this.classOfInstance(value, rules);
    if (hostClass === undefined) return false;
    if (hostClass.kind === "live") bridge.live.store(slot, value, hostClass.rules);
    else if (rules.access === "all" && !hostClass.hasList) return false;
    else bridge.objects.wrap(slot, value, hostClass);
    return true;
  }

  /**
   * Makes a Wren class and leaves it in a slot.
   * @param {number} slot
   * @param {string} name checked
   * @param {any} target a class, or an object whose members are to be static
   * @param {import("./members.js").MemberList | undefined} list
   * @param {Rules} moduleRules
   * @returns {HostClass}
   */
  define(slot, name, target, list, moduleRules) {
    const hasInstances = typeof target === "function";
    const ancestor = this.classOfInstance(hasInstances ? target.prototype : target, moduleRules);
    // No definition of a subclass reopens what a "listed" class hides.
    const guard = ancestor && isListed(ancestor) ? ancestor : undefined;
    const rules = guard && moduleRules.access !== "listed" ? guard.rules : moduleRules;
    const isStrict = rules.access === "listed";
    const { members: named, includesDeclared } =
      list === undefined ? { members: [], includesDeclared: !isStrict } : readList(name, target, list);

    const isLive = includesDeclared && rules.access === "all";
    const declared = includesDeclared && !isLive ? discoverMembers(target, isStrict, guard?.target.prototype) : [];
    // A class adds to its superclass's list, but one object's list is all that scripts can reach of it.
    const inherits = hasInstances || includesDeclared || list === undefined;
    const inherited = ((inherits && guard?.members) || [])
      .filter(({ isStatic }) => !isStatic)
      .map((member) => ({ ...member, isStatic: !hasInstances, rules: member.rules ?? guard?.rules }));
    const members = [...new Map([...declared, ...inherited, ...named].map((each) => [keyOf(each), each])).values()];
    const definition = {
      name,
      target,
      rules,
      members,
      hasList: isStrict || !includesDeclared,
      isUnlisted: list === undefined && !isStrict,
      isGuarded: guard !== undefined,
    };
    const hostClass = isLive ? this.#bridge.live.define(slot, definition) : this.#declare(slot, definition);

    const classes = [...(this.#byTarget.get(target) ?? []), hostClass];
    this.#register(target, classes);
    this.hasRivals ||= classes.length > 1;
    for (const each of hasInstances ? ancestorsOf(target.prototype) : []) {
      this.#descendants.set(each, { hostClass, older: this.#descendants.get(each) });
    }
    this.setTarget(slot, hostClass.handle, target);
    return hostClass;
  }

  /** @type {(target: any, classes: HostClass[]) => void} */
  #register(target, classes) {
    const prototype = typeof target === "function" ? target.prototype : undefined;
    if (classes.length === 0) {
      this.#byTarget.delete(target);
      this.#byPrototype.delete(prototype);
    } else {
      this.#byTarget.set(target, classes);
      if (prototype) this.#byPrototype.set(prototype, classes);
    }
  }

  /**
   * Stops converting values to a class.
   * @param {HostClass} hostClass
   */
  forget(hostClass) {
    const { target } = hostClass;
    const others = (this.#byTarget.get(target) ?? []).filter((each) => each !== hostClass);
    this.#register(target, others);
  }

  /** @type {(slot: number, definition: Definition) => HostClass} */
  #declare(slot, definition) {
    const { name, target, members } = definition;
    /** @type {HostClass} */
    const hostClass = { ...definition, handle: 0, kind: "defined" };
    const methods = new Map(members.map((member) => [keyOf(member), member]));
    const signatures = new Set(methods.keys());
    if (typeof target === "function" && !isRootPrototype(Object.getPrototypeOf(target.prototype))) {
      signatures.add("is(_)");
      methods.delete("is(_)");
    }
    const body = Array.from(signatures, (signature) => `foreign ${declaration(signature)}\n`).join("");
    this.#bridge.runInternal(
      {
        source: `foreign class ${name} {\n${body}}\nreturn ${name}`,
        binder: binderOfMembers(hostClass, methods, bindIs),
      },
      slot,
    );
    hostClass.handle = this.#bridge.keep(slot);
    return hostClass;
  }

  /** @type {(hostClass: HostClass, member: Member) => ForeignMethod} */
  bindMember(hostClass, { signature, isStatic, arity, callee, rules = hostClass.rules }) {
    const bridge = this.#bridge;
    const { target } = hostClass;
    const owner = this.#copies.get(hostClass) ?? target;
    const receiver = isStatic ? () => owner : undefined;
    if (callee !== undefined) {
      return bind(bridge, rules, { arity, receiver, callee, isAssignment: /[\w\]]=\(_\)$/.test(signature) });
    }
    return bind(bridge, rules, {
      arity,
      receiver,
      callee: (/** @type {unknown[]} */ ...args) => new target(...args),
      finish(object) {
        if (!bridge.objects.find(0, object, rules)) bridge.objects.wrap(0, object, hostClass);
      },
    });
  }

  /** @type {ForeignMethod} */
  is = (vm) => {
    const bridge = this.#bridge;
    const kind = bridge.raw.values.slotKind(1);
    const other = kind === Kind.FOREIGN ? bridge.objects.objectIn(1) : kind === Kind.CLASS && this.targetIn(1);
    if (typeof other === "function" && other.prototype) vm.setSlotBool(0, vm.getSlotForeign(0) instanceof other);
    else if (kind === Kind.CLASS) vm.setSlotBool(0, vm.getSlotIsInstance(0, 1));
    else throw new TypeError("Right operand must be a class.");
  };

  /**
   * Makes the Wren class in a slot, which the handle keeps, stand for a class or object.
   * @type {(slot: number, handle: number, target: object) => void}
   */
  setTarget(slot, handle, target) {
    this.#targets.set(this.#bridge.slots.identity(slot), { handle, target });
  }

  /**
   * The class or object behind the Wren class in a slot, if there is one.
   * @param {number} slot
   */
  targetIn(slot) {
    return this.#targets.get(this.#bridge.slots.identity(slot))?.target;
  }
}
