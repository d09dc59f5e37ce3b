// The value layer's part in cloning a VM.
//
// The handles that this layer keeps for itself are valid in both VMs. So the records
// that hold them are shared, and only the tables that lead to those are copied. A bound
// method belongs to one bridge: a clone makes its own, from the same binder, when first called.

import { wrongType } from "../../slots/arguments.js";
import { ORIGINAL, readConfiguration } from "../../slots/config.js";
import { copyIfCursor } from "../modules/iteration.js";
import { copyIfMember } from "../modules/member-functions.js";

/** @typedef {import("../../slots/config.js").Configuration} Configuration */

/**
 * What is undefined in `overrides` stays as it was, and null restores the default.
 * @param {import("../../slots/raw-vm.js").RawVM} original
 * @param {Configuration} config the original's
 * @param {Configuration | null | undefined} overrides
 * @returns {Configuration}
 */
export function cloneConfiguration(original, config, overrides) {
  if (typeof (overrides ?? {}) !== "object" || Array.isArray(overrides)) {
    throw wrongType("clone", "the configuration", "an object", overrides);
  }
  /** @type {Record<PropertyKey, unknown>} */
  const merged = { ...config };
  const checked = readConfiguration(overrides, "clone");
  for (const key of new Set([...Reflect.ownKeys(merged), ...Reflect.ownKeys(checked)])) {
    if (Reflect.get(overrides ?? {}, key) !== undefined) merged[key] = Reflect.get(checked, key);
  }
  // The original's would come first.
  if (checked.writeFn && !checked.writeBytesFn) merged.writeBytesFn = undefined;
  merged[ORIGINAL] = original;
  return merged;
}

/**
 * This layer's own foreign objects must follow what they refer to, and the host can give them no hook.
 * @type {(object: unknown, copyOf: (object: unknown) => unknown) => unknown}
 */
const copyHelper = (object, copyOf) => (typeof object === "function" ? copyIfMember : copyIfCursor)(object, copyOf);

/**
 * Runs the host's code for a new clone: its own binding callbacks, and the `clone` hooks of classes.
 * @param {import("../../slots/raw-vm.js").RawVM} raw
 * @param {import("../bridge.js").Bridge | undefined} bridge
 * @param {Configuration | null | undefined} overrides
 */
export function finishClone(raw, bridge, overrides) {
  try {
    raw.bindings.rebind(Boolean(overrides?.bindForeignMethodFn), Boolean(overrides?.bindForeignClassFn));
    const copyOf = raw.foreigns.runCloneHooks((object) => bridge?.classes.cloneHookOf(object), copyHelper);
    bridge?.withSlots("clone", 1, (slot) => bridge.records.followCopies(copyOf, slot));
  } catch (error) {
    try {
      raw.free();
    } catch {
      // A finalizer threw too. The first error matters more.
    }
    throw error;
  }
}
