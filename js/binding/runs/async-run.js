// Drives a run that can wait for promises and be cancelled.
//
// The VM returns whenever the run's fiber waits, and every few milliseconds
// besides. Between those steps the run holds no slots, only its parked fibers,
// so any number of runs, and any other use of the VM, can come in between.
//
// A run has one strand for the code that it began with, and one for each
// scheduled function that it has started. They take turns only where one waits
// or ends: a strand that was merely paused is always the next to go on.

import { nextTurn } from "../../instance/event-loop.js";
import { now } from "../../instance/platform.js";
import { wrongType } from "../../slots/arguments.js";
import { isAbortSignal } from "../../slots/options.js";
import { Status } from "../../slots/runs.js";
import { toWren } from "../crossing/to-wren.js";
import { WrenError } from "../error.js";
import { traceOf } from "../tools/interactive.js";
import { Queue } from "./queue.js";

/** @typedef {import("../bridge.js").Bridge} Bridge */
/** @typedef {import("../../slots/runs.js").Task} Task */
/** @typedef {(firstSlot: number, task: Task) => number} Step Enters the VM, and returns its status. */
/** @typedef {{ task: Task, isFirst: boolean, isParked: boolean, pauses: number, lastStep: number }} Strand */

/** How long a run may keep the event loop waiting, in milliseconds, by awaiting promises that are already settled. */
const TURN = 10;
/** The same for starting scheduled functions. It is longer, so that a slow start lets no timer overtake them. */
const STARTING_TURN = 100;
/** What a step is taken to cost at least, since a browser's clock may not see it. */
const SHORTEST_STEP = 0.002;
/**
 * How many of a strand's first pauses are passed over. The VM pauses by the clock, so a cold
 * start would otherwise decide whether a short script reaches its first wait at once.
 */
const PAUSES_WAIVED = 2;

/** @type {WeakMap<Task, AsyncRun>} */
const runsByTask = new WeakMap();
/** @type {WeakMap<Bridge, Queue<number>>} Handles of the scheduled functions that belong to no run. */
const unclaimed = new WeakMap();
let stepCount = 0;

/** @param {Bridge} bridge */
function unclaimedIn(bridge) {
  if (!unclaimed.has(bridge)) unclaimed.set(bridge, new Queue());
  return /** @type {Queue<number>} */ (unclaimed.get(bridge));
}

export class AsyncRun {
  #bridge;
  #method;
  #signal;
  /** @type {{ resolve: (value: unknown) => void, reject: (reason: unknown) => void } | undefined} Until the run is over. */
  #settlers;
  /** @type {AbortController | undefined} */
  #ending;
  /** @type {unknown} */
  #result;
  /** @type {any} How the result is converted. */
  #rules;

  /** @type {Set<Strand>} Those that have yet to end. */
  #strands = new Set();
  /** @type {Strand | undefined} */
  #running;
  /** @type {Queue<() => void>} Steps of the strands whose promises have settled. */
  #ready = new Queue();
  /** @type {Queue<number>} Handles of functions. */
  #scheduled = new Queue();
  /** As in wren-cli, the end of the main script does not start what it has scheduled. */
  #mayStartScheduled = false;
  #hasStartedScheduled = false;

  #isAwaitingTurn = false;
  /** Milliseconds spent running: since the event loop last had a turn for certain, and in all. */
  #busy = 0;
  #spent = 0;

  /**
   * The run that called the current bound method, unless that was a synchronous one.
   * @param {Bridge} bridge
   */
  static current({ raw }) {
    const { task } = raw.runs;
    return task && runsByTask.get(task);
  }

  /** @type {(bridge: Bridge, callable: unknown) => void} */
  static schedule(bridge, callable) {
    const handle = bridge.withSlots("schedule", 1, (slot) => {
      toWren(bridge, slot, callable);
      return bridge.keep(slot);
    });
    const run = AsyncRun.current(bridge);
    if (run) return run.#scheduled.add(handle);
    const { raw } = bridge;
    raw.runs.whenReturned((hasFailed) =>
      hasFailed ? raw.values.releaseHandle(handle) : unclaimedIn(bridge).add(handle),
    );
  }

  /**
   * Gives a clone the functions that wait for the original's next run.
   * @type {(original: Bridge, clone: Bridge) => void}
   */
  static copyScheduled(original, clone) {
    for (const handle of unclaimed.get(original)?.items ?? []) unclaimedIn(clone).add(handle);
  }

