/// <reference lib="esnext.disposable" preserve="true" />

// The VM as most hosts use it: JavaScript values in and out, and no slots.
// docs/values.md is its reference.

import { integer, string, stringOrBytes, wrongType } from "../slots/arguments.js";
import { isThenable } from "../slots/callbacks.js";
import { readConfiguration } from "../slots/config.js";
import { repairDispose } from "../slots/dispose.js";
import { moduleName, readOptions, requiredModuleName } from "../slots/options.js";
import { rawOf, VM as SlotVM } from "../wren.js";
import { Bridge } from "./bridge.js";
import { resultToJS } from "./crossing/to-js.js";
import { toWren } from "./crossing/to-wren.js";
import { WrenError } from "./error.js";
import { cloneConfiguration, finishClone } from "./life/clone.js";
import { reload } from "./life/reload.js";
import { FILE_SUPPLIER, isFileIn } from "./modules/bundled-files.js";
import { declarationsOf } from "./modules/declarations.js";
import { defineModule, MODULE_OPTIONS } from "./modules/define-module.js";
import { newBuffer } from "./references/buffers.js";
import { AsyncRun } from "./runs/async-run.js";
import { rejectingOnThrow, startRun } from "./runs/child-runs.js";
import { DebugSession } from "./tools/debugger.js";
import { allowRedefinition, methodsOf } from "./tools/interactive.js";
import { WHEN_FREED } from "./tools/internal.js";
import { Profiler } from "./tools/profiler.js";

/** @typedef {import("../slots/config.js").Source} Source */
/** @typedef {import("../slots/options.js").ModuleName} ModuleName */

/**
 * @typedef {object} RunOptions
 * @property {string} [module] "main" by default.
 * @property {AbortSignal} [signal] Cancels the run, which rejects with the signal's reason.
 */

/**
 * An expression ends at a newline, and a template literal or a line of input is apt to have one.
 * @type {(expression: Source) => Source}
 */
const trimmed = (expression) => (typeof expression === "string" ? expression.trimEnd() : expression);

/**
 * A VM has no private members of its own, since those would not work behind a proxy.
 * @type {WeakMap<object, { config: import("../slots/config.js").Configuration, bridge: Bridge | undefined }>} By raw.
 */
const layers = new WeakMap();

/**
 * It is made on first use, so a host that keeps to slots does not pay for it.
 * @type {(vm: VM) => Bridge}
 */
function bridgeOf(vm) {
  const raw = rawOf(vm);
  const layer = /** @type {NonNullable<ReturnType<typeof layers.get>>} */ (layers.get(raw));
  layer.bridge ??= new Bridge(raw, layer.config);
  return layer.bridge;
}

/** @type {(vm: VM, method: string, slot: number) => void} */
function checkSlot(vm, method, slot) {
  const raw = rawOf(vm);
  raw.invoke(method, raw.exports.get_slot_type, integer(method, slot));
}

/** @type {(bridge: Bridge, method: string, source: Source, module: string, expression: boolean, isFile?: boolean) => unknown} */
function run(bridge, method, source, module, expression, isFile) {
  return bridge.withSlots(method, 1, (slot) =>
    bridge.outcome(bridge.raw.runs.run(module, source, slot, { expression, isFile }), slot, bridge.hostRules),
  );
}

/** @type {(bridge: Bridge, method: string, source: Source, options: RunOptions | undefined, expression: boolean) => Promise<any>} */
function runAsync(bridge, method, source, options, expression) {
  return rejectingOnThrow(() => {
    const { module = "main", signal } = readOptions(method, options, ["module", "signal"]);
    string(method, module, "the module name");
    stringOrBytes(method, source, "the source");
    return startRun(
      bridge,
      { method, signal },
      {
        slotCount: 1,
        enter: (slot, task) =>
          bridge.raw.runs.run(module, source, slot, { expression, isFile: isFileIn(options), task }),
        finish: (status, slot) => bridge.outcome(status, slot, bridge.hostRules),
      },
    );
  });
}

/** A Wren virtual machine. */
export class VM extends SlotVM {
  /** @param {import("../slots/config.js").Configuration} [configuration] */
  constructor(configuration) {
    const config = readConfiguration(configuration);
    super(config);
    const raw = rawOf(this);
    layers.set(raw, { config, bridge: undefined });
    raw.onForeignResult = (result) => {
      if (isThenable(result)) raw.runs.wait(result);
    };
  }

