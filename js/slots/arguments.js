// Checks of what a host passes in. WebAssembly would turn any value into some
// number, so types are checked here; Go checks ranges and what slots hold.

import { bytesOf } from "../instance/memory.js";

const MAX_QUOTED_LENGTH = 40;

/**
 * Names a value for an error message, without running any of its code.
 * @param {unknown} value
 */
export function describe(value) {
  switch (typeof value) {
    case "string": {
      const cut = value.length > MAX_QUOTED_LENGTH;
      return `the string ${JSON.stringify(value.slice(0, MAX_QUOTED_LENGTH))}${cut ? "..." : ""}`;
    }
    case "object":
      if (value === null) return "null";
      return Array.isArray(value) ? "an array" : "an object";
    case "bigint":
    case "function":
    case "symbol":
      return `a ${typeof value}`;
    default:
      return String(value);
  }
}

/**
 * @param {string} method
 * @param {string} what the argument's name
 * @param {string} expected
 * @param {unknown} value
 */
export function wrongType(method, what, expected, value) {
  return new TypeError(`${method}: ${what} must be ${expected}, not ${describe(value)}.`);
}

/** @type {(method: string, slot: number, expected: string, value: unknown) => Error} */
export function wrongValue(method, slot, expected, value) {
  return wrongType(method, `the value for slot ${describe(slot)}`, expected, value);
}

/**
 * @param {string} method
 * @param {number} value a slot number, unless `what` says otherwise
 * @param {string} [what]
 */
export function integer(method, value, what = "slot") {
  if (typeof value === "number" && (value | 0) === value) return value;
  throw notAnInteger(method, value, what);
}

/** @type {(method: string, value: unknown, what: string) => Error} */
function notAnInteger(method, value, what) {
  if (typeof value !== "number") return wrongType(method, what, "a number", value);
  const fault = Number.isInteger(value) ? "is out of range" : "is not an integer";
  return new RangeError(`${method}: ${what} ${value} ${fault}.`);
}

/** @type {(method: string, value: number) => number} */
export function handle(method, value) {
  if (typeof value === "number") return value;
  throw wrongType(method, "a handle", "a number", value);
}

/** @type {(method: string, value: number, what: string) => number} */
export function number(method, value, what) {
  if (typeof value === "number") return value;
  throw wrongType(method, what, "a number", value);
}

/** @type {(method: string, value: string, what: string) => string} */
export function string(method, value, what) {
  if (typeof value === "string") return value;
  throw wrongType(method, what, "a string", value);
}

/** @type {(method: string, value: unknown, what: string) => string | Uint8Array} */
export function stringOrBytes(method, value, what) {
  const data = typeof value === "string" ? value : bytesOf(value);
  if (data !== undefined) return data;
  throw wrongType(method, what, "a string, an ArrayBuffer or a view of one", value);
}
