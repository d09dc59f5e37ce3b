// Drives a run that can wait for promises and be cancelled.
//
// The VM returns whenever the run's fiber waits, and every few milliseconds
// besides. Between those steps the run holds no slots, only its parked fibers,
// so any number of runs, and any other use of the VM, can come in between.
//
// A run has one strand for the code that it began with, and one for each
// scheduled function that it has started. They take turns only where one waits
// or ends: a strand that was merely paused is always the next to go on.

import { Status } from "../../instance/abi.js";
import { now } from "../../instance/platform.js";
import { wrongType } from "../../slots/arguments.js";
import { isAbortSignal } from "../../slots/options.js";
import { toWren } from "../crossing/to-wren.js";
import { Queue } from "./queue.js";
import { Strand } from "./strand.js";
import { TURN } from "./turns.js";

/** @typedef {import("../bridge.js").Bridge} Bridge */
/** @typedef {import("../../slots/runs.js").Task} Task */
/** @typedef {(firstSlot: number, task: Task) => number} Step Enters the VM, and returns its status. */

/**
 * How a run begins and ends.
 * @typedef {object} Plan
 * @property {number} slotCount
 * @property {(firstSlot: number) => void} [prepare] Fills the slots. A run that has this can be made to start later.
 * @property {Step} enter
 * @property {(status: number, slot: number) => unknown} finish Gives the result, or throws.
 */

/** In place of `TURN`, for starting scheduled functions. It is longer, so that a slow start lets no timer overtake them. */
export const STARTING_TURN = 100;
/** What a step is taken to cost at least, since a browser's clock may not see it. */
const SHORTEST_STEP = 0.002;
/**
 * How many of a strand's first pauses are passed over. The VM pauses by the clock, so a cold
 * start would otherwise decide whether a short script reaches its first wait at once.
 */
const PAUSES_WAIVED = 2;

