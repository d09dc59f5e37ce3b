// Makes a Wren module from JavaScript classes, functions and values.
//
// The classes are declared in internal modules, and every value is converted,
// before the module itself is made. So it holds the host's variables and no
// others, and a definition that fails leaves no module behind.

import { wrongType } from "../../slots/arguments.js";
import { MAP_MODES } from "../../slots/config.js";
import { isClass, isIterator, isMachinery, isMap, isPlainObject, tagOf } from "../crossing/inspect.js";
import { ACCESS_MODES, moduleRules, oneOf, withOwnLists } from "../crossing/rules.js";
import { SelfStoring } from "../crossing/self-storing.js";
import { Reference } from "../references/reference.js";
import { asMember } from "./member-functions.js";
import { hasBehaviour } from "./members.js";
import { isKeyword, isName } from "./signature.js";
import { warnOfDefeatedLists } from "./warnings.js";

/** @typedef {import("../bridge.js").Bridge} Bridge */
/** @typedef {import("../crossing/rules.js").Rules} Rules */
/** @typedef {import("./classes.js").HostClass} HostClass */
/** @typedef {import("./members.js").MemberList} MemberList */

/**
 * @typedef {object} ModuleOptions
 * @property {import("../crossing/rules.js").Access} [access] How much scripts can reach: what classes declare (the default),
 *   only what `members` lists, or everything.
 * @property {Record<string, MemberList>} [members] By variable name, all that scripts can reach of a class or object.
 * @property {boolean} [borrow] Whether a method's arguments are released when it returns or its promise settles,
 *   unless it calls `retain()` on them.
 * @property {"map" | "object"} [maps] What a Wren map with string keys becomes. "object" under `access: "all"`;
 *   otherwise as in the VM's configuration.
 * @property {Record<string, (object: any) => unknown>} [clone] By the name of a class, what copies its instances for
 *   a clone of the VM. Without that, both VMs have the same object.
 */

export const MODULE_OPTIONS = ["members", "access", "borrow", "maps", "clone"];

const METHOD = "defineModule";
const DATA_TAG = /^(Map|Set|Date|Promise|Error|(Shared)?ArrayBuffer)$/;

/**
 * @param {Bridge} bridge
 * @param {string} module
 * @param {object} variables
 * @param {ModuleOptions} options
 */
export function defineModule(bridge, module, variables, options) {
  const { vm, raw } = bridge;
  const given = new Map(isMap(variables) ? /** @type {Map<string, any>} */ (variables) : Object.entries(variables));
  const rules = readRules(bridge, given, options);
  /** @type {HostClass[]} */
  const added = [];
  bridge.withSlots(METHOD, 2 + given.size, (setter) => {
    if (vm.hasModule(module)) throw new Error(`${METHOD}: there is already a module ${JSON.stringify(module)}.`);
    const lists = readLists(given, options.members === undefined ? {} : options.members);
    const cloneHooks = readCloneHooks(given, options.clone ?? {});
    const wrenNames =
      rules.access === "all" ? spellableNames(vm, given) : new Map([...given.keys()].map((name) => [name, name]));
    const names = [...wrenNames.values()];
    const source = moduleSource(vm, module, names);
    const [list, first] = [setter + 1, setter + 2];
    const toDefine = Array.from(wrenNames, ([key, name], i) => {
      const value = rules.access === "all" && !lists.has(key) ? asMember(variables, given.get(key)) : given.get(key);
      return { name, value, slot: first + i, list: lists.get(key) };
    });
    try {
      storeVariables(bridge, toDefine, rules, added);
      vm.setSlotNewList(list);
      for (let i = 0; i < names.length; i++) vm.insertInList(list, -1, first + i);
      bridge.check(raw.runs.runGenerated(module, source, setter), setter);
      bridge.callInSlots(setter, "call", 1);
    } catch (error) {
      // Or a second attempt, perhaps with a list, would find the classes of this one.
      for (const hostClass of added) bridge.classes.forget(hostClass);
      throw error;
    }
    for (const [prototype, hook] of cloneHooks) bridge.classes.cloneHooks.set(prototype, hook);
    // From now on, no resolveModuleFn stands between an import and this name.
    raw.provideModule(module, { source });
    bridge.variables.add(module, new Map(toDefine.map(({ name, value }) => [name, value])), rules);
  });
  warnOfDefeatedLists(bridge, added);
}

