// Gives the event loop its turns among runs that could keep it waiting together.

import { nextTurn } from "../../instance/event-loop.js";
import { Queue } from "./queue.js";

/** How long runs may keep the event loop waiting, in milliseconds, by awaiting promises that are already settled. */
export const TURN = 10;

export class Turns {
  /** Milliseconds spent running since the event loop last had a turn for certain. */
  busy = 0;
  /** @type {Queue<() => void>} */
  #waiting = new Queue();
  #isAwaited = false;
  /** Whether any run has asked if it may start. Only then does it matter that `busy` may be too high. */
  #hasStarts = false;
  #isWatched = false;
  #startsWaiting = 0;

  /** @param {number} milliseconds */
  spend(milliseconds) {
    this.busy += milliseconds;
    if (this.#hasStarts && this.busy >= TURN) this.#watch();
  }

  /**
   * Calls back after a turn, once those before have had their time.
   * @param {() => void} resume
   */
  wait(resume) {
    this.#waiting.add(resume);
    this.#await();
  }

  /**
   * Whether a new run must wait to start. One that waits leads to no others meanwhile.
   * @param {number} patience in milliseconds
   */
  delaysStart(patience) {
    this.#hasStarts = true;
    this.spend(0);
    return this.busy >= patience || this.#startsWaiting > 0;
  }

  /** @param {() => void} start */
  waitToStart(start) {
    this.#startsWaiting++;
    this.wait(() => {
      this.#startsWaiting--;
      start();
    });
  }

  /** Notices a turn that comes by itself, as between two frames. */
  #watch() {
    if (this.#isWatched || this.#isAwaited) return;
    this.#isWatched = true;
    nextTurn().then(() => {
      this.#isWatched = false;
      if (!this.#isAwaited) this.busy = 0;
    });
  }

  #await() {
    if (this.#isAwaited) return;
    this.#isAwaited = true;
    nextTurn().then(() => {
      this.busy = 0;
      for (let left = this.#waiting.size; left > 0 && this.busy < TURN; left--) this.#waiting.take()();
      this.#isAwaited = false;
      if (!this.#waiting.isEmpty) this.#await();
    });
  }
}
