// The handle table: the JavaScript objects behind one VM's foreign objects.
// Wren holds only an entry's number.

/**
 * A finalizer that has yet to run. Clones share it, and `holders` counts the VMs that have its object.
 * @typedef {{ finalize: (object: unknown) => void, object: unknown, holders: number }} Finalizer
 */

/** @typedef {Array<Finalizer | undefined>} Finalizers By entry number. */
/** @typedef {(object: any) => unknown} CloneHook */

/** @param {Finalizer | undefined} entry */
function letGo(entry) {
  if (entry !== undefined && --entry.holders === 0) entry.finalize.call(undefined, entry.object);
}

/**
 * Runs each finalizer that is left, for a VM that Go will not finalize.
 * @param {Finalizers} finalizers
 * @param {(error: unknown) => void} onError
 */
export function runRemaining(finalizers, onError) {
  for (const entry of finalizers.splice(0)) {
    try {
      letGo(entry);
    } catch (error) {
      onError(error);
    }
  }
}

export class ForeignTable {
  /** @type {unknown[]} */
  #objects = [];
  /** @type {unknown[]} By entry: what the layer above knows of each. It goes with the entry. */
  tags = [];
  /** @type {number[]} */
  #vacant = [];
  /** @type {Map<unknown, number> | undefined} */
  #tracked;
  /** @type {Map<number, CloneHook> | undefined} */
  #cloneHooks;

  /**
   * Apart from the objects, because this list outlives a VM that is dropped
   * without `free()`, and must hold as little as it can that leads back to it.
   * @type {Finalizers}
   */
  finalizers = [];

  /** @type {Iterable<number>} The entries that a clone began with. */
  inherited = [];

  get size() {
    return this.#objects.length - this.#vacant.length;
  }

  /** @param {unknown} object */
  add(object) {
    const id = this.#vacant.pop() ?? this.#objects.length;
    this.#objects[id] = object;
    this.tags[id] = undefined;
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
    this.finalizers[id] = { finalize, object: this.#objects[id], holders: 1 };
  }

  /** @type {(id: number, hook: CloneHook) => void} */
  setCloneHook(id, hook) {
    this.#cloneHooks ??= new Map();
    this.#cloneHooks.set(id, hook);
  }

  /**
   * Shares some entries of another table, under the same numbers.
   * @type {(original: ForeignTable, ids: Iterable<number>) => void}
   */
  copyFrom(original, ids) {
    this.inherited = Uint32Array.from(ids).sort();
    for (const id of this.inherited) {
      while (this.#objects.length < id) {
        this.#vacant.push(this.#objects.push(undefined) - 1);
        this.tags.push(undefined);
      }
      const object = original.#objects[id];
      this.#objects.push(object);
      this.tags.push(original.tags[id]);
      if (original.find(object) === id) this.track(id);
      const hook = original.#cloneHooks?.get(id);
      if (hook !== undefined) this.setCloneHook(id, hook);
      const entry = original.finalizers[id];
      if (entry !== undefined) entry.holders++;
      this.finalizers[id] = entry;
    }
  }

  /**
   * Replaces each inherited object that has a hook with the copy that the hook makes.
   * @param {(object: unknown) => CloneHook | undefined} otherHookOf
   * @param {(object: unknown, copyOf: CloneHook) => unknown} copyDependent gives the copy, if it needs
   *   one, of an object that refers to others, and otherwise the object
   * @returns {CloneHook} gives the copy of any object, or the object if it has no hook
   */
  runCloneHooks(otherHookOf, copyDependent) {
    const copies = new Map();
    /** @type {(object: unknown, hook?: CloneHook) => unknown} */
    const copyOf = (object, hook = otherHookOf(object)) => {
      // Equal primitives are not one object.
      if (Object(object) === object && copies.has(object)) return copies.get(object);
      if (hook === undefined) return object;
      const copy = hook(object);
      if (copy === undefined && object !== undefined) throw new TypeError("clone: a clone hook returned nothing.");
      copies.set(object, copy);
      return copy;
    };
    const others = [];
    for (const id of this.inherited) {
      const hook = this.#cloneHooks?.get(id) ?? otherHookOf(this.#objects[id]);
      if (hook === undefined) others.push(id);
      else this.#replace(id, copyOf(this.#objects[id], hook));
    }
    for (const id of others) {
      const copy = copyDependent(this.#objects[id], copyOf);
      if (!Object.is(copy, this.#objects[id])) this.#replace(id, copy);
    }
    return (object) => copyOf(object);
  }

  /** @type {(id: number, copy: unknown) => void} */
  #replace(id, copy) {
    const object = this.#objects[id];
    if (copy === object && Object(object) === object) return;
    this.#objects[id] = copy;
    if (this.find(object) === id && this.#tracked?.delete(object)) this.track(id);
    const shared = this.finalizers[id];
    if (shared !== undefined) this.setFinalizer(id, shared.finalize);
    letGo(shared);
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
    this.#objects[id] = this.tags[id] = undefined;
    this.#vacant.push(id);
    if (this.find(object) === id) this.#tracked?.delete(object);
    this.#cloneHooks?.delete(id);

    const entry = this.finalizers[id];
    if (entry === undefined) return;
    this.finalizers[id] = undefined;
    letGo(entry);
  }
}