  /**
   * A new VM with a copy of all that is in this one. Foreign objects stay the same JavaScript objects.
   * @param {import("../slots/config.js").Configuration} [configuration] what is to differ from this VM's
   * @returns {this}
   */
  clone(configuration) {
    const raw = rawOf(this);
    const { config, bridge } = /** @type {NonNullable<ReturnType<typeof layers.get>>} */ (layers.get(raw));
    const merged = cloneConfiguration(raw, config, configuration);
    // This refuses a VM that has been freed or lost.
    raw.invoke("clone", raw.exports.get_slot_count);
    // A run that is between two of its functions has nothing in the VM, and one that is running is refused there.
    if (bridge?.asyncRuns.size && raw.runs.task === undefined) {
      throw new Error("clone: a VM cannot be cloned while an asynchronous run is unfinished.");
    }
    // A subclass's constructor may take other arguments, or load what the clone has already.
    const clone = Reflect.construct(VM, [merged], raw.vm.constructor);
    if (raw.onForeignResult === undefined) rawOf(clone).onForeignResult = undefined;
    if (bridge !== undefined) {
      const own = bridgeOf(clone);
      own.withSlots("clone", 1, (slot) => own.records.copyFrom(bridge.records, slot));
    }
    finishClone(rawOf(clone), bridge && bridgeOf(clone), configuration);
    return clone;
  }

  /**
   * Runs source in a module, which is created if need be.
   * @param {Source} source
   * @param {ModuleName} [module]
   * @returns {any} the value of a top-level `return`, or null
   * @throws {WrenError}
   */
  run(source, module = "main") {
    return run(bridgeOf(this), "run", source, moduleName("run", module), false, isFileIn(module));
  }

  /**
   * Evaluates one expression in a module.
   * @param {Source} expression
   * @param {ModuleName} [module]
   * @returns {any}
   * @throws {WrenError}
   */
  eval(expression, module = "main") {
    return run(bridgeOf(this), "eval", trimmed(expression), moduleName("eval", module), true);
  }

  /**
   * Like `run`, but can wait for promises, and gives the event loop its turns.
   * @param {Source} source
   * @param {RunOptions} [options]
   * @returns {Promise<any>}
   */
  runAsync(source, options) {
    return runAsync(bridgeOf(this), "runAsync", source, options, false);
  }

  /**
   * Like `eval`, but can wait for promises, and gives the event loop its turns.
   * @param {Source} expression
   * @param {RunOptions} [options]
   * @returns {Promise<any>}
   */
  evalAsync(expression, options) {
    return runAsync(bridgeOf(this), "evalAsync", trimmed(expression), options, true);
  }

  /**
   * Gives a module the classes and functions of new source, and keeps its state. If that fails, nothing changes.
   * @param {Source} source
   * @param {string | import("./life/reload.js").ReloadOptions} [module]
   * @returns {import("./life/reload.js").ReloadReport} what differs from the source that was last loaded
   * @throws {WrenError}
   */
  reload(source, module = "main") {
    return reload(bridgeOf(this), source, module);
  }

  /**
   * Forgets a module, so that the next import loads it again.
   * @param {string | { module: string }} module
   * @returns {boolean} whether there was one
   */
  unload(module) {
    const bridge = bridgeOf(this);
    const { raw } = bridge;
    const name = requiredModuleName("unload", module);
    const address = raw.instance.stage("unload", raw, name);
    const wasLoaded = raw.invoke("unload", raw.exports.unload, address, raw.instance.firstLength) !== 0;
    bridge.records.review(name);
    return wasLoaded;
  }

  /**
   * The value of a module variable.
   * @overload
   * @param {string} name
   * @param {ModuleName} [module]
   * @returns {any}
   */
  /**
   * The value of a module variable, which is taken to be a `T`.
   * @template T
   * @overload
   * @param {string} name
   * @param {ModuleName} [module]
   * @returns {T}
   */
  /**
   * The same as the first. `ReturnType` and `bind` see only the last form.
   * @overload
   * @param {string} name
   * @param {ModuleName} [module]
   * @returns {any}
   */
  /**
   * @param {string} name
   * @param {ModuleName} [module]
   * @returns {any}
   * @throws {WrenError} if there is none
   */
  get(name, module = "main") {
    string("get", name, "the name");
    const owner = moduleName("get", module);
    const bridge = bridgeOf(this);
    return bridge.withSlots("get", 1, (slot) => {
      if (!this.hasModule(owner) || !this.hasVariable(owner, name)) {
        const message = `Could not find a variable named '${name}' in module '${owner}'.`;
        throw new WrenError(message, { module: owner, value: message });
      }
      this.getVariable(owner, name, slot);
      return resultToJS(bridge, slot, bridge.hostRules);
    });
  }

  /**
   * Sets a module variable. The variable and its module are created if need be.
   * @param {string} name
   * @param {unknown} value
   * @param {ModuleName} [module]
   */
  set(name, value, module = "main") {
    bridgeOf(this).variables.set(moduleName("set", module), string("set", name, "the name"), value);
  }

  /**
   * Makes a module that scripts can import, from JavaScript classes, functions and values.
   * @param {string} name
   * @param {object} variables the module's variables, by name
   * @param {import("./modules/define-module.js").ModuleOptions} [options]
   */
  defineModule(name, variables, options) {
    string("defineModule", name, "the module name");
    if (typeof variables !== "object" || variables === null || Array.isArray(variables)) {
      throw wrongType("defineModule", "the variables", "an object", variables);
    }
    defineModule(bridgeOf(this), name, variables, readOptions("defineModule", options, MODULE_OPTIONS));
  }

