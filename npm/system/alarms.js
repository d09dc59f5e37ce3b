// Timers that ring in a dependable order, which the platform's own do not promise.
//
// Those set in one stretch of running ring in order of length, and equal ones in
// the order in which they were set, also on a slow machine. None rings early.

import { nextTurn } from "../../js/instance/event-loop.js";

/** @typedef {{ rank: number, serial: number, due: number, ring: () => void }} Alarm */

/** `setTimeout` takes any longer delay for none. */
const LONGEST_TIMEOUT = 2 ** 31 - 1;
/** In milliseconds. It bounds how late an alarm can be while new ones keep coming. */
const LONGEST_STRETCH = 1000;

/** @type {(a: Alarm, b: Alarm) => boolean} */
const precedes = (a, b) => a.rank < b.rank || (a.rank === b.rank && a.serial < b.serial);

export class Alarms {
  /** @type {Alarm[]} A binary heap. */
  #heap = [];
  #serial = 0;
  /** @type {number | undefined} When the first alarm of this stretch was set. */
  #stretchStart;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timeout;

  /**
   * @param {number} milliseconds
   * @returns {Promise<void>}
   */
  after(milliseconds) {
    const now = performance.now();
    if (this.#stretchStart === undefined) {
      this.#stretchStart = now;
      this.#endStretch(now);
    }
    const rank = this.#stretchStart + milliseconds;
    return new Promise((ring) => this.#add({ rank, serial: this.#serial++, due: now + milliseconds, ring }));
  }

  /**
   * A run that starts many fibers gives the event loop turns meanwhile, so wait for one in which no alarm is set.
   * @param {number} start
   */
  async #endStretch(start) {
    await nextTurn();
    for (let seen = -1; seen !== this.#serial && performance.now() - start < LONGEST_STRETCH; await nextTurn()) {
      seen = this.#serial;
    }
    this.#stretchStart = undefined;
    this.#ringDue();
  }

  /** Forgets every alarm, so that none keeps the process alive. */
  clear() {
    this.#heap = [];
    clearTimeout(this.#timeout);
  }

  /** @param {number} [reached] a time that has come, even if the clock stands still */
  #ringDue(reached = 0) {
    clearTimeout(this.#timeout);
    const now = Math.max(performance.now(), reached);
    while (this.#heap[0]?.due <= now) this.#removeFirst().ring();
    if (this.#heap.length === 0) return;
    const delay = Math.min(this.#heap[0].due - now, LONGEST_TIMEOUT);
    const setAt = performance.now();
    const onTimeout = () => this.#ringDue(performance.now() === setAt ? now + Math.ceil(delay) : 0);
    this.#timeout = setTimeout(onTimeout, Math.ceil(delay));
  }

  /** @param {Alarm} alarm */
  #add(alarm) {
    const heap = this.#heap;
    let index = heap.length;
    for (let parent = (index - 1) >> 1; index > 0 && precedes(alarm, heap[parent]); parent = (index - 1) >> 1) {
      heap[index] = heap[parent];
      index = parent;
    }
    heap[index] = alarm;
  }

  #removeFirst() {
    const heap = this.#heap;
    const [first] = heap;
    const last = /** @type {Alarm} */ (heap.pop());
    if (last === first) return first;
    let index = 0;
    for (let child = 1; child < heap.length; child = 2 * index + 1) {
      if (child + 1 < heap.length && precedes(heap[child + 1], heap[child])) child++;
      if (!precedes(heap[child], last)) break;
      heap[index] = heap[child];
      index = child;
    }
    heap[index] = last;
    return first;
  }
}
