// Moves numbers, and the values of handles, through a VM's slots without calling Go.
//
// A number's slot holds its own bits, and every other value looks like NaN. So
// whatever is not NaN can be moved as it is. For anything else, misuse included,
// these methods decline and the caller asks Go.

import { HandleEntry, Size, Slice, WindowField } from "../instance/abi.js";

/** The sign of an entry's arity, which is negative unless it is a call handle. */
const HOLDS_VALUE = 0x8000;

export class SlotWindow {
  #instance;
  #memory;
  // Indexes in `memory.words`. Each table is a Go slice.
  #slotsAt = 0;
  #handlesAt = 0;
  /** The index in the table of slots of the present slot 0. */
  #firstAt = 0;

  /** False while the VM refuses calls: in a finalizer or `interruptFn`, and once it is freed. */
  isOpen = true;

  /**
   * @param {import("../instance/instance.js").Instance} instance
   * @param {number} addresses the result of the export `slot_window`, which has just been called
   */
  constructor(instance, addresses) {
    const { memory } = instance;
    this.#instance = instance;
    this.#memory = memory;
    this.#slotsAt = memory.word(addresses + WindowField.SLOTS) >>> 2;
    this.#firstAt = memory.word(addresses + WindowField.FIRST) >>> 2;
    this.#handlesAt = memory.word(addresses + WindowField.HANDLES) >>> 2;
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
    return index < words[this.#slotsAt + Slice.LENGTH / 4] ? (words[this.#slotsAt] >>> 3) + index : -1;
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

  /**
   * @param {unknown} slot
   * @param {number} handle
   * @returns {boolean} false to decline
   */
  setFromHandle(slot, handle) {
    const to = 2 * this.#find(slot);
    const { words } = this.#memory;
    const index = handle & (Size.HANDLE_INDEXES - 1);
    if (to < 0 || index >= words[this.#handlesAt + Slice.LENGTH / 4]) return false;
    const entry = (words[this.#handlesAt] >>> 2) + (HandleEntry.SIZE / 4) * index;
    if (words[entry + HandleEntry.STAMP / 4] * Size.HANDLE_INDEXES + index !== handle) return false;
    if ((words[entry + HandleEntry.ARITY / 4] & HOLDS_VALUE) === 0) return false;
    words[to] = words[entry + HandleEntry.VALUE / 4];
    words[to + 1] = words[entry + (HandleEntry.VALUE / 4 + 1)];
    return true;
  }
}
