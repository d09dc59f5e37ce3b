// import "timer" for Timer

import { callback, numberBetween } from "./arguments.js";

const MAX_TIMERS = 10_000;
/** setTimeout fires at once for anything longer. */
const MAX_DELAY = 2 ** 31 - 1;

/**
 * @param {import("wren-wasm").VM} vm
 * @param {import("../run/scheduler.js").Scheduler} scheduler
 */
export function defineTimer(vm, scheduler) {
  const startedAt = performance.now();
  /** @type {Set<Timer>} */
  const active = new Set();

  class Timer {
    static get now() {
      return performance.now() - startedAt;
    }

    // Returning a promise suspends the calling fiber until it settles.
    /** @param {unknown} milliseconds */
    static sleep(milliseconds) {
      return scheduler.sleep(delay(milliseconds));
    }

    /** @type {(milliseconds: unknown, action: unknown) => Timer} */
    static after(milliseconds, action) {
      return new Timer(delay(milliseconds), callback(action, 0), false);
    }

    /** @type {(milliseconds: unknown, action: unknown) => Timer} */
    static every(milliseconds, action) {
      return new Timer(delay(milliseconds), callback(action, 0), true);
    }

    #timeout;
    #release;

    /**
     * @param {number} milliseconds
     * @param {import("./arguments.js").WrenFunction} action
     * @param {boolean} repeats
     */
    constructor(milliseconds, action, repeats) {
      if (active.size >= MAX_TIMERS) throw new Error(`At most ${MAX_TIMERS} timers can be waiting.`);
      active.add(this);
      this.#release = scheduler.hold();

      const presses = scheduler.presses.branch();
      const fire = async () => {
        await scheduler.run(() => (active.has(this) ? action.callAsync() : undefined), presses);
        if (repeats && active.has(this)) this.#timeout = setTimeout(fire, milliseconds);
        else this.cancel();
      };
      this.#timeout = setTimeout(fire, milliseconds);
    }

    cancel() {
      if (!active.delete(this)) return;
      clearTimeout(this.#timeout);
      this.#release();
    }
  }

  // "new" is not listed, so Wren gets its timers only from after and every.
  const members = ["static now", "static sleep(_)", "static after(_,_)", "static every(_,_)", "cancel()"];
  vm.defineModule("timer", { Timer }, { members: { Timer: members } });
}

/** @type {(milliseconds: unknown) => number} */
const delay = (milliseconds) => numberBetween(milliseconds, "Milliseconds", 0, MAX_DELAY);
