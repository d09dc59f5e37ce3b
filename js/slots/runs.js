// Runs one VM's Wren code: entering, waiting and resuming, aborting, and why a run failed.

import { Special, Status } from "../instance/abi.js";
import { hasRoom, ROOM_FOR_ACCESS, ROOM_FOR_RUN } from "../instance/stack.js";
import { string, stringOrBytes } from "./arguments.js";

/** @typedef {import("../instance/instance.js").Export} Export */
/** @import { AfterVM } from "../instance/instance.js" */

/**
 * A run that may wait for a promise, or pause for the event loop.
 * @typedef {object} Task
 * @property {number} id
 * @property {PromiseLike<unknown> | undefined} promise
 * @property {((isCancelled: boolean) => void) | undefined} afterWait For the layer above, which calls it when the promise no longer matters.
 * @property {{ name: string, source: unknown } | undefined} loaded What `loadModuleFn` promised, until the import is tried again.
 */

/** How much of an exception's message a script gets. */
const MAX_MESSAGE_LENGTH = 1 << 20;

export class Runs {
  #raw;
  #instance;
  #exports;
  #callbacks;

  /** @type {Task | undefined} The task of the innermost run. */
  #task;
  /** @type {number} */
  #lastTaskId = Special.NO_TASK;
  #depth = 0;
  /** @type {{ cause: unknown } | undefined} Why the host last aborted a fiber. */
  #lastAbort;
  /** @type {import("./failure.js").Failure | undefined} */
  #failure;
  /** True in a debugger's pause, when the end of a run is not the end of the paused one. */
  #isPaused = false;
  /** @type {Array<(hasFailed: boolean) => void> | undefined} */
  #onReturn;

  /**
   * @param {import("./raw-vm.js").RawVM} raw
   * @param {import("./callbacks.js").Callbacks} callbacks
   */
  constructor(raw, callbacks) {
    this.#raw = raw;
    this.#instance = raw.instance;
    this.#exports = raw.exports;
    this.#callbacks = callbacks;
  }

  /** The task of the innermost run, unless that is synchronous. */
  get task() {
    return this.#task;
  }

  get isRunning() {
    return this.#depth > 0;
  }

  get isPaused() {
    return this.#isPaused;
  }

  /** What `takeFailure` will give. */
  get failure() {
    return this.#failure;
  }

  /** Throws what a callback has thrown, if there is no run to do that when it ends. */
  throwWhatIsKept() {
    const { thrown } = this.#callbacks;
    if (thrown === undefined || this.isRunning) return;
    this.#callbacks.thrown = undefined;
    throw thrown.exception;
  }

  /**
   * Calls back when the outermost run returns to the host, or at once if none is under way.
   * @param {(hasFailed: boolean) => void} callback
   */
  whenReturned(callback) {
    if (this.#depth === 0) return callback(false);
    this.#onReturn ??= [];
    this.#onReturn.push(callback);
  }

  /** @param {boolean} hasFailed */
  #announceReturn(hasFailed) {
    const callbacks = this.#onReturn ?? [];
    this.#onReturn = undefined;
    for (const callback of callbacks) callback(hasFailed);
  }

