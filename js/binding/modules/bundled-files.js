// Where the runtime of an imported .wren file (npm/bundlers/runtime) joins a VM's imports and follows its life.

/**
 * @typedef {object} FileSupplier
 * @property {(importer: string, name: string, isDefined: boolean) => string | undefined} resolve
 *   Comes before `resolveModuleFn`. `isDefined` says whether `defineModule` has made a module of that name.
 * @property {(module: string) => string | Uint8Array | undefined} load Comes before `loadModuleFn`.
 * @property {(clone: any) => FileSupplier} copyFor
 * @property {(module: string) => void} review
 * @property {() => void} release
 */

/** The key of a VM's method that gives its FileSupplier, which it has made if there is none. Not public. */
export const FILE_SUPPLIER = Symbol.for("wren-wasm.fileSupplier");

export class BundledFiles {
  #raw;

  /** @param {import("../../slots/raw-vm.js").RawVM} raw */
  constructor(raw) {
    this.#raw = raw;
  }

  /** @type {(method: string, make: (vm: any) => FileSupplier) => FileSupplier} */
  supplier(method, make) {
    const { callbacks, vm } = this.#raw;
    this.#raw.requireAlive(method);
    callbacks.files ??= make(vm);
    return callbacks.files;
  }

  /** @param {BundledFiles} original */
  copyFrom(original) {
    this.#raw.callbacks.files = original.#raw.callbacks.files?.copyFor(this.#raw.vm);
  }

  /** @param {string} module */
  review(module) {
    if (!this.#raw.isFreed) this.#raw.callbacks.files?.review(module);
  }

  release() {
    this.#raw.callbacks.files?.release();
  }
}