/** @type {(bridge: Bridge, values: Map<string, any>, options: ModuleOptions) => Rules} */
function readRules({ hostRules, classes }, values, { access = "declared", borrow = false, maps, members }) {
  oneOf(METHOD, "access", access, ACCESS_MODES);
  oneOf(METHOD, "borrow", borrow, [true, false]);
  if (maps !== undefined) oneOf(METHOD, "maps", maps, MAP_MODES);
  const makesObjects = maps === undefined ? access === "all" || hostRules.makesObjects : maps === "object";
  const rules = moduleRules(access, makesObjects, borrow);
  const listsAgain =
    access === "listed" && Object.keys(members ?? {}).some((name) => classes.isListed(values.get(name)));
  return listsAgain ? withOwnLists(rules) : rules;
}

/**
 * A library chose its names with no thought of Wren. One that is a keyword or a core class's
 * gains an underscore, and one that Wren cannot spell, or that stands for `Object` or `Function`, is left out.
 * @type {(vm: import("../../wren.js").VM, values: Map<string, unknown>) => Map<string, string>}
 */
function spellableNames(vm, values) {
  const isReachable = (/** @type {any} */ value) => typeof value !== "function" || !isMachinery(value);
  const isSpellable = (/** @type {unknown} */ key) => typeof key === "string" && (isName(key) || isKeyword(key));
  const keys = [...values.keys()].filter((key) => isSpellable(key) && isReachable(values.get(key)));
  const plain = keys.filter((key) => !isKeyword(key));
  const clashes = vm.check(plain.map((key) => `var ${key} = null\n`).join(""), "(core names)");
  const taken = new Set(clashes.map(({ line }) => plain[line - 1]));
  const names = new Map(keys.map((key) => [key, isKeyword(key) || taken.has(key) ? `${key}_` : key]));
  for (const [key, name] of names) if (key !== name && values.has(name)) names.delete(key);
  // With nothing left, the host meant the names that it gave, and hears what is wrong with them.
  return names.size > 0 ? names : new Map([...values.keys()].map((key) => [key, key]));
}

/**
 * Source that declares the variables, and returns a function that sets them from a list.
 * @type {(vm: import("../../wren.js").VM, module: string, names: string[]) => string}
 */
function moduleSource(vm, module, names) {
  for (const name of names) {
    if (typeof name !== "string" || !isName(name)) {
      throw new TypeError(`${METHOD}: ${JSON.stringify(name)} is not a valid name for a Wren variable.`);
    }
  }
  const declarations = names.map((name) => `var ${name} = null\n`).join("");
  const [clash] = vm.check(declarations, module);
  if (clash) throw new TypeError(`${METHOD}: cannot define ${names[clash.line - 1]}. ${clash.message}`);

  let list = "values";
  for (let suffix = 1; names.includes(list); suffix++) list = `values${suffix}`;
  return `${declarations}return Fn.new {|${list}|\n${names.map((name, i) => `${name} = ${list}[${i}]\n`).join("")}}`;
}

