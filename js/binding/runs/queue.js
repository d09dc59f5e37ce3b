/**
 * First in, first out. An array's own `shift` takes time in proportion to a long one's length.
 * @template T
 */
export class Queue {
  /** @type {T[]} Oldest first. */
  #arrivals = [];
  /** @type {T[]} Oldest last. */
  #departures = [];

  get size() {
    return this.#arrivals.length + this.#departures.length;
  }

  get isEmpty() {
    return this.size === 0;
  }

  /** Oldest first. */
  get items() {
    return [...this.#departures].reverse().concat(this.#arrivals);
  }

  /** @param {T} item */
  add(item) {
    this.#arrivals.push(item);
  }

  /** Removes the oldest item, of a queue that is not empty. */
  take() {
    if (this.#departures.length === 0) {
      [this.#departures, this.#arrivals] = [this.#arrivals.reverse(), this.#departures];
    }
    return /** @type {T} */ (this.#departures.pop());
  }
}
