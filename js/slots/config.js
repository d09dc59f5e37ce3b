// A VM's configuration: its types, and its validation.

import { Jit, Size } from "../instance/abi.js";
import { describe, wrongType } from "./arguments.js";

/**
 * Wren source: text, or the bytes of a UTF-8 or UTF-16 file.
 * @typedef {string | ArrayBuffer | ArrayBufferView} Source
 */

/**
 * Finds its receiver in slot 0 and its arguments after it, and leaves its result in slot 0.
 * @callback ForeignMethod
 * @param {import("../binding/vm.js").VM} vm
 * @returns {unknown}
 */

/**
 * @typedef {object} ForeignClass
 * @property {ForeignMethod} allocate Must call `vm.setSlotNewForeign(0, 0, object)`.
 * @property {((object: any) => void) | null} [finalize] Called once, when Wren is done with the object.
 * @property {((object: any) => unknown) | null} [clone] Gives a clone of the VM an object of its own, in place of this one.
 */

/**
 * @typedef {object} Configuration
 * @property {(importer: string, name: string) => string | null | undefined} [resolveModuleFn]
 *   Gives the canonical name of an imported module.
 * @property {(name: string) => Source | null | undefined | PromiseLike<Source | null | undefined>} [loadModuleFn]
 *   Gives a module's source. Only an asynchronous run can wait for a promise.
 * @property {(moduleName: string, className: string, isStatic: boolean, signature: string) => ForeignMethod | null | undefined} [bindForeignMethodFn]
 *   Gives the function behind a foreign method.
 * @property {(moduleName: string, className: string) => ForeignClass | null | undefined} [bindForeignClassFn]
 *   Gives the functions behind a foreign class.
 * @property {(text: string) => void} [writeFn]
 *   Receives each piece of output. By default, whole lines go to `console.log`.
 * @property {(bytes: Uint8Array) => void} [writeBytesFn]
 *   Receives output in place of `writeFn`, as exact bytes, which are valid until it returns or uses a VM.
 * @property {(type: 0 | 1 | 2, moduleName: string, line: number, message: string) => void} [errorFn]
 *   Receives errors and stack traces. By default, they go to `console.error`.
 * @property {(diagnostic: import("./failure.js").Diagnostic) => void} [diagnosticFn]
 *   Is also told of each compile error, at once, even of one that a script survives.
 * @property {() => unknown} [interruptFn] Polled while a script runs; a true result stops it.
 * @property {number} [timeLimit] Milliseconds for each entry from the host. No limit by default.
 * @property {number} [memoryLimit] Bytes. 256 MiB by default.
 * @property {number} [maxCallDepth] Calls in progress. A little over a million by default.
 * @property {boolean | "eager"} [jit] Whether hot code is compiled to WebAssembly. True by default.
 * @property {"map" | "object"} [maps] What a Wren map with string keys becomes: a `Map` (the default) or a plain object.
 * @property {(value: any) => unknown} [toWren]
 *   Gives what goes to Wren in place of a bigint, a symbol or an instance of a class that is not defined, or undefined.
 * @property {(reference: import("../binding/references/reference.js").Reference) => unknown} [toJS]
 *   Gives what JavaScript gets in place of a reference to a Wren object, or undefined.
 */

const CALLBACKS = /** @type {const} */ ([
  "resolveModuleFn",
  "loadModuleFn",
  "bindForeignMethodFn",
  "bindForeignClassFn",
  "writeFn",
  "writeBytesFn",
  "errorFn",
  "diagnosticFn",
  "interruptFn",
]);
const LIMITS = /** @type {const} */ (["timeLimit", "memoryLimit", "maxCallDepth"]);
/** @type {readonly string[]} */
const OPTIONS = [...CALLBACKS, ...LIMITS, "jit"];

/** Hosts may have had data of their own under names like these, so a near miss is not refused. */
const HOOKS = /** @type {const} */ (["toWren", "toJS"]);
export const ALL_OPTIONS = [...OPTIONS, ...HOOKS];

export const DEFAULT_MEMORY_LIMIT = Size.DEFAULT_MEMORY_LIMIT;

