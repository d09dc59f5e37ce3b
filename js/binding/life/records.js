// The one owner of what JavaScript keeps about a VM. Every event in a VM's life
// comes through here, so no record can be left out of one.
//
// A record must not hold a copy of what the VM can change by itself, as a failed
// reload does when it unloads modules: it asks the VM instead.

/**
 * @typedef {object} HostRecord
 * @property {(original: any, slot: number) => void} copyFrom
 *   Fills a new clone's record from the original's. It may use the slot.
 * @property {(copyOf: (object: unknown) => unknown, slot: number) => void} [followCopies]
 *   Follows the clone hooks. `copyOf` gives what stands for an object in the clone.
 * @property {(module: string) => void} [review] Follows a module's reloading, failed or not, and its unloading.
 * @property {() => void} [release] Follows the VM's end.
 */

export class Records {
  /** @type {HostRecord[]} Each VM adds the same kinds in the same order. */
  #all = [];

  /**
   * @template {HostRecord} T
   * @param {T} record
   */
  add(record) {
    this.#all.push(record);
    return record;
  }

  /** @type {(original: Records, slot: number) => void} */
  copyFrom(original, slot) {
    for (const [i, record] of this.#all.entries()) record.copyFrom(original.#all[i], slot);
  }

  /** @type {(copyOf: (object: unknown) => unknown, slot: number) => void} */
  followCopies(copyOf, slot) {
    for (const record of this.#all) record.followCopies?.(copyOf, slot);
  }

  /** @param {string} module */
  review(module) {
    for (const record of this.#all) record.review?.(module);
  }

  release() {
    for (const record of this.#all) record.release?.();
  }
}
