/** Those who want to know when a VM is freed, such as a server that offers it to editors. A clone starts with none. */
export class EndListeners {
  /** @type {Set<() => void>} */
  #all = new Set();

  /** @type {(listener: () => void) => () => void} Returns what removes it. */
  add(listener) {
    this.#all.add(listener);
    return () => void this.#all.delete(listener);
  }

  copyFrom() {}

  release() {
    for (const listener of this.#all) listener();
    this.#all.clear();
  }
}
