// Blocking input and output. A script runs without returning to the event loop,
// so `process.stdout` would pile its output up and never notice a closed pipe.

import { readSync, writeSync } from "node:fs";
import { getSystemErrorMap } from "node:util";

const CHUNK_SIZE = 1 << 16;
const RETRY_MILLISECONDS = 2;

/** Standard output cannot be written. */
export class OutputError extends Error {
  /** @param {NodeJS.ErrnoException} cause */
  constructor(cause) {
    super(reasonFor(cause), { cause });
    this.isClosedPipe = cause.code === "EPIPE" || cause.code === "ECONNRESET";
  }
}

/**
 * The system's words for a failed call, such as "no such file or directory".
 * @param {unknown} error
 */
export function reasonFor(error) {
  const { errno = 0, message } = /** @type {NodeJS.ErrnoException} */ (error);
  return getSystemErrorMap().get(errno)?.[1] ?? message;
}

/**
 * Waits where a descriptor that was inherited in non-blocking mode would not.
 * @param {() => number} transfer
 */
function blocking(transfer) {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (/** @type {NodeJS.ErrnoException} */ (error).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MILLISECONDS);
    }
  }
}

/** @type {(descriptor: number, text: string) => void} */
function writeAll(descriptor, text) {
  const bytes = Buffer.from(text);
  for (let done = 0; done < bytes.length; ) done += blocking(() => writeSync(descriptor, bytes, done));
}

export function readStandardInput() {
  const chunks = [];
  const chunk = Buffer.alloc(CHUNK_SIZE);
  for (;;) {
    const count = blocking(() => readSync(0, chunk));
    if (count === 0) return Buffer.concat(chunks);
    chunks.push(Buffer.from(chunk.subarray(0, count)));
  }
}

/** Standard output, buffered, and standard error, kept in order with it. */
export class Terminal {
  #pending = "";
  #isMidLine = false;

  /** @param {string} text */
  write(text) {
    if (text === "") return;
    this.#pending += text;
    this.#isMidLine = !text.endsWith("\n");
    if (this.#pending.length >= CHUNK_SIZE) this.flush();
  }

  /** Ends the line that a script left unfinished, if it did. */
  finishLine() {
    if (this.#isMidLine) this.write("\n");
  }

  flush() {
    const text = this.#pending;
    if (text === "") return;
    this.#pending = "";
    try {
      writeAll(1, text);
    } catch (error) {
      throw new OutputError(/** @type {NodeJS.ErrnoException} */ (error));
    }
  }

  /** @param {string} message */
  complain(message) {
    try {
      this.flush();
    } finally {
      try {
        writeAll(2, `${message}\n`);
      } catch {
        // There is nowhere left to say so. The exit status still tells.
      }
    }
  }
}
