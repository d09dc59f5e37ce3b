// Drives a run that can wait for promises and be cancelled.
//
// The VM returns whenever the run's fiber waits, and every few milliseconds
// besides. Between those steps the run holds no slots, only its parked fiber,
// so any number of runs, and any other use of the VM, can come in between.

import { wrongType } from "../slots/arguments.js";
import { Status } from "../slots/machine.js";
import { isAbortSignal } from "./options.js";
import { toWren } from "./to-wren.js";

/** @typedef {(firstSlot: number, task: import("../slots/machine.js").Task) => number} Step Enters the VM, and returns its status. */

/** How long a run may keep the event loop waiting, in milliseconds, by awaiting promises that are already settled. */
const TURN = 10;
/** What a step is taken to cost at least, since a browser's clock may not see it. */
const SHORTEST_STEP = 0.002;
/**
 * How many of a run's first pauses are passed over. The VM pauses by the clock, so a cold
 * start would otherwise decide whether a short script reaches its first wait at once.
 */
const PAUSES_WAIVED = 2;

/**
 * Calls back in a later task, without the delay that browsers add to a chain of timeouts.
 * @param {() => void} callback
 */
function afterEventLoopTurn(callback) {
  // By reflection, or a bundler would add a polyfill.
  const immediate = Reflect.get(globalThis, "setImmediate");
  if (typeof immediate === "function") {
    immediate(callback);
  } else if (typeof MessageChannel === "function") {
    const { port1, port2 } = new MessageChannel();
    port1.addEventListener("message", () => {
      port1.close();
      callback();
    });
    port1.start();
    port2.postMessage(undefined);
  } else {
    setTimeout(callback, 0);
  }
}

export class AsyncRun {
  #bridge;
  #method;
  #signal;
  #task;
  /** @type {{ resolve: (value: unknown) => void, reject: (reason: unknown) => void } | undefined} Until the run is over. */
  #settlers;
  #isParked = false;
  /** Milliseconds spent running since the event loop last had a turn for certain. */
  #busy = 0;
  #pauses = 0;

  /**
   * @param {import("./bridge.js").Bridge} bridge
   * @param {string} method the name by which errors know the call
   * @param {AbortSignal | null | undefined} signal
   */
  constructor(bridge, method, signal) {
    this.#bridge = bridge;
    this.#method = method;
    this.#signal = signal ?? undefined;
    if (this.#signal !== undefined && !isAbortSignal(signal))
      throw wrongType(method, "signal", "an AbortSignal", signal);
    this.#task = bridge.machine.newTask();
  }

  /** @type {(slotCount: number, firstStep: Step) => Promise<unknown>} */
  start(slotCount, firstStep) {
    if (this.#signal?.aborted) return Promise.reject(this.#signal.reason);
    return new Promise((resolve, reject) => {
      this.#settlers = { resolve, reject };
      this.#bridge.asyncRuns.add(this);
      this.#signal?.addEventListener("abort", this.#onAbort);
      this.#advance(slotCount, firstStep);
    });
  }

  /** Fails the run because its VM is gone. */
  abandon() {
    const { instance } = this.#bridge.machine;
    const method = this.#method;
    this.#end()?.reject(instance.trap ? instance.trapError(method) : new Error(`${method}: this VM has been freed.`));
  }

  #onAbort = () => {
    if (this.#isParked) this.#end()?.reject(this.#signal?.reason);
    // The run's own code did it. The step under way will see the signal as it ends.
    else this.#bridge.machine.stop(this.#task);
  };

  /** Lets go of everything, and returns the means to settle the run unless that has been done. */
  #end() {
    const settlers = this.#settlers;
    this.#settlers = undefined;
    this.#bridge.asyncRuns.delete(this);
    this.#signal?.removeEventListener("abort", this.#onAbort);
    // It may yet reject, with no one left to care.
    Promise.resolve(this.#task.promise).catch(() => {});
    if (this.#isParked) {
      this.#isParked = false;
      this.#bridge.machine.cancel(this.#task);
    }
    return settlers;
  }

  /** @type {(slotCount: number, step: Step) => void} */
  #advance(slotCount, step) {
    if (this.#settlers === undefined) return;
    const bridge = this.#bridge;
    const began = performance.now();
    try {
      bridge.withSlots(this.#method, slotCount, (slot) => {
        let status = step(slot, this.#task);
        while (status === Status.PAUSED && this.#pauses++ < PAUSES_WAIVED && !this.#signal?.aborted) {
          status = this.#resume(slot);
        }
        this.#isParked = status === Status.WAITING || status === Status.PAUSED;
        this.#busy += Math.max(performance.now() - began, SHORTEST_STEP);
        if (this.#signal?.aborted) throw this.#signal.reason;
        if (status === Status.WAITING) this.#awaitPromise();
        else if (status === Status.PAUSED) this.#resumeAfterTurn((slot) => this.#resume(slot));
        else this.#succeed(bridge.outcome(status, slot));
      });
    } catch (error) {
      this.#end()?.reject(error);
    }
  }

  /** @param {unknown} value */
  #succeed(value) {
    this.#end()?.resolve(value);
  }

  #awaitPromise() {
    /** @param {Step} step */
    const proceed = (step) => (this.#busy < TURN ? this.#advance(1, step) : this.#resumeAfterTurn(step));
    const promise = Promise.resolve(this.#task.promise);
    // A thenable is asked only once.
    this.#task.promise = promise;
    promise.then(
      (value) => proceed((slot) => this.#resumeWithValue(slot, value)),
      (reason) => proceed((slot) => this.#resumeWithError(slot, reason)),
    );
  }

  /** @param {Step} step */
  #resumeAfterTurn(step) {
    this.#busy = 0;
    afterEventLoopTurn(() => this.#advance(1, step));
  }

  /** @param {number} slot */
  #resume(slot) {
    this.#isParked = false;
    return this.#bridge.machine.resume(this.#task, slot);
  }

  /** @type {(slot: number, value: unknown) => number} */
  #resumeWithValue(slot, value) {
    try {
      toWren(this.#bridge, slot, value);
    } catch (error) {
      return this.#resumeWithError(slot, error);
    }
    return this.#resume(slot);
  }

  /** @type {(slot: number, reason: unknown) => number} */
  #resumeWithError(slot, reason) {
    this.#bridge.storeError(slot, reason);
    this.#isParked = false;
    return this.#bridge.machine.resumeWithError(this.#task, slot, reason);
  }
}
