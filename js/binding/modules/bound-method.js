// Foreign methods that convert their arguments, call JavaScript and convert its result.

import { isThenable } from "../../slots/callbacks.js";
import { isIterator, isPromise } from "../crossing/inspect.js";
import { argumentToJS, nextArgumentToJS } from "../crossing/to-js.js";
import { toWren } from "../crossing/to-wren.js";
import { borrowUntil, chargeUntilTurn, endLoans, lendAgain, lendUntil, noteMadeWith } from "../references/loan.js";
import { unbound } from "./member-functions.js";

/** @typedef {import("../bridge.js").Bridge} Bridge */
/** @typedef {import("../crossing/rules.js").Rules} Rules */

/**
 * What a foreign method does.
 * @typedef {object} Action
 * @property {number} arity
 * @property {() => unknown} [receiver] Gives the JavaScript `this`. By default, the object behind the Wren receiver.
 * @property {string | Function} callee A function, or the name of the receiver's property that holds one.
 * @property {(receiver: any) => Function} [otherwise] Gives the function if that property does not hold one.
 * @property {boolean} [isAssignment] An assignment keeps its value, so it never merely borrows it.
 * @property {(result: any) => void} [finish] Gives the result to Wren, in place of the usual conversion.
 * @property {boolean} [keepsStandIn] Whether a receiver from `asMember` stays that, with the `this` that it remembers.
 * @property {boolean} [mustWait] Whether a thenable is always waited for, even under "all".
 */

/**
 * @param {Bridge} bridge
 * @param {Rules} rules
 * @param {Action} action
 * @returns {import("../../slots/config.js").ForeignMethod}
 */
export function bind(bridge, rules, action) {
  const { arity, receiver, callee, otherwise, isAssignment, finish, keepsStandIn, mustWait } = action;
  const { values, slots } = bridge.raw;
  const { meter, handedBack } = bridge;
  const { lent } = bridge.holds;
  const borrows = rules.borrows && !isAssignment;
  const isLive = rules.access === "all" && !mustWait;
  const findResult = bridge.objects.newFinder(rules);

  // These two stand apart so that the engine inlines the usual call.
  /** @type {(result: any, firstLoan: number) => void} */
  const noteResult = (result, firstLoan) => {
    if (typeof result !== "object" || result === null || isAssignment) return;
    if (finish !== undefined || isIterator(result, true)) noteMadeWith(bridge, firstLoan, result);
  };
  /** @type {(result: object, self: unknown, firstLoan: number) => void} */
  const giveObject = (result, self, firstLoan) => {
    if (!isThenable(result) || handedBack.wrapperOf(result, rules)?.isToken) return toWren(bridge, 0, result, rules);
    lendAgain(bridge, self);
    giveThenable(bridge, rules, result, isLive, firstLoan, borrows);
  };

  return () => {
    /** @type {any} */
    let self = receiver === undefined ? values.receiver() : receiver();
    if (typeof self === "function" && !keepsStandIn) self = unbound(self);
    let method = typeof callee === "string" ? self[callee] : callee;
    if (typeof method !== "function") method = otherwise?.(self) ?? failToFind(callee);
    const firstLoan = lent.length;
    const { used } = meter;
    meter.used = 0;
    try {
      const result = callWithSlots(bridge, rules, method, self, arity);
      if (lent.length > firstLoan) noteResult(result, firstLoan);
      if (finish !== undefined) finish(result);
      else if (typeof result === "number" && slots.set(0, result)) return;
      else if (typeof result !== "object" || result === null) toWren(bridge, 0, result, rules);
      else if (!findResult(result)) giveObject(result, self, firstLoan);
    } catch (exception) {
      if (!bridge.errors.hasValue(exception, rules)) throw exception;
      bridge.errors.passOn(exception, rules);
    } finally {
      meter.used = used;
      if (lent.length > firstLoan) endLoans(bridge, firstLoan, borrows);
    }
  };
}

/** @type {(name: unknown) => never} */
function failToFind(name) {
  throw new TypeError(`The JavaScript object has no method ${name}.`);
}

/** @type {(bridge: Bridge, rules: Rules, method: Function, self: unknown, arity: number) => unknown} */
function callWithSlots(bridge, rules, method, self, arity) {
  // The usual arities need no array.
  if (arity === 0) return method.call(self);
  const first = argumentToJS(bridge, 1, rules);
  if (arity === 1) return method.call(self, first);
  const second = argumentToJS(bridge, 2, rules);
  if (arity === 2) return method.call(self, first, second);
  if (arity === 3 && !bridge.meter.isScarce) return method.call(self, first, second, argumentToJS(bridge, 3, rules));
  const args = [first, second];
  while (args.length < arity) args.push(nextArgumentToJS(bridge, rules, args));
  return method.apply(self, args);
}

/**
 * Waits for a thenable. Under "all" the script gets it instead, to call `then` on, if it is more
 * than a promise or if the run cannot wait: an event's listener may start a sound and go on.
 * @type {(bridge: Bridge, rules: Rules, thenable: PromiseLike<unknown>, isLive: boolean, firstLoan: number, borrows: boolean) => void}
 */
function giveThenable(bridge, rules, thenable, isLive, firstLoan, borrows) {
  const { raw } = bridge;
  if (!isLive || (raw.runs.task !== undefined && isPromise(thenable))) {
    raw.runs.wait(lendUntil(bridge, firstLoan, thenable, rules, borrows));
    return;
  }
  toWren(bridge, 0, thenable, rules);
  chargeUntilTurn(bridge, firstLoan);
  if (borrows && bridge.holds.lent.length > firstLoan && isPromise(thenable)) borrowUntil(bridge, firstLoan, thenable);
}
