// One fiber of an asynchronous run, with the fibers that it calls. To the module it is a task.

import { MOST_FRAMES, Rejection } from "../crossing/errors.js";
import { toWren } from "../crossing/to-wren.js";
import { traceOf } from "../tools/interactive.js";

export class Strand {
  #bridge;
  task;
  /** @type {import("./budget.js").Payer} */
  payer;
  /** Whether its result is the run's. */
  isFirst;
  /** Whether it is waiting or paused. */
  isParked = false;
  /** Whether another strand has taken its fiber, while its promise is unsettled. */
  isWoken = false;
  pauses = 0;
  /** Orders the strands of all runs by when they last ran. */
  lastStep = 0;

  /**
   * @param {import("../bridge.js").Bridge} bridge
   * @param {import("./budget.js").Budget} budget
   * @param {AbortSignal | undefined} signal
   * @param {boolean} isFirst
   */
  constructor(bridge, budget, signal, isFirst) {
    this.#bridge = bridge;
    this.task = bridge.raw.runs.newTask();
    this.payer = { budget, task: this.task, signal };
    this.isFirst = isFirst;
  }

  /** Where it is parked, innermost frame first. */
  trace() {
    return traceOf(this.#bridge.raw, this.task);
  }

  /** @param {number} slot holds the result of what it waits for, and then its own */
  resume(slot) {
    this.#stopWaiting(false);
    try {
      return this.#bridge.raw.runs.resume(this.task, slot);
    } finally {
      this.task.loaded = undefined;
    }
  }

  /** @type {(slot: number, value: unknown) => number} */
  resumeWithValue(slot, value) {
    try {
      toWren(this.#bridge, slot, value, this.#bridge.hostRules);
    } catch (error) {
      return this.resumeWithError(slot, error);
    }
    return this.resume(slot);
  }

  /** @type {(slot: number, failure: unknown) => number} */
  resumeWithError(slot, failure) {
    const { errors, hostRules, raw } = this.#bridge;
    const { reason, rules } = failure instanceof Rejection ? failure : new Rejection(failure, hostRules);
    // A limit that has ended what the method was waiting for ends this run too.
    if (errors.isUncatchable(reason)) {
      const wrenStack = [...reason.wrenStack, ...this.trace()];
      const { module, line } = wrenStack[0] ?? {};
      throw errors.ofLimit(reason.message, { module, line, wrenStack: wrenStack.slice(0, MOST_FRAMES), cause: reason });
    }
    errors.store(slot, reason, rules);
    this.#stopWaiting(false);
    return raw.runs.resumeWithError(this.task, slot, reason);
  }

  /** @param {boolean} isCancelled */
  #stopWaiting(isCancelled) {
    const { task } = this;
    const { afterWait } = task;
    this.isParked = false;
    task.afterWait = undefined;
    afterWait?.(isCancelled);
  }

  /** Lets go of its task, which will not run again. */
  end() {
    const { raw, imports } = this.#bridge;
    const { task, isParked, isWoken } = this;
    this.isWoken = false;
    this.#stopWaiting(isParked);
    // It may yet reject, with no one left to care.
    if (task.promise) Promise.resolve(task.promise).catch(() => {});
    if (isParked || isWoken) raw.runs.cancel(task);
    imports.afterEnd(task);
  }
}
