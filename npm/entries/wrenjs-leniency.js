// What wrenjs lets pass, and hosts written for it therefore do.

import { toConsole } from "../../js/instance/platform.js";

/** @type {Record<"resolveModuleFn" | "loadModuleFn" | "bindForeignMethodFn" | "bindForeignClassFn" | "writeFn" | "errorFn", (...args: any[]) => any>} */
export const DEFAULTS = {
  resolveModuleFn: (_importer, name) => name,
  loadModuleFn: () => null,
  bindForeignMethodFn: () => null,
  bindForeignClassFn: () => null,
  writeFn: (text) => toConsole("log", text),
  errorFn(type, module, line, message) {
    const place = `[${module} line ${line}]`;
    toConsole("error", type === 1 ? message : type === 0 ? `${place} ${message}` : `${place} in ${message}`);
  },
};

/**
 * Fills in the defaults that the host has replaced, and takes `false` for nothing, as a callback or its result.
 * @param {any} configuration
 * @param {any} vmClass
 */
export function withDefaults(configuration, vmClass) {
  const given = configuration || {};
  if (typeof given !== "object" || Array.isArray(given)) return given;
  /** @type {Record<string | symbol, unknown>} */
  const callbacks = {};
  for (const [name, original] of Object.entries(DEFAULTS)) {
    const fallback = vmClass[`default${name[0].toUpperCase()}${name.slice(1)}`];
    const callback = given[name] || (fallback === original ? undefined : fallback);
    callbacks[name] =
      typeof callback !== "function"
        ? callback
        : (/** @type {unknown[]} */ ...args) => {
            const result = callback.apply(given, args);
            return result === false ? null : result;
          };
  }
  // Anything else is read from the host's own object, which stays the `this` of its other callbacks.
  const read = (/** @type {string | symbol} */ key) => {
    if (Object.hasOwn(callbacks, key)) return callbacks[key];
    return typeof given[key] === "function" ? given[key].bind(given) : given[key];
  };

  const view = Object.fromEntries(Object.keys(given).map((key) => [key, undefined]));
  return new Proxy(view, { get: (_, key) => read(key), has: (_, key) => key in given });
}

/** @type {(value: any) => any} */
const whole = (value) => {
  const number = typeof value === "object" && value !== null ? Number.NaN : Math.trunc(Number(value ?? 0));
  // What is no number at all still gets its error.
  return Number.isNaN(number) ? value : number;
};
/** @type {(value: any) => any} */
const same = (value) => value;
/** @type {(value: any) => string} */
const text = (value) => String(value ?? "");

/** How each argument of wrenjs's slot methods is coerced. */
const SIGNATURES = [
  {
    methods: "ensureSlots abortFiber getListCount getMapCount setSlotNull setSlotNewList setSlotNewMap",
    coercions: [whole],
  },
  { methods: "getSlotType getSlotBool getSlotDouble getSlotString getSlotForeign getSlotHandle", coercions: [whole] },
  { methods: "getSlotBytes setSlotBytes setSlotHandle", coercions: [whole] },
  { methods: "setSlotBool", coercions: [whole, Boolean] },
  { methods: "setSlotDouble", coercions: [whole, Number] },
  { methods: "setSlotString", coercions: [whole, text] },
  { methods: "setSlotNewForeign getMapContainsKey", coercions: [whole, whole] },
  { methods: "getListElement setListElement insertInList", coercions: [whole, whole, whole] },
  { methods: "getMapValue setMapValue removeMapValue", coercions: [whole, whole, whole] },
  { methods: "getVariable", coercions: [same, same, whole] },
];

/**
 * Overrides the slot methods with ones that coerce their arguments, as a call into WebAssembly does.
 * @param {any} prototype
 */
export function coerceArguments(prototype) {
  for (const { methods, coercions } of SIGNATURES) {
    const [first, second = same, third = same] = coercions;
    for (const name of methods.split(" ")) {
      const strict = prototype[name];
      /** @this {unknown} @param {unknown} a @param {unknown} b @param {unknown} c */
      const value = function (a, b, c) {
        return strict.call(this, first(a), second(b), third(c));
      };
      Object.defineProperty(prototype, name, { value, writable: true, configurable: true });
    }
  }
}
