// A run that a bound method starts is a child of the run that called the method,
// shares its budget, and is cancelled by its signal as well as by the child's own.

import { isAbortSignal } from "../../slots/options.js";
import { AsyncRun, STARTING_TURN } from "./async-run.js";
import { Budget } from "./budget.js";
import { TURN } from "./turns.js";

/** @typedef {import("../../slots/runs.js").Task} Task */

/** @type {WeakMap<Task, number[]>} The ids of the nearest ancestors. */
const ancestors = new WeakMap();
/** A script can chain runs without end. */
const ANCESTORS_KEPT = 64;

/**
 * One listener serves all of a signal's followers, since Node warns of more than ten.
 * @type {WeakMap<AbortSignal, { controllers: Set<AbortController>, listener: () => void }>}
 */
const followers = new WeakMap();

/** How long children may keep the event loop waiting before new ones wait too: as long as one run's first step may take. */
const CHILDREN_TURN = 3 * TURN;

/** @type {(task: Task) => number[]} The ids of a task and its nearest ancestors. */
export const lineageOf = (task) => [task.id, ...(ancestors.get(task) ?? [])];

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
 * The signal of a run that has a parent, and what stops it following the host's.
 * @type {(own: AbortSignal | null | undefined, inherited: AbortSignal | undefined) => { signal: typeof own, stop?: () => void }}
 */
function signalOfChild(own, inherited) {
  if (inherited === undefined || (own && !isAbortSignal(own))) return { signal: own };
  if (typeof AbortController === "undefined") return { signal: own ?? inherited };

  // Following the host's signals, rather than the parent's, lets a child outlive its parent.
  const signals = [...new Set([...(own ? [own] : []), ...(sources.get(inherited) ?? [inherited])])];
  const controller = new AbortController();
  sources.set(controller.signal, signals);
  const stops = signals.map((each) => follow(each, controller));
  const stop = () => {
    for (const each of stops) each();
  };
  return { signal: controller.signal, stop };
}

/**
 * @param {import("../bridge.js").Bridge} bridge
 * @param {object} run
 * @param {string} run.method the name by which errors know the call
 * @param {AbortSignal | null} [run.signal]
 * @param {import("../references/lenders.js").Lenders} [run.lenders] One is the parent, if no run is calling JavaScript now.
 * @param {boolean} [run.isListener] Whether a script has given the host what is called.
 * @param {import("./async-run.js").Plan} plan
 * @returns {Promise<any>}
 */
export function startRun(bridge, { method, signal: own, lenders, isListener = false }, plan) {
  const { ledger, asyncRuns } = bridge;
  const parent = ledger.current ?? lenders?.choose(asyncRuns.listenerTurns);
  if (parent === undefined) {
    const budget = new Budget(isListener ? asyncRuns.listenerTurns : undefined);
    return new AsyncRun(bridge, method, own, budget, plan).start(isListener && budget.turns.delaysStart(STARTING_TURN));
  }

  const { budget, task: elder } = parent;
  /** @type {import("./async-run.js").Step} */
  const enter = (slot, task) => {
    if (elder) ancestors.set(task, lineageOf(elder).slice(0, ANCESTORS_KEPT));
    return plan.enter(slot, task);
  };
  const { signal, stop } = signalOfChild(own, parent.signal);
  const run = new AsyncRun(bridge, method, signal, budget, { ...plan, enter });
  const isStillborn = budget.limit !== undefined;
  const outcome = run.start(!ledger.isBusy && budget.turns.delaysStart(CHILDREN_TURN));
  const child = (stop ? outcome.finally(stop) : outcome).catch((reason) => {
    // The host has heard of it through another run, and may not be listening here.
    if (isStillborn || run.isBystander || (signal?.aborted && !own?.aborted)) child.catch(() => {});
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
