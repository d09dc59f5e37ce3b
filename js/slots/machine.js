// One VM inside an instance: its life, its runs, and the operations that the
// layers above js/wren.js need but that are no part of the public API.

import { newRegistry, toConsole } from "../instance/platform.js";
import { NO_ROOM, ROOM_FOR_ACCESS, ROOM_FOR_RUN } from "../instance/stack.js";
import { string, stringOrBytes } from "./arguments.js";
import { Callbacks } from "./callbacks.js";
import { JIT_MODES, TEST_MODE } from "./config.js";
import { runRemaining } from "./foreign-table.js";
import { SlotWindow } from "./slot-window.js";

/** @typedef {import("../instance/instance.js").Export} Export */

/** How a run ended or, for a task, why it stopped for now. */
export const Status = Object.freeze({ SUCCESS: 0, COMPILE_ERROR: 1, RUNTIME_ERROR: 2, WAITING: 3, PAUSED: 4 });

/** What a slot holds. */
export const Kind = Object.freeze({
  BOOL: 0,
  NUM: 1,
  FOREIGN: 2,
  LIST: 3,
  MAP: 4,
  NULL: 5,
  STRING: 6,
  OTHER: 7,
  FN: 8,
  CLASS: 9,
});

/**
 * A run that may wait for a promise, or pause for the event loop.
 * @typedef {{ id: number, promise: PromiseLike<unknown> | undefined }} Task
 */

/** In place of a result slot: the result is not wanted. */
export const NO_SLOT = -1;
const NO_TASK = 0;
/** How much of an exception's message a script gets. */
const MAX_MESSAGE_LENGTH = 1 << 20;

/**
 * What is needed to free a VM that was dropped without `free()`.
 * @typedef {object} Remains
 * @property {import("../instance/instance.js").Instance} instance
 * @property {number} id
 * @property {import("./foreign-table.js").Finalizers} finalizers
 */

const dropped = newRegistry((/** @type {Remains} */ { instance, id, finalizers }) => {
  if (instance.trap === undefined) instance.invoke("free", undefined, ROOM_FOR_ACCESS, instance.exports.vm_free, id);
  runRemaining(finalizers, (error) => toConsole("error", "A finalizer of a dropped Wren VM threw:", error));
});

export class Machine {
  vm;
  /** @type {import("../instance/instance.js").Instance} */
  instance;
  exports;
  id;
  slots;
  #callbacks;
  #isFreed = false;

  /** @type {((result: unknown) => void) | undefined} Receives what a foreign method returns, unless undefined. */
  onForeignResult;
  /** @type {(() => void) | undefined} Called once, when the VM is freed or is found lost to a trap. */
  onFree;
  /** @type {((module: string) => void) | undefined} Told the resolved name of each import. It may call `wait`. */
  onImport;

  /** @type {Task | undefined} The task of the innermost run. */
  #task;
  #lastTaskId = NO_TASK;
  #depth = 0;
  /** @type {{ cause: unknown } | undefined} Why the host last aborted a fiber. */
  #lastAbort;
  /** @type {import("./failure.js").Failure | undefined} */
  #failure;

  /**
   * @param {import("../wren.js").VM} vm
   * @param {import("../instance/instance.js").Instance} instance
   * @param {import("./config.js").Configuration} config
   */
  constructor(vm, instance, config) {
    this.vm = vm;
    this.instance = instance;
    this.exports = instance.exports;
    this.#callbacks = new Callbacks(this, config);
    const { timeLimit = 0, memoryLimit = 0, maxCallDepth = 0, jit = true, interruptFn } = config;
    const { collectAlways = false, hotThreshold = 0 } = Reflect.get(config, TEST_MODE) ?? {};
    const mode = JIT_MODES.indexOf(jit);
    this.id = instance.invoke("new VM", this.#callbacks, ROOM_FOR_RUN, () =>
      this.exports.vm_new(
        timeLimit,
        memoryLimit,
        maxCallDepth,
        mode,
        Boolean(interruptFn),
        collectAlways,
        hotThreshold,
      ),
    );
    /** In milliseconds; 0 for none. */
    this.timeLimit = timeLimit;
    if (config.writeBytesFn) this.invoke("new VM", this.exports.write_past_nul);
    this.#callbacks.vmId = this.id;
    this.slots = new SlotWindow(instance, this.invoke("new VM", this.exports.slot_window));
    dropped.register(this, { instance, id: this.id, finalizers: this.foreigns.finalizers }, this);
  }

  /** The task of the innermost run, unless that is synchronous. */
  get task() {
    return this.#task;
  }

