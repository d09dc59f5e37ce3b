import { Instance } from "./instance.js";
import { mustLoadSynchronously } from "./platform.js";

/**
 * Supplies VMs with an instance of the module: the same one until it traps,
 * and a fresh one after that.
 */
export class InstanceProvider {
  #module;
  /** @type {Instance | undefined} */
  #instance;

  /**
   * Instantiates the module when it is first needed, synchronously.
   * @param {WebAssembly.Module} module
   */
  constructor(module) {
    this.#module = module;
  }

  /**
   * Instantiates the module now, without blocking where the host allows.
   * @param {WebAssembly.Module} module
   */
  static async load(module) {
    const provider = new InstanceProvider(module);
    const instance = new Instance();
    instance.start(
      mustLoadSynchronously()
        ? new WebAssembly.Instance(module, instance.imports)
        : await WebAssembly.instantiate(module, instance.imports),
    );
    provider.#instance = instance;
    return provider;
  }

  get instance() {
    if (this.#instance === undefined || this.#instance.trap !== undefined) {
      const instance = new Instance();
      instance.start(new WebAssembly.Instance(this.#module, instance.imports));
      this.#instance = instance;
    }
    return this.#instance;
  }
}
