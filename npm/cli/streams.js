// Blocking input and output. `process.stdout` would pile a busy script's output
// up in memory, and be slow to notice a closed pipe.

import { fstatSync } from "node:fs";
import { readStandard, writeStandard } from "../system/standard-streams.js";

const CHUNK_SIZE = 1 << 16;
/** Up to this length, a loop copies bytes faster than a call does. */
const SHORT_WRITE = 16;
const LF = 0x0a;

/** No pipe fills before this many bytes have been written to it. */
const SMALLEST_PIPE = 4096;
const STALL_MILLISECONDS = 250;

/**
 * No listener gets a turn during a write. So while its reader stalls, Ctrl+C simply ends the process.
 * @type {(descriptor: number, bytes: Uint8Array) => void}
 */
function writeAll(descriptor, bytes) {
  /** @type {NodeJS.SignalsListener[] | undefined} */
  let listeners;
  /** @param {number} waited */
  const onWait = (waited) => {
    if (listeners || waited < STALL_MILLISECONDS) return;
    listeners = process.listeners("SIGINT");
    for (const listener of listeners) process.off("SIGINT", listener);
  };
  try {
    writeStandard(descriptor, bytes, onWait);
  } finally {
    for (const listener of listeners ?? []) process.on("SIGINT", listener);
  }
}

/**
 * Near enough, and unlike `process.stdout.isTTY` it does not make a shared pipe non-blocking.
 * @param {number} descriptor
 */
const isScreen = (descriptor) => fstatSync(descriptor).isCharacterDevice();

export function readStandardInput() {
  const chunks = [];
  const chunk = Buffer.alloc(CHUNK_SIZE);
  for (;;) {
    const count = readStandard(chunk);
    if (count === 0) return Buffer.concat(chunks);
    chunks.push(Buffer.from(chunk.subarray(0, count)));
  }
}

/** Standard output, buffered until the event loop's next turn, and standard error, kept in order with it. */
export class Terminal {
  #pending = new Uint8Array(CHUNK_SIZE);
  #length = 0;
  #sent = 0;
  #isMidLine = false;
  #willFlush = false;
  #breaking = new AbortController();

  /** Aborts, with the system's error, once standard output cannot be written. */
  get broken() {
    return this.#breaking.signal;
  }

  /** @param {Uint8Array} bytes */
  write(bytes) {
    const { length } = bytes;
    if (length === 0) return;
    this.#isMidLine = bytes[length - 1] !== LF;
    if (this.#length + length > CHUNK_SIZE) this.flush();
    if (length > CHUNK_SIZE) return this.#send(bytes);

    const [pending, start] = [this.#pending, this.#length];
    if (length > SHORT_WRITE) pending.set(bytes, start);
    else for (let i = 0; i < length; i++) pending[start + i] = bytes[i];
    this.#length += length;
    if (this.#willFlush) return;
    this.#willFlush = true;
    setImmediate(() => {
      this.#willFlush = false;
      this.flush();
    });
  }

  /** @param {string} text */
  print(text) {
    this.write(Buffer.from(text));
  }

  /** Ends the line that a script left unfinished, if it did. */
  finishLine() {
    if (this.#isMidLine) this.print("\n");
  }

  /** Notes that a terminal may have echoed something, such as "^C". */
  noteEcho() {
    this.#isMidLine ||= isScreen(1);
  }

  /**
   * Notes each line that a terminal ends by echoing the Enter key.
   * @template {import("node:tty").ReadStream} Stream
   * @param {Stream} input
   */
  followEcho(input) {
    if (!input.isTTY) return input;
    return input.on("data", (chunk) => {
      if (!input.isRaw && chunk.at(-1) === LF) this.#isMidLine = false;
    });
  }

  flush() {
    const length = this.#length;
    this.#length = 0;
    if (length > 0) this.#send(this.#pending.subarray(0, length));
  }

  /** @param {Uint8Array} bytes */
  #send(bytes) {
    this.#sent += bytes.length;
    // Node makes a pipe non-blocking as it sets up this stream, and only so can a stall be noticed.
    if (this.#sent > SMALLEST_PIPE) void process.stdout;
    try {
      if (!this.broken.aborted) writeAll(1, bytes);
    } catch (error) {
      this.#breaking.abort(error);
    }
  }

  /** @param {string} message */
  complain(message) {
    if (this.#isMidLine && isScreen(1)) this.finishLine();
    this.flush();
    try {
      writeAll(2, Buffer.from(`${message}\n`));
    } catch {
      // There is nowhere left to say so. The exit status still tells.
    }
  }
}
