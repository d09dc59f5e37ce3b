// What the system modules hold for one VM outside its heap, kept in proportion to its memoryLimit.

import { DEFAULT_MEMORY_LIMIT, MEMORY_LIMIT } from "../../js/slots/config.js";

/** @typedef {import("../../js/index.js").VM} VM */

/** A VM may have one file open for each so many bytes of its limit, and a small one LEAST_FILES. */
const [BYTES_PER_FILE, LEAST_FILES] = [256 * 2 ** 10, 256];
/** Opening this many more files than the last collection left open makes Wren collect again. */
const OPENS_PER_COLLECTION = 128;

/** @type {(vm: VM) => number} */
export const memoryLimitOf = (vm) => Reflect.get(vm, MEMORY_LIMIT) ?? DEFAULT_MEMORY_LIMIT;

/** @type {WeakMap<VM, Holdings>} */
const all = new WeakMap();

/** It does not refer to its VM, since files refer to it, and their finalizers must not keep a dropped VM alive. */
export class Holdings {
  #files = 0;
  #collectAt = OPENS_PER_COLLECTION;
  #bytes = 0;

  /** @param {VM} vm */
  static of(vm) {
    const holdings = all.get(vm) ?? new Holdings();
    all.set(vm, holdings);
    return holdings;
  }

  /**
   * Counts one more open file, or throws. Wren's collector sees only a file's few
   * bytes, so it is started from here to close those that the script has dropped.
   * @param {VM} vm
   * @returns {() => void} to call once, when the file is closed
   */
  takeFile(vm) {
    const most = Math.max(LEAST_FILES, Math.floor(memoryLimitOf(vm) / BYTES_PER_FILE));
    if (this.#files >= Math.min(this.#collectAt, most)) {
      vm.collectGarbage();
      this.#collectAt = this.#files + Math.max(OPENS_PER_COLLECTION, this.#files / 4);
    }
    if (this.#files >= most) throw new Error(`Too many open files: the memory limit allows ${most}.`);
    this.#files++;
    return this.#giveFileBack;
  }

  #giveFileBack = () => {
    this.#files--;
  };

  /**
   * Counts bytes for as long as work keeps them, or throws.
   * @type {(vm: VM, count: number, work: () => Promise<void>) => Promise<void>}
   */
  keepBytes(vm, count, work) {
    if (this.#bytes + count > memoryLimitOf(vm)) throw new Error("Too much is waiting to be written.");
    this.#bytes += count;
    return work().finally(() => {
      this.#bytes -= count;
    });
  }
}
