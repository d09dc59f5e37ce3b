// The classes of `access: "all"`, whose instances are JavaScript objects used in place.
//
// Such a class declares nothing. The VM asks for each method when a script first calls
// it, and the method looks its member up on every call, so fields may come and go.

import { FORBIDDEN_NAMES, isClass, isMachinery, isRootPrototype, tagOf } from "../crossing/inspect.js";
import { CollectionPacer } from "../memory/pacer.js";
import { binderOfMembers } from "./classes.js";
import { BASE_SOURCE, FUNCTION_MEMBERS, liveMethod } from "./live-members.js";
import { keyOf } from "./members.js";
import { declaration, isName } from "./signature.js";

/** @typedef {import("../crossing/rules.js").Rules} Rules */
/** @typedef {import("./classes.js").HostClass} HostClass */
/** @typedef {import("./classes.js").Definition} Definition */

/**
 * What the classes with the same rules share.
 * @typedef {object} Family
 * @property {string} module The name under which the VM asks for their methods.
 * @property {number} base A handle to their superclass.
 * @property {Map<object | null, HostClass>} classes By the prototype of the instances.
 */

/** Classes live as long as the VM, and some libraries make one for each object. Past this, they share one. */
const MOST_CLASSES = 1000;
/** What every Wren class answers to. A JavaScript class's own member of the name comes first. */
const CLASS_GETTERS = ["name", "supertype", "attributes", "type"];

/** @type {(rules: Rules) => import("../bridge.js").Binder} */
const binderFor = (rules) => (bridge, isStatic, signature) => bridge.live.methodFor(rules, isStatic, signature);

export class LiveClasses {
  #bridge;
  /** @type {Map<Rules, Map<string, import("../../slots/config.js").ForeignMethod | undefined>>} The classes of a family share these. */
  #methods = new Map();
  /** @type {Map<Rules, Family>} */
  #families = new Map();
  /** @type {WeakMap<object, Rules>} The arrays, maps and plain objects that have been live. */
  #data = new WeakMap();
  #pacer;

  /** @param {import("../bridge.js").Bridge} bridge */
  constructor(bridge) {
    this.#bridge = bridge;
    this.#pacer = new CollectionPacer(bridge);
  }

  /** @param {LiveClasses} original */
  copyFrom(original) {
    for (const [rules, family] of original.#families) {
      this.#families.set(rules, { ...family, classes: new Map(family.classes) });
    }
    const { foreigns } = this.#bridge.raw;
    for (const entry of foreigns.inherited) {
      const object = /** @type {object} */ (foreigns.get(entry));
      const rules = original.#data.get(object);
      if (rules !== undefined) this.#data.set(object, rules);
    }
  }

  /** @type {(rules: Rules, isStatic: boolean, signature: string) => import("../../slots/config.js").ForeignMethod | undefined} */
  methodFor(rules, isStatic, signature) {
    const methods = this.#methods.get(rules) ?? new Map();
    const key = keyOf({ signature, isStatic });
    if (!methods.has(key) && !FORBIDDEN_NAMES.has(signature.replace(/[=(].*/, ""))) {
      this.#methods.set(rules, methods.set(key, liveMethod(this.#bridge, rules, isStatic, signature)));
    }
    return methods.get(key);
  }

  /** @type {(slot: number, value: any, rules: Rules) => void} */
  store(slot, value, rules) {
    const bridge = this.#bridge;
    if (Object(value) === value && isMachinery(value)) {
      const name = typeof value === "function" ? value.name : value === Reflect ? "Reflect" : "prototypes";
      throw new TypeError(`A script cannot reach JavaScript's own ${name}.`);
    }
    this.#pacer.noteObject();
    const family = this.#familyOf(slot, rules);
    if (typeof value !== "function") {
      bridge.objects.wrap(slot, value, this.#classOfInstance(slot, value, family, rules));
    } else if (!isClass(value) || !this.#storeClass(slot, value, family, rules)) {
      bridge.objects.wrap(slot, value, this.#classOf(slot, Function.prototype, family, rules));
    }
  }

  /**
   * Stores an object that other rules would copy.
   * @type {(slot: number, object: object, rules: Rules) => void}
   */
  storeData(slot, object, rules) {
    if (!this.#data.has(object)) {
      this.#data.set(object, rules);
      this.#pacer.noteSize(object);
    }
    this.store(slot, object, rules);
  }

  /**
   * If `storeData` has had an object, its rules. So whether the host's passing it makes a copy
   * does not depend on whether Wren has collected it.
   * @param {object} object
   */
  rulesOfData(object) {
    return this.#data.get(object);
  }

  /**
   * Makes the class for a variable, or takes the one that its instances have, and leaves it in a slot.
   * @type {(slot: number, definition: Definition) => HostClass}
   */
  define(slot, definition) {
    const { target, rules, members } = definition;
    const family = this.#familyOf(slot, rules);
    if (typeof target !== "function") return this.#declare(slot, definition, family);
    const known = family.classes.get(target.prototype);
    if (known !== undefined && members.length === 0 && (known.target ?? target) === target) {
      this.#bridge.vm.setSlotHandle(slot, known.handle);
      return Object.assign(known, { target });
    }
    const inherited = this.#inheritedMembers(target.prototype, rules);
    const hostClass = this.#declare(slot, { ...definition, members: [...inherited, ...members] }, family);
    if (known?.target === undefined || known.target === target) family.classes.set(target.prototype, hostClass);
    return hostClass;
  }

  /**
   * Until now the class may have had instances, but no target: `type` must not lead to a constructor.
   * @type {(slot: number, jsClass: Function, family: Family, rules: Rules) => boolean}
   */
  #storeClass(slot, jsClass, family, rules) {
    if (!family.classes.has(jsClass.prototype) && family.classes.size >= MOST_CLASSES) return false;
    const hostClass = this.#classOf(slot, jsClass.prototype, family, rules, jsClass);
    hostClass.target ??= jsClass;
    if (hostClass.target !== jsClass) return false;
    this.#bridge.vm.setSlotHandle(slot, hostClass.handle);
    this.#bridge.classes.setTarget(slot, hostClass.handle, jsClass);
    return true;
  }

  /** @type {(slot: number, value: unknown, family: Family, rules: Rules) => HostClass} */
  #classOfInstance(slot, value, family, rules) {
    for (let at = Object.getPrototypeOf(value); at !== null && !isRootPrototype(at); at = Object.getPrototypeOf(at)) {
      const known = family.classes.get(at);
      if (known !== undefined) return known;
      const isNamed = Object.hasOwn(at, "constructor") || Object.hasOwn(at, Symbol.toStringTag);
      if (isNamed && family.classes.size < MOST_CLASSES) return this.#classOf(slot, at, family, rules);
    }
    return this.#classOf(slot, null, family, rules);
  }

  /** @type {(slot: number, prototype: any, family: Family, rules: Rules, jsClass?: Function) => HostClass} */
  #classOf(slot, prototype, family, rules, jsClass) {
    let hostClass = family.classes.get(prototype);
    if (hostClass === undefined) {
      const owner = jsClass ?? Object.getOwnPropertyDescriptor(prototype ?? {}, "constructor")?.value;
      const names = [owner?.name, prototype && tagOf(prototype).replaceAll(" ", "")];
      const name = names.find((each) => typeof each === "string" && isName(each)) ?? "Object";
      const members = prototype === null ? [] : this.#inheritedMembers(prototype, rules);
      const definition = { name, target: undefined, rules, members, hasList: false };
      hostClass = this.#declare(slot, definition, family, owner, prototype === Function.prototype);
      family.classes.set(prototype, hostClass);
    }
    return hostClass;
  }

