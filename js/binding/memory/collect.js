// Collections that the binding asks for must not stall a host any more than the VM's own do.

import { Size, Status } from "../../instance/abi.js";

/** Below this, a whole collection is short enough. */
const LARGE_HEAP = Size.MIN_CYCLE_HEAP;
export const TURN_MILLISECONDS = 1;

/** @type {(raw: import("../../slots/raw-vm.js").RawVM) => number} */
export const usageOf = (raw) => raw.invoke("collectGarbage", raw.exports.memory_usage);

/**
 * Collects for a turn, or wholly if that is urgent or quick. Returns whether a collection has ended.
 * @type {(raw: import("../../slots/raw-vm.js").RawVM, isUrgent: boolean) => boolean}
 */
export function collectSome(raw, isUrgent) {
  if (!isUrgent && usageOf(raw) >= LARGE_HEAP) {
    return raw.invoke("collectGarbage", raw.exports.collect_garbage_for, TURN_MILLISECONDS) === Status.SUCCESS;
  }
  raw.invoke("collectGarbage", raw.exports.collect_garbage);
  return true;
}