  get foreigns() {
    return this.#callbacks.foreigns;
  }

  /** True also of a VM lost to a trap. */
  get isFreed() {
    return this.#isFreed || this.instance.trap !== undefined;
  }

  /**
   * Calls an export that takes the VM first and runs no Wren code.
   * @param {string} method the name by which errors know the call
   * @param {Export} exported
   * @param {number} [a]
   * @param {number} [b]
   * @param {number} [c]
   */
  invoke(method, exported, a, b, c) {
    if (this.#isFreed) throw this.#freedError(method);
    return this.instance.invoke(method, this.#callbacks, ROOM_FOR_ACCESS, exported, this.id, a, b, c);
  }

  /**
   * For clearing up after a call, or reporting its failure, which a lack of room must not prevent.
   * @type {(method: string, exported: Export, a: number, b?: number) => void}
   */
  #invokeUnprobed(method, exported, a, b) {
    this.instance.invoke(method, this.#callbacks, NO_ROOM, exported, this.id, a, b);
  }

  /** @param {string} method */
  #freedError(method) {
    return new Error(`${method}: this VM has been freed.`);
  }

  /**
   * Calls an export that may run Wren code or finalizers, then throws what any callback threw.
   * @param {string} method
   * @param {boolean} isLogging whether errors are kept for `takeFailure` rather than sent to `errorFn`
   * @param {Task | undefined} task
   * @param {Export} exported
   * @param {number} [a]
   * @param {number} [b]
   * @param {number} [c]
   */
  enter(method, isLogging, task, exported, a, b, c) {
    if (this.#isFreed) throw this.#freedError(method);
    const callbacks = this.#callbacks;
    const outerTask = this.#task;
    const { isLogging: wasLogging, log: outerLog } = callbacks;
    // A nested run leaves what the outer one's callbacks threw to the outer one.
    const outerThrown = this.#depth > 0 ? callbacks.thrown : undefined;
    if (outerThrown !== undefined) callbacks.thrown = undefined;
    this.#task = task;
    callbacks.isLogging = isLogging;
    callbacks.log = undefined;
    this.#depth++;
    try {
      const status = this.instance.invoke(method, callbacks, ROOM_FOR_RUN, exported, this.id, a, b, c);
      if (status !== Status.SUCCESS || callbacks.thrown !== undefined) this.#settle(status, task);
      if (this.#depth === 1 && !(status >= Status.WAITING)) {
        if (task === undefined) this.#lastAbort = undefined;
        callbacks.output.flush();
      }
      return status;
    } finally {
      this.#depth--;
      this.#task = outerTask;
      callbacks.isLogging = wasLogging;
      callbacks.log = outerLog;
      if (outerThrown !== undefined) callbacks.thrown = outerThrown;
      if (this.instance.trap !== undefined) this.#notifyFreed();
    }
  }

  /** @type {(status: number, task: Task | undefined) => void} */
  #settle(status, task) {
    const { thrown, log } = this.#callbacks;
    if (thrown !== undefined) {
      this.#callbacks.thrown = undefined;
      if (task !== undefined && status >= Status.WAITING) this.cancel(task);
      if (this.#depth === 1) this.#callbacks.output.flush();
      throw thrown.exception;
    }
    if (status < Status.WAITING) this.#failure = log?.failure(this.#lastAbort);
  }

  #notifyFreed() {
    const { onFree } = this;
    this.onFree = undefined;
    onFree?.();
  }

  free() {
    if (this.#isFreed) return;
    const { instance } = this;
    const callbacks = this.#callbacks;
    const unreleased =
      instance.trap === undefined ? instance.invoke("free", callbacks, ROOM_FOR_RUN, this.exports.vm_free, this.id) : 0;
    this.#isFreed = true;
    this.slots.isOpen = false;
    dropped.unregister(this);
    runRemaining(this.foreigns.finalizers, (exception) => {
      callbacks.thrown ??= { exception };
    });
    this.#notifyFreed();
    if (unreleased > 0) {
      toConsole("warn", `A Wren VM was freed with ${unreleased} unreleased handle${unreleased === 1 ? "" : "s"}.`);
    }
    callbacks.output.flush();
    if (callbacks.thrown !== undefined) throw callbacks.thrown.exception;
  }

  /**
   * Calls an export that takes the VM, then two texts, then `rest`.
   * @param {string} method
   * @param {boolean} isLogging
   * @param {Task | undefined} task
   * @param {Export} exported
   * @param {string} module
   * @param {string | Uint8Array} source
   * @param {number[]} rest
   */
  #enterWithSource(method, isLogging, task, exported, module, source, ...rest) {
    const address = this.instance.stage(method, this, module, source);
    const { firstLength, secondLength } = this.instance;
    return this.enter(method, isLogging, task, (vm) =>
      exported(vm, address, firstLength, address + firstLength, secondLength, ...rest),
    );
  }

  /**
   * Runs source, sending its errors to `errorFn`.
   * @param {string} module
   * @param {string | Uint8Array} source
   */
  interpret(module, source) {
    const { interpret } = this.exports;
    return this.#enterWithSource("interpret", false, undefined, interpret, module, source, 0, NO_SLOT, NO_TASK);
  }

  /**
   * Runs source and leaves its value, or the error's, in a slot.
   * @param {string} module
   * @param {import("./config.js").Source} source
   * @param {number} slot
   * @param {{ expression?: boolean, task?: Task }} [options]
   */
  run(module, source, slot, { expression = false, task } = {}) {
    const method = expression ? "eval" : "run";
    const name = string(method, module, "the module name");
    const data = stringOrBytes(method, source, "the source");
    const rest = [expression ? 1 : 0, slot, task?.id ?? NO_TASK];
    return this.#enterWithSource(method, true, task, this.exports.interpret, name, data, ...rest);
  }

  /**
   * @param {string} module
   * @param {string | Uint8Array} source
   */
  check(module, source) {
    if (this.#enterWithSource("check", true, undefined, this.exports.check, module, source) === Status.SUCCESS) {
      return [];
    }
    const { kind, message, diagnostics } = this.takeFailure();
    return kind === "compile" ? diagnostics : [{ message, module, line: 1, column: 1, length: 0 }];
  }

  /**
   * Calls a method on the receiver in slot `base`, which then holds the result or the error.
   * @param {number} handle
   * @param {number} base
   * @param {Task} [task]
   */
  call(handle, base, task) {
    return this.enter("call", true, task, this.exports.call, handle, base, task?.id ?? NO_TASK);
  }

  /** Why the last `run`, `call` or `resume` failed. */
  takeFailure() {
    const failure = /** @type {import("./failure.js").Failure} */ (this.#failure);
    this.#failure = undefined;
    return failure;
  }

  /** @returns {Task} */
  newTask() {
    this.#lastTaskId = (this.#lastTaskId % 0x7fffffff) + 1;
    return { id: this.#lastTaskId, promise: undefined };
  }

  /**
   * Suspends the running fiber once the current foreign method or loader returns.
   * @param {PromiseLike<unknown>} promise
   * @param {string} [situation] begins the error if the run cannot wait
   */
  wait(promise, situation = "A foreign method returned a promise") {
    if (this.#task === undefined) {
      // The script gets an error now; a later rejection would have no one to handle it.
      promise.then(undefined, () => {});
      this.abortWithMessage(
        `${situation}, which a synchronous run cannot wait for. Use runAsync, or callAsync to call back into Wren.`,
        undefined,
      );
      return;
    }
    this.invoke("wait", this.exports.task_wait);
    this.#task.promise = promise;
  }

  /** @type {(task: Task, slot: number) => number} */
  resume(task, slot) {
    task.promise = undefined;
    return this.enter("resume", true, task, this.exports.task_resume, task.id, slot, 0);
  }

  /** @type {(task: Task, slot: number, cause: unknown) => number} */
  resumeWithError(task, slot, cause) {
    task.promise = undefined;
    this.#lastAbort = { cause };
    return this.enter("resume", true, task, this.exports.task_resume, task.id, slot, 1);
  }

  /**
   * Ends a task from inside one of its own callbacks.
   * @param {Task} task
   */
  stop(task) {
    if (this.#task === task && !this.isFreed) this.invoke("stop", this.exports.stop_run);
  }

  /** @param {Task} task */
  cancel(task) {
    if (this.isFreed) return;
    this.invoke("cancel", this.exports.task_cancel, task.id);
    if (this.#depth === 0) this.#callbacks.output.flush();
  }

  /** @type {(slot: number, reason: { cause: unknown } | undefined) => void} */
  abort(slot, reason) {
    this.invoke("abortFiber", this.exports.abort_fiber, slot);
    this.#lastAbort = reason;
  }

  /** @type {(slot: number, cause: unknown) => void} */
  abortWithCause(slot, cause) {
    this.abort(slot, { cause });
  }

  /** @type {(message: string, reason: { cause: unknown } | undefined) => void} */
  abortWithMessage(message, reason) {
    const address = this.instance.stage("abortFiber", this, message.slice(0, MAX_MESSAGE_LENGTH));
    this.#invokeUnprobed("abortFiber", this.exports.abort_with_message, address, this.instance.firstLength);
    this.#lastAbort = reason;
  }

  /** @type {(name: string, module: import("./callbacks.js").ProvidedModule) => void} */
  provideModule(name, module) {
    this.#callbacks.provided.set(name, module);
  }

  /** @param {string} name */
  providesModule(name) {
    return this.#callbacks.provided.has(name);
  }

  /**
   * Adds slots above the present ones.
   * @param {number} count
   * @returns {number} the first of them
   */
  reserveSlots(count) {
    return this.invoke("ensureSlots", this.exports.reserve_slots, count);
  }

  /** @param {number} base the first slot to drop */
  releaseSlots(base) {
    if (!this.isFreed) this.#invokeUnprobed("ensureSlots", this.exports.release_slots, base);
  }

  /** The object in slot 0, for an instance method of a foreign class that has yet to run any Wren code. */
  receiver() {
    return this.foreigns.get(this.#callbacks.receiver);
  }

  /** @param {number} slot */
  slotKind(slot) {
    return this.invoke("getSlotType", this.exports.get_slot_type, slot);
  }

  /**
   * @param {number} slot
   * @returns {number} NaN if the slot holds anything but a number
   */
  slotNumber(slot) {
    return this.slots.get(slot);
  }

  /** @param {number} slot */
  slotIdentity(slot) {
    return this.invoke("getSlotValue", this.exports.get_slot_identity, slot);
  }

  /** @param {number} slot */
  fnArity(slot) {
    return this.invoke("getSlotValue", this.exports.get_slot_arity, slot);
  }

  /** @type {(slot: number, numbers: ArrayLike<number>) => void} */
  setSlotNumbers(slot, numbers) {
    const { length } = numbers;
    const address = this.instance.reserve("setSlotValue", this, length * Float64Array.BYTES_PER_ELEMENT);
    this.instance.memory.numbers(address, length).set(numbers);
    this.invoke("setSlotValue", this.exports.set_slot_numbers, slot, address, length);
  }

  /**
   * @param {number} slot
   * @returns {Float64Array | null} a view, good until the next call, or null unless the list holds only numbers
   */
  getSlotNumbers(slot) {
    const address = this.invoke("getSlotValue", this.exports.get_slot_numbers, slot);
    return address === 0 ? null : this.instance.memory.numbers(address, this.instance.replyLength);
  }

  /**
   * @param {number} slot
   * @param {number} classSlot
   * @param {unknown} object
   * @returns {number} the object's entry in the handle table
   */
  setSlotNewForeign(slot, classSlot, object) {
    const { foreigns, finalizers } = this.#callbacks;
    const id = foreigns.add(object);
    try {
      const binding = this.invoke("setSlotNewForeign", this.exports.set_slot_new_foreign, slot, classSlot, id);
      const finalize = finalizers[binding];
      if (finalize) foreigns.setFinalizer(id, finalize);
      return id;
    } catch (error) {
      foreigns.remove(id);
      throw error;
    }
  }

  /** @type {(slot: number, classSlot: number, object: unknown) => void} */
  setSlotTrackedForeign(slot, classSlot, object) {
    this.foreigns.track(this.setSlotNewForeign(slot, classSlot, object));
    this.setStandIn(slot, slot);
  }

  /**
   * Makes `findForeign` give the value in `slot` in place of a tracked foreign object.
   * @param {number} foreignSlot
   * @param {number} slot
   */
  setStandIn(foreignSlot, slot) {
    this.invoke("setSlotValue", this.exports.track_foreign, foreignSlot, slot);
  }

  /** @type {(slot: number, object: unknown) => boolean} */
  findForeign(slot, object) {
    const id = this.foreigns.find(object);
    return id !== undefined && this.invoke("setSlotValue", this.exports.find_foreign, slot, id) !== 0;
  }

  /** @param {number} handle one that `free()` is not to warn about */
  keepHandle(handle) {
    this.invoke("getSlotHandle", this.exports.keep_handle, handle);
  }

  /** @param {number} handle */
  releaseHandle(handle) {
    if (!this.isFreed) this.invoke("releaseHandle", this.exports.release_handle, handle);
  }

  /** How many modules of generated code have been loaded, and how often one was entered. */
  codeCounters() {
    const { loads, entries } = this.#callbacks.code;
    return { loads, entries };
  }
}
