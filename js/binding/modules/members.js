// Decides which members of a JavaScript class or object a script can reach:
// those that the host lists, or else those that it declares.

import { wrongType } from "../../slots/arguments.js";
import {
  constructorParametersOf,
  FORBIDDEN_NAMES,
  isClass,
  isIterable,
  isPlainObject,
  isRootPrototype,
  parametersOf,
} from "../crossing/inspect.js";
import { ITERATION } from "./iteration.js";
import { isKeyword, isName, MAX_ARITY, methodSignature, parseSignature } from "./signature.js";

/**
 * Signatures, each with the name of the JavaScript member behind it, a
 * function whose `this` is the receiver, or `true` for the member of the same name.
 * @typedef {Record<string, true | string | ((this: any, ...args: any[]) => unknown)>} MemberTable
 */

/**
 * All that a script can reach of a class, as Wren signatures: `new(_,_)`, `x`, `x=(_)`, `static zero()`, `+(_)`.
 * `*` stands for the members that the class declares.
 * @typedef {MemberTable | ReadonlyArray<string | MemberTable>} MemberList
 */

/**
 * @typedef {object} Member
 * @property {string} signature
 * @property {boolean} isStatic
 * @property {number} arity
 * @property {string | Function | undefined} callee As in an Action; undefined for the constructor.
 * @property {import("../crossing/rules.js").Rules} [rules] Of the class from which it is inherited.
 */

/** @typedef {Map<string, PropertyDescriptor>} Properties */

const METHOD = "defineModule";

/** In a list, this stands for the declared members. */
const DECLARED = "*";

/** @type {(name: string) => Function} */
const reader = (name) =>
  /** @this {any} */
  function () {
    return this[name];
  };

/** @type {(name: string) => Function} */
const writer = (name) =>
  /** @this {any} @param {unknown} value */
  function (value) {
    this[name] = value;
    return value;
  };

/**
 * Reads data that is on a prototype, unless it is only the default of a field that the instance has.
 * @type {(name: string, signature: string) => Function}
 */
const sharedReader = (name, signature) =>
  /** @this {any} */
  function () {
    if (!Object.hasOwn(this, name)) return this[name];
    throw new TypeError(`${this.constructor?.name || "Object"} does not implement '${signature}'.`);
  };

/** @type {(property: PropertyDescriptor | undefined) => boolean} */
const isMethod = (property) => typeof property?.value === "function" && !isClass(property.value);

/**
 * The properties of an object and its prototypes, short of those that all objects or functions have.
 * @param {any} object
 * @param {object} [end] a prototype whose properties, and whose own prototypes', are left out
 * @returns {Properties}
 */
function propertiesOf(object, end) {
  const properties = new Map();
  for (let owner = object; owner !== null && !isRootPrototype(owner); owner = Object.getPrototypeOf(owner)) {
    if (owner === end) break;
    const isFunction = typeof owner === "function";
    if (isFunction && owner.prototype && isRootPrototype(owner.prototype)) break;
    for (const [name, property] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
      const isAutomatic = isFunction && "value" in property && !property.enumerable && !property.writable;
      const isLegacy = isFunction && (name === "caller" || name === "arguments") && !property.configurable;
      if (!isAutomatic && !isLegacy && !FORBIDDEN_NAMES.has(name) && !properties.has(name))
        properties.set(name, property);
    }
  }
  return properties;
}

/** @type {(parameters: { least: number, isOpen: boolean }) => number[]} */
function aritiesFor({ least, isOpen }) {
  const lowest = Math.min(least, MAX_ARITY);
  return Array.from({ length: isOpen ? MAX_ARITY - lowest + 1 : 1 }, (_, i) => lowest + i);
}

/** @type {(properties: Properties, isStatic: boolean, areOfInstances: boolean) => Member[]} */
function declaredMembers(properties, isStatic, areOfInstances) {
  /** @type {Member[]} */
  const members = [];
  /** @type {(signature: string, arity: number, callee: Member["callee"]) => void} */
  const add = (signature, arity, callee) => members.push({ signature, isStatic, arity, callee });
  for (const [jsName, property] of properties) {
    const name = isKeyword(jsName) && !properties.has(`${jsName}_`) ? `${jsName}_` : jsName;
    if (!isName(name)) continue;
    if (isMethod(property)) {
      for (const arity of aritiesFor(parametersOf(property.value))) add(methodSignature(name, arity), arity, jsName);
      if (name === "toString") add(name, 0, jsName);
      continue;
    }
    if (areOfInstances && "value" in property) {
      add(name, 0, sharedReader(jsName, name));
      continue;
    }
    if (property.get || "value" in property) add(name, 0, reader(jsName));
    if (property.set || property.writable) add(`${name}=(_)`, 1, writer(jsName));
  }
  return members;
}

/**
 * Wren's `for`, if an object is iterable and has no such methods of its own.
 * @type {(owner: any, members: Member[], isStatic: boolean) => Member[]}
 */
function withIteration(owner, members, isStatic) {
  const isTaken = members.some(({ signature }) => ITERATION.has(signature));
  if (isTaken || !isIterable(owner)) return members;
  return [...members, ...Array.from(ITERATION, ([signature, callee]) => ({ signature, isStatic, arity: 1, callee }))];
}

