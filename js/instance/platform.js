// Globals that some hosts lack, each with what stands in for it. An audio worklet
// has no `performance`; older edge runtimes have no weak references.

const loadedAt = Date.now();

/** WebKit may leave a worklet asleep when `WebAssembly.compile` or `instantiate` is done, so there they are avoided. */
export const mustLoadSynchronously = () => "AudioWorkletGlobalScope" in globalThis;

/** Milliseconds since some fixed moment. Fake timers and some edge runtimes make it stand still. */
export function now() {
  const reading = typeof performance === "undefined" ? Date.now() - loadedAt : performance.now();
  // A mock may return anything.
  return Number.isFinite(reading) ? reading : 0;
}

/**
 * A `FinalizationRegistry`, or without those, one that never calls back.
 * @template Held
 * @param {(held: Held) => void} cleanUp
 * @returns {Pick<FinalizationRegistry<Held>, "register" | "unregister">}
 */
export function newRegistry(cleanUp) {
  if (typeof FinalizationRegistry === "function") return new FinalizationRegistry(cleanUp);
  return { register() {}, unregister: () => false };
}

/**
 * A `WeakRef`, or without those, a strong reference.
 * @template {object} Target
 * @param {Target} target
 * @returns {Pick<WeakRef<Target>, "deref">}
 */
export function newWeakRef(target) {
  return typeof WeakRef === "function" ? new WeakRef(target) : { deref: () => target };
}

/**
 * Writes a line to the console, if there is one.
 * @param {"log" | "warn" | "error"} level
 * @param {...unknown} parts
 */
export function toConsole(level, ...parts) {
  if (typeof console !== "undefined") console[level](...parts);
}
