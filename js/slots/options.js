import { wrongType } from "./arguments.js";

/**
 * Refuses unknown options: one that is misspelt would leave a run uncancelled, or a class wide open.
 * @template {object} T
 * @param {string} method
 * @param {T | undefined} options
 * @param {string[]} known
 * @returns {Partial<T>}
 */
export function readOptions(method, options, known) {
  if (options === undefined || options === null) return {};
  const expected = `an object with ${known.join(" or ")}`;
  if (typeof options !== "object") throw wrongType(method, "the options", expected, options);
  if (isAbortSignal(options)) throw new TypeError(`${method}: the options must be ${expected}, not an AbortSignal.`);
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown !== undefined)
    throw new TypeError(`${method}: there is no option ${unknown}, only ${known.join(" and ")}.`);
  return options;
}

/**
 * @param {any} value
 * @returns {value is AbortSignal}
 */
export function isAbortSignal(value) {
  return typeof value?.aborted === "boolean" && typeof value.addEventListener === "function";
}