export const MAP_MODES = ["map", "object"];

/** The values of `jit`, in the order of the numbers that stand for them in `vm_new`. */
export const JIT_MODES = /* @__PURE__ */ Object.values({ [Jit.ON]: true, [Jit.OFF]: false, [Jit.EAGER]: "eager" });

/** The key of `{ collectAlways, hotThreshold }`, with which the project tests the VM itself. */
export const TEST_MODE = Symbol.for("wren-wasm.testMode");

/** The key of a `writeBytesFn` that gives way to a `writeFn` too. `withSystem` sets it. */
export const DEFAULT_WRITER = Symbol.for("wren-wasm.defaultWriter");

/** The key of the bytes of stack at which calls overflow, with which the commands end an endless recursion early. */
export const STACK_LIMIT = Symbol.for("wren-wasm.stackLimit");

/** The key under which a VM tells the system modules its `memoryLimit`, if it was given one. */
export const MEMORY_LIMIT = Symbol.for("wren-wasm.memoryLimit");

/** @type {(config: Configuration) => Configuration["writeBytesFn"]} */
export const bytesWriterOf = (config) =>
  config.writeBytesFn ?? (config.writeFn ? undefined : Reflect.get(config, DEFAULT_WRITER));

/** The key of the RawVM that a new one is to be a clone of. */
export const ORIGINAL = Symbol("original");

/** @type {(name: string) => string} */
const stem = (name) => name.toLowerCase().replace(/[_-]|(fn|ms|bytes)$/g, "");

/**
 * A misspelt limit would leave a script unlimited in silence. Other unknown
 * keys pass, since hosts keep data of their own in the same object.
 * @param {object} given
 * @param {string} method
 */
function rejectMisspellings(given, method) {
  for (const key of Object.keys(given)) {
    if (OPTIONS.includes(key)) continue;
    const meant = OPTIONS.find((option) => stem(option) === stem(key) && !(option in given));
    if (meant) throw new TypeError(`${method}: there is no option ${key}. Did you mean ${meant}?`);
  }
}

/**
 * Checks a configuration and copies it, so that later changes have no effect.
 * Callbacks keep the original as their `this`.
 * @param {Configuration | null | undefined} given
 * @param {string} [method] the name by which errors know the call
 * @returns {Configuration}
 */
export function readConfiguration(given, method = "new VM") {
  if (given === undefined || given === null) return {};
  if (typeof given !== "object" || Array.isArray(given)) {
    throw wrongType(method, "the configuration", "an object", given);
  }
  // That of a clone has been read already. Binding its callbacks again would make a chain of them.
  if (ORIGINAL in given) return given;
  rejectMisspellings(given, method);

  /** @type {Record<string, unknown>} */
  const config = {};
  for (const key of [TEST_MODE, DEFAULT_WRITER, STACK_LIMIT]) Reflect.set(config, key, Reflect.get(given, key));
  for (const name of [...CALLBACKS, ...HOOKS]) {
    const callback = given[name];
    if (callback === undefined || callback === null) continue;
    if (typeof callback !== "function") throw wrongType(method, name, "a function", callback);
    config[name] = callback.bind(given);
  }
  for (const name of LIMITS) {
    const limit = given[name];
    if (limit === undefined || limit === null) continue;
    if (typeof limit !== "number") throw wrongType(method, name, "a number", limit);
    if (!(limit > 0)) throw new RangeError(`${method}: ${name} must be above 0, not ${limit}.`);
    config[name] = limit;
  }
  config.jit = given.jit ?? true;
  if (!JIT_MODES.includes(/** @type {boolean} */ (config.jit))) {
    throw new TypeError(`${method}: jit must be true, false or "eager", not ${describe(config.jit)}.`);
  }
  // An object under this name is the host's own data, such as a game's levels.
  if (given.maps !== undefined && typeof given.maps !== "object") {
    if (MAP_MODES.includes(given.maps)) config.maps = given.maps;
    else throw wrongType(method, "maps", '"map" or "object"', given.maps);
  }
  return config;
}
