/** @typedef {{ parent: Generation | undefined, isWritten: boolean }} Generation */

/**
 * A weak map that a clone can start from, though its keys cannot be listed. An original and its
 * clones share the table, and each sees what was written in its own generation or an earlier one.
 * @template Value
 */
export class InheritedMap {
  /** @type {WeakMap<object, WeakMap<Generation, Value>>} */
  #table = new WeakMap();
  /** @type {Generation} */
  #generation = { parent: undefined, isWritten: false };
  isEmpty = true;

  /** @param {InheritedMap<Value>} original */
  copyFrom(original) {
    if (original.isEmpty) return;
    if (original.#generation.isWritten) original.#generation = { parent: original.#generation, isWritten: false };
    this.#table = original.#table;
    this.#generation = { ...original.#generation };
    this.isEmpty = false;
  }

  /** @param {object} key */
  get(key) {
    const values = this.#table.get(key);
    if (values === undefined) return undefined;
    for (let at = /** @type {Generation | undefined} */ (this.#generation); at !== undefined; at = at.parent) {
      if (values.has(at)) return values.get(at);
    }
    return undefined;
  }

  /** @type {(key: object, value: Value) => void} */
  set(key, value) {
    this.#table.set(key, (this.#table.get(key) ?? new WeakMap()).set(this.#generation, value));
    this.#generation.isWritten = true;
    this.isEmpty = false;
  }
}