  /**
   * What a superclass's list adds, such as operators.
   * @type {(prototype: object, rules: Rules) => import("./members.js").Member[]}
   */
  #inheritedMembers(prototype, rules) {
    const ancestor = this.#bridge.classes.classOfInstance(prototype, rules);
    return ancestor?.kind === "live" ? ancestor.members.filter(({ isStatic }) => !isStatic) : [];
  }

  /** @type {(slot: number, definition: Definition, family: Family, owner?: object, isFunction?: boolean) => HostClass} */
  #declare(slot, definition, family, owner = definition.target, isFunction = false) {
    const bridge = this.#bridge;
    const { vm, raw } = bridge;
    const { name, members } = definition;
    /** @type {HostClass} */
    const hostClass = { ...definition, handle: 0, kind: "live" };
    const listed = new Map(members.map((member) => [keyOf(member), member]));
    const isOverridden = (/** @type {string} */ getter) =>
      Object(owner) === owner && getter in Object(owner) && (getter !== "name" || typeof owner !== "function");
    const overrides = CLASS_GETTERS.filter(isOverridden).map((getter) => `static ${getter}`);
    const signatures = new Set([...overrides, ...(isFunction ? FUNCTION_MEMBERS : []), ...listed.keys()]);
    const body = Array.from(signatures, (signature) => `foreign ${declaration(signature)}\n`).join("");
    const base = name === "base" ? "parent" : "base";

    bridge.withSlots("setSlotValue", 2, (maker) => {
      bridge.runInternal(
        {
          source: `return Fn.new {|${base}|\nforeign class ${name} is ${base} {\n${body}}\nreturn ${name}\n}`,
          binder: binderOfMembers(hostClass, listed, binderFor(definition.rules)),
        },
        maker,
      );
      vm.setSlotHandle(maker + 1, family.base);
      bridge.callInSlots(maker, "call", 1);
      vm.copySlot(slot, maker);
    });
    const address = raw.instance.stage("setSlotValue", raw, family.module);
    raw.invoke("setSlotValue", raw.exports.open_class, slot, address, raw.instance.firstLength);
    hostClass.handle = bridge.keep(slot);
    return hostClass;
  }

  /** @type {(slot: number, rules: Rules) => Family} */
  #familyOf(slot, rules) {
    const known = this.#families.get(rules);
    if (known !== undefined) return known;
    const bridge = this.#bridge;
    const binder = binderFor(rules);
    bridge.runInternal({ source: BASE_SOURCE, binder }, slot);
    const family = { module: `(live ${this.#families.size})`, base: bridge.keep(slot), classes: new Map() };
    bridge.provideMethods(family.module, binder);
    this.#families.set(rules, family);
    return family;
  }
}