/**
 * The members that a class or object declares.
 * @param {any} target a class, or an object whose members are to be static
 * @param {boolean} [isStrict] leaves out inherited statics
 * @param {object} [listedPrototype] of a superclass, whose list speaks for it
 * @returns {Member[]}
 */
export function discoverMembers(target, isStrict = false, listedPrototype = undefined) {
  const isInheritedIteration = listedPrototype !== undefined && isIterable(listedPrototype);
  /** @type {(owner: object, properties: Properties, isStatic: boolean) => Member[]} */
  const membersOf = (owner, properties, isStatic) => {
    // Overriding a member does not bring it out of hiding.
    for (const name of listedPrototype ? propertiesOf(listedPrototype).keys() : []) properties.delete(name);
    const members = declaredMembers(properties, isStatic, !isStatic || !isPlainObject(owner));
    return isInheritedIteration ? members : withIteration(owner, members, isStatic);
  };
  if (typeof target !== "function") {
    const properties = propertiesOf(target, listedPrototype);
    // The fields of an instance are its own business, here as they are in a class.
    for (const name of isPlainObject(target) ? [] : Object.getOwnPropertyNames(target)) {
      if (!isMethod(properties.get(name))) properties.delete(name);
    }
    return membersOf(target, properties, true);
  }
  const statics = propertiesOf(target, isStrict ? Object.getPrototypeOf(target) : undefined);
  const arities = statics.has("new") ? [] : aritiesFor(constructorParametersOf(target));
  return [
    ...arities.map((arity) => ({ signature: methodSignature("new", arity), isStatic: true, arity, callee: undefined })),
    ...declaredMembers(statics, true, false),
    ...membersOf(target.prototype, propertiesOf(target.prototype, listedPrototype), false),
  ];
}

/**
 * @param {string} className
 * @param {any} target
 * @param {string} listed a signature, perhaps after "static"
 * @param {unknown} meaning
 * @returns {Member}
 */
function listedMember(className, target, listed, meaning) {
  const where = `${JSON.stringify(listed)} in the members of ${className}`;
  const signature = parseSignature(listed.replace(/^static +/, "").replaceAll(", ", ","));
  if (signature === undefined) throw new TypeError(`${METHOD}: ${where} is not a Wren signature.`);
  const { text, form, name, arity } = signature;
  const isConstructor = typeof target === "function" && name === "new" && form === "method";
  const isStatic = isConstructor || typeof target !== "function" || listed.startsWith("static ");
  const member = { signature: text, isStatic, arity };

  if (typeof meaning === "function") return { ...member, callee: meaning };
  if (meaning !== true && typeof meaning !== "string")
    throw wrongType(METHOD, where, "true, a name or a function", meaning);
  if (meaning === true && form === "operator") {
    throw new TypeError(`${METHOD}: ${where} needs a method, as in { "${listed}": "methodName" }.`);
  }
  const jsName = meaning === true ? name : meaning;
  const owner = isStatic ? target : target.prototype;
  const property = propertiesOf(owner).get(jsName);
  if (property === undefined) {
    if (isConstructor && meaning === true) return { ...member, callee: undefined };
    if (ITERATION.has(text) && meaning === true) return { ...member, callee: ITERATION.get(text) };
    if (jsName in owner || FORBIDDEN_NAMES.has(jsName)) {
      throw new TypeError(`${METHOD}: ${where} would expose JavaScript's own ${jsName}.`);
    }
  }
  // A name that is not declared may yet be a field of each instance.
  if (form === "getter" && !isMethod(property)) return { ...member, callee: reader(jsName) };
  if (form === "setter" && !isMethod(property)) return { ...member, callee: writer(jsName) };
  return { ...member, callee: jsName };
}

/** @type {(className: string, list: unknown) => Array<[string, unknown]>} */
function entriesOf(className, list) {
  return (Array.isArray(list) ? list : [list]).flatMap((entry) => {
    if (typeof entry === "string" && Array.isArray(list)) return [[entry, true]];
    if (typeof entry === "object" && entry !== null && isPlainObject(entry)) return Object.entries(entry);
    throw wrongType(METHOD, `the members of ${className}`, "an array or object of signatures", entry);
  });
}

/**
 * @param {string} className
 * @param {object} target a class, or an object whose members are to be static
 * @param {MemberList} list
 * @returns {{ members: Member[], includesDeclared: boolean }}
 */
export function readList(className, target, list) {
  const entries = entriesOf(className, list);
  const named = entries.filter(([listed, meaning]) => listed !== DECLARED || meaning !== true);
  return {
    members: named.map(([listed, meaning]) => listedMember(className, target, listed, meaning)),
    includesDeclared: named.length < entries.length,
  };
}

/** @type {(member: Pick<Member, "signature" | "isStatic">) => string} */
export const keyOf = ({ signature, isStatic }) => (isStatic ? `static ${signature}` : signature);

/**
 * Whether an object has anything that a script could call.
 * @param {object} object
 */
export function hasBehaviour(object) {
  return [...propertiesOf(object).values()].some((property) => isMethod(property) || property.get);
}
