// What each Wren signature does to a JavaScript object under `access: "all"`.
// The object's own member always comes first. Where it has none, Wren's habits fill in.

import { Kind } from "../../instance/abi.js";
import {
  FORBIDDEN_NAMES,
  isArrayLike,
  isIterable,
  isMap,
  isPlainObject,
  isPromise,
  tagOf,
} from "../crossing/inspect.js";
import { toWren } from "../crossing/to-wren.js";
import { bind } from "./bound-method.js";
import { callReceiver } from "./functions.js";
import { ITERATION } from "./iteration.js";
import { asMember } from "./member-functions.js";
import { declaration, isKeyword, parseSignature } from "./signature.js";
import { ARRAY_HABITS, missingGetter, missingMethod, textOf } from "./wren-habits.js";

/** @typedef {import("../bridge.js").Bridge} Bridge */
/** @typedef {import("../crossing/rules.js").Rules} Rules */
/** @typedef {import("./bound-method.js").Action} Action */

/** What a live object inherits from `Object` and `Sequence`, though it may have a member of the name. */
const INHERITED = [
  ...["type", "count", "isEmpty", "toList", "join()", "reduce(_,_)"],
  ...["all", "any", "contains", "count", "each", "join", "map", "reduce", "skip", "take", "where"].map(
    (n) => `${n}(_)`,
  ),
];

/** Lets an inherited method stand aside. The methods `usesWren_…` and `js_…` are bound like any other. */
const standAside = (/** @type {string} */ signature) => {
  const call = declaration(signature);
  const [, name, list = ""] = /** @type {string[]} */ (/^(\w+)(.*)$/.exec(call));
  return `${call} { usesWren_${name}${list === "" ? "" : "()"} ? super.${call} : js_${call} }`;
};

/** The superclass of the live classes. */
export const BASE_SOURCE = `class JSValue is Sequence {
  ${INHERITED.map(standAside).join("\n")}
  is(other) { other == Sequence ? isSequence_ : other == List ? isList_ : other == Fn ? isFn_ : isInstance_(other) }
  toString { isList_ ? super.toList.toString : text_ }
  slice_(range) { super.toList[range] }
}
return JSValue`;

/** A method that is read from two objects is one function. */
export const FUNCTION_MEMBERS = ["==(_)", "!=(_)"];

/** @type {(object: any) => boolean} */
const isSequence = (object) => isIterable(object) || isArrayLike(object);
/** @type {(object: any) => boolean} */
const isList = (object) => Array.isArray(object) || (ArrayBuffer.isView(object) && "length" in object);
/** @type {(object: any) => boolean} */
const isKeyed = (object) => isMap(object) || tagOf(object) === "WeakMap";

/** @type {(self: any, name: string, isGetter: boolean) => boolean} */
function usesWren(self, name, isGetter) {
  if (name === "type") return !(name in Object(self));
  if (!isSequence(self)) return false;
  if (!isGetter) return typeof self[name] !== "function";
  if (name in self && typeof self[name] !== "function") return false;
  // A length is quicker than counting.
  return name !== "count" || name in self || missingGetter(self, name) === undefined;
}

/** @type {(self: any, key: unknown) => any} */
function checkedKey(self, key) {
  if (typeof key === "number") return key < 0 && isArrayLike(self) ? key + self.length : key;
  if (typeof key === "symbol" || (typeof key === "string" && !FORBIDDEN_NAMES.has(key))) return key;
  throw new TypeError(
    typeof key === "string" ? `A script cannot reach ${key}.` : "Subscript must be a number or a string.",
  );
}

