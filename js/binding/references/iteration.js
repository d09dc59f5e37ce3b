// Wren's iterator protocol, driven from JavaScript.

import { resultToJS } from "../crossing/to-js.js";

/** @typedef {import("./claim.js").Claim} Claim */

/**
 * @param {Claim} claim on a sequence
 * @returns {Generator<any, void, undefined>}
 */
export function* iterate(claim) {
  const method = "iterate";
  const { bridge } = claim.held(method);
  const vm = /** @type {import("../vm.js").VM} */ (bridge.vm);
  /** @type {unknown} The Wren iterator, if it is a number, a boolean or null. */
  let position = null;
  /** @type {Claim | undefined} The Wren iterator, if it is an object, which must not be copied. */
  let pinned;
  /** @type {unknown} */
  let element;

  /** @param {number} receiver */
  const advance = (receiver) => {
    const [iterator, sequence] = [receiver + 1, claim.held(method).entry.handle];
    vm.setSlotHandle(receiver, sequence);
    if (pinned) vm.setSlotHandle(iterator, pinned.held(method).entry.handle);
    else vm.setSlotValue(iterator, position);
    bridge.check(bridge.raw.runs.call(bridge.callHandles.method("iterate", 1), receiver), receiver, claim.rules);

    const isObject = bridge.raw.values.slotIdentity(receiver) !== 0;
    pinned?.release();
    pinned = isObject ? bridge.holds.pin(receiver) : undefined;
    position = isObject ? true : resultToJS(bridge, receiver, claim.rules);
    if (position === false || position === null) return false;

    vm.copySlot(iterator, receiver);
    vm.setSlotHandle(receiver, claim.held(method).entry.handle);
    const status = bridge.raw.runs.call(bridge.callHandles.method("iteratorValue", 1), receiver);
    element = claim.giving(bridge, () => bridge.outcome(status, receiver, claim.rules));
    return true;
  };

  try {
    while (claim.charged(method, () => bridge.withSlots(method, 2, advance))) yield element;
  } finally {
    pinned?.release();
  }
}
