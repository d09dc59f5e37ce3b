// The runs that wait for the bound methods to which one object has been passed.
//
// JavaScript cannot say which of those methods a later call of the object comes from. If they
// all draw on one budget, that pays. Otherwise no run must suffer for a guess: the call gets
// a budget of its own, and what it spends is passed on to the method that settles next.

import { Budget } from "../runs/budget.js";

/** @typedef {import("../runs/budget.js").Payer} Payer */

/**
 * One method's use of the object. Those of one budget are a list.
 * @typedef {{ payer: Payer, older: Loan | undefined, newer: Loan | undefined, isOver: boolean }} Loan
 */

export class Lenders {
  /** @type {Map<Budget, Loan>} The latest of each budget. */
  #latest = new Map();
  /** @type {Set<Loan>} Those whose runs were ended while they waited. */
  #stopped = new Set();
  /** How many of the others were made outside a call that has a budget of its own. */
  #waiting = 0;
  /** @type {Loan | undefined} One that was made inside such a call, and has yet to be used. */
  #inner;
  /** @type {AbortController | undefined} Ends those calls, once no run is left that could have made them. */
  #controller;
  #owed = { milliseconds: 0, calls: 0 };

  get isEmpty() {
    return this.#latest.size === 0;
  }

  /** @param {Payer} payer */
  add(payer) {
    const older = this.#latest.get(payer.budget);
    /** @type {Loan} */
    const loan = { payer, older, newer: undefined, isOver: false };
    if (older !== undefined) older.newer = loan;
    this.#latest.set(payer.budget, loan);
    if (payer.budget.onIdle === undefined) this.#waiting++;
    else this.#inner = loan;
    return loan;
  }

  /** @param {Loan} loan one whose method's promise has settled */
  settle(loan) {
    if (loan.isOver) return;
    const owed = this.#owed;
    if (owed.calls > 0 && loan.payer.budget.onIdle === undefined) {
      const payers = Math.max(Math.min(owed.calls, this.#waiting), 1);
      loan.payer.budget.spent += owed.milliseconds / payers;
      this.#owed = { milliseconds: owed.milliseconds * (1 - 1 / payers), calls: payers - 1 };
    }
    if (!this.#stopped.has(loan)) this.#stopWaiting(loan);
    this.#remove(loan);
  }

  /** @param {Loan} loan one whose run has been ended. Its method may still make calls, which must fail. */
  stop(loan) {
    if (loan.isOver || this.#stopped.has(loan)) return;
    this.#stopped.add(loan);
    this.#stopWaiting(loan);
  }

  /** Another run has passed the object, and a method may never settle. */
  dropStopped() {
    for (const loan of this.#stopped) this.#remove(loan);
  }

  /**
   * Who is to pay for a call.
   * @param {import("../runs/turns.js").Turns} turns for a budget of its own
   * @returns {Payer | undefined}
   */
  choose(turns) {
    const inner = this.#inner;
    this.#inner = undefined;
    if (inner !== undefined && !inner.isOver) return inner.payer;
    if (this.#latest.size <= 1 || this.#waiting === 0) return this.#latest.values().next().value?.payer;
    if (typeof AbortController !== "undefined") this.#controller ??= new AbortController();
    return { budget: this.#ownBudget(turns), task: undefined, signal: this.#controller?.signal };
  }

  /** @param {import("../runs/turns.js").Turns} turns */
  #ownBudget(turns) {
    const budget = new Budget(turns);
    let passedOn = 0;
    budget.onIdle = () => {
      // The error of a limit finds the right run by itself.
      if (budget.limit !== undefined || budget.spent === passedOn) return;
      this.#owed.milliseconds += budget.spent - passedOn;
      this.#owed.calls++;
      passedOn = budget.spent;
    };
    return budget;
  }

  /** @param {Loan} loan */
  #stopWaiting({ payer }) {
    if (payer.budget.onIdle !== undefined || --this.#waiting > 0) return;
    const controller = this.#controller;
    const [stopped] = this.#stopped;
    this.#controller = undefined;
    if (stopped !== undefined) controller?.abort(stopped.payer.signal?.reason);
  }

  /** @param {Loan} loan */
  #remove(loan) {
    const { payer, older, newer } = loan;
    loan.isOver = true;
    this.#stopped.delete(loan);
    if (older !== undefined) older.newer = newer;
    if (newer !== undefined) newer.older = older;
    else if (older !== undefined) this.#latest.set(payer.budget, older);
    else this.#latest.delete(payer.budget);
    if (this.isEmpty) this.#owed = { milliseconds: 0, calls: 0 };
  }
}
