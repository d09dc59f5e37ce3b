// Instantiates the WebAssembly that Go generates for one VM's hot code.

export class CodeHost {
  #wren;
  #host;
  /** @type {WebAssembly.Exports | undefined} The exports of the first module loaded. */
  #support;
  /** @type {WebAssembly.Instance[]} */
  #instances = [];

  /** @type {(() => void) | undefined} */
  #enter;

  loads = 0;
  entries = 0;

  /**
   * @param {import("../instance/instance.js").Exports} wren the main module's exports
   * @param {object} host the main module's imports of that name
   */
  constructor(wren, host) {
    this.#wren = wren;
    this.#host = host;
  }

  /**
   * @param {Uint8Array<ArrayBuffer>} bytes
   * @returns {boolean} false if the engine refuses, as under a strict content security policy
   */
  load(bytes) {
    const imports = /** @type {WebAssembly.Imports} */ (
      /** @type {unknown} */ ({ wren: this.#wren, host: this.#host, support: this.#support, math: Math })
    );
    try {
      this.#instances.push(new WebAssembly.Instance(new WebAssembly.Module(bytes), imports));
    } catch {
      return false;
    }
    if (this.#support === undefined) {
      this.#support = this.#instances[0].exports;
      this.#enter = /** @type {() => void} */ (this.#support.enter);
    }
    this.loads++;
    return true;
  }

  enter() {
    this.entries++;
    this.#enter?.();
  }

  release() {
    this.#instances = [];
    this.#support = undefined;
    this.#enter = undefined;
  }
}
