// What stands behind a File.
//
// A regular file is read and written at once. A pipe or a terminal can take any
// time, so it is opened in non-blocking mode, and in an asynchronous run its calls
// give promises.

import * as fs from "node:fs";
import { promisify } from "node:util";
import { blocking, polling } from "./calls.js";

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

/**
 * Opens a named pipe, which takes until its other end is opened too.
 * @type {(path: Buffer, flags: number, signal: AbortSignal) => Promise<number>}
 */
async function meetPartner(path, flags, signal) {
  /** @type {number[]} */
  const temporary = [];
  // Only a partner ends the call, and until then the process cannot exit.
  const standIn = () => {
    try {
      temporary.push(fs.openSync(path, fs.constants.O_RDWR | fs.constants.O_NONBLOCK));
    } catch {
      // The pipe is gone, or is not ours to open both ways.
    }
  };
  signal.addEventListener("abort", standIn);
  try {
    temporary.push(await promisify(fs.open)(path, flags));
    signal.throwIfAborted();
    return fs.openSync(path, flags | fs.constants.O_NONBLOCK);
  } finally {
    signal.removeEventListener("abort", standIn);
    for (const descriptor of temporary) fs.closeSync(descriptor);
  }
}

export class OpenFile {
  descriptor = CLOSED;
  isStream = false;
  /** Whether the descriptor is the process's own, which stays open. */
  #isBorrowed = false;
  #tally = { open: 0 };
  #nextOffset = 0;
  #isAbandoned = false;

  get isOpen() {
    return this.descriptor !== CLOSED;
  }

  /** @type {(path: Buffer, flags: number, vm: VM) => Promise<void> | void} */
  open(path, flags, vm) {
    this.#tally = tallyFor(vm);
    const stats = fs.statSync(path, { throwIfNoEntry: false });
    this.isStream = stats !== undefined && !stats.isFile() && !stats.isDirectory() && !stats.isBlockDevice();
    /** @param {number} descriptor */
    const adopt = (descriptor) => {
      this.#closeQuietly();
      this.descriptor = descriptor;
      this.#tally.open++;
      if (this.#isAbandoned) this.abandon();
    };
    const runEnd = this.isStream ? vm.runEndSignal : null;
    if (runEnd && stats?.isFIFO()) return meetPartner(path, flags, runEnd).then(adopt);
    return adopt(fs.openSync(path, runEnd ? flags | fs.constants.O_NONBLOCK : flags));
  }

  /** @param {number} descriptor that of standard output or error */
  borrow(descriptor) {
    this.descriptor = descriptor;
    this.isStream = this.#isBorrowed = true;
  }

  close() {
    const [descriptor, isBorrowed] = [this.descriptor, this.#isBorrowed];
    [this.descriptor, this.#isBorrowed] = [CLOSED, false];
    if (isBorrowed) return;
    this.#tally.open--;
    fs.closeSync(descriptor);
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
    // A terminal's output descriptor would give what is typed.
    if (this.#isBorrowed) throw new Error("bad file descriptor");
    if (this.isStream) {
      const bytes = Buffer.alloc(Math.min(count, STREAM_CHUNK));
      const transfer = () => fs.readSync(this.#stillOpen, bytes);
      const runEnd = vm.runEndSignal;
      if (runEnd === null) return bytes.subarray(0, blocking(transfer));
      return polling(transfer, runEnd).then((length) => bytes.subarray(0, length));
    }
    if (offset > Number.MAX_SAFE_INTEGER) return Buffer.alloc(0);
    const length = count <= STREAM_CHUNK ? count : Math.min(count, Math.max(this.#size - offset, STREAM_CHUNK));
    if (length > LONGEST_READ) throw new RangeError(`Cannot read more than ${LONGEST_READ} bytes at once.`);
    const bytes = Buffer.allocUnsafe(length);
    return bytes.subarray(0, fs.readSync(this.descriptor, bytes, 0, length, offset));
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
    const runEnd = this.isStream && !this.#isBorrowed ? vm.runEndSignal : null;
    if (runEnd) return this.#writeInTurns(bytes, runEnd);
    const start = this.isStream ? undefined : (offset ?? this.#size);
    if ((start ?? 0) + bytes.length > Number.MAX_SAFE_INTEGER) throw new RangeError("file too large");
    for (let done = 0; done < bytes.length; ) {
      const position = start === undefined ? null : start + done;
      done += blocking(() => fs.writeSync(this.descriptor, bytes, done, bytes.length - done, position));
    }
    return undefined;
  }

  /** @type {(bytes: Buffer, runEnd: AbortSignal) => Promise<void>} */
  async #writeInTurns(bytes, runEnd) {
    for (let done = 0; done < bytes.length; ) {
      done += await polling(() => fs.writeSync(this.#stillOpen, bytes, done), runEnd);
    }
  }

  /** The descriptor, unless another fiber has closed it meanwhile. */
  get #stillOpen() {
    if (!this.isOpen) throw new Error("File is not open.");
    return this.descriptor;
  }

  get #size() {
    return fs.fstatSync(this.descriptor).size;
  }
}