  /**
   * Calls an export that may run Wren code or finalizers, then throws what any callback threw.
   * With `isLogging`, errors are kept for `takeFailure` rather than sent to `errorFn`.
   * @internal
   * @type {<E extends Export>(
   *   method: string, isLogging: boolean, task: Task | undefined, exported: E, ...args: AfterVM<E>
   * ) => number}
   */
  enter(method, isLogging, task, exported, a, b, c) {
    this.#raw.requireAlive(method);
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
    /** @type {number} */
    let status = Status.RUNTIME_ERROR;
    try {
      status = this.#instance.invoke(
        method,
        callbacks,
        ROOM_FOR_RUN,
        /** @type {Export} */ (exported),
        this.#raw.id,
        a,
        b,
        c,
      );
      if (status !== Status.SUCCESS || callbacks.thrown !== undefined) this.#settle(status, task);
      if (this.#depth === 1 && !(status >= Status.WAITING) && !this.#isPaused) {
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
      if (this.#instance.trap !== undefined) this.#raw.notifyFreed();
      if (this.#onReturn !== undefined && this.#depth === 0) this.#announceReturn(status === Status.RUNTIME_ERROR);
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

  /**
   * Calls an export that takes the VM, then two texts, then `rest`.
   * @template {unknown[]} Rest
   * @param {string} method
   * @param {boolean} isLogging
   * @param {Task | undefined} task
   * @param {(vm: number, a: number, aLength: number, b: number, bLength: number, ...rest: Rest) => number} exported
   * @param {string} module
   * @param {string | Uint8Array} source
   * @param {NoInfer<Rest>} rest
   */
  #enterWithSource(method, isLogging, task, exported, module, source, ...rest) {
    const address = this.#instance.stage(method, this.#raw, module, source);
    const { firstLength, secondLength } = this.#instance;
    return this.enter(method, isLogging, task, (/** @type {number} */ vm) =>
      exported(vm, address, firstLength, address + firstLength, secondLength, ...rest),
    );
  }

  /**
   * Runs source, sending its errors to `errorFn`.
   * @param {string} module
   * @param {string | Uint8Array} source
   */
  interpret(module, source) {
    const { interpret } = this.#exports;
    return this.#enterWithSource(
      "interpret",
      false,
      undefined,
      interpret,
      module,
      source,
      0,
      Special.NO_SLOT,
      Special.NO_TASK,
    );
  }

  /**
   * Runs source and leaves its value, or the error's, in a slot.
   * @param {string} module
   * @param {import("./config.js").Source} source
   * @param {number} slot
   * @param {{ expression?: boolean, isFile?: boolean, task?: Task }} [options]
   */
  run(module, source, slot, { expression = false, isFile = false, task } = {}) {
    const method = expression ? "eval" : "run";
    const name = string(method, module, "the module name");
    const data = stringOrBytes(method, source, "the source");
    const rest = /** @type {const} */ ([
      isFile ? Special.AS_FILE : Number(expression),
      slot,
      task?.id ?? Special.NO_TASK,
    ]);
    return this.#enterWithSource(method, true, task, this.#exports.interpret, name, data, ...rest);
  }

  /**
   * Runs source that this package has written, which a debugger skips.
   * @type {(module: string, source: string, slot: number) => number}
   */
  runGenerated(module, source, slot) {
    return this.run(module, `/* debugger: skip */${source}`, slot);
  }

  /**
   * @param {string} module
   * @param {string | Uint8Array} source
   * @param {boolean} isReload whether to judge the source as `reload` would
   */
  check(module, source, isReload) {
    const check = isReload ? this.#exports.check_reload : this.#exports.check;
    if (this.#enterWithSource("check", true, undefined, check, module, source) === Status.SUCCESS) return [];
    const { kind, message, diagnostics } = this.takeFailure();
    return kind === "compile" ? diagnostics : [{ message, module, line: 1, column: 1, length: 0 }];
  }

  /**
   * Reloads a module, and leaves any error's value in a slot.
   * @type {(module: string, source: string | Uint8Array, slot: number, takesConstants: boolean) => number}
   */
  reload(module, source, slot, takesConstants) {
    const { reload_with } = this.#exports;
    return this.#enterWithSource("reload", true, undefined, reload_with, module, source, slot, takesConstants);
  }

  /**
   * Calls a method on the receiver in slot `base`, which then holds the result or the error.
   * @param {number} handle
   * @param {number} base
   * @param {Task} [task]
   */
  call(handle, base, task) {
    return this.enter("call", true, task, this.#exports.call, handle, base, task?.id ?? Special.NO_TASK);
  }

  /** Begins a debugger's pause, and returns what ends it. */
  beginPause() {
    const lastAbort = this.#lastAbort;
    this.#isPaused = true;
    return () => {
      this.#isPaused = false;
      this.#lastAbort = lastAbort;
    };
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
    return { id: this.#lastTaskId, promise: undefined, afterWait: undefined, loaded: undefined };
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
    this.#raw.invoke("wait", this.#exports.task_wait);
    this.#task.promise = promise;
  }

  /** @type {(task: Task, slot: number) => number} */
  resume(task, slot) {
    task.promise = undefined;
    return this.enter("resume", true, task, this.#exports.task_resume, task.id, slot, 0);
  }

  /** @type {(task: Task, slot: number, cause: unknown) => number} */
  resumeWithError(task, slot, cause) {
    task.promise = undefined;
    this.#lastAbort = { cause };
    return this.enter("resume", true, task, this.#exports.task_resume, task.id, slot, 1);
  }

  /**
   * Lets a task wake the fibers of the others in a group, and be woken by them.
   * @type {(task: Task, group: number) => void}
   */
  join(task, group) {
    this.#raw.invoke("schedule", this.#exports.task_join, task.id, group);
  }

  /**
   * The id of a task whose waiting fiber a script has transferred to, or 0. It must still be cancelled.
   * @param {number} group
   */
  takeWoken(group) {
    return this.#raw.invokeUnprobed("resume", this.#exports.task_woken, group);
  }

  /**
   * Ends a task from inside one of its own callbacks. If the stack has no room for that, it goes on until it pauses.
   * @param {Task} task
   */
  stop(task) {
    if (this.#task !== task || this.#raw.isFreed || !hasRoom(ROOM_FOR_ACCESS)) return;
    this.#raw.invokeUnprobed("stop", this.#exports.stop_run);
  }

  /** @param {Task} task */
  cancel(task) {
    if (this.#raw.isFreed) return;
    this.#raw.letGo("cancel", this.#exports.task_cancel, task.id);
    if (this.#depth === 0) this.#callbacks.output.flush();
  }

  /** @type {(slot: number, reason: { cause: unknown } | undefined) => void} */
  abort(slot, reason) {
    this.#raw.invoke("abortFiber", this.#exports.abort_fiber, slot);
    this.#lastAbort = reason;
  }

  /** @type {(slot: number, cause: unknown) => void} */
  abortWithCause(slot, cause) {
    this.abort(slot, { cause });
  }

  /** @type {(message: string, reason: { cause: unknown } | undefined) => void} */
  abortWithMessage(message, reason) {
    const address = this.#instance.stage("abortFiber", this.#raw, message.slice(0, MAX_MESSAGE_LENGTH));
    this.#raw.invokeUnprobed("abortFiber", this.#exports.abort_with_message, address, this.#instance.firstLength);
    this.#lastAbort = reason;
  }
}