/** @type {(this: any, key: unknown) => unknown} */
function getElement(key) {
  if (typeof key === "number" && key >= 0) {
    const element = this[key];
    if (element !== undefined || Array.isArray(this)) return element;
  }
  if (isKeyed(this)) return this.get(key);
  const value = this[checkedKey(this, key)];
  // To a table of words, "toString" is a word like any other.
  if (typeof key === "string" && isPlainObject(this) && key in Object.prototype && !Object.hasOwn(this, key))
    return null;
  if (typeof key !== "number") return asMember(this, value);
  if (value !== undefined || isArrayLike(this) || typeof this[Symbol.iterator] !== "function") return value;
  if (key < 0) return [...this].at(key);
  let position = 0;
  for (const element of { [Symbol.iterator]: () => unclosable(this[Symbol.iterator]()) }) {
    if (position++ === key) return element;
  }
  return undefined;
}

/**
 * Leaving a loop early would end a generator.
 * @type {(iterator: Iterator<unknown>) => Iterator<unknown>}
 */
const unclosable = (iterator) => ({ next: () => iterator.next() });

/** @type {(this: any, key: unknown, value: unknown) => unknown} */
function setElement(key, value) {
  if (!isList(this) && isKeyed(this)) return this.set(key, value);
  const at = checkedKey(this, key);
  if (typeof at === "number" && at < 0 && isArrayLike(this)) throw new RangeError("Subscript out of bounds.");
  this[at] = value;
  return value;
}

/**
 * The property that a name means. One that is a keyword is spelt with an underscore after it.
 * @param {string} name
 * @returns {((self: any) => string) | undefined} undefined if it is just the name
 */
function aliasOf(name) {
  const stem = name.slice(0, -1);
  return name.endsWith("_") && isKeyword(stem) ? (self) => (name in Object(self) ? name : stem) : undefined;
}

/** @type {(name: string) => Function} */
function reader(name) {
  const alias = aliasOf(name);
  /** @this {any} */
  return function () {
    const value = this[alias === undefined ? name : alias(this)];
    if (value === undefined) return missingGetter(this, name);
    if (typeof value !== "function") return value;
    // In Wren these two are getters.
    return (name === "keys" || name === "values") && isMap(this) ? this[name]() : asMember(this, value);
  };
}

/** @type {(name: string) => Function} */
function writer(name) {
  const alias = aliasOf(name);
  /** @this {any} @param {unknown} value */
  return function (value) {
    this[alias === undefined ? name : alias(this)] = value;
  };
}

/** @type {(this: any, ...args: unknown[]) => unknown} */
function construct(...args) {
  return Reflect.construct(this, args);
}

/**
 * @param {Bridge} bridge
 * @param {Rules} rules
 * @param {import("./signature.js").Signature} signature
 * @param {(self: any) => never} fail
 * @returns {Omit<Action, "arity">}
 */
function methodAction(bridge, rules, { text, name }, fail) {
  /** @type {(choose: (self: any) => Function | undefined) => Function} */
  const choosing = (choose) =>
    /** @this {any} @param {unknown[]} args */
    function (...args) {
      const method = choose(this) ?? this[name];
      return Reflect.apply(typeof method === "function" ? method : fail(this), this, args);
    };
  const isPlainFunction = (/** @type {any} */ self) => typeof self === "function" && !Object.hasOwn(self, name);

  if (name === "call")
    return { callee: choosing((self) => (isPlainFunction(self) ? callReceiver : undefined)), keepsStandIn: true };
  if (name === "new") {
    const callee = choosing((self) => (typeof self === "function" && !(name in self) ? construct : undefined));
    // A new promise is for the script to hand on, not to wait for.
    return { callee, finish: (object) => toWren(bridge, 0, object, rules) };
  }
  const iteration = ITERATION.get(text);
  if (iteration !== undefined) {
    /** @this {any} @param {unknown} at */
    const callee = function (at) {
      const isOwn =
        typeof this[name] === "function" && (typeof at === "function" || "iteratorValue" in this || !isSequence(this));
      return isOwn ? this[name](at) : iteration.call(this, at);
    };
    // Nothing else would pause a loop over an async iterable.
    return { callee, mustWait: name === "iterate" };
  }
  const habit = ARRAY_HABITS.get(text);
  if (habit !== undefined) return { callee: choosing((self) => (isList(self) ? habit : undefined)) };
  const alias = aliasOf(name);
  if (alias !== undefined) return { callee: choosing((self) => self[alias(self)]) };
  return { callee: name, otherwise: (self) => missingMethod(self, text) ?? fail(self) };
}

