// Makes the VM collect as it is given live objects. To it each is a few dozen bytes,
// though it may be an image or a mesh, which JavaScript cannot free until Wren lets go.

import { now } from "../../instance/platform.js";
import { isPlainObject } from "../inspect.js";

/** Where sizes can be seen, a collection follows this many bytes. */
const MOST_BYTES = 64 * 2 ** 20;
/** Where they cannot, collections take up to this part of the time, with so many milliseconds between them at least. */
const SHARE_OF_TIME = 1 / 100;
const LEAST_INTERVAL = 10;
const OBJECTS_PER_LOOK = 16;

export class CollectionPacer {
  #bridge;
  #bytes = 0;
  #objects = 0;
  #interval = LEAST_INTERVAL;
  #dueAt = 0;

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
    if (this.#bytes > MOST_BYTES) this.#collect();
  }

  #collect() {
    const { raw } = this.#bridge;
    const usage = () => raw.invoke("collectGarbage", raw.exports.memory_usage);
    const [before, began] = [usage(), now()];
    raw.invoke("collectGarbage", raw.exports.collect_garbage);
    const ended = now();
    // Only the time spent on what survives is extra. One slow collection may be the machine's fault.
    const interval = ((ended - began) * usage()) / before / SHARE_OF_TIME;
    this.#interval = Math.max(Math.min(interval, 2 * this.#interval), LEAST_INTERVAL);
    this.#dueAt = ended + this.#interval;
    this.#bytes = 0;
  }
}
