// One instance of the WebAssembly module, shared by any number of VMs.
// docs/wasm-abi.md describes the exports and imports used here.

import { Reply, Size } from "./abi.js";
import { importsOf } from "./imports.js";
import { bytesOf, Memory } from "./memory.js";
import { CODE_STACK_BYTES, NO_ROOM, requireRoom } from "./stack.js";
import { MAX_BYTES_PER_UNIT } from "./utf8.js";

/** @typedef {import("./abi.js").Exports} Exports */
/** @typedef {(vm: number, a: any, b: any, c: any) => any} Export One that takes up to three arguments after the VM. */
/**
 * @template Exported
 * @typedef {Exported extends (vm: number, ...rest: infer Rest) => unknown ? Rest : never} AfterVM
 */
/** @typedef {{ ErrorClass: ErrorConstructor, message: string } | { exception: unknown }} Refusal */

/** @type {(data: string | Uint8Array) => number} */
const mostBytes = (data) => (typeof data === "string" ? data.length * MAX_BYTES_PER_UNIT : data.length);

/** @type {(report: string, trap: unknown) => Error} */
const crashError = (report, trap) => Object.assign(new WebAssembly.RuntimeError(report.trim()), { cause: trap });

export class Instance {
  memory = new Memory();
  exports = /** @type {Exports} */ ({});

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

  /** @type {Refusal | undefined} Why the export under way must throw. */
  refusal;
  #buffer = 0;
  #reply = 0;

  /** What Go wrote on its way to a trap. */
  crash = { report: "" };
  imports = importsOf(this);

  /** @param {WebAssembly.Instance} instance made with `imports` */
  start({ exports }) {
    if (typeof exports.vm_new !== "function") {
      throw new TypeError("This WebAssembly module is not wren.wasm.");
    }
    this.exports = /** @type {any} */ (exports);
    this.memory.attach(/** @type {WebAssembly.Memory} */ (exports.memory));
    // Only a module built without the snapshot step has this.
    /** @type {() => void} */ (exports._initialize)();
    this.exports.guard_stack(CODE_STACK_BYTES);
    this.#buffer = this.exports.standing_buffer();
    this.#reply = this.exports.reply();
  }

  /**
   * Calls an export. Every call into Go goes through here.
   * `method` is the name by which errors know the call, and `room` how much of the engine's stack it may need.
   * @internal
   * @type {<E extends Export>(
   *   method: string, callbacks: import("../slots/callbacks.js").Callbacks | undefined, room: number,
   *   exported: E, ...args: Parameters<E>
   * ) => ReturnType<E>}
   */
  invoke(method, callbacks, room, exported, vm, a, b, c) {
    if (this.trap !== undefined) throw this.trapError(method);
    if (room !== NO_ROOM) requireRoom(method, room);
    const outer = this.active;
    this.active = callbacks;
    let result;
    try {
      result = exported(vm, a, b, c);
    } catch (cause) {
      this.active = outer;
      if (this.trap === undefined) {
        // Set before any call, which may find the stack spent.
        this.trap = { cause };
        if (this.crash.report !== "") this.trap.cause = crashError(this.crash.report, cause);
      }
      throw this.trapError(method);
    }
    this.active = outer;
    const { refusal } = this;
    if (refusal === undefined) return result;
    this.refusal = undefined;
    throw "exception" in refusal ? refusal.exception : new refusal.ErrorClass(`${method}: ${refusal.message}.`);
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
   * @param {import("../slots/raw-vm.js").RawVM} raw
   * @param {string | Uint8Array} first
   * @param {string | Uint8Array} [second]
   * @returns {number} the address of the first
   */
  stage(method, raw, first, second = "") {
    let address = this.#buffer;
    if (mostBytes(first) + mostBytes(second) > Size.STANDING_BUFFER) {
      first = this.memory.outside(/** @type {Uint8Array} */ (bytesOf(first)));
      second = this.memory.outside(/** @type {Uint8Array} */ (bytesOf(second)));
      address = this.reserve(method, raw, first.length + second.length);
    }
    this.firstLength = this.memory.put(address, first);
    this.secondLength = second === "" ? 0 : this.memory.put(address + this.firstLength, second);
    return address;
  }

  /**
   * The address of so many bytes for the next call into Go to read.
   * @param {string} method
   * @param {import("../slots/raw-vm.js").RawVM} raw
   * @param {number} size
   */
  reserve(method, raw, size) {
    if (size <= Size.STANDING_BUFFER) return this.#buffer;
    return raw.invoke(method, this.exports.large_buffer, Math.min(size, 2 ** 32 - 1));
  }

  /** The length that goes with the address that an export has just returned. */
  get replyLength() {
    return this.memory.word(this.#reply + Reply.LENGTH);
  }

  /**
   * Gives Go what `stage` last wrote, as the answer to an import.
   * @param {number} address
   */
  answer(address) {
    this.memory.setWord(this.#reply + Reply.ADDRESS, address);
    this.memory.setWord(this.#reply + Reply.LENGTH, this.firstLength);
  }
}
