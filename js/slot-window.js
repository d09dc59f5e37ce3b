// Reads and writes the numbers in a VM's slots without calling Go.
//
// A number's slot holds its own bits, and every other value looks like NaN. So
// whatever is not NaN can be moved as it is. For anything else, misuse included,
// these methods decline and the caller asks Go.

export class SlotWindow {
  #instance;
  #memory;
  /** Indexes in `memory.words`: of the slots' address, of their count, and of the window's first slot. */
  #addressAt;
  #totalAt;
  #firstAt;

  /** False while the VM refuses calls: in a finalizer or `interruptFn`, and once it is freed. */
  isOpen = true;

  /**
   * @param {import("./instance.js").Instance} instance
   * @param {number} slots the result of the export `slot_window`, which has just been called
   */
  constructor(instance, slots) {
    this.#instance = instance;
    this.#memory = instance.memory;
    this.#addressAt = slots >>> 2;
    this.#totalAt = this.#addressAt + 2;
    this.#firstAt = instance.replyLength >>> 2;
  }

  /**
   * @param {unknown} slot
   * @returns {number} the slot's index in `memory.doubles`, or -1
   */
  #find(slot) {
    if (typeof slot !== "number" || (slot | 0) !== slot || slot < 0) return -1;
    if (!this.isOpen || this.#instance.trap !== undefined) return -1;
    this.#memory.renew();
    const { words } = this.#memory;
    const index = words[this.#firstAt] + slot;
    return index < words[this.#totalAt] ? (words[this.#addressAt] >>> 3) + index : -1;
  }

  /** @param {unknown} slot */
  has(slot) {
    return this.#find(slot) >= 0;
  }

  /**
   * @param {unknown} slot
   * @returns {number} NaN to decline
   */
  get(slot) {
    const index = this.#find(slot);
    return index < 0 ? Number.NaN : this.#memory.doubles[index];
  }

  /**
   * @param {unknown} slot
   * @param {number} value
   * @returns {boolean} false to decline
   */
  set(slot, value) {
    const index = this.#find(slot);
    if (index < 0 || Number.isNaN(value)) return false;
    this.#memory.doubles[index] = value;
    return true;
  }
}
