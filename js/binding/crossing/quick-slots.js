// What every call needs of the slots, done in memory, since a call into Go costs more
// than the work. docs/wasm-abi.md has the layout. Whatever is unusual is left to Go.

import { Foreign, LowerWord, Slice, UpperWord, WindowField } from "../../instance/abi.js";

export class QuickSlots {
  #raw;
  #memory;
  #window;
  #instance;
  /** In `memory.words`: the Go slice of the slots. */
  #tableAt = 0;
  #firstAt = 0;
  #standInsAt = 0;
  #movesAt = 0;
  #suspendedAt = 0;

  /** @param {import("../../slots/raw-vm.js").RawVM} raw */
  constructor(raw) {
    this.#raw = raw;
    this.#window = raw.slots;
    this.#instance = raw.instance;
    this.#memory = raw.instance.memory;
  }

  /**
   * Not in the constructor, so that a VM which takes no calls is refused in the caller's name.
   * @param {string} method
   */
  #locate(method) {
    const addresses = this.#raw.invoke(method, this.#raw.exports.slot_window);
    this.#tableAt = this.#memory.word(addresses + WindowField.SLOTS) >>> 2;
    this.#firstAt = this.#memory.word(addresses + WindowField.FIRST) >>> 2;
    this.#standInsAt = this.#memory.word(addresses + WindowField.STAND_INS) >>> 2;
    this.#movesAt = this.#memory.word(addresses + WindowField.MOVES);
    this.#suspendedAt = this.#memory.word(addresses + WindowField.SUSPENDED);
  }

  get #isOpen() {
    return this.#window.isOpen && this.#instance.trap === undefined;
  }

  /**
   * Adds slots above the present ones, and returns the first.
   * @param {string} method the name by which errors know the call
   * @param {number} count
   */
  reserve(method, count) {
    const raw = this.#raw;
    if (this.#tableAt === 0) this.#locate(method);
    this.#memory.renew();
    const { words } = this.#memory;
    const used = words[this.#tableAt + Slice.LENGTH / 4];
    if (!this.#isOpen || used + count > words[this.#tableAt + Slice.CAPACITY / 4]) {
      return raw.invoke(method, raw.exports.reserve_slots, count);
    }
    const start = (words[this.#tableAt] >>> 2) + 2 * used;
    for (let at = start; at < start + 2 * count; at += 2) {
      words[at] = LowerWord.NULL;
      words[at + 1] = UpperWord.NULL;
    }
    words[this.#tableAt + Slice.LENGTH / 4] = used + count;
    return used - words[this.#firstAt];
  }

  /** @param {number} first what `reserve` returned */
  release(first) {
    if (!this.#isOpen) return;
    this.#memory.renew();
    const { words } = this.#memory;
    words[this.#tableAt + Slice.LENGTH / 4] = words[this.#firstAt] + first;
  }

  /**
   * @param {number} slot one that exists
   * @returns {number} its index in `memory.words`, or -1 if the VM takes no calls
   */
  #find(slot) {
    if (!this.#isOpen) return -1;
    if (this.#tableAt === 0) this.#locate("getSlotValue");
    this.#memory.renew();
    const { words } = this.#memory;
    return (words[this.#tableAt] >>> 2) + 2 * (words[this.#firstAt] + slot);
  }

  /**
   * @param {number} slot one that exists
   * @returns {number | boolean | null | undefined} undefined for an object, and for NaN
   */
  read(slot) {
    const at = this.#find(slot);
    if (at < 0) return undefined;
    const { words, doubles } = this.#memory;
    const number = doubles[at >>> 1];
    if (!Number.isNaN(number)) return number;
    if (words[at + 1] === UpperWord.NULL) return null;
    return words[at + 1] === UpperWord.TRUE ? words[at] === LowerWord.TRUE : undefined;
  }

  /**
   * @param {number} slot one that exists
   * @param {unknown} value
   * @returns {boolean} false unless it is nullish, a boolean, or a number other than NaN
   */
  write(slot, value) {
    const at = this.#find(slot);
    if (at < 0) return false;
    const { words, doubles } = this.#memory;
    if (typeof value === "number") {
      if (Number.isNaN(value)) return false;
      doubles[at >>> 1] = value;
    } else if (value === undefined || value === null) {
      words[at] = LowerWord.NULL;
      words[at + 1] = UpperWord.NULL;
    } else if (typeof value === "boolean") {
      words[at] = value ? LowerWord.TRUE : LowerWord.FALSE;
      words[at + 1] = UpperWord.TRUE;
    } else {
      return false;
    }
    return true;
  }

  /** @type {(to: number, from: number) => void} Both must exist. */
  copy(to, from) {
    const at = this.#find(to);
    if (at < 0) return this.#raw.vm.copySlot(to, from);
    const { words } = this.#memory;
    const source = at + 2 * (from - to);
    words[at] = words[source];
    words[at + 1] = words[source + 1];
  }

  /**
   * Stores the foreign object of an entry in the handle table, or its stand-in, unless that has been collected.
   * @param {number} slot one that exists
   * @param {number} entry
   */
  writeForeign(slot, entry) {
    const at = this.#find(slot);
    const { words } = this.#memory;
    const from = (words[this.#standInsAt] >>> 2) + 2 * entry;
    if (at < 0 || entry >= words[this.#standInsAt + Slice.LENGTH / 4] || words[from + 1] === UpperWord.NULL) {
      return this.#raw.invoke("setSlotValue", this.#raw.exports.find_foreign, slot, entry) !== 0;
    }
    words[at] = words[from];
    words[at + 1] = words[from + 1];
    return true;
  }

  /**
   * The converse of `writeForeign`. Whatever the object is, its first word can be read,
   * and is its entry if that entry leads back to it.
   * @param {number} slot one that `read` declined
   * @returns {number} -1 to decline
   */
  readForeign(slot) {
    const at = this.#find(slot);
    if (at < 0) return -1;
    const { words } = this.#memory;
    const entry = words[(words[at] >>> 2) + Foreign.OBJECT / 4];
    if (!(entry < words[this.#standInsAt + Slice.LENGTH / 4])) return -1;
    const from = (words[this.#standInsAt] >>> 2) + 2 * entry;
    return words[from] === words[at] && words[from + 1] === words[at + 1] ? entry : -1;
  }

  /** Changes whenever instances may have got new identities, as they do when their class gains fields. */
  get moves() {
    if (this.#tableAt === 0) this.#locate("getSlotValue");
    return this.#memory.word(this.#movesAt);
  }

  /** Whether the call that has just ended, in slots from `reserve`, yielded or suspended its fiber. */
  get hasSuspended() {
    const at = this.#suspendedAt;
    return ((this.#memory.words[at >>> 2] >>> (8 * (at & 3))) & 0xff) !== 0;
  }

  /**
   * A number that no other living object has.
   * @param {number} slot one that holds an object
   */
  identity(slot) {
    const at = this.#find(slot);
    return (at < 0 ? this.#raw.values.slotIdentity(slot) : this.#memory.words[at]) | 0;
  }
}
