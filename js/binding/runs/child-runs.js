// A run that a bound method starts is a child of the run that called the method,
// and is cancelled by that run's signal as well as its own.

import { isAbortSignal } from "../../slots/options.js";
import { AsyncRun } from "./async-run.js";

/** @typedef {import("../../slots/runs.js").Task} Task */
/** @typedef {{ task: Task | undefined, signal: AbortSignal | undefined }} Parent */

/** @type {WeakMap<Task, number[]>} The ids of the nearest ancestors. */
const ancestors = new WeakMap();
/** A script can chain runs without end. */
const ANCESTORS_KEPT = 64;

/**
 * One listener serves all of a signal's followers, since Node warns of more than ten.
 * @type {WeakMap<AbortSignal, { controllers: Set<AbortController>, listener: () => void }>}
 */
const followers = new WeakMap();

/** @type {(task: Task, id: number) => boolean} */
export const descendsFrom = (task, id) => task.id === id || (ancestors.get(task)?.includes(id) ?? false);

/**
 * The asynchronous run whose code is calling JavaScript now, if there is one.
 * @param {import("../bridge.js").Bridge} bridge
 * @returns {Parent | undefined}
 */
export function currentRun({ raw, runSignal: signal }) {
  const { task } = raw.runs;
  return task === undefined && signal === undefined ? undefined : { task, signal };
}

/**
 * Aborts a controller when a signal aborts, until the function that is returned is called.
 * @type {(signal: AbortSignal, controller: AbortController) => () => void}
 */
function follow(signal, controller) {
  if (signal.aborted) controller.abort(signal.reason);
  let entry = followers.get(signal);
  if (entry === undefined) {
    /** @type {Set<AbortController>} */
    const controllers = new Set();
    const listener = () => {
      for (const each of controllers) each.abort(signal.reason);
    };
    entry = { controllers, listener };
    followers.set(signal, entry);
    signal.addEventListener("abort", listener);
  }
  const { controllers, listener } = entry;
  controllers.add(controller);
  return () => {
    if (!controllers.delete(controller) || controllers.size > 0) return;
    followers.delete(signal);
    signal.removeEventListener("abort", listener);
  };
}

/** @type {WeakMap<AbortSignal, AbortSignal[]>} For a child's signal, those of the host that it follows. */
const sources = new WeakMap();

/**
 * @param {import("../bridge.js").Bridge} bridge
 * @param {object} run
 * @param {string} run.method the name by which errors know the call
 * @param {AbortSignal | null} [run.signal]
 * @param {Parent} [run.parent] Counts if no run is calling JavaScript now.
 * @param {import("../crossing/rules.js").Rules} [run.rules] For the result.
 * @param {number} run.slotCount
 * @param {(firstSlot: number, task: Task) => number} firstStep
 * @returns {Promise<any>}
 */
export function startRun(bridge, { method, signal, parent: lender, rules, slotCount }, firstStep) {
  const parent = currentRun(bridge) ?? lender;
  /** @param {AbortSignal | null | undefined} runSignal */
  const start = (runSignal) =>
    new AsyncRun(bridge, method, runSignal).start(
      slotCount,
      (slot, task) => {
        const elder = parent?.task;
        if (elder) ancestors.set(task, [elder.id, ...(ancestors.get(elder) ?? [])].slice(0, ANCESTORS_KEPT));
        return firstStep(slot, task);
      },
      rules,
    );
  const inherited = parent?.signal;
  if (inherited === undefined || (signal && !isAbortSignal(signal))) return start(signal);
  if (typeof AbortController === "undefined") return start(signal ?? inherited);

  // Following the host's signals, rather than the parent's, lets a child outlive its parent.
  const signals = [...new Set([...(signal ? [signal] : []), ...(sources.get(inherited) ?? [inherited])])];
  const controller = new AbortController();
  sources.set(controller.signal, signals);
  const stops = signals.map((each) => follow(each, controller));
  const stop = () => {
    for (const each of stops) each();
  };
  const outcome = start(controller.signal).finally(stop);
  // The host has heard of the abort through the parent, and may not be listening here.
  const child = outcome.catch((reason) => {
    if (controller.signal.aborted && !signal?.aborted) child.catch(() => {});
    throw reason;
  });
  return child;
}

/**
 * Calls a function that starts a run. Unlike an `async` function, it returns the run's own promise.
 * @param {() => Promise<any>} start
 */
export function rejectingOnThrow(start) {
  try {
    return start();
  } catch (error) {
    return Promise.reject(error);
  }
}
