// Makes JavaScript's collector feel what references cost.
//
// To it a reference is a few hundred bytes, whatever it keeps alive in Wren, so it
// may not run before the VM is full. As their cost grows it is asked to start, and
// if memory gets short even so, it is made to finish.

import { collectSome } from "./collect.js";
import { Canaries, startCollection } from "./provoke.js";

const MB = 2 ** 20;
/** References may come to cost this much, or to double their cost, before a collection is asked for. */
const LEAST_GROWTH = 4 * MB;
/** The part of the limit from which references are named as the cause of a lack of memory. */
const SHARE_TO_BLAME = 1 / 4;

export class MemoryPressure {
  #raw;
  #limit;
  /** The least that references have cost since a collection was last asked for, and last waited for. */
  #afterNudge = 0;
  #afterWait = 0;
  /** The same for all that is live, since a collection was last waited for. */
  #liveAfterWait = 0;
  /** The VM's usage at which to look again. */
  #nextLook;
  #canaries = new Canaries();

  /**
   * @param {import("../../slots/raw-vm.js").RawVM} raw
   * @param {number} limit
   */
  constructor(raw, limit) {
    this.#raw = raw;
    this.#limit = Math.min(limit, 2 ** 31);
    this.#nextLook = Math.min(this.#limit / 8, LEAST_GROWTH);
  }

  /** @type {(name: "memory_usage" | "referenced_memory") => number} */
  #ask(name) {
    return this.#raw.invoke("collectGarbage", this.#raw.exports[name]);
  }

  /** Whether memory has grown enough since `relieve` last ran for it to run again. */
  get isDue() {
    return this.#ask("memory_usage") >= this.#nextLook;
  }

  /** @param {() => void} sweep releases the references that have been collected */
  relieve(sweep) {
    // Only a collection tells what references alone keep alive. Until one ends, this stays due.
    if (!collectSome(this.#raw, this.#room() < this.#limit / 4)) return;
    const cost = this.#ask("referenced_memory");
    this.#afterNudge = Math.min(this.#afterNudge, cost);
    this.#afterWait = Math.min(this.#afterWait, cost);
    const live = this.#ask("memory_usage");
    this.#liveAfterWait = Math.min(this.#liveAfterWait, live);
    // References that have not grown may still have been dropped, and be in the way of what has.
    const growth = Math.max(cost - this.#afterWait, cost > this.#room() / 2 ? live - this.#liveAfterWait : 0);

    if (growth > Math.max(this.#room() / 4, this.#limit / 32)) {
      this.#collectNow(cost, sweep);
    } else if (cost - this.#afterNudge > Math.max(this.#afterNudge, LEAST_GROWTH)) {
      startCollection();
      this.#afterNudge = cost;
    }
    const usage = this.#ask("memory_usage");
    this.#nextLook = usage + Math.max(Math.min(this.#room() / 4, usage + LEAST_GROWTH), this.#limit / 64);
  }

  #room() {
    return this.#limit - this.#ask("memory_usage");
  }

  /** @type {(cost: number, sweep: () => void) => void} */
  #collectNow(cost, sweep) {
    this.#canaries.collect();
    sweep();
    this.#raw.invoke("collectGarbage", this.#raw.exports.collect_garbage);
    const left = this.#ask("referenced_memory");
    this.#canaries.isInDoubt = left > (cost + this.#afterWait) / 2;
    this.#afterNudge = this.#afterWait = left;
    this.#liveAfterWait = this.#ask("memory_usage");
  }

  /**
   * The sentences to add to "Out of memory.", if any.
   * @param {number} count how many objects are held
   */
  blame(count) {
    const cost = this.#ask("referenced_memory");
    if (cost < this.#limit * SHARE_TO_BLAME) return "";
    // What the host has dropped by its next call may be enough for that.
    this.#afterWait = this.#nextLook = 0;
    return (
      ` JavaScript's references to ${count} Wren object${count === 1 ? "" : "s"} hold ${(cost / MB).toFixed(1)} MB.` +
      " Call release() on them, use send() to ignore a result, or define the module with { borrow: true }." +
      " A listener that refers to its own target lives until it is removed."
    );
  }
}
