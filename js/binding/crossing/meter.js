// Holds conversions to the limits of the run that they are for.
//
// Strings share their bytes in Wren, so a value can be far larger written out than the
// heap that holds it. What leaves at one time is therefore counted as it is copied.

import { replyText } from "../../slots/export-calls.js";
import { limitOf } from "../../slots/failure.js";

/**
 * How many times `memoryLimit` may leave. A value that fits is in the heap once, and its strings count again.
 * Twice as much may be held by methods that have yet to finish.
 */
const ALLOWANCE = 2;
/** The work between two polls, in bytes copied. */
const POLL_INTERVAL = 2 ** 18;
/** Converting an element takes about as long as copying so many bytes. */
export const ELEMENT_WORK = 128;

const TOO_LARGE = "Out of memory. The value is too large for memoryLimit when written out.";

export class Meter {
  #bridge;
  #allowance;
  #untilPoll = POLL_INTERVAL;
  /** The bytes of the value, or of the one call's arguments, that is being converted. Whoever starts one restores it. */
  used = 0;
  /** What `used` came to for the last result. */
  lastResult = 0;
  /** The bytes of the arguments of the methods that runs are waiting for. */
  held = 0;
  /** Whether the host's `toJS` is running, whose results are part of the value that it was asked about. */
  isInHook = false;

  /**
   * @param {import("../bridge.js").Bridge} bridge
   * @param {number} memoryLimit
   */
  constructor(bridge, memoryLimit) {
    this.#bridge = bridge;
    this.#allowance = ALLOWANCE * memoryLimit;
  }

  get isScarce() {
    return this.used > this.#allowance / 4;
  }

  /**
   * @param {number} bytes of what is being copied to JavaScript
   * @param {number} [work]
   */
  add(bytes, work = bytes) {
    this.used += bytes;
    if (this.used > this.#allowance || this.used + this.held > 2 * this.#allowance) this.refuse(TOO_LARGE);
    this.work(work);
  }

  /** @param {number} bytes the work of copying so many, in either direction */
  work(bytes) {
    this.#untilPoll -= bytes;
    if (this.#untilPoll < 0) this.#poll();
  }

  /**
   * Ends the runs under way for lack of memory.
   * @type {(message: string) => never}
   */
  refuse(message) {
    const { raw, errors } = this.#bridge;
    raw.invoke("getSlotValue", raw.exports.stop_for_memory);
    throw errors.ofLimit(message);
  }

  #poll() {
    this.#untilPoll = POLL_INTERVAL;
    const { raw, ledger, errors } = this.#bridge;
    if (!ledger.isTimed) return;
    const reason = replyText(raw, raw.invoke("getSlotValue", raw.exports.poll_limits));
    if (reason === "") return;
    raw.runs.throwWhatIsKept();
    throw limitOf(reason) ? errors.ofLimit(reason) : new Error(reason);
  }
}
