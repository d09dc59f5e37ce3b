// A script can pass anything. What these throw becomes a Wren runtime error.

/** @typedef {import("wren-wasm").WrenFunction} WrenFunction */

/** @type {(value: unknown, name: string) => number} */
export function number(value, name) {
  if (typeof value !== "number") throw new Error(`${name} must be a number.`);
  return value;
}

/** @type {(value: unknown, name: string, low: number, high: number) => number} */
export function numberBetween(value, name, low, high) {
  if (typeof value === "number" && value >= low && value <= high) return value;
  throw new Error(`${name} must be a number from ${low} to ${high}.`);
}

/** @type {(value: unknown, name: string) => string} */
export function string(value, name) {
  if (typeof value !== "string") throw new Error(`${name} must be a string.`);
  return value;
}

/**
 * It is checked now, while there is a line to blame. `given` is how many arguments it will get.
 * @type {(value: unknown, given: number) => WrenFunction}
 */
export function callback(value, given) {
  if (typeof value !== "function") throw new Error("Callback must be a function.");
  if (value.length > given) {
    throw new Error(
      `Callback must have ${given === 0 ? "no parameters" : `at most ${given} parameter`}, not ${value.length}.`,
    );
  }
  return /** @type {WrenFunction} */ (value);
}
