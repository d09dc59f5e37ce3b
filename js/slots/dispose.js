/**
 * `Symbol.dispose`, or in an engine without it, the symbol that compiled `using` falls back to.
 * @type {typeof Symbol.dispose}
 */
export const DISPOSE = Symbol.dispose ?? Symbol.for("Symbol.dispose");

/**
 * In an engine without `Symbol.dispose`, a method declared with that key is named "undefined".
 * @param {object} prototype
 */
export function repairDispose(prototype) {
  const misplaced = Object.getOwnPropertyDescriptor(prototype, "undefined");
  if (misplaced === undefined) return;
  Reflect.deleteProperty(prototype, "undefined");
  Object.defineProperty(prototype, DISPOSE, misplaced);
}
