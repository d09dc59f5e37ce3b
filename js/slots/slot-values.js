// What the value layer does with slots and handles, beyond the public methods of js/wren.js.

const NO_HOOKS = { finalize: undefined, clone: undefined };

export class SlotValues {
  #raw;
  #instance;
  #exports;
  #callbacks;

  /**
   * @param {import("./raw-vm.js").RawVM} raw
   * @param {import("./callbacks.js").Callbacks} callbacks
   */
  constructor(raw, callbacks) {
    this.#raw = raw;
    this.#instance = raw.instance;
    this.#exports = raw.exports;
    this.#callbacks = callbacks;
  }

  /** The object in slot 0, for an instance method of a foreign class that has yet to run any Wren code. */
  receiver() {
    return this.#raw.foreigns.get(this.#callbacks.receiver);
  }

  /** @param {number} slot */
  slotKind(slot) {
    return this.#raw.invoke("getSlotType", this.#exports.get_slot_type, slot);
  }

  /** @param {number} slot */
  slotIdentity(slot) {
    return this.#raw.invoke("getSlotValue", this.#exports.get_slot_identity, slot);
  }

  /** @param {number} slot */
  fnArity(slot) {
    return this.#raw.invoke("getSlotValue", this.#exports.get_slot_arity, slot);
  }

  /** @type {(slot: number, numbers: ArrayLike<number>) => void} */
  setSlotNumbers(slot, numbers) {
    const { length } = numbers;
    const address = this.#instance.reserve("setSlotValue", this.#raw, length * Float64Array.BYTES_PER_ELEMENT);
    this.#instance.memory.numbers(address, length).set(numbers);
    this.#raw.invoke("setSlotValue", this.#exports.set_slot_numbers, slot, address, length);
  }

  /**
   * @param {number} slot
   * @returns {Float64Array | null} a view, good until the next call, or null unless the list holds only numbers
   */
  getSlotNumbers(slot) {
    const address = this.#raw.invoke("getSlotValue", this.#exports.get_slot_numbers, slot);
    return address === 0 ? null : this.#instance.memory.numbers(address, this.#instance.replyLength);
  }

  /**
   * @param {number} slot
   * @param {number} classSlot
   * @param {unknown} object
   * @returns {number} the object's entry in the handle table
   */
  setSlotNewForeign(slot, classSlot, object) {
    const { foreigns, bindings } = this.#callbacks;
    const id = foreigns.add(object);
    try {
      const binding = this.#raw.invoke("setSlotNewForeign", this.#exports.set_slot_new_foreign, slot, classSlot, id);
      const { finalize, clone } = bindings.get(binding) ?? NO_HOOKS;
      if (finalize) foreigns.setFinalizer(id, finalize);
      if (clone) foreigns.setCloneHook(id, clone);
      return id;
    } catch (error) {
      foreigns.remove(id);
      throw error;
    }
  }

  /**
   * Remembers, weakly, the value in `slot` as what stands for a foreign object.
   * @param {number} foreignSlot
   * @param {number} slot
   */
  setStandIn(foreignSlot, slot) {
    this.#raw.invoke("setSlotValue", this.#exports.track_foreign, foreignSlot, slot);
  }

  /** @param {number} handle one that `free()` is not to warn about */
  keepHandle(handle) {
    this.#raw.invoke("getSlotHandle", this.#exports.keep_handle, handle);
  }

  /** @param {number} handle */
  releaseHandle(handle) {
    this.#raw.letGo("releaseHandle", this.#exports.release_handle, handle);
  }
}
