// One VM as Go knows it: a number inside an instance, with its life and its calls.
// The public class in js/wren.js wraps it. None of this is public.

import { newRegistry, toConsole } from "../instance/platform.js";
import { hasRoom, NO_ROOM, ROOM_FOR_ACCESS, ROOM_FOR_RUN } from "../instance/stack.js";
import { Callbacks } from "./callbacks.js";
import { bytesWriterOf, JIT_MODES, MEMORY_LIMIT, ORIGINAL, STACK_LIMIT, TEST_MODE } from "./config.js";
import { runRemaining } from "./foreign-table.js";
import { Runs } from "./runs.js";
import { SlotValues } from "./slot-values.js";
import { SlotWindow } from "./slot-window.js";

/** @typedef {import("../instance/instance.js").Export} Export */
/** @import { AfterVM } from "../instance/instance.js" */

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

export class RawVM {
  vm;
  /** @type {import("../instance/instance.js").Instance} */
  instance;
  /** @type {import("../instance/instance.js").Exports} */
  exports;
  /** @type {number} */
  id;
  slots;
  /** @type {Runs} */
  runs;
  /** @type {SlotValues} */
  values;
  /** @type {Callbacks} */
  #callbacks;
  #isFreed = false;

  /** @type {((result: unknown) => void) | undefined} Receives what a foreign method returns, unless undefined. */
  onForeignResult;
  /** @type {(() => void) | undefined} Called once, when the VM is freed or is found lost to a trap. */
  onFree;
  /** @type {((module: string) => void) | undefined} Told the resolved name of each import. It may call `runs.wait`. */
  onImport;
  /** @type {((kind: number, step: number, text: string) => void) | undefined} */
  onDebugNotice;
  /** @type {((microseconds: number, stack: string) => void) | undefined} */
  onSample;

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
    this.runs = new Runs(this, this.#callbacks);
    this.values = new SlotValues(this, this.#callbacks);
    const { timeLimit = 0, memoryLimit = 0, maxCallDepth = 0, jit = true, interruptFn } = config;
    const { collectAlways = false, hotThreshold = 0 } = Reflect.get(config, TEST_MODE) ?? {};
    const mode = JIT_MODES.indexOf(jit);
    const settings = /** @type {const} */ ([
      timeLimit,
      memoryLimit,
      maxCallDepth,
      mode,
      Boolean(interruptFn),
      collectAlways,
      hotThreshold,
    ]);
    /** @type {RawVM | undefined} */
    const original = Reflect.get(config, ORIGINAL);
    // The configuration is kept, and must not keep the original.
    Reflect.deleteProperty(config, ORIGINAL);
    this.id = instance.invoke(original ? "clone" : "new VM", this.#callbacks, ROOM_FOR_RUN, () =>
      original ? this.exports.vm_clone(original.id, ...settings) : this.exports.vm_new(...settings),
    );
    if (original) {
      const address = this.invoke("clone", this.exports.get_foreign_objects);
      const entries = new Uint32Array(instance.memory.buffer, address >>> 0, instance.replyLength);
      this.#callbacks.copyFrom(original.#callbacks, entries);
    }
    Object.defineProperty(vm, MEMORY_LIMIT, { value: config.memoryLimit });
    if (bytesWriterOf(config)) this.invoke("new VM", this.exports.write_past_nul);
    const stackLimit = Reflect.get(config, STACK_LIMIT);
    if (stackLimit) this.invoke("new VM", this.exports.limit_stacks, stackLimit);
    this.#callbacks.vmId = this.id;
    this.slots = new SlotWindow(instance, this.invoke("new VM", this.exports.slot_window));
    dropped.register(this, { instance, id: this.id, finalizers: this.foreigns.finalizers }, this);
  }

  get callbacks() {
    return this.#callbacks;
  }

  get bindings() {
    return this.#callbacks.bindings;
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
   * `method` is the name by which errors know the call.
   * @internal
   * @type {<E extends Export>(method: string, exported: E, ...args: AfterVM<E>) => ReturnType<E>}
   */
  invoke(method, exported, a, b, c) {
    this.requireAlive(method);
    return this.instance.invoke(
      method,
      this.#callbacks,
      ROOM_FOR_ACCESS,
      /** @type {Export} */ (exported),
      this.id,
      a,
      b,
      c,
    );
  }

  /**
   * For clearing up after a call, or reporting its failure, which a lack of room must not prevent.
   * @internal
   * @type {<E extends (vm: number, a: any, b: any) => any>(method: string, exported: E, ...args: AfterVM<E>) => ReturnType<E>}
   */
  invokeUnprobed(method, exported, a, b) {
    return this.instance.invoke(
      method,
      this.#callbacks,
      NO_ROOM,
      /** @type {(vm: number, a: unknown, b: unknown) => any} */ (exported),
      this.id,
      a,
      b,
    );
  }

  /**
   * Calls an export that lets go of something: now, or if the stack has no room, once it is empty.
   * @type {(method: string, exported: (vm: number, a: number) => void, a: number) => void}
   */
  letGo(method, exported, a) {
    if (this.isFreed) return;
    if (hasRoom(ROOM_FOR_ACCESS)) this.invokeUnprobed(method, exported, a);
    else Promise.resolve().then(() => this.letGo(method, exported, a));
  }

  /** @param {string} method */
  requireAlive(method) {
    if (this.#isFreed) throw new Error(`${method}: this VM has been freed.`);
  }

  /** Calls `onFree`, unless that has been done. */
  notifyFreed() {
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
    this.notifyFreed();
    if (unreleased > 0) {
      toConsole("warn", `A Wren VM was freed with ${unreleased} unreleased handle${unreleased === 1 ? "" : "s"}.`);
    }
    callbacks.output.flush();
    if (callbacks.thrown !== undefined) throw callbacks.thrown.exception;
  }

  /** @type {(name: string, module: import("./callbacks.js").ProvidedModule) => void} */
  provideModule(name, module) {
    this.#callbacks.provided.set(name, module);
  }

  /** @param {string} name */
  withdrawModule(name) {
    this.#callbacks.provided.delete(name);
  }

  /** How many modules of generated code have been loaded, and how often one was entered. */
  codeCounters() {
    const { loads, entries } = this.#callbacks.code;
    return { loads, entries };
  }
}
