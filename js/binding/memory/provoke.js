// Gets JavaScript's collector to run, which no standard call does.
//
// Engines count array buffers, and one that is never touched takes address space
// but no memory. A little of that ballast starts a collection in the background,
// and more of it makes the engine finish one at once.

import { newWeakRef } from "../../instance/platform.js";

/** The sizes start small, for hosts that limit address space too. */
const BALLAST = Array.from({ length: 24 }, (_, round) => Math.min(8 * 2 ** (round >> 1), 256) * 2 ** 20);
/** How many of those start a collection. V8 wants 64 MB. */
const ROUNDS_TO_START = 5;

/** @param {(round: number) => boolean} isDone */
function addBallast(isDone) {
  const ballast = [];
  try {
    for (const [round, size] of BALLAST.entries()) {
      ballast.push(new ArrayBuffer(size));
      if (isDone(round)) return;
    }
  } catch {
    // An engine collects before it refuses.
  }
}

/** Only there does an error have a `line`. */
const isJavaScriptCore = () => Object.hasOwn(new Error(), "line");

/**
 * JavaScriptCore answers ballast only in the background, and slowly if there is much of it.
 * But it has few guarded memories to give out, and collects at once when it runs out.
 */
function collectInJavaScriptCore() {
  const bun = Reflect.get(globalThis, "Bun");
  if (typeof bun?.gc === "function") return void bun.gc(true);
  const MORE_THAN_IT_HAS = 10;
  startCollection();
  try {
    Array.from({ length: MORE_THAN_IT_HAS }, () => new WebAssembly.Memory({ initial: 1 }));
  } catch {
    // It has collected before refusing.
  }
}

export function startCollection() {
  addBallast((round) => round + 1 === ROUNDS_TO_START);
}

/**
 * Tells when a full collection has finished, by the death of objects kept for the purpose.
 * They are made one collection ahead, since a young object would die in a minor one. Looking
 * at one keeps it for the rest of the job, so each round of ballast has its own.
 */
export class Canaries {
  /** @type {Array<{ object: object | undefined, weak: Pick<WeakRef<object>, "deref"> }>} */
  #canaries = [];
  /** Whether the last collection freed so little that it may have been a minor one after all. */
  isInDoubt = false;

  /** Returns when the collector has run, or when it will not. */
  collect() {
    if (isJavaScriptCore()) return collectInJavaScriptCore();
    const old = this.#canaries;
    for (const canary of old) canary.object = undefined;
    this.#canaries = BALLAST.map(() => {
      const object = {};
      return { object, weak: newWeakRef(object) };
    });
    addBallast((round) => old.length > 0 && !this.isInDoubt && old[round].weak.deref() === undefined);
  }
}
