// The modules that the host has defined, and the setting of module variables.

import { onVariable } from "../../slots/export-calls.js";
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
  /** @type {Set<import("../crossing/rules.js").Access>} Unloading leaves these, since scripts keep what they have taken. */
  #accessGiven = new Set();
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
    this.#accessGiven = new Set(original.#accessGiven);
    // These are only for messages.
    this.#names = original.#names;
    this.trustingRules = original.trustingRules;
  }

  /** Those of a module without options. */
  get plainRules() {
    return moduleRules("declared", this.#bridge.hostRules.makesObjects, false);
  }

  /** @type {(module: string, values: Map<string, unknown>, rules: Rules) => void} */
  add(module, values, rules) {
    this.modules.set(module, { rules, names: new Set(values.keys()) });
    this.#accessGiven.add(rules.access);
    const hasAll = this.#accessGiven.has("all") && !this.#accessGiven.has("listed");
    this.trustingRules = hasAll ? moduleRules("all", true, false) : undefined;
    for (const [name, value] of values) {
      if (typeof value === "object" && value !== null && !this.#names.has(value)) this.#names.set(value, name);
    }
  }

  /** @param {string} module */
  review(module) {
    const { vm, raw } = this.#bridge;
    const names = raw.isFreed ? undefined : this.modules.get(module)?.names;
    if (names === undefined) return;
    if (vm.hasModule(module)) {
      // A bound method may have set a variable that a failed reload has taken away again.
      for (const name of names) if (!vm.hasVariable(module, name)) names.delete(name);
    } else {
      this.modules.delete(module);
      raw.withdrawModule(module);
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
    bridge.withSlots("set", 2, (slot) => {
      if (!isName(name)) throw new TypeError(`set: ${JSON.stringify(name)} is not a valid name for a Wren variable.`);
      const isPlain = defined === undefined || defined.rules === this.plainRules;
      this.store(slot, value, isPlain ? bridge.hostRules : defined.rules);
      const assign = () => onVariable(raw, "set", raw.exports.set_variable, module, name, slot) !== 0;
      if (!assign()) {
        const source = `var ${name} = null`;
        if (vm.check(source, "(core names)").length > 0)
          throw new TypeError(`set: ${name} is the name of a core class.`);
        bridge.check(raw.runs.runGenerated(module, source, slot + 1), slot + 1);
        assign();
      }
      defined?.names.add(name);
    });
  }
}
