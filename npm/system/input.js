// Standard input: the bytes that have come and are yet to be read, and the means to get more.

import { fstatSync } from "node:fs";
import { readStandard } from "./standard-streams.js";

const CHUNK_SIZE = 1 << 16;
const [LF, CR] = [0x0a, 0x0d];
/** A line that never ends must not fill the host's memory. No VM could take a longer one. */
const LONGEST_LINE = 1 << 29;

/** @typedef {import("node:stream").Readable & { isTTY?: boolean, setRawMode?: (isRaw: boolean) => unknown }} Stream */

export class Input {
  /** What is unread lies between start and end. Up to `scanned`, it has no line feed. */
  #buffer = Buffer.alloc(0);
  #start = 0;
  #scanned = 0;
  #end = 0;
  #hasEnded = false;
  #isRaw = false;
  /** Whether what has been read from a pipe is kept, for `rewind`. */
  #keepsAll = false;
  /** @type {number | null} Where a file is read; null for the descriptor's own position. */
  #position = null;

  #open;
  /** @type {Stream | undefined} */
  #stream;
  /** @type {Map<AbortSignal, { promise: Promise<void>, finish: () => void }>} */
  #waiting = new Map();

  /** @param {string | Uint8Array | (() => Stream)} source all of the input, or what opens descriptor 0 as a stream */
  constructor(source) {
    if (typeof source === "function") {
      this.#open = source;
    } else {
      this.#add(typeof source === "string" ? Buffer.from(source) : source);
      this.#hasEnded = true;
    }
  }

  get isTerminal() {
    return this.#open !== undefined && Boolean(this.#opened().isTTY);
  }

  get isRaw() {
    return this.#isRaw;
  }

  set isRaw(isRaw) {
    if (isRaw !== this.#isRaw && this.isTerminal) this.#opened().setRawMode?.(isRaw);
    this.#isRaw = isRaw;
  }

  /** @returns {number | null | undefined} null at the end; undefined if more input must come first */
  takeByte() {
    if (this.#start === this.#end) return this.#hasEnded ? null : undefined;
    this.#scanned = Math.max(this.#scanned, this.#start + 1);
    return this.#buffer[this.#start++];
  }

  /** @param {number} most The bytes are of those that have come, and are valid until more do. */
  takeBytes(most) {
    const start = this.#start;
    this.#start = Math.min(start + most, this.#end);
    this.#scanned = Math.max(this.#scanned, this.#start);
    return this.#buffer.subarray(start, this.#start);
  }

  /** @returns {Uint8Array | null | undefined} as for `takeByte`; the bytes are valid until more input comes */
  takeLine() {
    const buffer = this.#buffer;
    const start = this.#start;
    // In raw mode, the Enter key sends a carriage return.
    const enter = this.#isRaw && this.isTerminal ? CR : LF;
    let end = this.#scanned;
    while (end < this.#end && buffer[end] !== LF && buffer[end] !== enter) end++;
    this.#scanned = end;
    if (end < this.#end) {
      this.#scanned++;
      if (end > start && buffer[end - 1] === CR) end--;
    } else if (!this.#hasEnded) {
      return undefined;
    } else if (end === start) {
      return null;
    }
    this.#start = this.#scanned;
    return new Uint8Array(buffer.buffer, buffer.byteOffset + start, end - start);
  }

  /**
   * Gets more input, unless there is no more.
   * @param {number} memoryLimit that of the VM which is to have it
   * @param {AbortSignal | null} signal without one, this blocks
   */
  fill(memoryLimit, signal) {
    if (this.#open === undefined) return undefined;
    if (this.#end - this.#start > Math.min(memoryLimit, LONGEST_LINE)) throw new RangeError("The line is too long.");
    return signal ? this.#fillLater(signal) : this.#fillNow();
  }

  #fillNow() {
    // What the stream has read ahead comes first, and arrives by its "data" event.
    if (this.#stream?.readableLength && this.#stream.read()) return;
    const chunk = Buffer.allocUnsafe(CHUNK_SIZE);
    const count = readStandard(chunk, this.#position);
    if (this.#position !== null) this.#position += count;
    this.#add(chunk.subarray(0, count));
    this.#hasEnded = count === 0;
  }

  /**
   * Resolves when more input has come, or there is no more.
   * @param {AbortSignal} signal gives up, leaving the input to later readers
   * @returns {Promise<void>}
   */
  #fillLater(signal) {
    // A file never blocks, and its stream would have reads under way that a blocking one could overtake.
    if (fstatSync(0).isFile()) return Promise.resolve(this.#fillNow());
    const stream = this.#opened();
    if (this.#hasEnded) return Promise.resolve();
    const known = this.#waiting.get(signal);
    if (known) return known.promise;

    let resolve = () => {};
    /** @type {Promise<void>} */
    const promise = new Promise((settle) => {
      resolve = settle;
    });
    const finish = () => {
      this.#waiting.delete(signal);
      signal.removeEventListener("abort", finish);
      // A stream that flows keeps the process alive, as does one paused from its own "data" event.
      setImmediate(() => this.#waiting.size === 0 && stream.pause());
      resolve();
    };
    this.#waiting.set(signal, { promise, finish });
    signal.addEventListener("abort", finish);
    stream.resume();
    return promise;
  }

  /** Has a pipe or a file read from its start. The first call must come before any read. */
  rewind() {
    this.#start = this.#scanned = 0;
    this.#keepsAll = !fstatSync(0).isFile();
    if (!this.#keepsAll) [this.#position, this.#end, this.#hasEnded] = [0, 0, false];
  }

  /** Leaves raw mode and lets go of the stream, which is opened again if need be. */
  release() {
    this.isRaw = false;
    this.#stream?.off("data", this.#onData).off("end", this.#onEnd).off("error", this.#onEnd);
    this.#stream = undefined;
    this.#hasEnded = this.#open === undefined;
  }

  #opened() {
    if (this.#stream === undefined) {
      this.#stream = /** @type {() => Stream} */ (this.#open)().pause();
      this.#stream.on("data", this.#onData).on("end", this.#onEnd).on("error", this.#onEnd);
      this.#hasEnded ||= !this.#stream.readable;
    }
    return this.#stream;
  }

  /** @param {Buffer | string} chunk */
  #onData = (chunk) => {
    this.#add(typeof chunk === "string" ? Buffer.from(chunk) : chunk);
    for (const { finish } of this.#waiting.values()) finish();
  };

  #onEnd = () => {
    this.#hasEnded = true;
    for (const { finish } of this.#waiting.values()) finish();
  };

  /** @param {Uint8Array} bytes */
  #add(bytes) {
    if (this.#end + bytes.length > this.#buffer.length) {
      const dropped = this.#keepsAll ? 0 : this.#start;
      const needed = 2 * (this.#end - dropped) + bytes.length;
      const buffer = needed > this.#buffer.length ? Buffer.allocUnsafe(needed) : this.#buffer;
      this.#buffer.copy(buffer, 0, dropped, this.#end);
      this.#buffer = buffer;
      this.#start -= dropped;
      this.#scanned -= dropped;
      this.#end -= dropped;
    }
    this.#buffer.set(bytes, this.#end);
    this.#end += bytes.length;
  }
}
