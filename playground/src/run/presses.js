// Which presses a piece of code has yet to see. The script, the frames and each timer run at rates of their own,
// so each has its own view, which moves on when it gets a turn.

/** @typedef {ReadonlyMap<string, number>} Counts How often each key or button has gone down. One is never changed. */

export class Presses {
  #shared;
  #before;
  #now;

  /** @param {{ latest: Counts }} shared */
  constructor(shared = { latest: new Map() }, seen = shared.latest) {
    this.#shared = shared;
    this.#before = this.#now = seen;
  }

  /** A view for a callback, which will see what this one has not. */
  branch() {
    return new Presses(this.#shared, this.#now);
  }

  /** Tells all views. @param {string[]} names */
  record(names) {
    if (names.length === 0) return;
    const counts = new Map(this.#shared.latest);
    for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
    this.#shared.latest = counts;
  }

  advance() {
    this.#before = this.#now;
    this.#now = this.#shared.latest;
  }

  /** @param {string} name */
  has(name) {
    return this.#now.get(name) !== this.#before.get(name);
  }
}
