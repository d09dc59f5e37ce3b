import { string, wrongType } from "./arguments.js";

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

/**
 * Reads what a method takes last: a module's name, or `{ module, ...options }`.
 * @template {object} [T={}]
 * @param {string} method
 * @param {string | ({ module?: string } & T) | undefined} given
 * @param {string[]} [others] the options besides `module`
 * @returns {{ module: string } & Partial<T>}
 */
export function readModule(method, given = "main", others = []) {
  const isOptions =
    typeof given === "object" && given !== null && !Array.isArray(given) && Object.keys(given).length > 0;
  /** @type {any} */
  const options = isOptions ? readOptions(method, given, ["module", ...others]) : { module: given };
  const { module = "main" } = options;
  return { ...options, module: string(method, module, "the module name") };
}

/** @typedef {string | { module?: string }} ModuleName */

/** @type {(method: string, given: ModuleName | undefined) => string} */
export const moduleName = (method, given) => (typeof given === "string" ? given : readModule(method, given).module);

/**
 * The same for a method that has no default.
 * @type {(method: string, given: string | { module: string }) => string}
 */
export function requiredModuleName(method, given) {
  const name = typeof given === "object" && given !== null && "module" in given ? given.module : given;
  string(method, /** @type {string} */ (name), "the module name");
  return moduleName(method, given);
}
