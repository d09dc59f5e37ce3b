// The workings of a reference or a Wren function, which are its public faces.

import { Status } from "../../instance/abi.js";
import { string } from "../../slots/arguments.js";
import { isAbortSignal } from "../../slots/options.js";
import { toWren } from "../crossing/to-wren.js";
import { rejectingOnThrow, startRun } from "../runs/child-runs.js";
import { Lenders } from "./lenders.js";

/** @typedef {import("../bridge.js").Bridge} Bridge */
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
  /** Whether a script has ever passed it to a bound method. */
  isListener = false;
  /** Whether one of those has kept it beyond its return, as the host's to call when it likes. */
  isStored = false;
  /** @type {Lenders | undefined} What a call of it returns has the same ones. */
  lenders;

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
    this.isListener = true;
    this.lenders?.dropStopped();
    return this;
  }

  /** A stored object is apt to be an entity that a method only watches. A function is passed to be called. */
  get #payingLenders() {
    return this.isStored && this.className !== "Fn" ? undefined : this.lenders;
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
    if (this.lenders === undefined) return this.#callNow(bridge, method, name, args, count);
    return this.charged(method, () => this.#callNow(bridge, method, name, args, count));
  }

  /**
   * Uses the object, at the expense of a run that has lent it if none is calling JavaScript now.
   * @template T
   * @param {string} method
   * @param {() => T} work
   */
  charged(method, work) {
    const { ledger, errors, asyncRuns } = this.held(method).bridge;
    const payer = ledger.isBusy ? undefined : this.#payingLenders?.choose(asyncRuns.listenerTurns);
    if (payer === undefined) return work();
    if (payer.budget.limit !== undefined) throw errors.ofLimit(payer.budget.limit.message);
    try {
      return ledger.charge(payer, work);
    } finally {
      ledger.enforce(payer.budget);
      payer.budget.noteIfIdle();
    }
  }

  /** @type {(bridge: Bridge, method: string, name: string, args: ArrayLike<unknown>, count: number) => unknown} */
  #callNow(bridge, method, name, args, count) {
    const base = bridge.reserve(method, 1 + count);
    try {
      const callHandle = this.#prepare(method, name, args, count, base);
      const status = bridge.raw.runs.call(callHandle, base, undefined);
      if (method !== "send" && method !== "set") return this.#outcome(bridge, status, base);
      return bridge.check(status, base, this.rules);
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
      const { bridge } = this.held(method);
      let callHandle = 0;
      return startRun(
        bridge,
        { method, signal, lenders: this.#payingLenders, isListener: this.isListener },
        {
          slotCount: 1 + count,
          prepare: (base) => {
            callHandle = this.#prepare(method, name, args, count, base);
          },
          enter: (base, task) => bridge.raw.runs.call(callHandle, base, task),
          finish: (status, slot) => this.#outcome(bridge, status, slot),
        },
      );
    });
  }

  /**
   * Fills the slots for a call, and returns its handle.
   * @type {(method: string, name: string, args: ArrayLike<unknown>, count: number, base: number) => number}
   */
  #prepare(method, name, args, count, base) {
    const { bridge, entry } = this.held(method);
    string(method, name, "the name");
    const { callHandles } = bridge;
    const isAccess = method === "get" || method === "set";
    const callHandle = isAccess ? callHandles.property(name, method) : callHandles.method(name, count);
    bridge.vm.setSlotHandle(base, entry.handle);
    for (let i = 0; i < count; i++) toWren(bridge, base + 1 + i, args[i], this.rules);
    return callHandle;
  }

  /**
   * The result of a call, or undefined if its fiber yielded or suspended itself.
   * @type {(bridge: Bridge, status: number, slot: number) => unknown}
   */
  #outcome(bridge, status, slot) {
    const simple = status === Status.SUCCESS ? bridge.slots.read(slot) : undefined;
    if (simple !== undefined) return simple === null && bridge.slots.hasSuspended ? undefined : simple;
    if (!this.isListener) return bridge.outcome(status, slot, this.rules);
    return this.giving(bridge, () => bridge.outcome(status, slot, this.rules));
  }

  /**
   * Converts what has come from the object, so that whoever pays for this claim pays for the new ones.
   * @template T
   * @param {Bridge} bridge
   * @param {() => T} convert
   */
  giving({ holds }, convert) {
    const outer = holds.giver;
    holds.giver = this;
    try {
      return convert();
    } finally {
      holds.giver = outer;
    }
  }

  /** @param {Claim} giver */
  comeFrom(giver) {
    if (giver.loans > 0) giver.lenders ??= new Lenders();
    if (this.lenders?.isEmpty !== false) this.lenders = giver.lenders;
    this.isListener ||= giver.isListener;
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
