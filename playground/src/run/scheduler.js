// Makes a script and its callbacks take turns, and notices when all are over.
//
// A long asynchronous run pauses now and then for the event loop. A callback that
// started in such a pause would find the script's data half changed, so a turn
// lasts until its code ends or sleeps.

import { Presses } from "./presses.js";

const LONG_TURN_MS = 200;

export class Scheduler {
  /** @type {Promise<void>} Settles when everything queued so far has had its turn. */
  #queue = Promise.resolve();
  #endTurn = () => {};
  /** @type {{ startedAt: number, onEnd?: () => void }} The script or callback whose turn it is. */
  current = { startedAt: 0 };
  /** Those of the script, and those of whatever has the turn. */
  #scriptPresses = new Presses();
  presses = this.#scriptPresses;
  /** @type {number | undefined} When the turn began, if anything has it. */
  #turnBeganAt;
  #holds = 0;
  #maySleep = true;
  #onIdle;
  #onError;

  /**
   * @param {() => void} onIdle
   * @param {(error: unknown) => boolean | void} onError returns true if the run goes on
   */
  constructor(onIdle, onError) {
    this.#onIdle = onIdle;
    this.#onError = onError;
  }

  /** Whether code is in the middle of a turn. */
  get isBusy() {
    return this.#turnBeganAt !== undefined;
  }

  get isInCallback() {
    return this.isBusy && this.presses !== this.#scriptPresses;
  }

  /** @param {string[]} names of what has gone down since the last call */
  notePresses(names) {
    this.presses.record(names);
    // A script that waits for a key in a loop never ends its turn.
    const isPolling = performance.now() - (this.#turnBeganAt ?? Number.POSITIVE_INFINITY) > LONG_TURN_MS;
    if (isPolling && this.presses === this.#scriptPresses) this.presses.advance();
  }

  /** Keeps the run going until the returned function is called, once. */
  hold() {
    this.#holds++;
    return () => {
      if (--this.#holds === 0) this.#onIdle();
    };
  }

  /**
   * Runs Wren code when its turn comes. After an error that ends the run, no further turn is given.
   * @param {() => Promise<unknown> | undefined} work
   * @param {Presses} [presses] a callback's own
   */
  async run(work, presses = this.#scriptPresses) {
    const release = this.hold();
    await this.#takeTurn(presses);
    this.current = { startedAt: performance.now() };
    try {
      await work();
    } catch (error) {
      if (this.#onError(error) !== true) return;
    }
    this.current.onEnd?.();
    this.#endTurn();
    release();
  }

  /**
   * Gives up the turn for a while.
   * @param {number} milliseconds
   */
  sleep(milliseconds) {
    if (!this.#maySleep)
      throw new Error("Timer.sleep cannot be used in the expression box or while an edit is applied.");
    return this.#sleep(milliseconds);
  }

  /**
   * Runs Wren code at once. It has no turn, so it must not give up someone else's.
   * @template T
   * @param {() => T} work
   */
  outOfTurn(work) {
    this.#maySleep = false;
    try {
      return work();
    } finally {
      this.#maySleep = true;
    }
  }

  /** @param {number} milliseconds */
  async #sleep(milliseconds) {
    const { current, presses } = this;
    this.#endTurn();
    await new Promise((resolve) => setTimeout(resolve, milliseconds));
    await this.#takeTurn(presses);
    this.current = current;
  }

  /** @param {Presses} presses */
  async #takeTurn(presses) {
    const earlier = this.#queue;
    let endTurn = () => {};
    this.#queue = new Promise((resolve) => {
      endTurn = resolve;
    });
    await earlier;
    this.#endTurn = () => {
      this.#turnBeganAt = undefined;
      endTurn();
    };
    this.#turnBeganAt = performance.now();
    this.presses = presses;
    presses.advance();
  }
}
