// What the friendly layer keeps for one VM. Only that VM leads here, so both
// are collected together.
//
// The layer works in slots above the host's own and gives them back, so the two
// layers can be mixed freely. The Wren code that it generates lives in internal
// modules, which no error mentions.

import { messageOf } from "../slots/callbacks.js";
import { Status } from "../slots/machine.js";
import { WrenError } from "./error.js";
import { HostClasses } from "./host-classes.js";
import { HostFunctions } from "./host-functions.js";
import { HoldTable } from "./reference.js";
import { signatureToAccess, signatureToCall } from "./signature.js";
import { resultToJS } from "./to-js.js";
import { toWren } from "./to-wren.js";

export class Bridge {
  machine;
  vm;
  classes = new HostClasses(this);
  functions = new HostFunctions(this);
  holds = new HoldTable(this);
  /** @type {Set<import("./async-run.js").AsyncRun>} */
  asyncRuns = new Set();
  /** @type {AbortSignal | undefined} The signal that was given to the asynchronous run whose step is under way. */
  runSignal;

  /** @type {Map<string, number[]>} By name, then by the number of arguments. */
  #methodHandles = new Map();
  /** @type {Map<string, { get?: number, set?: number }>} */
  #propertyHandles = new Map();
  /** @type {Set<string>} */
  #internalModules = new Set();

  /** @param {import("../slots/machine.js").Machine} machine */
  constructor(machine) {
    this.machine = machine;
    this.vm = machine.vm;
    machine.onFree = () => {
      for (const run of this.asyncRuns) run.abandon();
    };
  }

  /** Called after each step of an asynchronous run, and when one ends. */
  afterStep() {}

  /**
   * Lends `work` some slots.
   * @template T
   * @param {string} method the name by which errors know the call
   * @param {number} count
   * @param {(firstSlot: number) => T} work
   */
  withSlots(method, count, work) {
    const { machine } = this;
    const base = machine.invoke(method, machine.exports.reserve_slots, count);
    try {
      return work(base);
    } finally {
      machine.releaseSlots(base);
    }
  }

  /**
   * A handle that `free()` does not warn about.
   * @param {number} slot
   */
  keep(slot) {
    const handle = this.vm.getSlotHandle(slot);
    this.machine.keepHandle(handle);
    return handle;
  }

  /**
   * @param {string} name as for `Reference.call`
   * @param {number} argumentCount
   */
  methodHandle(name, argumentCount) {
    const handles = this.#methodHandles.get(name) ?? [];
    if (handles[argumentCount] === undefined) {
      handles[argumentCount] = this.#newCallHandle(signatureToCall(name, argumentCount));
      this.#methodHandles.set(name, handles);
    }
    return handles[argumentCount];
  }

  /**
   * @param {string} name
   * @param {"get" | "set"} access
   */
  propertyHandle(name, access) {
    const handles = this.#propertyHandles.get(name) ?? {};
    if (handles[access] === undefined) {
      handles[access] = this.#newCallHandle(signatureToAccess(name, access));
      this.#propertyHandles.set(name, handles);
    }
    return handles[access];
  }

  /** @param {string} signature */
  #newCallHandle(signature) {
    const handle = this.vm.makeCallHandle(signature);
    this.machine.keepHandle(handle);
    return handle;
  }

  /**
   * Runs generated source in a new internal module, and leaves its value in a slot.
   * @param {import("../slots/callbacks.js").ProvidedModule} module
   * @param {number} slot
   */
  runInternal(module, slot) {
    const name = `(host ${this.#internalModules.size + 1})`;
    this.#internalModules.add(name);
    this.machine.provideModule(name, module);
    this.check(this.machine.run(name, module.source, slot), slot);
  }

  /**
   * Throws unless a run or call succeeded.
   * @param {number} status
   * @param {number} slot its result slot
   */
  check(status, slot) {
    if (status === Status.SUCCESS) return;
    const { frames, ...failure } = this.machine.takeFailure();
    if (failure.kind === "compile") throw new WrenError(failure.message, failure);
    const wrenStack = frames.filter(({ module }) => !this.#internalModules.has(module));
    const { module, line } = wrenStack[0] ?? {};
    const value = failure.kind === "limit" ? failure.message : resultToJS(this, slot);
    throw new WrenError(failure.message, { ...failure, module, line, wrenStack, value });
  }

  /**
   * The result of a run or call that has ended.
   * @param {number} status
   * @param {number} slot
   * @param {unknown} [_rules]
   */
  outcome(status, slot, _rules) {
    this.check(status, slot);
    return resultToJS(this, slot);
  }

  /**
   * Stores what a script is to catch for an exception: its message, or the value of a Wren error that is passing through.
   * @param {number} slot
   * @param {unknown} exception
   */
  storeError(slot, exception) {
    if (exception instanceof WrenError && (exception.value ?? null) !== null) {
      try {
        toWren(this, slot, exception.value);
        return;
      } catch {
        // The value belongs to another VM, or has been released.
      }
    }
    this.vm.setSlotString(slot, messageOf(exception));
  }
}