/** @type {WeakMap<Task, AsyncRun>} */
const runsByTask = new WeakMap();
let stepCount = 0;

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
  #budget;
  #plan;

  /** @type {Map<number, Strand>} Those that have yet to end, by their tasks' ids. */
  #strands = new Map();
  /** @type {Set<Strand> | undefined} */
  #woken;
  /** @type {Strand | undefined} */
  #running;
  /** @type {Queue<() => void>} Steps of the strands whose promises have settled. */
  #ready = new Queue();
  /** @type {number[]} Handles of what the slots are to hold, while the run waits to start. */
  #prepared = [];
  /** @type {Queue<number>} Handles of functions. */
  #scheduled = new Queue();
  /** As in wren-cli, the end of the main script does not start what it has scheduled. */
  #mayStartScheduled = false;
  /** Once it has several strands, the number by which the VM knows that they may wake each other. */
  #group = 0;
  #isAwaitingTurn = false;
  /** Whether it has ended for a limit that another run met, and has reported. */
  isBystander = false;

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
      toWren(bridge, slot, callable, bridge.hostRules);
      return bridge.keep(slot);
    });
    const run = AsyncRun.current(bridge);
    if (run) return run.#scheduled.add(handle);
    const { raw } = bridge;
    raw.runs.whenReturned((hasFailed) =>
      hasFailed ? raw.values.releaseHandle(handle) : bridge.asyncRuns.unclaimed.add(handle),
    );
  }

  /**
   * Where the strand is that ran last, of those that are parked.
   * @param {Bridge} bridge
   */
  static stackTrace(bridge) {
    /** @type {Strand | undefined} */
    let latest;
    for (const run of bridge.asyncRuns) {
      for (const strand of run.#strands.values())
        if (strand.isParked && strand.lastStep > (latest?.lastStep ?? 0)) latest = strand;
    }
    return latest?.trace() ?? [];
  }

  /**
   * @param {Bridge} bridge
   * @param {string} method the name by which errors know the call
   * @param {AbortSignal | null | undefined} signal
   * @param {import("./budget.js").Budget} budget
   * @param {Plan} plan
   */
  constructor(bridge, method, signal, budget, plan) {
    this.#bridge = bridge;
    this.#budget = budget;
    this.#plan = plan;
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
    return this.#isAwaitingTurn
      ? []
      : [...this.#strands.values()].filter(({ isParked, task }) => isParked && task.promise);
  }

  /**
   * @param {boolean} mustWait whether the event loop is to have a turn first
   * @returns {Promise<unknown>}
   */
  start(mustWait) {
    const { slotCount, prepare, enter } = this.#plan;
    const { limit } = this.#budget;
    if (this.#signal?.aborted) return Promise.reject(this.#signal.reason);
    if (limit !== undefined) return Promise.reject(this.#bridge.errors.ofLimit(limit.message));
    return new Promise((resolve, reject) => {
      this.#settlers = { resolve, reject };
      this.#bridge.asyncRuns.add(this);
      this.#budget.runs.add(this);
      this.#signal?.addEventListener("abort", this.#onAbort);
      const strand = this.#newStrand(true);
      if (mustWait && prepare) return this.#startLater(strand, prepare);
      this.#advance(strand, slotCount, (slot, task) => {
        prepare?.(slot);
        return enter(slot, task);
      });
      this.#proceed();
    });
  }

  /**
   * The arguments are converted at once, since the host may go on to change or release them.
   * @type {(strand: Strand, prepare: (firstSlot: number) => void) => void}
   */
  #startLater(strand, prepare) {
    const bridge = this.#bridge;
    const { slotCount, enter } = this.#plan;
    this.#perform(strand, slotCount, (slot) => {
      prepare(slot);
      for (let i = 0; i < slotCount; i++) this.#prepared.push(bridge.keep(slot + i));
    });
    this.#budget.turns.waitToStart(() => {
      this.#ready.add(() =>
        this.#advance(strand, slotCount, (slot, task) => {
          for (const [i, handle] of this.#prepared.entries()) bridge.vm.setSlotHandle(slot + i, handle);
          this.#releasePrepared();
          return enter(slot, task);
        }),
      );
      this.#proceed();
    });
  }

  #releasePrepared() {
    for (const handle of this.#prepared.splice(0)) this.#bridge.raw.values.releaseHandle(handle);
  }

  /** @param {string} message of a limit that another run of the same budget has met */
  failWithLimit(message) {
    const { raw, errors } = this.#bridge;
    const parked = [...this.#strands.values()].find(({ isParked }) => isParked);
    const wrenStack = parked && !raw.isFreed ? parked.trace() : [];
    const { module, line } = wrenStack[0] ?? {};
    this.isBystander = true;
    this.fail(errors.ofLimit(message, { module, line, wrenStack }));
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
    this.#budget.runs.delete(this);
    this.#signal?.removeEventListener("abort", this.#onAbort);
    for (const strand of [...this.#strands.values(), ...(this.#woken ?? [])]) this.#drop(strand);
    this.#releasePrepared();
    while (!this.#scheduled.isEmpty) raw.values.releaseHandle(this.#scheduled.take());
    this.#bridge.debugger?.release(this, true);
    this.#bridge.errors.pins.dropIfIdle();
    this.#budget.noteIfIdle();
    this.#ending?.abort();
    return settlers;
  }

  /** @param {Strand} strand */
  #drop(strand) {
    this.#strands.delete(strand.task.id);
    this.#woken?.delete(strand);
    strand.end();
  }

  #succeed() {
    while (!this.#scheduled.isEmpty) this.#bridge.asyncRuns.unclaimed.add(this.#scheduled.take());
    this.#end()?.resolve(this.#result);
  }

  /** Runs strands until all are waiting, or the event loop is due a turn. */
  #proceed() {
    while (this.#settlers !== undefined && !this.#isAwaitingTurn) {
      const older = this.#bridge.asyncRuns.unclaimed;
      const scheduled = older.isEmpty ? this.#scheduled : older;
      const starts = this.#mayStartScheduled && !scheduled.isEmpty;
      if (!starts && this.#ready.isEmpty) {
        if (this.#strands.size === 0) this.#succeed();
        return;
      }
      const { busy } = this.#budget.turns;
      if (busy >= (starts ? STARTING_TURN : TURN) || this.#bridge.debugger?.holds(this)) this.#afterTurn();
      else if (starts) this.#startScheduled(scheduled.take());
      else this.#ready.take()();
    }
  }

  /** @param {Strand} [paused] */
  #afterTurn(paused) {
    this.#isAwaitingTurn = true;
    const goOn = () => {
      const debuggersTurn = this.#bridge.debugger?.holds(this);
      if (debuggersTurn) return void debuggersTurn.then(goOn);
      this.#isAwaitingTurn = false;
      if (paused) this.#advance(paused, 1, (slot) => paused.resume(slot));
      this.#proceed();
    };
    this.#budget.turns.wait(goOn);
  }

  /** @param {boolean} isFirst */
  #newStrand(isFirst) {
    const strand = new Strand(this.#bridge, this.#budget, this.#signal, isFirst);
    this.#strands.set(strand.task.id, strand);
    runsByTask.set(strand.task, this);
    return strand;
  }

  /** @param {number} handle */
  #startScheduled(handle) {
    const bridge = this.#bridge;
    const { runs, values } = bridge.raw;
    this.#advance(this.#newStrand(false), 1, (slot, task) => {
      bridge.vm.setSlotHandle(slot, handle);
      values.releaseHandle(handle);
      const call = bridge.callHandles.method("call", 0);
      const joining = this.#group === 0 ? Array.from(this.#strands.values(), (each) => each.task) : [task];
      this.#group ||= task.id;
      for (const each of joining) runs.join(each, this.#group);
      return runs.call(call, slot, task);
    });
  }

  /**
   * Does work in some slots at this run's expense, and ends the run if that fails.
   * @type {(strand: Strand, slotCount: number, work: (firstSlot: number) => void) => void}
   */
  #perform(strand, slotCount, work) {
    const bridge = this.#bridge;
    // Work within other work is in that one's time.
    const began = bridge.ledger.isBusy ? undefined : now();
    this.#running = strand;
    try {
      bridge.ledger.charge(strand.payer, () => bridge.withSlots(this.#method, slotCount, work));
    } catch (error) {
      this.#end()?.reject(error);
    } finally {
      this.#running = undefined;
    }
    this.#budget.turns.spend(Math.max(began === undefined ? 0 : now() - began, SHORTEST_STEP));
    bridge.ledger.enforce(this.#budget);
  }

  /** @type {(strand: Strand, slotCount: number, step: Step) => void} */
  #advance(strand, slotCount, step) {
    if (this.#settlers === undefined) return;
    const bridge = this.#bridge;
    const { turns } = this.#budget;
    let leastBusy = turns.busy;
    bridge.debugger?.release(this, false);
    strand.lastStep = ++stepCount;
    this.#perform(strand, slotCount, (slot) => {
      let status = step(slot, strand.task);
      while (status === Status.PAUSED) {
        leastBusy += TURN;
        if (strand.pauses++ >= PAUSES_WAIVED || this.#signal?.aborted) break;
        status = strand.resume(slot);
      }
      strand.isParked = status === Status.WAITING || status === Status.PAUSED;
      this.#afterStep(strand, status, slot);
    });
    // The clock may stand still.
    if (leastBusy > turns.busy) turns.spend(leastBusy - turns.busy);
    bridge.imports.afterStep(strand.task);
  }

  /** @type {(strand: Strand, status: number, slot: number) => void} */
  #afterStep(strand, status, slot) {
    const bridge = this.#bridge;
    if (this.#group !== 0) this.#followWakings(strand);
    if (this.#signal?.aborted) throw this.#signal.reason;
    // A strand that waits for no promise is in a debugger's pause.
    if (status === Status.WAITING && strand.task.promise) this.#awaitPromise(strand);
    else if (strand.isParked) this.#afterTurn(strand);
    else if (strand.isFirst) this.#result = this.#plan.finish(status, slot);
    else bridge.check(status, slot);
    if (!strand.isParked) this.#drop(strand);
    this.#mayStartScheduled = strand.isParked || !strand.isFirst;
  }

  /** @param {Strand} waker the strand that has just run, and now has the fibers that it transferred to */
  #followWakings(waker) {
    const { raw, imports } = this.#bridge;
    for (let id = raw.runs.takeWoken(this.#group); id !== 0; id = raw.runs.takeWoken(this.#group)) {
      const strand = /** @type {Strand} */ (this.#strands.get(id));
      this.#strands.delete(id);
      [strand.isParked, strand.isWoken] = [false, true];
      // Until its promise settles, it costs the host as much as before.
      this.#woken = (this.#woken ?? new Set()).add(strand);
      waker.isFirst ||= strand.isFirst;
      imports.afterStep(strand.task);
    }
  }

  /** @param {Strand} strand */
  #awaitPromise(strand) {
    /** @param {Step} step */
    const wake = (step) => {
      if (strand.isWoken) return this.#drop(strand);
      this.#ready.add(() => (strand.isParked ? this.#advance(strand, 1, step) : this.#drop(strand)));
      this.#proceed();
    };
    const promise = Promise.resolve(strand.task.promise);
    // A thenable is asked only once.
    strand.task.promise = promise;
    promise.then(
      (value) => wake((slot) => strand.resumeWithValue(slot, value)),
      (reason) => wake((slot) => strand.resumeWithError(slot, reason)),
    );
  }
}
