// Makes a Wren module from JavaScript classes, functions and values.
//
// The classes are declared in internal modules, and every value is converted,
// before the module itself is made. So it holds the host's variables and no
// others, and a definition that fails leaves no module behind.

import { wrongType } from "../slots/arguments.js";
import { isClass, isPlainObject, isRootPrototype, tagOf } from "./inspect.js";
import { hasBehaviour, membersOf } from "./members.js";
import { Reference } from "./reference.js";
import { isName } from "./signature.js";
import { toWren } from "./to-wren.js";

/** @typedef {import("./bridge.js").Bridge} Bridge */
/** @typedef {import("./members.js").MemberList} MemberList */

/**
 * @typedef {object} ModuleOptions
 * @property {Record<string, MemberList>} [members] By variable name, all that scripts can reach of a class or object.
 */

const METHOD = "defineModule";
const DATA_TAG = /^(Map|Set|Date|Promise|Error|(Shared)?ArrayBuffer)$/;

/**
 * @param {Bridge} bridge
 * @param {string} module
 * @param {object} variables
 * @param {ModuleOptions} options
 */
export function defineModule(bridge, module, variables, { members = {} }) {
  const { vm, machine } = bridge;
  const values = new Map(variables instanceof Map ? variables : Object.entries(variables));
  const names = [...values.keys()];
  bridge.withSlots(METHOD, 2 + names.length, (setter) => {
    if (vm.hasModule(module)) throw new Error(`${METHOD}: there is already a module ${JSON.stringify(module)}.`);
    const source = moduleSource(vm, module, names);
    const [list, first] = [setter + 1, setter + 2];
    storeValues(bridge, first, values, readLists(values, members));
    vm.setSlotNewList(list);
    for (let i = 0; i < names.length; i++) vm.insertInList(list, -1, first + i);

    bridge.check(machine.run(module, source, setter), setter);
    bridge.check(machine.call(bridge.methodHandle("call", 1), setter), setter);
    // From now on, no resolveModuleFn stands between an import and this name.
    machine.provideModule(module, { source });
  });
}

/**
 * Source that declares the variables, and returns a function that sets them from a list.
 * @type {(vm: import("../wren.js").VM, module: string, names: string[]) => string}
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

/**
 * Converts the values into the slots from `first` on.
 * @type {(bridge: Bridge, first: number, values: Map<string, any>, lists: Map<string, MemberList>) => void}
 */
function storeValues(bridge, first, values, lists) {
  const { classes } = bridge;
  const variables = Array.from(values, ([name, value], i) => ({ name, value, slot: first + i, list: lists.get(name) }));
  // Classes come first, since the other values may hold their instances.
  /** @type {(variable: (typeof variables)[number]) => number} */
  const turn = ({ value, list }) =>
    list !== undefined ? 0 : typeof value === "function" ? 1 : isService(value) ? 2 : 3;
  const introduced = [];
  try {
    for (const { name, value, slot, list } of variables.sort((a, b) => turn(a) - turn(b))) {
      if (list === undefined && !needsClass(classes, value)) {
        toWren(bridge, slot, value);
        continue;
      }
      if (typeof value === "function" && isRootPrototype(value.prototype)) {
        throw new TypeError(`${METHOD}: ${name} would expose JavaScript's own ${value.name}.`);
      }
      if (!classes.has(value)) introduced.push(value);
      classes.define(slot, name, value, membersOf(name, value, list));
    }
  } catch (error) {
    // Or a second attempt, perhaps with a list, would find the classes of this one.
    for (const target of introduced) classes.forget(target);
    throw error;
  }
}

/** @type {(classes: Bridge["classes"], value: any) => boolean} */
function needsClass(classes, value) {
  if (typeof value === "function") return isClass(value) && !classes.has(value);
  return isService(value) && !classes.covers(value);
}

/**
 * Whether a value is an object that is there for its methods, rather than data.
 * @param {any} value
 */
function isService(value) {
  if (typeof value !== "object" || value === null || value instanceof Reference) return false;
  const isData =
    Array.isArray(value) || value instanceof Map || ArrayBuffer.isView(value) || DATA_TAG.test(tagOf(value));
  return !isData && hasBehaviour(value);
}
