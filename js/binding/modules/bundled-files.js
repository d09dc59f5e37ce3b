// Where the runtime of an imported .wren file (npm/bundlers/runtime) joins a VM's imports and follows its life.

/**
 * @typedef {object} FileSupplier
 * @property {(importer: string, name: string, isDefined: boolean) => string | undefined} resolve
 *   Comes before `resolveModuleFn`. `isDefined` says whether `defineModule` has made a module of that name.
 * @property {(module: string) => string | Uint8Array | undefined} load Comes before `loadModuleFn`.
 * @property {(clone: any, hostLoaded: ReadonlySet<string>) => FileSupplier} copyFor
 * @property {(module: string) => void} review
 * @property {() => void} release
 */

/** The key of a VM's method that gives its FileSupplier, which it has made if there is none. Not public. */
export const FILE_SUPPLIER = Symbol.for("wren-wasm.fileSupplier");

/** The key of an option of `run` and `runAsync`, by which the source runs only if no import has run it. Not public. */
export const AS_FILE = Symbol.for("wren-wasm.asFile");

/** @param {any} options */
export const isFileIn = (options) => options?.[AS_FILE] === true;

export class BundledFiles {
  #raw;

  /** @param {import("../../slots/raw-vm.js").RawVM} raw */
  constructor(raw) {
    this.#raw = raw;
  }

  /** @type {(method: string, make: (vm: any, hostLoaded: ReadonlySet<string>) => FileSupplier) => FileSupplier} */
  supplier(method, make) {
    const { callbacks, vm } = this.#raw;
    this.#raw.requireAlive(method);
    callbacks.files ??= make(vm, callbacks.hostLoaded);
    return callbacks.files;
  }

  /** @param {BundledFiles} original */
  copyFrom(original) {
    const [{ callbacks, vm }, from] = [this.#raw, original.#raw.callbacks];
    for (const module of from.hostLoaded) callbacks.hostLoaded.add(module);
    callbacks.files = from.files?.copyFor(vm, callbacks.hostLoaded);
  }

  /** @param {string} module */
  review(module) {
    if (this.#raw.isFreed) return;
    this.#raw.callbacks.forgetIfUnloaded(module);
    this.#raw.callbacks.files?.review(module);
  }

  release() {
    this.#raw.callbacks.files?.release();
  }
}
