// Questions about JavaScript values. The answers also hold for values from another realm.

import { describe } from "../../slots/arguments.js";

/** @type {(fn: Function) => string} */
const sourceOf = (fn) => Function.prototype.toString.call(fn);

const NATIVE_BODY = /\{\s*\[native code\]\s*\}\s*$/;
// A parameter list can hold a ")" only after an "=", so there is no need to parse it.
const OPEN_PARAMETERS = /^[^(=]*\([^)]*?(?:=|\.\.\.)|\barguments\b/;
const CONSTRUCTOR = /(?<![.\w$])constructor["']?\s*(\([^)]*)/g;

/** @type {(object: object) => string} */
export const tagOf = (object) => Object.prototype.toString.call(object).slice("[object ".length, -1);

/**
 * Whether this is `Object.prototype` or `Function.prototype`.
 * @param {any} object
 * @returns {boolean}
 */
export function isRootPrototype(object) {
  if (typeof object === "function")
    return Object.hasOwn(object, "apply") && isRootPrototype(Object.getPrototypeOf(object));
  return object !== null && Object.getPrototypeOf(object) === null && Object.hasOwn(object, "isPrototypeOf");
}

/** @param {object} object */
export function isPlainObject(object) {
  const prototype = Object.getPrototypeOf(object);
  return prototype === Object.prototype || prototype === null || isRootPrototype(prototype);
}

/**
 * Whether a function is meant for `new`: a class, or a function with methods on its prototype.
 * @param {Function} fn
 */
export function isClass(fn) {
  const prototype = Object.getOwnPropertyDescriptor(fn, "prototype");
  if (!prototype?.value) return false;
  return !prototype.writable || Object.getOwnPropertyNames(prototype.value).some((name) => name !== "constructor");
}

/**
 * Whether a function takes more arguments than its `length` says, or may do so.
 * @param {Function} fn
 */
export function isVariadic(fn) {
  const source = sourceOf(fn);
  return OPEN_PARAMETERS.test(source) || NATIVE_BODY.test(source);
}

/**
 * How many arguments a function needs, and whether it takes more.
 * @param {Function} fn
 */
export function parametersOf(fn) {
  // The length of a built-in function is only a hint.
  return { least: NATIVE_BODY.test(sourceOf(fn)) ? 0 : fn.length, isOpen: isVariadic(fn) };
}

/**
 * The same for `new`, where a class without a constructor has its superclass's.
 * @param {Function} jsClass
 * @returns {{ least: number, isOpen: boolean }}
 */
export function constructorParametersOf(jsClass) {
  const source = sourceOf(jsClass);
  if (!source.startsWith("class")) return parametersOf(jsClass);
  const lists = Array.from(source.matchAll(CONSTRUCTOR), (match) => match[1]);
  const superclass = Object.getPrototypeOf(jsClass);
  if (lists.length === 0 && !isRootPrototype(superclass)) {
    // An older kind of class, such as EventEmitter, counts its optional parameters in its length.
    return sourceOf(superclass).startsWith("class") ? constructorParametersOf(superclass) : { least: 0, isOpen: true };
  }
  return { least: jsClass.length, isOpen: lists.some((list) => OPEN_PARAMETERS.test(list)) };
}

/**
 * Names a value for an error message.
 * @param {any} value
 */
export function nameOf(value) {
  if (typeof value === "symbol") return `the symbol ${String(value)}`;
  if (typeof value === "bigint") return `the bigint ${value}n (a BigInt)`;
  if (typeof value === "function") return `the ${isClass(value) ? "class" : "function"} ${value.name || "(anonymous)"}`;
  if (typeof value !== "object" || value === null || Array.isArray(value) || isPlainObject(value))
    return describe(value);
  const className = Object.getPrototypeOf(value).constructor?.name;
  return `an instance of ${className && className !== "Object" ? className : tagOf(value)}`;
}

/**
 * Whether a value is an instance of one of the host's own classes, rather than of the language's or the platform's.
 * @param {any} value
 */
export function isHostsOwn(value) {
  if (tagOf(value) === "Object") return true;
  let tagged = typeof value === "object" ? value : null;
  while (tagged !== null && !Object.hasOwn(tagged, Symbol.toStringTag)) tagged = Object.getPrototypeOf(tagged);
  const owner = tagged?.constructor;
  if (typeof owner !== "function" || NATIVE_BODY.test(sourceOf(owner))) return false;
  // Node writes URL and its like in JavaScript.
  return (
    Object.getOwnPropertyDescriptor(globalThis, owner.name)?.enumerable !== false ||
    Reflect.get(globalThis, owner.name) !== owner
  );
}

/** @type {(object: object) => boolean} */
export const isMap = (object) => object instanceof Map || tagOf(object) === "Map";

/** @type {WeakSet<object>} */
const dataWithThen = new WeakSet();

/**
 * Says that an object was made from a script's map, so that its `then` is data.
 * @param {object} object
 */
export function markAsData(object) {
  dataWithThen.add(object);
}

/**
 * Whether a value is a promise, as opposed to an object that has a `then` among its other methods,
 * such as an animation or a query that is still being built.
 * @param {any} value
 * @returns {value is PromiseLike<unknown>}
 */
export function isPromise(value) {
  if (typeof value?.then !== "function" || typeof value !== "object" || dataWithThen.has(value)) return false;
  if (isPlainObject(value)) return Object.keys(value).every((key) => /^(then|catch|finally)$/.test(key));
  return tagOf(value) === "Promise" || value.constructor?.name === "Promise";
}

/**
 * Whether an object is there only to be iterated.
 * @param {any} object
 * @param {boolean} isStrict whether only the language's own generators and iterators count
 */
export function isIterator(object, isStrict) {
  if (!isStrict && typeof object[Symbol.asyncIterator] === "function") return !Array.isArray(object);
  return typeof object.next === "function" && /^(Async)?Generator$|Iterator\b/.test(tagOf(object));
}

/** @type {(object: any) => boolean} */
export const isIterable = (object) =>
  typeof object[Symbol.iterator] === "function" || typeof object[Symbol.asyncIterator] === "function";

/**
 * Whether an object has a `length`, and elements up to it. A line or a sound may have only the first.
 * @param {any} object
 */
export function isArrayLike(object) {
  if (Array.isArray(object)) return true;
  if (typeof object !== "object") return false;
  const { length } = object;
  // To a record, "length" is a name like any other.
  return length === 0 ? !isPlainObject(object) : Number.isInteger(length) && length - 1 in object;
}

/**
 * Whether a value is a prototype, or `Object`, `Function`, `Reflect` or their kin, which lead to every prototype and make code.
 * @param {any} value
 */
export function isMachinery(value) {
  if (value === Reflect || isRootPrototype(value)) return true;
  if (typeof value !== "function") return Object.hasOwn(value, "constructor") && value.constructor?.prototype === value;
  const { prototype } = value;
  if (Object(prototype) !== prototype) return false;
  return isRootPrototype(prototype) || /^(Async)?(Generator)?Function$/.test(tagOf(prototype));
}

/** These names lead to the machinery of JavaScript, whoever declares them. */
export const FORBIDDEN_NAMES = new Set([
  "constructor",
  "prototype",
  "__proto__",
  "__defineGetter__",
  "__defineSetter__",
  "__lookupGetter__",
  "__lookupSetter__",
]);