  /**
   * What scripts can reach of a defined module, as Wren source.
   * @param {ModuleName} [module]
   * @param {import("./modules/declarations.js").Documentation} [documentation] for editors to show
   * @returns {string}
   */
  declarations(module = "main", documentation = {}) {
    return declarationsOf(bridgeOf(this), moduleName("declarations", module), documentation);
  }

  /**
   * Makes zeros in the VM's memory, which scripts subscript and the host uses in place through `view`.
   * @template {ArrayBufferView} View
   * @param {new (length: number) => View} type a typed array of numbers, such as Float32Array
   * @param {number} length
   * @returns {import("./references/buffers.js").WrenBuffer<View>}
   */
  newBuffer(type, length) {
    return /** @type {any} */ (newBuffer(bridgeOf(this), type, length));
  }

  /**
   * A slot's value, converted as the result of `run` is.
   * @param {number} slot
   * @returns {any}
   */
  getSlotValue(slot) {
    checkSlot(this, "getSlotValue", slot);
    const bridge = bridgeOf(this);
    return resultToJS(bridge, slot, bridge.hostRules);
  }

  /**
   * Converts a value and stores it. If that fails, the slot keeps what it held.
   * @param {number} slot
   * @param {unknown} value
   */
  setSlotValue(slot, value) {
    checkSlot(this, "setSlotValue", slot);
    const bridge = bridgeOf(this);
    bridge.withSlots("setSlotValue", 1, (converted) => {
      toWren(bridge, converted, value, bridge.hostRules);
      this.copySlot(slot, converted);
    });
  }

  /**
   * Has a function called in a fiber of its own when the current asynchronous run, or else the next, waits.
   * @param {() => unknown} fn a Wren function
   */
  schedule(fn) {
    if (typeof fn !== "function") throw wrongType("schedule", "the argument", "a function", fn);
    AsyncRun.schedule(bridgeOf(this), fn);
  }

  /**
   * In a bound method, a signal that aborts when the calling run is over. Null if that run cannot wait.
   * @returns {AbortSignal | null}
   */
  get runEndSignal() {
    return AsyncRun.current(bridgeOf(this))?.endSignal ?? null;
  }

  /** In a bound method, whether `Fiber.try` would catch its error. */
  get isTrying() {
    const raw = rawOf(this);
    return raw.invoke("isTrying", raw.exports.is_trying) !== 0;
  }

  /**
   * Where the waiting or paused fiber is that ran last, innermost frame first. Empty if there is none.
   * @returns {import("../slots/failure.js").Frame[]}
   */
  stackTrace() {
    return AsyncRun.stackTrace(bridgeOf(this));
  }

  /**
   * The signatures that a class's instances answer to, sorted, with those inherited.
   * @param {unknown} wrenClass a reference to a class, or a defined class
   * @returns {string[]}
   */
  methodsOf(wrenClass) {
    return methodsOf(bridgeOf(this), wrenClass);
  }

  /**
   * Lets later source in a module declare its variables again, as an interactive session wants.
   * @param {ModuleName} [module] one that exists
   */
  allowRedefinition(module = "main") {
    allowRedefinition(rawOf(this), moduleName("allowRedefinition", module));
  }

  /**
   * Attaches a debugger, which can pause the VM at breakpoints, steps and errors.
   * @param {import("./tools/debugger.js").DebuggerOptions} options
   * @returns {import("./tools/debugger.js").Debugger}
   */
  attachDebugger(options) {
    return new DebugSession(bridgeOf(this), options).face();
  }

  /**
   * @internal
   * @type {(method: string, listener: () => void) => () => void}
   */
  [WHEN_FREED](method, listener) {
    rawOf(this).requireAlive(method);
    return bridgeOf(this).endListeners.add(listener);
  }

  /** Starts sampling where the time goes. */
  startProfile() {
    const bridge = bridgeOf(this);
    if (bridge.profiler) throw new Error("startProfile: this VM is already being profiled.");
    bridge.profiler = new Profiler(bridge.raw);
  }

  /**
   * Ends what `startProfile` began.
   * @returns {import("./tools/profile.js").Profile} the content of a .cpuprofile file
   */
  stopProfile() {
    const bridge = bridgeOf(this);
    if (!bridge.profiler) throw new Error("stopProfile: this VM is not being profiled. Call startProfile first.");
    const profile = bridge.profiler.stop();
    bridge.profiler = undefined;
    return profile;
  }

  /**
   * @internal
   * @type {import("./modules/bundled-files.js").BundledFiles["supplier"]}
   */
  [FILE_SUPPLIER](method, make) {
    return bridgeOf(this).files.supplier(method, make);
  }

  /** The same as `free`, for `using`. */
  [Symbol.dispose]() {
    this.free();
  }
}

repairDispose(VM.prototype);
