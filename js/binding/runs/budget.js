// One budget for a run and all that it sets off: its scheduled fibers, the runs that
// its bound methods start, the callbacks that they make later, and the conversions
// of all of them. They share the time limit, and a limit that ends one ends them all.
//
// The module does the timing. The ledger only tells it what a budget has spent so
// far, by opening a charge around each piece of work (docs/wasm-abi.md).

import { Special } from "../../instance/abi.js";
import { endsEveryRun } from "../../slots/failure.js";
import { Turns } from "./turns.js";

/** @typedef {import("../../slots/runs.js").Task} Task */

/**
 * A run, as what it sets off knows it.
 * @typedef {{ budget: Budget, task: Task | undefined, signal: AbortSignal | undefined }} Payer
 */

export class Budget {
  /** In milliseconds. */
  spent = 0;
  /** @type {Set<import("./async-run.js").AsyncRun>} Those that are unfinished. */
  runs = new Set();
  /** @type {{ message: string } | undefined} The limit that has ended it. */
  limit;
  /** @type {(() => void) | undefined} For a budget whose spending is passed on to another. */
  onIdle;
  /** @type {Promise<void> | undefined} */
  nextTurn;
  turns;

  constructor(turns = new Turns()) {
    this.turns = turns;
  }

  noteIfIdle() {
    if (this.runs.size === 0) this.onIdle?.();
  }
}

export class Ledger {
  #raw;
  /** @type {Payer | undefined} */
  #payer;
  #openCharges = 0;
  /** Whether anything can end a run in the middle of a conversion. */
  isTimed;

  /**
   * @param {import("../../slots/raw-vm.js").RawVM} raw
   * @param {import("../../slots/config.js").Configuration} config
   */
  constructor(raw, { timeLimit, interruptFn }) {
    this.#raw = raw;
    this.isTimed = Number.isFinite(timeLimit) || interruptFn !== undefined;
  }

  /** Whether what happens now is part of a run. */
  get isBusy() {
    return this.#payer !== undefined || this.#openCharges > 0 || this.#raw.runs.isRunning;
  }

  /**
   * The run whose code is calling JavaScript now, if there is one.
   * @returns {Payer | undefined}
   */
  get current() {
    const { runs } = this.#raw;
    if (this.#payer === undefined && runs.isRunning) this.#adoptSynchronousRun();
    return this.#payer;
  }

  /** Most synchronous runs set nothing off, so one gets its budget only when that is asked for. */
  #adoptSynchronousRun() {
    const { runs } = this.#raw;
    const budget = new Budget();
    this.#payer = { budget, task: undefined, signal: undefined };
    runs.whenReturned((hasFailed) => {
      if (hasFailed && runs.failure !== undefined) this.noteFailure(runs.failure);
      this.#payer = undefined;
      if (this.isTimed && !this.#raw.isFreed) {
        this.#open(Special.LAST_RUN);
        budget.spent = this.#close();
      }
      // The run's own error comes first.
      if (budget.limit) Promise.resolve().then(() => this.enforce(budget));
    });
  }

  /**
   * Does work at a run's expense. Call `enforce` once its outcome has been passed on.
   * @template T
   * @param {Payer} payer
   * @param {() => T} work
   */
  charge(payer, work) {
    // Work within other work is on that one's clock already.
    const opens = this.isTimed && !this.isBusy && !this.#raw.isFreed;
    const outer = this.#payer;
    if (opens) this.#open(payer.budget.spent);
    this.#payer = payer;
    try {
      return work();
    } finally {
      this.#payer = outer;
      if (opens) payer.budget.spent = this.#close();
    }
  }

  /**
   * Does work at the expense of the run that has just ended.
   * @template T
   * @param {() => T} work
   */
  chargeLastRun(work) {
    if (!this.isTimed || this.isBusy) return work();
    this.#open(Special.LAST_RUN);
    try {
      return work();
    } finally {
      this.#close();
    }
  }

  /** @param {number} spent */
  #open(spent) {
    this.#raw.invokeUnprobed("run", this.#raw.exports.begin_charge, spent);
    this.#openCharges++;
  }

  #close() {
    this.#openCharges--;
    return this.#raw.isFreed ? 0 : this.#raw.invokeUnprobed("run", this.#raw.exports.end_charge);
  }

  /** @param {{ message: string, limit?: import("../../slots/failure.js").Limit }} failure of the present run */
  noteFailure(failure) {
    // A script can catch an overflow, and is not to blame for what the host tries in a debugger's pause.
    if (this.#payer === undefined || !endsEveryRun(failure) || this.#raw.runs.isPaused) return;
    this.#payer.budget.limit ??= failure;
  }

  /**
   * Ends the runs of a budget that has met a limit, unless some of them may be running.
   * @param {Budget} budget
   */
  enforce({ limit, runs }) {
    if (limit === undefined || this.#payer !== undefined) return;
    for (const run of runs) run.failWithLimit(limit.message);
  }
}