  /**
   * Where the strand is that ran last, of those that are parked.
   * @param {Bridge} bridge
   */
  static stackTrace(bridge) {
    /** @type {Strand | undefined} */
    let latest;
    for (const run of bridge.asyncRuns) {
      for (const strand of run.#strands)
        if (strand.isParked && strand.lastStep > (latest?.lastStep ?? 0)) latest = strand;
    }
    return latest ? traceOf(bridge.raw, latest.task) : [];
  }

  /**
   * @param {Bridge} bridge
   * @param {string} method the name by which errors know the call
   * @param {AbortSignal | null | undefined} signal
   */
  constructor(bridge, method, signal) {
    this.#bridge = bridge;
    this.#method = method;
    this.#signal = signal ?? undefined;
    if (this.#signal !== undefined && !isAbortSignal(signal))
      throw wrongType(method, "signal", "an AbortSignal", signal);
  }

  /** Aborts when the run is over. */
  get endSignal() {
    this.#ending ??= new AbortController();
    return this.#ending.signal;
  }

  /** For a debugger's pause: the strands that wait for a promise, or none if the run is only giving way. */
  get sleepers() {
    return this.#isAwaitingTurn ? [] : [...this.#strands].filter(({ isParked, task }) => isParked && task.promise);
  }

  /** @type {(slotCount: number, firstStep: Step, rules?: any) => Promise<unknown>} */
  start(slotCount, firstStep, rules) {
    this.#rules = rules;
    if (this.#signal?.aborted) return Promise.reject(this.#signal.reason);
    return new Promise((resolve, reject) => {
      this.#settlers = { resolve, reject };
      this.#bridge.asyncRuns.add(this);
      this.#signal?.addEventListener("abort", this.#onAbort);
      this.#advance(this.#newStrand(true), slotCount, firstStep);
      this.#proceed();
    });
  }

  /** Fails the run because its VM is gone. */
  abandon() {
    const { instance } = this.#bridge.raw;
    const method = this.#method;
    this.fail(instance.trap ? instance.trapError(method) : new Error(`${method}: this VM has been freed.`));
  }

  /** @param {unknown} error */
  fail(error) {
    this.#end()?.reject(error);
  }

  #onAbort = () => {
    if (this.#running === undefined) this.#end()?.reject(this.#signal?.reason);
    // The run's own code did it. The step under way will see the signal as it ends.
    else this.#bridge.raw.runs.stop(this.#running.task);
  };

  /** Lets go of everything, and returns the means to settle the run unless that has been done. */
  #end() {
    const { raw, asyncRuns } = this.#bridge;
    const settlers = this.#settlers;
    this.#settlers = undefined;
    asyncRuns.delete(this);
    this.#signal?.removeEventListener("abort", this.#onAbort);
    for (const strand of this.#strands) {
      this.#strands.delete(strand);
      // It may yet reject, with no one left to care.
      Promise.resolve(strand.task.promise).catch(() => {});
      if (strand.isParked) raw.runs.cancel(strand.task);
    }
    while (!this.#scheduled.isEmpty) raw.values.releaseHandle(this.#scheduled.take());
    this.#bridge.debugger?.release(this, true);
    this.#ending?.abort();
    this.#bridge.afterStep();
    return settlers;
  }

  #succeed() {
    while (!this.#scheduled.isEmpty) unclaimedIn(this.#bridge).add(this.#scheduled.take());
    this.#end()?.resolve(this.#result);
  }

  /** Runs strands until all are waiting, or the event loop is due a turn. */
  #proceed() {
    while (this.#settlers !== undefined && !this.#isAwaitingTurn) {
      const older = unclaimed.get(this.#bridge);
      const scheduled = older && !older.isEmpty ? older : this.#scheduled;
      const starts = this.#mayStartScheduled && !scheduled.isEmpty;
      if (!starts && this.#ready.isEmpty) {
        if (this.#strands.size === 0) this.#succeed();
        return;
      }
      if (this.#busy >= (starts ? STARTING_TURN : TURN) || this.#bridge.debugger?.holds(this)) this.#afterTurn();
      else if (starts) this.#startScheduled(scheduled.take());
      else this.#ready.take()();
    }
  }

  /** @type {(paused?: Strand, turn?: Promise<unknown>) => void} */
  #afterTurn(paused, turn = nextTurn()) {
    this.#busy = 0;
    this.#isAwaitingTurn = true;
    turn.then(() => {
      const debuggersTurn = this.#bridge.debugger?.holds(this);
      if (debuggersTurn) return this.#afterTurn(paused, debuggersTurn);
      this.#isAwaitingTurn = false;
      if (paused) this.#advance(paused, 1, (slot) => this.#resume(paused, slot));
      this.#proceed();
    });
  }

  /** @param {boolean} isFirst */
  #newStrand(isFirst) {
    const strand = { task: this.#bridge.raw.runs.newTask(), isFirst, isParked: false, pauses: 0, lastStep: 0 };
    this.#strands.add(strand);
    runsByTask.set(strand.task, this);
    return strand;
  }

  /** @param {number} handle */
  #startScheduled(handle) {
    const bridge = this.#bridge;
    this.#hasStartedScheduled = true;
    this.#advance(this.#newStrand(false), 1, (slot, task) => {
      bridge.vm.setSlotHandle(slot, handle);
      bridge.raw.values.releaseHandle(handle);
      return bridge.raw.runs.call(bridge.methodHandle("call", 0), slot, task);
    });
  }

  /** @type {(strand: Strand, slotCount: number, step: Step) => void} */
  #advance(strand, slotCount, step) {
    if (this.#settlers === undefined) return;
    const bridge = this.#bridge;
    const outerSignal = bridge.runSignal;
    bridge.debugger?.release(this, false);
    const [began, { pausedTime }] = [now(), bridge];
    bridge.runSignal = this.#signal;
    this.#running = strand;
    strand.lastStep = ++stepCount;
    try {
      bridge.withSlots(this.#method, slotCount, (slot) => {
        let status = step(slot, strand.task);
        let least = SHORTEST_STEP;
        while (status === Status.PAUSED) {
          least += TURN;
          if (strand.pauses++ >= PAUSES_WAIVED || this.#signal?.aborted) break;
          status = this.#resume(strand, slot);
        }
        strand.isParked = status === Status.WAITING || status === Status.PAUSED;
        const [elapsed, paused] = [Math.max(now() - began, least), bridge.pausedTime - pausedTime];
        this.#busy += elapsed;
        this.#spent += paused > 0 ? now() - began - paused : elapsed;
        this.#afterStep(strand, status, slot);
      });
    } catch (error) {
      this.#end()?.reject(error);
    } finally {
      this.#running = undefined;
      bridge.runSignal = outerSignal;
    }
    bridge.afterStep();
  }

  /** @type {(strand: Strand, status: number, slot: number) => void} */
  #afterStep(strand, status, slot) {
    const bridge = this.#bridge;
    if (this.#signal?.aborted) throw this.#signal.reason;
    // A strand that waits for no promise is in a debugger's pause.
    if (status === Status.WAITING && strand.task.promise) this.#awaitPromise(strand);
    else if (strand.isParked) this.#afterTurn(strand);
    else if (strand.isFirst) this.#result = bridge.outcome(status, slot, this.#rules);
    else bridge.check(status, slot);
    if (!strand.isParked) this.#strands.delete(strand);
    this.#mayStartScheduled = strand.isParked || !strand.isFirst;
    if (this.#hasStartedScheduled) this.#checkSharedTime(strand);
  }

  /**
   * The VM times each strand alone, so a script could otherwise gain time by scheduling.
   * @param {Strand} strand the one that has just run
   */
  #checkSharedTime(strand) {
    const { raw } = this.#bridge;
    if (raw.timeLimit === 0 || this.#spent <= raw.timeLimit) return;
    const message = "Time limit exceeded.";
    const wrenStack = strand.isParked ? traceOf(raw, strand.task) : [];
    const { module, line } = wrenStack[0] ?? {};
    throw new WrenError(message, { kind: "limit", module, line, wrenStack, value: message });
  }

  /** @param {Strand} strand */
  #awaitPromise(strand) {
    /** @param {Step} step */
    const wake = (step) => {
      this.#ready.add(() => this.#advance(strand, 1, step));
      this.#proceed();
    };
    const promise = Promise.resolve(strand.task.promise);
    // A thenable is asked only once.
    strand.task.promise = promise;
    promise.then(
      (value) => wake((slot) => this.#resumeWithValue(strand, slot, value)),
      (reason) => wake((slot) => this.#resumeWithError(strand, slot, reason)),
    );
  }

  /** @type {(strand: Strand, slot: number) => number} */
  #resume(strand, slot) {
    strand.isParked = false;
    return this.#bridge.raw.runs.resume(strand.task, slot);
  }

  /** @type {(strand: Strand, slot: number, value: unknown) => number} */
  #resumeWithValue(strand, slot, value) {
    try {
      toWren(this.#bridge, slot, value);
    } catch (error) {
      return this.#resumeWithError(strand, slot, error);
    }
    return this.#resume(strand, slot);
  }

  /** @type {(strand: Strand, slot: number, reason: unknown) => number} */
  #resumeWithError(strand, slot, reason) {
    this.#bridge.storeError(slot, reason);
    strand.isParked = false;
    return this.#bridge.raw.runs.resumeWithError(strand.task, slot, reason);
  }
}
