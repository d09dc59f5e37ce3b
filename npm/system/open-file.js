// What stands behind a File.
//
// A regular file is read and written at once. A pipe or a terminal can take any
// time, so it is opened in non-blocking mode, and in an asynchronous run its calls
// give promises.
//
// A descriptor belongs to one VM. A clone gets only a note of how the file was
// opened, and opens it for itself, under its own grants, when it first uses it.

import * as fs from "node:fs";
import { promisify } from "node:util";
import { blocking, polling, wouldBlock } from "./calls.js";
import { Holdings, memoryLimitOf } from "./holdings.js";
import { writeStandard } from "./standard-streams.js";

/** @typedef {import("../../js/index.js").VM} VM */

const CLOSED = -1;
const STREAM_CHUNK = 1 << 16;
/** The most that `File.read` takes at a time, and the most that any VM can be given at once. */
const FILE_CHUNK = 1 << 26;
const LONGEST_READ = 1 << 29;

/**
 * How to open a file again.
 * @typedef {object} Origin
 * @property {Buffer} path absolute
 * @property {number} flags of FileFlags, without those that create or truncate
 * @property {string} [identity] tells the file from another that has taken its name
 */

/**
 * What takes the place of a standard stream that the process needs for itself, and what finds one for a path.
 * @typedef {{ descriptor: number, read?: (count: number) => Buffer, write?: (bytes: Buffer) => void }} Substitute
 * @typedef {(path: Buffer, isForReading: boolean) => Substitute | undefined} Redirect
 */

/** @param {number} descriptor */
function identityOf(descriptor) {
  const { dev, ino } = fs.fstatSync(descriptor, { bigint: true });
  return `${dev} ${ino}`;
}

/** @type {Buffer | undefined} Shared, so that a read holds nothing while it waits. */
let streamChunk;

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
  /** @type {Substitute | undefined} That of a borrowed descriptor. */
  #substitute;
  /** Takes the file off its VM's holdings. */
  #release = () => {};
  #nextOffset = 0;
  #isAbandoned = false;
  #isOpening = false;
  /** @type {Origin | undefined} A pipe has none, since what one VM reads is lost to the other. */
  #origin;

  get isOpen() {
    return this.descriptor !== CLOSED;
  }

  /** In a clone, how to open the file, until that has been done. */
  get inheritance() {
    return this.isOpen ? undefined : this.#origin;
  }

  /** What a clone of the VM gets in place of this. */
  copy() {
    const copy = new OpenFile();
    if (this.#origin && this.isOpen && !this.#isBorrowed) this.#origin.identity ??= identityOf(this.descriptor);
    copy.#origin = this.#origin;
    copy.#nextOffset = this.#nextOffset;
    return copy;
  }

  /**
   * @param {VM} vm
   * @param {{ path: Buffer, flags: number, mode: number }} call the arguments for the system
   * @param {Origin} origin
   * @returns {Promise<void> | void}
   */
  open(vm, { path, flags, mode }, origin) {
    const stats = fs.statSync(path, { throwIfNoEntry: false });
    const replaced = () => new Error("The file has been replaced since it was opened.");
    if (origin.identity !== undefined && stats?.isFIFO()) throw replaced();
    this.isStream = stats !== undefined && !stats.isFile() && !stats.isDirectory() && !stats.isBlockDevice();
    const release = Holdings.of(vm).takeFile(vm);
    /** @param {number} descriptor */
    const adopt = (descriptor) => {
      [this.descriptor, this.#release] = [descriptor, release];
      this.#origin = stats?.isFIFO() ? undefined : origin;
      this.#isOpening = false;
      if (this.#isAbandoned) this.abandon();
    };
    /** @type {(error: unknown) => never} */
    const giveUp = (error) => {
      this.#isOpening = false;
      release();
      throw error;
    };
    const runEnd = this.isStream ? vm.runEndSignal : null;
    this.#isOpening = true;
    if (runEnd && stats?.isFIFO()) return meetPartner(path, flags, runEnd).then(adopt, giveUp);
    try {
      const descriptor = fs.openSync(path, runEnd ? flags | fs.constants.O_NONBLOCK : flags, mode);
      if (origin.identity === undefined || origin.identity === identityOf(descriptor)) return adopt(descriptor);
      fs.closeSync(descriptor);
      throw replaced();
    } catch (error) {
      return giveUp(error);
    }
  }

  /** Whether it is open, or is waiting for the other end of a pipe. */
  get isInUse() {
    return this.isOpen || this.#isOpening;
  }

  /**
   * @param {number} descriptor that of standard output or error, or of a substitute
   * @param {Origin} origin
   * @param {Substitute} [substitute]
   */
  borrow(descriptor, origin, substitute) {
    this.#substitute = substitute;
    this.descriptor = descriptor;
    this.#origin = origin;
    this.isStream = this.#isBorrowed = true;
  }

  close() {
    const [descriptor, isBorrowed] = [this.descriptor, this.#isBorrowed];
    [this.descriptor, this.#isBorrowed, this.#origin] = [CLOSED, false, undefined];
    if (isBorrowed || descriptor === CLOSED) return;
    this.#release();
    fs.closeSync(descriptor);
  }

  /** Closes a file that no script can reach any more. */
  abandon() {
    this.#isAbandoned = true;
    this.#closeQuietly();
  }

  #closeQuietly() {
    try {
      this.close();
    } catch {
      // No one is left to tell.
    }
  }

  /** @type {(count: number, offset: number, vm: VM) => Promise<Buffer> | Buffer} */
  read(count, offset, vm) {
    if (this.#isBorrowed && this.#substitute?.read) return this.#substitute.read(Math.min(count, STREAM_CHUNK));
    // A terminal's output descriptor would give what is typed.
    if (this.#isBorrowed) throw new Error("bad file descriptor");
    if (this.isStream) return this.#readStream(count, vm.runEndSignal);
    if (offset > Number.MAX_SAFE_INTEGER) return Buffer.alloc(0);
    const length = count <= STREAM_CHUNK ? count : Math.min(count, Math.max(this.#size - offset, STREAM_CHUNK));
    if (length > LONGEST_READ) throw new RangeError(`Cannot read more than ${LONGEST_READ} bytes at once.`);
    // The VM refuses this much as it would refuse more.
    const bytes = Buffer.allocUnsafe(Math.min(length, Math.ceil(memoryLimitOf(vm)) + 1));
    return bytes.subarray(0, fs.readSync(this.descriptor, bytes, 0, bytes.length, offset));
  }

  /** @type {(count: number, runEnd: AbortSignal | null) => Promise<Buffer> | Buffer} */
  #readStream(count, runEnd) {
    const transfer = () => {
      streamChunk ??= Buffer.allocUnsafe(STREAM_CHUNK);
      const length = fs.readSync(this.#stillOpen, streamChunk, 0, Math.min(count, STREAM_CHUNK), null);
      return Buffer.from(streamChunk.subarray(0, length));
    };
    if (runEnd === null) return blocking(transfer);
    try {
      return transfer();
    } catch (error) {
      if (!wouldBlock(error)) throw error;
      return polling(transfer, runEnd);
    }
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
    if (this.#isBorrowed && this.#substitute) {
      if (!this.#substitute.write) throw new Error("bad file descriptor");
      return this.#substitute.write(bytes);
    }
    if (this.#isBorrowed) return writeStandard(this.descriptor, bytes);
    const runEnd = this.isStream ? vm.runEndSignal : null;
    if (runEnd) return Holdings.of(vm).keepBytes(vm, bytes.length, () => this.#writeInTurns(bytes, runEnd));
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
