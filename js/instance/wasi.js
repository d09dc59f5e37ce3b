// The few WASI calls that Go's runtime makes. None of them reaches a file, the
// environment or the network, so the same code serves every JavaScript host.

import { now } from "./platform.js";

const SUCCESS = 0;
/** The least and the most by which Go's clock advances between readings, in milliseconds. */
const LEAST_ADVANCE = 0.001;
const MOST_ADVANCE = 60_000;
const NANOSECONDS_PER_MILLISECOND = 1e6;
/** A crash report gives its reason first; the rest is Go's stack. */
const MAX_CRASH_REPORT = 4096;

/** Go's collector crashes on a clock that gives zero or runs backwards, as a mock of the host's may. */
function newSteadyClock() {
  let [time, lastReading] = [1, 0];
  return () => {
    let reading = lastReading;
    try {
      reading = now();
    } catch {
      // Then it advances by the least.
    }
    time += Math.min(Math.max(reading - lastReading, LEAST_ADVANCE), MOST_ADVANCE);
    lastReading = reading;
    return time;
  };
}

/**
 * The `wasi_snapshot_preview1` namespace, but for `proc_exit`.
 * @param {import("./memory.js").Memory} memory
 * @param {{ report: string }} crash gets what Go writes
 */
export function wasiHandlers(memory, crash) {
  const steadyNow = newSteadyClock();

  /** @type {(countAddress: number, sizeAddress: number) => number} */
  const noStrings = (countAddress, sizeAddress) => {
    memory.setWord(countAddress, 0);
    memory.setWord(sizeAddress, 0);
    return SUCCESS;
  };

  return {
    args_get: () => SUCCESS,
    args_sizes_get: noStrings,
    environ_get: () => SUCCESS,
    environ_sizes_get: noStrings,
    sched_yield: () => SUCCESS,

    /**
     * Nothing in the module needs the date, so every clock is the steady one.
     * @type {(clock: number, precision: bigint, address: number) => number}
     */
    clock_time_get(_clock, _precision, address) {
      const nanoseconds = steadyNow() * NANOSECONDS_PER_MILLISECOND;
      memory.setWord(address, nanoseconds % 2 ** 32);
      memory.setWord(address + 4, nanoseconds / 2 ** 32);
      return SUCCESS;
    },

    /**
     * This gives seeds, for nothing secret. Math.random is
     * seeded by the system, and unlike `crypto` takes Node no time to load.
     * @type {(address: number, length: number) => number}
     */
    random_get(address, length) {
      const bytes = memory.view(address, length);
      for (let i = 0; i < length; i++) bytes[i] = Math.random() * 256;
      return SUCCESS;
    },

    /** @type {(subscriptions: number, events: number, count: number, address: number) => number} */
    poll_oneoff(_subscriptions, _events, _count, eventCountAddress) {
      memory.setWord(eventCountAddress, 0);
      return SUCCESS;
    },

    /**
     * Go writes only when it is about to crash.
     * @type {(file: number, vectors: number, count: number, address: number) => number}
     */
    fd_write(_file, vectors, count, writtenAddress) {
      let written = 0;
      for (let i = 0; i < count; i++) {
        const length = memory.word(vectors + 8 * i + 4);
        if (crash.report.length < MAX_CRASH_REPORT) {
          crash.report += memory.text(memory.word(vectors + 8 * i), length);
        }
        written += length;
      }
      memory.setWord(writtenAddress, written);
      return SUCCESS;
    },
  };
}
