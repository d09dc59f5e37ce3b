// Foreign methods that convert their arguments, call JavaScript and convert its result.

import { isThenable } from "../slots/callbacks.js";
import { WrenError } from "./error.js";
import { argumentToJS } from "./to-js.js";
import { toWren } from "./to-wren.js";

/** @typedef {import("./bridge.js").Bridge} Bridge */

/**
 * What a foreign method does.
 * @typedef {object} Action
 * @property {number} arity
 * @property {object} [receiver] The JavaScript `this`. By default, the object behind the Wren receiver.
 * @property {string | Function} callee A function, or the name of the receiver's property that holds one.
 */

/**
 * @param {Bridge} bridge
 * @param {Action} action
 * @param {(bridge: Bridge, result: any) => void} [finish] gives the result to Wren
 * @returns {import("../slots/config.js").ForeignMethod}
 */
export function bind(bridge, { arity, receiver, callee }, finish = giveResult) {
  const { machine } = bridge;
  return () => {
    /** @type {any} */
    const self = receiver ?? machine.receiver();
    const method = typeof callee === "string" ? self[callee] : callee;
    if (typeof method !== "function") throw new TypeError(`The JavaScript object has no method ${callee}.`);
    try {
      finish(bridge, callWithSlots(bridge, method, self, arity));
    } catch (exception) {
      if (!(exception instanceof WrenError)) throw exception;
      bridge.storeError(0, exception);
      machine.abortWithCause(0, exception);
    }
  };
}

/** @type {(bridge: Bridge, method: Function, self: unknown, arity: number) => unknown} */
function callWithSlots(bridge, method, self, arity) {
  // The usual arities need no array.
  switch (arity) {
    case 0:
      return method.call(self);
    case 1:
      return method.call(self, argumentToJS(bridge, 1));
    case 2:
      return method.call(self, argumentToJS(bridge, 1), argumentToJS(bridge, 2));
    case 3:
      return method.call(self, argumentToJS(bridge, 1), argumentToJS(bridge, 2), argumentToJS(bridge, 3));
  }
  const args = [];
  for (let slot = 1; slot <= arity; slot++) args.push(argumentToJS(bridge, slot));
  return method.apply(self, args);
}

/** @type {(bridge: Bridge, result: unknown) => void} */
function giveResult(bridge, result) {
  if (typeof result === "object" && isThenable(result)) bridge.machine.wait(result);
  else toWren(bridge, 0, result);
}
