// The workings of a reference or a Wren function, which are its public faces.

import { string } from "../../slots/arguments.js";
import { isAbortSignal } from "../../slots/options.js";
import { toWren } from "../crossing/to-wren.js";
import { rejectingOnThrow, startRun } from "../runs/child-runs.js";

/** @typedef {import("./holds.js").Hold} Hold */

export class Claim {
  /** @type {Hold | undefined} Until it is released. */
  hold;
  className;
  rules;
  /** @type {object | undefined} What the host is given. */
  face;
  /** Of a function. */
  arity = 0;
  /** @type {Record<string | symbol, Function> | undefined} Those of a function's methods that have been read. */
  methods;
  /** @type {Claim | undefined} */
  nextShared;

  /** How many unfinished bound methods have it as an argument. */
  loans = 0;
  /** Whether it outlasts those loans. */
  isKept = false;
  /** @type {import("../runs/child-runs.js").Parent | undefined} The run that waits for the latest of those methods. */
  lender;

  /**
   * @param {Hold} hold
   * @param {string} className
   * @param {import("../crossing/rules.js").Rules} rules
   */
  constructor(hold, className, rules) {
    this.hold = hold;
    this.className = className;
    this.rules = rules;
    hold.count++;
  }

  /** @param {string} method */
  held(method) {
    if (this.hold !== undefined) return this.hold;
    const cure = this.isKept ? "" : " It was borrowed; call retain() to keep one.";
    throw new Error(`${method}: this reference to a Wren ${this.className} has been released.${cure}`);
  }

  /** Makes this the claim that arguments and elements get. */
  share() {
    const hold = this.held("getSlotValue");
    for (let claim = hold.shared; claim !== undefined; claim = claim.nextShared) if (claim === this) return;
    this.nextShared = hold.shared;
    hold.shared = this;
  }

  lend() {
    this.loans++;
    this.lender = undefined;
    return this;
  }

  retain() {
    this.held("retain");
    this.isKept = true;
  }

  /** Releases it at the host's wish. */
  dispose() {
    if (this.hold !== undefined) this.isKept = true;
    this.release();
  }

  release() {
    const { hold } = this;
    if (hold === undefined) return;
    this.hold = undefined;
    if (hold.shared === this) hold.shared = this.nextShared;
    for (let claim = hold.shared; claim !== undefined; claim = claim.nextShared) {
      if (claim.nextShared === this) claim.nextShared = this.nextShared;
    }
    if (hold.passed === this) hold.passed = undefined;
    if (--hold.count === 0) hold.bridge.holds.drop(hold);
  }

  /**
   * @param {"call" | "send" | "get" | "set"} method
   * @param {string} name
   * @param {ArrayLike<unknown>} args
   * @param {number} count how many arguments Wren gets; any beyond `args` are null
   */
  call(method, name, args, count) {
    const { bridge } = this.held(method);
    const base = bridge.reserve(method, 1 + count);
    try {
      const status = this.#enter(method, name, args, count, base, undefined);
      return method === "send" || method === "set"
        ? bridge.check(status, base)
        : bridge.outcome(status, base, this.rules);
    } finally {
      bridge.slots.release(base);
    }
  }

  /**
   * @param {string} name
   * @param {unknown[]} args may end with `{ signal }`
   * @param {(given: number) => number} countFor how many arguments Wren gets
   */
  callAsync(name, args, countFor) {
    return rejectingOnThrow(() => {
      const method = "callAsync";
      const signal = takeSignal(args);
      const count = countFor(args.length);
      const run = { method, signal, parent: this.lender, rules: this.rules, slotCount: 1 + count };
      return startRun(this.held(method).bridge, run, (base, task) =>
        this.#enter(method, name, args, count, base, task),
      );
    });
  }

  /**
   * @param {string} method
   * @param {string} name
   * @param {ArrayLike<unknown>} args
   * @param {number} count
   * @param {number} base
   * @param {import("../../slots/runs.js").Task | undefined} task
   */
  #enter(method, name, args, count, base, task) {
    const { bridge, entry } = this.held(method);
    string(method, name, "the name");
    const isAccess = method === "get" || method === "set";
    const callHandle = isAccess ? bridge.propertyHandle(name, method) : bridge.methodHandle(name, count);
    bridge.vm.setSlotHandle(base, entry.handle);
    for (let i = 0; i < count; i++) toWren(bridge, base + 1 + i, args[i], this.rules);
    return bridge.raw.runs.call(callHandle, base, task);
  }
}

/**
 * Removes a final `{ signal }`, which is for the run.
 * @param {any[]} args
 * @returns {AbortSignal | undefined}
 */
function takeSignal(args) {
  const last = args.at(-1);
  if (isAbortSignal(last)) return args.pop();
  if (typeof last !== "object" || last === null || !Object.hasOwn(last, "signal")) return undefined;
  const isOptions = Object.keys(last).length === 1 && (last.signal === undefined || isAbortSignal(last.signal));
  return isOptions ? args.pop().signal : undefined;
}
