// A script's error that a bound method throws on must reach the script as the very value that
// it was. Nothing says whether a method will do that, so the latest values are kept for a while.

/** @typedef {import("../references/claim.js").Claim} Claim */

const MOST_PINS = 64;
/** The part of `memoryLimit` that the values may take together. One that is larger goes back as a copy. */
const SHARE_OF_MEMORY = 1 / 16;

export class ErrorPins {
  #bridge;
  /** @type {Map<object, { pin: Claim, size: number }>} By the error, oldest first. */
  #pins = new Map();
  #size = 0;
  #isAwaitingReturn = false;

  /** @param {import("../bridge.js").Bridge} bridge */
  constructor(bridge) {
    this.#bridge = bridge;
  }

  /** @type {(error: object, slot: number, size: number) => void} */
  add(error, slot, size) {
    const { raw, holds, asyncRuns, memoryLimit } = this.#bridge;
    const room = SHARE_OF_MEMORY * memoryLimit - size;
    if (room < 0 || !(raw.runs.isRunning || asyncRuns.size > 0)) return;
    for (const older of this.#pins.keys()) {
      if (this.#pins.size < MOST_PINS && this.#size <= room) break;
      this.#drop(older);
    }
    this.#pins.set(error, { pin: holds.pin(slot), size });
    this.#size += size;
    if (this.#isAwaitingReturn || !raw.runs.isRunning) return;
    this.#isAwaitingReturn = true;
    raw.runs.whenReturned(() => {
      this.#isAwaitingReturn = false;
      this.dropIfIdle();
    });
  }

  /**
   * Stores an error's value and lets go of it, if it has been kept.
   * @type {(slot: number, error: object) => boolean}
   */
  take(slot, error) {
    const hold = this.#pins.get(error)?.pin.hold;
    if (hold === undefined) return false;
    this.#bridge.vm.setSlotHandle(slot, hold.entry.handle);
    this.#drop(error);
    return true;
  }

  /** Lets go of all, unless there is a run for them to go back to. */
  dropIfIdle() {
    const { raw, asyncRuns } = this.#bridge;
    if (this.#pins.size === 0 || raw.runs.isRunning || asyncRuns.size > 0) return;
    for (const error of this.#pins.keys()) this.#drop(error);
  }

  /** @param {object} error */
  #drop(error) {
    const { pin, size } = /** @type {{ pin: Claim, size: number }} */ (this.#pins.get(error));
    this.#pins.delete(error);
    this.#size -= size;
    pin.release();
  }
}
