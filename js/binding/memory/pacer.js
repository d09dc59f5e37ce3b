// Makes the VM collect as it is given live objects. To it each is a few dozen bytes,
// though it may be an image or a mesh, which JavaScript cannot free until Wren lets go.

import { now } from "../../instance/platform.js";
import { isPlainObject } from "../crossing/inspect.js";
import { collectSome, TURN_MILLISECONDS, usageOf } from "./collect.js";

/** Where sizes can be seen, a collection ends within this many bytes. */
const MOST_BYTES = 64 * 2 ** 20;
/** Where they cannot, collections take up to this part of the time, with so many milliseconds between them at least. */
const SHARE_OF_TIME = 1 / 100;
const LEAST_INTERVAL = 10;
const BETWEEN_TURNS = 4 * TURN_MILLISECONDS;
const OBJECTS_PER_LOOK = 16;

export class CollectionPacer {
  #bridge;
  #bytes = 0;
  #objects = 0;
  #interval = LEAST_INTERVAL;
  #dueAt = 0;
  #nextTurnAt = 0;
  /** The time that the collection under way has had, and the bytes in use at its last turn. */
  #spent = 0;
  #usage = 0;

  /** @param {import("../bridge.js").Bridge} bridge */
  constructor(bridge) {
    this.#bridge = bridge;
  }

  noteObject() {
    if (++this.#objects < OBJECTS_PER_LOOK) return;
    this.#objects = 0;
    if (now() >= this.#dueAt) this.#collect();
  }

  /** @param {any} data an array, a buffer, a view, a map or a plain object that is new to the VM */
  noteSize(data) {
    if (!isPlainObject(data)) this.#bytes += Array.isArray(data) ? 8 * data.length : (data.byteLength ?? 0);
    if (this.#bytes > MOST_BYTES || (this.#bytes > MOST_BYTES / 2 && now() >= this.#nextTurnAt)) this.#collect();
  }

  #collect() {
    const { raw } = this.#bridge;
    const [before, began] = [usageOf(raw), now()];
    // If less is in use than at the last turn, the VM has ended that collection itself.
    const hasEnded = (before < this.#usage && this.#bytes <= MOST_BYTES) || collectSome(raw, this.#bytes > MOST_BYTES);
    const ended = now();
    this.#spent += ended - began;
    this.#nextTurnAt = ended + BETWEEN_TURNS;
    if (!hasEnded) {
      this.#usage = before;
      this.#dueAt = this.#nextTurnAt;
      return;
    }
    // Only the time spent on what survives is extra. One slow collection may be the machine's fault.
    const interval = (this.#spent * usageOf(raw)) / before / SHARE_OF_TIME;
    this.#interval = Math.max(Math.min(interval, 2 * this.#interval), LEAST_INTERVAL);
    this.#dueAt = ended + this.#interval;
    this.#bytes = this.#spent = this.#usage = 0;
  }
}
