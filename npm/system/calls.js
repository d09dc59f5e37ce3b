// What calls to the operating system have in common.

import { getSystemErrorMap } from "node:util";

/** In milliseconds. Each retry waits twice as long as the one before, so a quick partner costs little time. */
const [FIRST_RETRY, SLOWEST_RETRY] = [0.05, 10];

/** @param {unknown} error */
export const wouldBlock = (error) => /** @type {NodeJS.ErrnoException} */ (error).code === "EAGAIN";

/**
 * The system's words for a failed call, such as "no such file or directory".
 * @param {unknown} error
 */
export function reasonFor(error) {
  const { errno = 0, message } = /** @type {NodeJS.ErrnoException} */ (error);
  return getSystemErrorMap().get(errno)?.[1] ?? message;
}

/**
 * Waits where a descriptor in non-blocking mode would not.
 * @template T
 * @param {() => T} transfer
 * @param {(waited: number) => void} [onWait] is told the milliseconds so far
 */
export function blocking(transfer, onWait) {
  for (let [waited, delay] = [0, FIRST_RETRY]; ; waited += delay, delay = Math.min(2 * delay, SLOWEST_RETRY)) {
    try {
      return transfer();
    } catch (error) {
      if (!wouldBlock(error)) throw error;
    }
    onWait?.(waited);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, delay);
  }
}

/**
 * The same without blocking. Unlike a call in Node's thread pool, it can be given up.
 * @template T
 * @param {() => T} transfer
 * @param {AbortSignal} signal
 */
export async function polling(transfer, signal) {
  for (let delay = 1; ; delay = Math.min(2 * delay, SLOWEST_RETRY)) {
    signal.throwIfAborted();
    try {
      return transfer();
    } catch (error) {
      if (!wouldBlock(error)) throw error;
    }
    await new Promise((resolve) => setTimeout(resolve, delay));
  }
}
