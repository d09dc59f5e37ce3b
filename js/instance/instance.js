// One instance of the WebAssembly module, shared by any number of VMs.
// docs/wasm-abi.md describes the exports and imports used here.

import { bytesOf, Memory } from "./memory.js";
import { now } from "./platform.js";
import { requireRoom } from "./stack.js";
import { MAX_BYTES_PER_UNIT } from "./utf8.js";
import { wasiImports } from "./wasi.js";

/** @typedef {(...args: any[]) => number} Export */
/** @typedef {Record<string, Export>} Exports */

/** By the `kind` argument of the `misuse` import. */
const MISUSE_ERRORS = [Error, TypeError, RangeError];

/** The size of the module's standing buffer. Longer data gets a buffer of its own. */
const BUFFER_SIZE = 16384;

/** @type {(data: string | Uint8Array) => number} */
const mostBytes = (data) => (typeof data === "string" ? data.length * MAX_BYTES_PER_UNIT : data.length);

export class Instance {
  memory = new Memory();
  /** @type {Exports} */
  exports = {};

  /**
   * Set for good once an exception has unwound through Go, whose state is then unknown.
   * @type {{ cause: unknown } | undefined}
   */
  trap;

  /**
   * The callbacks of the VM that Go is working on. Between calls there is none,
   * so the instance keeps no VM alive.
   * @type {import("../slots/callbacks.js").Callbacks | undefined}
   */
  active;

  /** The lengths in bytes of what `stage` last wrote. */
  firstLength = 0;
  secondLength = 0;

  /** @type {{ kind: number, message: string } | undefined} */
  #misuse;
  #buffer = 0;
  #reply = 0;

  /** @returns {WebAssembly.Imports} */
  get imports() {
    const { memory } = this;
    const active = () => /** @type {import("../slots/callbacks.js").Callbacks} */ (this.active);
    /** @type {(address: number, length: number) => string} */
    const text = (address, length) => memory.text(address, length);

    /** @type {Record<string, (...args: number[]) => unknown>} */
    const host = {
      misuse: (kind, message, length) => {
        this.#misuse = { kind, message: text(message, length) };
      },
      now,
      interrupt: () => active().interrupt(),
      write: (_vm, address, length) => active().write(address, length),
      report: (_vm, kind, module, moduleLength, line, column, length, message, messageLength) =>
        active().report(kind, {
          message: text(message, messageLength),
          module: text(module, moduleLength),
          line,
          column,
          length,
        }),
      resolve_module: (_vm, importer, importerLength, name, nameLength) =>
        active().resolveModule(text(importer, importerLength), text(name, nameLength)),
      load_module: (_vm, name, nameLength) => active().loadModule(text(name, nameLength)),
      bind_class: (_vm, module, moduleLength, name, nameLength) =>
        active().bindClass(text(module, moduleLength), text(name, nameLength)),
      bind_method: (_vm, module, moduleLength, name, nameLength, isStatic, signature, signatureLength) =>
        active().bindMethod(
          text(module, moduleLength),
          text(name, nameLength),
          isStatic !== 0,
          text(signature, signatureLength),
        ),
      call_foreign: (_vm, binding, receiver) => active().callForeign(binding, receiver),
      // These two also come for a dropped VM, which has no callbacks left.
      finalize: (_vm, object) => this.active?.finalize(object),
      code_release: () => this.active?.code.release(),
      code_load: (_vm, address, length) => active().code.load(memory.view(address, length)),
      code_enter: () => active().code.enter(),
    };
    const math = /** @type {WebAssembly.ModuleImports} */ (/** @type {unknown} */ (Math));
    return { host, math, wasi_snapshot_preview1: wasiImports(memory) };
  }

  /** @param {WebAssembly.Instance} instance made with `imports` */
  start({ exports }) {
    if (typeof exports.vm_new !== "function") {
      throw new TypeError("This WebAssembly module is not wren.wasm.");
    }
    this.exports = /** @type {Exports} */ (exports);
    this.memory.attach(/** @type {WebAssembly.Memory} */ (exports.memory));
    // Only a module built without the snapshot step has this.
    this.exports._initialize();
    this.#buffer = this.exports.standing_buffer();
    this.#reply = this.exports.reply();
  }

  /**
   * Calls an export. Every call into Go goes through here.
   * @param {string} method the name by which errors know the call
   * @param {import("../slots/callbacks.js").Callbacks | undefined} callbacks
   * @param {number} room how much of the engine's stack the call may need
   * @param {Export} exported
   * @param {number} [vm]
   * @param {number} [a]
   * @param {number} [b]
   * @param {number} [c]
   */
  invoke(method, callbacks, room, exported, vm, a, b, c) {
    if (this.trap !== undefined) throw this.trapError(method);
    requireRoom(method, room);
    const outer = this.active;
    this.active = callbacks;
    let result;
    try {
      result = exported(vm, a, b, c);
    } catch (cause) {
      this.active = outer;
      this.trap ??= { cause };
      throw this.trapError(method);
    }
    this.active = outer;
    if (this.#misuse !== undefined) throw this.#misuseError(method, this.#misuse);
    return result;
  }

  /** @type {(method: string, misuse: { kind: number, message: string }) => Error} */
  #misuseError(method, { kind, message }) {
    this.#misuse = undefined;
    return new MISUSE_ERRORS[kind](`${method}: ${message}.`);
  }

  /** @param {string} method */
  trapError(method) {
    const cause = this.trap?.cause;
    const reason = cause instanceof Error ? ` (${cause.message.split("\n", 1)[0]})` : "";
    return new Error(
      `${method}: the WebAssembly module trapped${reason}, so this VM can no longer be used. A new VM will work.`,
      { cause },
    );
  }

  /**
   * Copies one or two texts, back to back, to where the next call into Go can read them.
   * @param {string} method
   * @param {import("../slots/machine.js").Machine} machine
   * @param {string | Uint8Array} first
   * @param {string | Uint8Array} [second]
   * @returns {number} the address of the first
   */
  stage(method, machine, first, second = "") {
    let address = this.#buffer;
    if (mostBytes(first) + mostBytes(second) > BUFFER_SIZE) {
      first = /** @type {Uint8Array} */ (bytesOf(first));
      second = /** @type {Uint8Array} */ (bytesOf(second));
      address = this.reserve(method, machine, first.length + second.length);
    }
    this.firstLength = this.memory.put(address, first);
    this.secondLength = second === "" ? 0 : this.memory.put(address + this.firstLength, second);
    return address;
  }

  /**
   * The address of so many bytes for the next call into Go to read.
   * @param {string} method
   * @param {import("../slots/machine.js").Machine} machine
   * @param {number} size
   */
  reserve(method, machine, size) {
    if (size <= BUFFER_SIZE) return this.#buffer;
    return machine.invoke(method, this.exports.large_buffer, Math.min(size, 2 ** 32 - 1));
  }

  /** The length that goes with the address that an export has just returned. */
  get replyLength() {
    return this.memory.word(this.#reply + 4);
  }

  /**
   * Gives Go what `stage` last wrote, as the answer to an import.
   * @param {number} address
   */
  answer(address) {
    this.memory.setWord(this.#reply, address);
    this.memory.setWord(this.#reply + 4, this.firstLength);
  }
}
