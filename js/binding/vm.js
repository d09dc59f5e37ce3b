/// <reference lib="esnext.disposable" preserve="true" />

// The VM as most hosts use it: JavaScript values in and out, and no slots.
// docs/values.md is its reference.

import { integer, string, stringOrBytes, wrongType } from "../slots/arguments.js";
import { isThenable } from "../slots/callbacks.js";
import { machineOf, VM as SlotVM } from "../wren.js";
import { AsyncRun } from "./async-run.js";
import { Bridge } from "./bridge.js";
import { defineModule } from "./define-module.js";
import { repairDispose } from "./dispose.js";
import { WrenError } from "./error.js";
import { allowRedefinition, methodsOf } from "./interactive.js";
import { readOptions } from "./options.js";
import { resultToJS } from "./to-js.js";
import { toWren } from "./to-wren.js";

/** @typedef {import("../slots/config.js").Source} Source */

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

/** A Wren virtual machine. */
export class VM extends SlotVM {
  /** @type {Bridge | undefined} */
  #madeBridge;

  /** @param {import("../slots/config.js").Configuration} [configuration] */
  constructor(configuration) {
    super(configuration);
    const machine = machineOf(this);
    machine.onForeignResult = (result) => {
      if (isThenable(result)) machine.wait(result);
    };
  }

  get #bridge() {
    this.#madeBridge ??= new Bridge(machineOf(this));
    return this.#madeBridge;
  }

  /**
   * Runs source in a module, which is created if need be.
   * @param {Source} source
   * @param {string} [module]
   * @returns {any} the value of a top-level `return`, or null
   * @throws {WrenError}
   */
  run(source, module = "main") {
    return this.#run("run", source, module, false);
  }

  /**
   * Evaluates one expression in a module.
   * @param {Source} expression
   * @param {string} [module]
   * @returns {any}
   * @throws {WrenError}
   */
  eval(expression, module = "main") {
    return this.#run("eval", trimmed(expression), module, true);
  }

  /**
   * Like `run`, but can wait for promises, and gives the event loop its turns.
   * @param {Source} source
   * @param {RunOptions} [options]
   * @returns {Promise<any>}
   */
  runAsync(source, options) {
    return this.#runAsync("runAsync", source, options, false);
  }

  /**
   * Like `eval`, but can wait for promises, and gives the event loop its turns.
   * @param {Source} expression
   * @param {RunOptions} [options]
   * @returns {Promise<any>}
   */
  evalAsync(expression, options) {
    return this.#runAsync("evalAsync", trimmed(expression), options, true);
  }

  /**
   * The value of a module variable.
   * @param {string} name
   * @param {string} [module]
   * @returns {any}
   * @throws {WrenError} if there is none
   */
  get(name, module = "main") {
    string("get", name, "the name");
    string("get", module, "the module name");
    const bridge = this.#bridge;
    return bridge.withSlots("get", 1, (slot) => {
      if (!this.hasModule(module) || !this.hasVariable(module, name)) {
        const message = `Could not find a variable named '${name}' in module '${module}'.`;
        throw new WrenError(message, { module, value: message });
      }
      this.getVariable(module, name, slot);
      return resultToJS(bridge, slot);
    });
  }

  /**
   * Makes a module that scripts can import, from JavaScript classes, functions and values.
   * @param {string} name
   * @param {object} variables the module's variables, by name
   * @param {import("./define-module.js").ModuleOptions} [options]
   */
  defineModule(name, variables, options) {
    string("defineModule", name, "the module name");
    if (typeof variables !== "object" || variables === null || Array.isArray(variables)) {
      throw wrongType("defineModule", "the variables", "an object", variables);
    }
    defineModule(this.#bridge, name, variables, readOptions("defineModule", options, ["members"]));
  }

  /**
   * A slot's value, converted as the result of `run` is.
   * @param {number} slot
   * @returns {any}
   */
  getSlotValue(slot) {
    this.#checkSlot("getSlotValue", slot);
    return resultToJS(this.#bridge, slot);
  }

  /**
   * Converts a value and stores it. If that fails, the slot keeps what it held.
   * @param {number} slot
   * @param {unknown} value
   */
  setSlotValue(slot, value) {
    this.#checkSlot("setSlotValue", slot);
    const bridge = this.#bridge;
    bridge.withSlots("setSlotValue", 1, (converted) => {
      toWren(bridge, converted, value);
      this.copySlot(slot, converted);
    });
  }

  /**
   * Has a function called in a fiber of its own when the current asynchronous run, or else the next, waits.
   * @param {() => unknown} fn a Wren function
   */
  schedule(fn) {
    if (typeof fn !== "function") throw wrongType("schedule", "the argument", "a function", fn);
    AsyncRun.schedule(this.#bridge, fn);
  }

  /**
   * In a bound method, a signal that aborts when the calling run is over. Null if that run cannot wait.
   * @returns {AbortSignal | null}
   */
  get runEndSignal() {
    return AsyncRun.current(this.#bridge)?.endSignal ?? null;
  }

  /** In a bound method, whether `Fiber.try` would catch its error. */
  get isTrying() {
    const machine = machineOf(this);
    return machine.invoke("isTrying", machine.exports.is_trying) !== 0;
  }

  /**
   * Where the waiting or paused fiber is that ran last, innermost frame first. Empty if there is none.
   * @returns {import("../slots/failure.js").Frame[]}
   */
  stackTrace() {
    return AsyncRun.stackTrace(this.#bridge);
  }

  /**
   * The signatures that a class's instances answer to, sorted, with those inherited.
   * @param {unknown} wrenClass a reference to a class, or a defined class
   * @returns {string[]}
   */
  methodsOf(wrenClass) {
    return methodsOf(this.#bridge, wrenClass);
  }

  /**
   * Lets later source in a module declare its variables again, as an interactive session wants.
   * @param {string} [module] one that exists
   */
  allowRedefinition(module = "main") {
    allowRedefinition(machineOf(this), module);
  }

  /** The same as `free`, for `using`. */
  [Symbol.dispose]() {
    this.free();
  }

  /** @type {(method: string, slot: number) => void} */
  #checkSlot(method, slot) {
    const machine = machineOf(this);
    machine.invoke(method, machine.exports.get_slot_type, integer(method, slot));
  }

  /** @type {(method: string, source: Source, module: string, expression: boolean) => unknown} */
  #run(method, source, module, expression) {
    const bridge = this.#bridge;
    return bridge.withSlots(method, 1, (slot) =>
      bridge.outcome(bridge.machine.run(module, source, slot, { expression }), slot),
    );
  }

  /** @type {(method: string, source: Source, options: RunOptions | undefined, expression: boolean) => Promise<any>} */
  async #runAsync(method, source, options, expression) {
    const { module = "main", signal } = readOptions(method, options, ["module", "signal"]);
    string(method, module, "the module name");
    stringOrBytes(method, source, "the source");
    const bridge = this.#bridge;
    return new AsyncRun(bridge, method, signal).start(1, (slot, task) =>
      bridge.machine.run(module, source, slot, { expression, task }),
    );
  }
}

repairDispose(VM.prototype);
