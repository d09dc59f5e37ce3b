import { wrongType } from "../../slots/arguments.js";
import { SelfStoring } from "./self-storing.js";
import { storeByReference } from "./to-wren.js";

/**
 * Marks an object, to go to Wren as itself rather than as a copy. Scripts use it as they do under
 * `access: "all"`; if it comes through a `"listed"` module, they can only hold it and hand it back.
 * @param {object} object
 * @returns {object} a marker, to pass or return in the object's place
 */
export function byReference(object) {
  if (Object(object) !== object) throw wrongType("byReference", "the argument", "an object", object);
  if (object instanceof SelfStoring) return object;
  return new SelfStoring((bridge, slot, rules) => storeByReference(bridge, slot, object, rules));
}
