// What calls to the operating system have in common.

import { getSystemErrorMap } from "node:util";

const RETRY_MILLISECONDS = 2;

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
export function blocking(transfer) {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (/** @type {NodeJS.ErrnoException} */ (error).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MILLISECONDS);
    }
  }
}
