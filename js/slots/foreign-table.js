// The handle table: the JavaScript objects behind one VM's foreign objects.
// Wren holds only an entry's number.

/**
 * Finalizers that have yet to run, by entry number.
 * @typedef {Array<{ finalize: (object: unknown) => void, object: unknown } | undefined>} Finalizers
 */

/**
 * Runs each finalizer that is left, for a VM that Go will not finalize.
 * @param {Finalizers} finalizers
 * @param {(error: unknown) => void} onError
 */
export function runRemaining(finalizers, onError) {
  for (const entry of finalizers.splice(0)) {
    try {
      entry?.finalize.call(undefined, entry.object);
    } catch (error) {
      onError(error);
    }
  }
}

export class ForeignTable {
  /** @type {unknown[]} */
  #objects = [];
  /** @type {number[]} */
  #vacant = [];
  /** @type {Map<unknown, number> | undefined} */
  #tracked;

  /**
   * Apart from the objects, because this list outlives a VM that is dropped
   * without `free()`, and must hold as little as it can that leads back to it.
   * @type {Finalizers}
   */
  finalizers = [];

  get size() {
    return this.#objects.length - this.#vacant.length;
  }

  /** @param {unknown} object */
  add(object) {
    const id = this.#vacant.pop() ?? this.#objects.length;
    this.#objects[id] = object;
    return id;
  }

  /** @param {number} id */
  get(id) {
    return this.#objects[id];
  }

  /**
   * @param {number} id
   * @param {(object: unknown) => void} finalize
   */
  setFinalizer(id, finalize) {
    this.finalizers[id] = { finalize, object: this.#objects[id] };
  }

  /**
   * Lets `find` give this entry for its object.
   * @param {number} id
   */
  track(id) {
    this.#tracked ??= new Map();
    this.#tracked.set(this.#objects[id], id);
  }

  /** @param {unknown} object */
  find(object) {
    return this.#tracked?.get(object);
  }

  /**
   * Removes an entry, then runs its finalizer, which may throw.
   * @param {number} id
   */
  remove(id) {
    const object = this.#objects[id];
    this.#objects[id] = undefined;
    this.#vacant.push(id);
    if (this.find(object) === id) this.#tracked?.delete(object);

    const entry = this.finalizers[id];
    if (entry === undefined) return;
    this.finalizers[id] = undefined;
    entry.finalize.call(undefined, object);
  }
}
