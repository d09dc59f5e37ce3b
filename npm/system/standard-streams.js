// Blocking transfers on the process's own descriptors, where Windows needs other calls.

import { readSync, writeSync } from "node:fs";
import { blocking } from "./calls.js";

/**
 * Writes all of some bytes to standard output or error.
 * @param {number} descriptor 1 or 2
 * @param {Uint8Array} bytes
 * @param {(waited: number) => void} [onWait] as for `blocking`
 */
export function writeStandard(descriptor, bytes, onWait) {
  // Windows's console reads plain writes in its own code page. The stream converts UTF-8 for it, and blocks too.
  const stream = process.platform === "win32" ? process[descriptor === 1 ? "stdout" : "stderr"] : undefined;
  if (stream?.isTTY) stream.write(Buffer.from(bytes));
  else for (let done = 0; done < bytes.length; ) done += blocking(() => writeSync(descriptor, bytes, done), onWait);
}

/**
 * Reads some of standard input, and returns how many bytes: 0 at its end.
 * @param {Uint8Array} chunk
 * @param {number | null} [position]
 */
export function readStandard(chunk, position = null) {
  try {
    return blocking(() => readSync(0, chunk, 0, chunk.length, position));
  } catch (error) {
    // Windows reports the end of a pipe as an error.
    if (/** @type {NodeJS.ErrnoException} */ (error).code === "EOF") return 0;
    throw error;
  }
}