/**
 * @param {Bridge} bridge
 * @param {string} signature
 * @returns {Function | undefined} one that takes the JavaScript receiver, for a question that BASE_SOURCE asks
 */
function questionFor(bridge, signature) {
  const [, name, list] = /^usesWren_(\w+)(\(\))?$/.exec(signature) ?? [];
  if (name !== undefined) return (/** @type {unknown} */ self) => usesWren(self, name, list === undefined);
  /** @type {Record<string, (self: any) => unknown>} */
  const questions = {
    isSequence_: isSequence,
    isList_: isList,
    isFn_: (self) => typeof self === "function",
    text_: (self) => textOf(self) ?? `instance of ${bridge.vm.getSlotClassName(0)}`,
  };
  return Object.hasOwn(questions, signature) ? questions[signature] : undefined;
}

/**
 * @param {Bridge} bridge
 * @param {Rules} rules
 * @param {boolean} isStatic
 * @param {string} wrenSignature
 * @returns {import("../../slots/config.js").ForeignMethod | undefined} undefined for an operator
 */
export function liveMethod(bridge, rules, isStatic, wrenSignature) {
  const { vm, raw } = bridge;
  const question = isStatic ? undefined : questionFor(bridge, wrenSignature);
  if (question !== undefined) return () => toWren(bridge, 0, question(raw.values.receiver()), rules);
  if (wrenSignature === "isInstance_(_)" && !isStatic) return bridge.classes.is;

  const aside = wrenSignature.slice("js_".length);
  const signature = parseSignature(
    wrenSignature.startsWith("js_") && INHERITED.includes(aside) ? aside : wrenSignature,
  );
  if (signature === undefined) return undefined;
  const { text, form, name, arity } = signature;

  /** @type {(self?: unknown) => never} */
  const fail = (self) => {
    const hint = isPromise(self) ? " Only runAsync and callAsync wait for a promise." : "";
    throw new TypeError(
      `${bridge.variables.nameOf(self) ?? vm.getSlotClassName(0)} does not implement '${text}'.${hint}`,
    );
  };
  const receiver = isStatic ? () => bridge.classes.targetIn(0) ?? fail() : undefined;
  /** @type {(action: Omit<Action, "arity">) => import("../../slots/config.js").ForeignMethod} */
  const bound = (action) => bind(bridge, rules, { arity, receiver, ...action });
  /** An assignment's value is the very one assigned. */
  const assignment = { isAssignment: true, finish: () => bridge.slots.copy(0, arity) };

  if (form === "method") return bound(methodAction(bridge, rules, signature, fail));
  if (form === "getter") return bound({ callee: reader(name), mustWait: name === "await" });
  if (form === "setter") return bound({ callee: writer(name), ...assignment });
  if (text === "[_]=(_)") return bound({ callee: setElement, ...assignment });
  if (FUNCTION_MEMBERS.includes(text)) {
    return () => {
      const isSame =
        raw.values.slotKind(1) === Kind.FOREIGN && bridge.objects.objectIn(0) === bridge.objects.objectIn(1);
      vm.setSlotBool(0, isSame === (text === "==(_)"));
    };
  }
  if (text === "+(_)") return bound({ callee: "+", otherwise: (self) => missingMethod(self, text) ?? fail(self) });
  if (text !== "[_]") return undefined;
  const subscript = bound({ callee: getElement });
  const isRange = () => raw.values.slotKind(1) === Kind.UNKNOWN && vm.getSlotClassName(1) === "Range";
  return (caller) =>
    !isStatic && bridge.slots.read(1) === undefined && isRange()
      ? bridge.callInSlots(0, "slice_", 1)
      : subscript(caller);
}
