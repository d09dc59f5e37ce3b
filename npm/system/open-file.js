// What stands behind a File.
//
// A regular file is read and written at once. A pipe or a terminal can take any
// time, so in an asynchronous run its calls give promises.

import * as fs from "node:fs";
import { promisify } from "node:util";
import { blocking } from "./calls.js";

/** @typedef {import("../../js/index.js").VM} VM */

const CLOSED = -1;
const STREAM_CHUNK = 1 << 16;
/** The most that `File.read` takes at a time, and the most that any VM can be given at once. */
const FILE_CHUNK = 1 << 26;
const LONGEST_READ = 1 << 29;
/** Opening this many more files than the last collection left open makes Wren collect again. */
const OPENS_PER_COLLECTION = 128;

/** @type {WeakMap<VM, { open: number, collectAt: number }>} */
const tallies = new WeakMap();

/**
 * Counts a VM's open files. Wren's collector sees only their few bytes, and would
 * let a script that never closes any use up the process's descriptors.
 * @param {VM} vm
 */
function tallyFor(vm) {
  const tally = tallies.get(vm) ?? { open: 0, collectAt: OPENS_PER_COLLECTION };
  tallies.set(vm, tally);
  if (tally.open >= tally.collectAt) {
    vm.collectGarbage();
    tally.collectAt = tally.open + OPENS_PER_COLLECTION;
  }
  return tally;
}

/** @param {Buffer} path */
function isStream(path) {
  const stats = fs.statSync(path, { throwIfNoEntry: false });
  return stats !== undefined && !stats.isFile() && !stats.isDirectory() && !stats.isBlockDevice();
}

export class OpenFile {
  descriptor = CLOSED;
  isStream = false;
  #tally = { open: 0 };
  #nextOffset = 0;
  #isAbandoned = false;
  /** @type {Promise<unknown> | undefined} Settles when no call is left that uses the descriptor. */
  #calls;

  get isOpen() {
    return this.descriptor !== CLOSED;
  }

  /** @type {(path: Buffer, flags: number, vm: VM) => Promise<void> | void} */
  open(path, flags, vm) {
    this.#tally = tallyFor(vm);
    this.isStream = isStream(path);
    /** @param {number} descriptor */
    const adopt = (descriptor) => {
      this.#closeQuietly();
      this.descriptor = descriptor;
      this.#tally.open++;
      if (this.#isAbandoned) this.abandon();
    };
    return this.#mayWait(vm) ? promisify(fs.open)(path, flags).then(adopt) : adopt(fs.openSync(path, flags));
  }

  close() {
    const { descriptor } = this;
    this.descriptor = CLOSED;
    this.#tally.open--;
    // A call under way must not find the number given to another file.
    if (this.#calls) this.#calls.then(() => fs.close(descriptor, () => {}));
    else fs.closeSync(descriptor);
  }

  /** Closes a file that no script can reach any more. */
  abandon() {
    this.#isAbandoned = true;
    this.#closeQuietly();
  }

  #closeQuietly() {
    try {
      if (this.isOpen) this.close();
    } catch {
      // No one is left to tell.
    }
  }

  /** @type {(count: number, offset: number, vm: VM) => Promise<Buffer> | Buffer} */
  read(count, offset, vm) {
    const { descriptor } = this;
    if (this.isStream) {
      const bytes = Buffer.alloc(Math.min(count, STREAM_CHUNK));
      if (!this.#mayWait(vm))
        return bytes.subarray(
          0,
          blocking(() => fs.readSync(descriptor, bytes)),
        );
      return this.#inTurn(async () => {
        const { bytesRead } = await promisify(fs.read)(descriptor, bytes, 0, bytes.length, null);
        return bytes.subarray(0, bytesRead);
      });
    }
    if (offset > Number.MAX_SAFE_INTEGER) return Buffer.alloc(0);
    const length = count <= STREAM_CHUNK ? count : Math.min(count, Math.max(this.#size - offset, STREAM_CHUNK));
    if (length > LONGEST_READ) throw new RangeError(`Cannot read more than ${LONGEST_READ} bytes at once.`);
    const bytes = Buffer.allocUnsafe(length);
    return bytes.subarray(0, fs.readSync(descriptor, bytes, 0, length, offset));
  }

  /**
   * Reads on from the last such read. At the end, the file is closed.
   * @param {VM} vm
   */
  readNext(vm) {
    /** @param {Buffer} bytes */
    const advance = (bytes) => {
      this.#nextOffset += bytes.length;
      if (bytes.length === 0) this.#closeQuietly();
      return bytes;
    };
    const result = this.read(FILE_CHUNK, this.#nextOffset, vm);
    return result instanceof Promise ? result.then(advance) : advance(result);
  }

  /**
   * @param {Buffer} bytes
   * @param {number | undefined} offset by default, the end
   * @param {VM} vm
   */
  write(bytes, offset, vm) {
    const { descriptor } = this;
    if (this.#mayWait(vm)) return this.#inTurn(() => promisify(fs.writeFile)(descriptor, bytes));
    const start = this.isStream ? undefined : (offset ?? this.#size);
    if ((start ?? 0) + bytes.length > Number.MAX_SAFE_INTEGER) throw new RangeError("file too large");
    for (let done = 0; done < bytes.length; ) {
      const position = start === undefined ? null : start + done;
      done += blocking(() => fs.writeSync(descriptor, bytes, done, bytes.length - done, position));
    }
    return undefined;
  }

  get #size() {
    return fs.fstatSync(this.descriptor).size;
  }

  /** @param {VM} vm */
  #mayWait(vm) {
    return this.isStream && vm.runEndSignal !== null;
  }

  /**
   * Makes a call once those before it have ended.
   * @template T
   * @param {() => Promise<T>} call
   */
  #inTurn(call) {
    const result = Promise.resolve(this.#calls).then(call);
    this.#calls = result.catch(() => {});
    return result;
  }
}
