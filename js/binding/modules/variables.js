// The modules that the host has defined, and the setting of module variables.

import { isClass } from "../crossing/inspect.js";
import { moduleRules } from "../crossing/rules.js";
import { toWren } from "../crossing/to-wren.js";
import { isName } from "./signature.js";

/** @typedef {import("../crossing/rules.js").Rules} Rules */

/**
 * @typedef {object} DefinedModule
 * @property {Rules} rules
 * @property {Set<string>} names
 */

export class ModuleVariables {
  #bridge;
  /** @type {Map<string, DefinedModule>} */
  modules = new Map();
  /** @type {Map<import("../crossing/rules.js").Access, Rules>} Unloading leaves these, since scripts keep what they have taken. */
  #firstRules = new Map();
  /** @type {Map<string, number>} Handles to functions that assign, by the variable's name and then the module's. */
  #setters = new Map();
  /** @type {WeakMap<object, string>} */
  #names = new WeakMap();

  /**
   * Those of an "all" module, unless there is a "listed" one too. The host's scripts are then
   * its own, and it can pass them an instance of any class.
   * @type {Rules | undefined}
   */
  trustingRules;

  /** @param {import("../bridge.js").Bridge} bridge */
  constructor(bridge) {
    this.#bridge = bridge;
  }

  /** @param {ModuleVariables} original */
  copyFrom(original) {
    for (const [module, { rules, names }] of original.modules)
      this.modules.set(module, { rules, names: new Set(names) });
    this.#firstRules = new Map(original.#firstRules);
    this.#setters = new Map(original.#setters);
    // These are only for messages.
    this.#names = original.#names;
    this.trustingRules = original.trustingRules;
  }

  /** Those of a module without options. */
  get plainRules() {
    return moduleRules("declared", this.#bridge.hostRules.makesObjects, false);
  }

  /**
   * Those of the first module that has some access.
   * @param {import("../crossing/rules.js").Access} access
   */
  rulesFor(access) {
    return this.#firstRules.get(access);
  }

  /** @type {(module: string, values: Map<string, unknown>, rules: Rules) => void} */
  add(module, values, rules) {
    this.modules.set(module, { rules, names: new Set(values.keys()) });
    if (!this.#firstRules.has(rules.access)) this.#firstRules.set(rules.access, rules);
    const hasAll = this.rulesFor("all") !== undefined && this.rulesFor("listed") === undefined;
    this.trustingRules = hasAll ? moduleRules("all", true, false) : undefined;
    for (const [name, value] of values) {
      if (typeof value === "object" && value !== null && !this.#names.has(value)) this.#names.set(value, name);
    }
  }

  /** @param {string} module one that has been unloaded */
  forget(module) {
    if (this.modules.delete(module)) this.#bridge.raw.withdrawModule(module);
    this.forgetSetters(module);
  }

  /** @param {string} module */
  forgetSetters(module) {
    const { raw } = this.#bridge;
    for (const [key, handle] of this.#setters) {
      if (key.slice(key.indexOf(" ") + 1) !== module) continue;
      this.#setters.delete(key);
      raw.values.releaseHandle(handle);
    }
  }

  /**
   * The name of the variable that an object was defined as, if it was.
   * @param {any} object
   */
  nameOf(object) {
    return this.#names.get(object);
  }

  /**
   * Converts the value of a variable. A function that the host gives by name is listed by that.
   * @type {(slot: number, value: unknown, rules: Rules) => void}
   */
  store(slot, value, rules) {
    const bridge = this.#bridge;
    const isGranted = rules.access === "listed" && typeof value === "function" && !isClass(value);
    if (!isGranted) toWren(bridge, slot, value, rules);
    else if (!bridge.holds.store(slot, value)) bridge.functions.store(slot, value, rules);
  }

  /**
   * Gives a variable a value. The variable and its module are made if need be.
   * @type {(module: string, name: string, value: unknown) => void}
   */
  set(module, name, value) {
    const bridge = this.#bridge;
    const { vm, raw } = bridge;
    const defined = this.modules.get(module);
    bridge.withSlots("set", 2, (setter) => {
      if (!isName(name)) throw new TypeError(`set: ${JSON.stringify(name)} is not a valid name for a Wren variable.`);
      const key = `${name} ${module}`;
      const handle = this.#setters.get(key);
      if (handle === undefined && vm.check(`var ${name} = null`, "(core names)").length > 0) {
        throw new TypeError(`set: ${name} is the name of a core class.`);
      }
      const isPlain = defined === undefined || defined.rules === this.plainRules;
      this.store(setter + 1, value, isPlain ? bridge.hostRules : defined.rules);

      if (handle === undefined) {
        // An assignment in Wren keeps generated code informed.
        const parameter = name === "value" ? "given" : "value";
        const exists = vm.hasModule(module) && vm.hasVariable(module, name);
        const source = `${exists ? "" : `var ${name} = null\n`}return Fn.new {|${parameter}| ${name} = ${parameter} }`;
        bridge.check(raw.runs.runGenerated(module, source, setter), setter);
        this.#setters.set(key, bridge.keep(setter));
      } else {
        vm.setSlotHandle(setter, handle);
      }
      bridge.callInSlots(setter, "call", 1);
      defined?.names.add(name);
    });
  }
}