/** @type {(values: Map<string, any>, members: Record<string, MemberList>) => Map<string, MemberList>} */
function readLists(values, members) {
  if (typeof members !== "object" || members === null || Array.isArray(members) || !isPlainObject(members)) {
    throw wrongType(METHOD, "members", "an object with a list for each class", members);
  }
  const lists = new Map(Object.entries(members));
  for (const [name, list] of lists) {
    if (!values.has(name)) throw new TypeError(`${METHOD}: members lists ${name}, which the module does not have.`);
    if (list === undefined) throw wrongType(METHOD, `the members of ${name}`, "an array or object of signatures", list);
    const value = values.get(name);
    if (typeof value === "function" ? !value.prototype : typeof value !== "object" || value === null) {
      throw wrongType(METHOD, `${name}, which has a list of members,`, "a class or an object", value);
    }
  }
  return lists;
}

/** @type {(values: Map<string, any>, hooks: NonNullable<ModuleOptions["clone"]>) => Array<[object, (object: any) => unknown]>} */
function readCloneHooks(values, hooks) {
  if (typeof hooks !== "object" || Array.isArray(hooks)) {
    throw wrongType(METHOD, "clone", "an object with a function for each class", hooks);
  }
  return Object.entries(hooks).map(([name, hook]) => {
    const value = values.get(name);
    if (typeof value !== "function" || !value.prototype) {
      throw new TypeError(`${METHOD}: clone has a hook for ${name}, which is not a class of the module.`);
    }
    if (typeof hook !== "function") throw wrongType(METHOD, `the clone hook of ${name}`, "a function", hook);
    return [value.prototype, hook];
  });
}

/** @typedef {{ name: string, value: any, slot: number, list: MemberList | undefined }} Variable */

/**
 * Classes come first, since the other values may hold their instances; and a superclass
 * comes before the classes that inherit its list.
 * @type {(variable: Variable, rules: Rules) => number}
 */
function turnOf({ value, list }, rules) {
  const LAST_CLASS = 1000;
  if (typeof value !== "function" || !value.prototype || (list === undefined && !isClass(value))) {
    return LAST_CLASS + (list !== undefined ? 1 : rules.access !== "all" && isService(value) ? 2 : 3);
  }
  let depth = 0;
  for (let at = value.prototype; at !== null && depth < LAST_CLASS; at = Object.getPrototypeOf(at)) depth++;
  return depth + (list === undefined ? 0.5 : 0);
}

/**
 * Converts each value into its slot, and adds the classes that it makes to `added`.
 * @type {(bridge: Bridge, variables: Variable[], rules: Rules, added: HostClass[]) => void}
 */
function storeVariables(bridge, variables, rules, added) {
  const turns = new Map(variables.map((variable) => [variable, turnOf(variable, rules)]));
  for (const [{ name, value, slot, list }] of [...turns].sort((a, b) => a[1] - b[1])) {
    if (list === undefined && !needsClass(bridge.classes, value, rules)) {
      bridge.variables.store(slot, value, rules);
    } else if (typeof value === "function" && isMachinery(value)) {
      throw new TypeError(`${METHOD}: ${name} would expose JavaScript's own ${value.name}.`);
    } else {
      added.push(bridge.classes.define(slot, name, value, list, rules));
    }
  }
}

/** @type {(classes: Bridge["classes"], value: any, rules: Rules) => boolean} */
function needsClass(classes, value, rules) {
  if (typeof value === "function") {
    const known = isClass(value) ? classes.classFor(value, rules) : null;
    return known === undefined || (known !== null && rules.access === "all" && known.kind !== "live" && !known.hasList);
  }
  if (rules.access === "all" || !isService(value)) return false;
  return classes.classFor(value, rules) === undefined && classes.classOfInstance(value, rules) === undefined;
}

/**
 * Whether a value is an object that is there for its methods, rather than data.
 * @param {any} value
 */
function isService(value) {
  if (typeof value !== "object" || value === null || value instanceof Reference || value instanceof SelfStoring)
    return false;
  const isData =
    Array.isArray(value) ||
    isMap(value) ||
    isIterator(value, true) ||
    ArrayBuffer.isView(value) ||
    DATA_TAG.test(tagOf(value));
  return !isData && hasBehaviour(value);
}
