// What "wren-wasm/wrenjs" exports: the main API, with the habits of wrenjs
// that hosts written for it rely on. docs/from-wrenjs.md lists them.

import * as api from "../../js/index.js";
import { newWeakRef } from "../../js/instance/platform.js";
import { readConfiguration } from "../../js/slots/config.js";
import { rawOf } from "../../js/wren.js";
import { loadingIdioms } from "./loading-idioms.js";
import { coerceArguments, DEFAULTS, withDefaults } from "./wrenjs-leniency.js";

export * from "../../js/index.js";
export * from "../errors/main.js";

/** What `interpret` and `call` return. */
export const Result = Object.freeze(/** @type {const} */ ({ SUCCESS: 0, COMPILE_ERROR: 1, RUNTIME_ERROR: 2 }));

const NUMBERED = {
  [api.Result.SUCCESS]: Result.SUCCESS,
  [api.Result.COMPILE_ERROR]: Result.COMPILE_ERROR,
  [api.Result.RUNTIME_ERROR]: Result.RUNTIME_ERROR,
};

/** @typedef {(vm: VM) => unknown} ForeignMethod */
/** @typedef {{ allocate: ForeignMethod, finalize?: ((vm: VM) => void) | null }} ForeignClass */

/**
 * @typedef {Omit<api.Configuration, "bindForeignMethodFn" | "bindForeignClassFn"> & {
 *   bindForeignMethodFn?: (moduleName: string, className: string, isStatic: boolean, signature: string) => ForeignMethod | null | undefined,
 *   bindForeignClassFn?: (moduleName: string, className: string) => ForeignClass | null | undefined,
 * }} Configuration
 */

/**
 * Finalizers outlive a VM that is dropped without `free()`, so they must not keep it alive.
 * @type {(finalize: (vm: unknown) => void, owner: { vm?: Pick<WeakRef<VM>, "deref"> }) => () => void}
 */
const passingVM = (finalize, owner) => () => finalize(owner.vm?.deref());

/** @type {(options: api.Configuration, owner: { vm?: Pick<WeakRef<VM>, "deref"> }) => api.Configuration} */
function adapt(options, owner) {
  const { writeFn, bindForeignClassFn } = options;
  if (writeFn) {
    options.writeFn = (text) => {
      if (text !== "\n") writeFn(text);
    };
  }
  if (bindForeignClassFn) {
    options.bindForeignClassFn = (moduleName, className) => {
      const bound = bindForeignClassFn(moduleName, className);
      if (typeof bound?.finalize !== "function") return bound;
      return { allocate: bound.allocate, clone: bound.clone, finalize: passingVM(bound.finalize, owner) };
    };
  }
  return options;
}

/** @type {new (configuration: api.Configuration) => Omit<api.VM, "interpret" | "call" | "clone">} */
const MainVM = api.VM;

/** A Wren virtual machine that behaves as wrenjs's does. */
export class VM extends MainVM {
  // What a VM uses for a callback that its configuration lacks. A host may call or replace them.
  static defaultResolveModuleFn = DEFAULTS.resolveModuleFn;
  static defaultLoadModuleFn = DEFAULTS.loadModuleFn;
  static defaultBindForeignMethodFn = DEFAULTS.bindForeignMethodFn;
  static defaultBindForeignClassFn = DEFAULTS.bindForeignClassFn;
  static defaultWriteFn = DEFAULTS.writeFn;
  static defaultErrorFn = DEFAULTS.errorFn;

  /** @param {Configuration} [configuration] */
  constructor(configuration) {
    /** @type {{ vm?: Pick<WeakRef<VM>, "deref"> }} */
    const owner = {};
    super(adapt(readConfiguration(withDefaults(configuration, VM)), owner));
    owner.vm = newWeakRef(this);
    // wrenjs ignores what a foreign method returns, so an async one does not make the script wait.
    rawOf(/** @type {any} */ (this)).onForeignResult = undefined;
  }

  /**
   * A new VM with a copy of all that is in this one.
   * @param {Configuration} [configuration] what is to differ from this VM's
   * @returns {this}
   */
  clone(configuration) {
    /** @type {{ vm?: Pick<WeakRef<VM>, "deref"> }} */
    const owner = {};
    const checked = readConfiguration(/** @type {any} */ (configuration), "clone");
    const overrides = { ...configuration, ...adapt(checked, owner), jit: configuration?.jit };
    const clone = /** @type {any} */ (api.VM.prototype.clone).call(this, overrides);
    owner.vm = newWeakRef(clone);
    return clone;
  }

  /**
   * Runs source in a module, which is created if need be.
   * @param {string} moduleName
   * @param {import("../../js/slots/config.js").Source} source
   */
  interpret(moduleName, source) {
    return NUMBERED[api.VM.prototype.interpret.call(this, moduleName ?? "main", source)];
  }

  /**
   * Calls a method on slot 0 with the arguments in the slots after it, and leaves the result in slot 0.
   * @param {number} method a handle from `makeCallHandle`
   */
  call(method) {
    return NUMBERED[api.VM.prototype.call.call(this, method)];
  }
}

coerceArguments(VM.prototype);

const Wren = loadingIdioms(
  /** @type {Omit<typeof api, "VM" | "Result"> & { VM: typeof VM, Result: typeof Result }} */ ({ ...api, VM, Result }),
);

/** For hosts written for wrenjs. There is nothing to wait for. */
export const load = Wren.load;
/** For hosts written for wrenjs. There is nothing to wait for. */
export const ready = Wren.ready;
export default Wren;
