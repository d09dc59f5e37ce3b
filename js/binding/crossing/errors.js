// Errors on their way between Wren and JavaScript.
//
// A script's error that a bound method throws on must reach the script as the very value
// that it was. So that value is pinned for as long as the error can still come back.

import { messageOf } from "../../slots/callbacks.js";
import { limitOf } from "../../slots/failure.js";
import { Kind } from "../../slots/slot-values.js";
import { WrenError } from "../error.js";
import { resultToJS } from "./to-js.js";
import { toWren } from "./to-wren.js";

/** @typedef {import("../bridge.js").Bridge} Bridge */
/** @typedef {import("./rules.js").Rules} Rules */
/** @typedef {import("../references/claim.js").Claim} Claim */

/** The module in which the value layer's own Wren runs, which no error mentions. */
export const INTERNAL_MODULE = "(host)";

/** What the module says when the host gives it more than fits. */
const NO_ROOM = /^\w+: Out of memory\./;

/** Why a bound method's promise was rejected, with the rules of that method. */
export class Rejection {
  /**
   * @param {unknown} reason
   * @param {Rules} rules
   */
  constructor(reason, rules) {
    this.reason = reason;
    this.rules = rules;
  }
}

export class Errors {
  #bridge;
  /** @type {WeakMap<object, { value: unknown, pin: Claim | undefined }>} For each error of this VM. */
  #origins = new WeakMap();
  /** @type {WrenError | undefined} The last error of a limit to leave a bound method. */
  #passingLimit;

  /** @param {Bridge} bridge */
  constructor(bridge) {
    this.#bridge = bridge;
  }

  /**
   * The error of the run that has just failed.
   * @param {number} slot its result slot
   * @param {Rules} rules of the run
   * @param {boolean} mayReturn whether another run may yet be given the error
   */
  fromSlot(slot, rules, mayReturn) {
    const { raw, holds, ledger } = this.#bridge;
    const { frames, ...failure } = raw.runs.takeFailure();
    if (failure.kind === "compile") return new WrenError(failure.message, failure);
    ledger.noteFailure(failure);

    const inner = this.#innerError(failure);
    const wrenStack = [...(inner?.wrenStack ?? []), ...frames.filter(({ module }) => module !== INTERNAL_MODULE)];
    const { module, line } = inner?.line === undefined ? (wrenStack[0] ?? {}) : inner;
    const diagnostics = inner?.diagnostics.length ? inner.diagnostics : failure.diagnostics;
    const details = { ...failure, module, line, diagnostics, wrenStack };
    /** @type {unknown} */
    let value = failure.message;
    try {
      if (failure.kind !== "limit") value = resultToJS(this.#bridge, slot, this.#rulesOfErrors(rules));
    } catch (error) {
      if (this.#isOwnLimit(error)) return this.ofLimit(error.message, { module, line, wrenStack });
      // It is too long for a string, or a hook refused it. The script's error matters more.
    }
    const limit = failure.limit ?? this.#limitBehind(failure.cause);
    const kind = limit === undefined ? "runtime" : "limit";
    const error = new WrenError(holds.explain(failure.message), { ...details, kind, limit, value });
    this.#origins.set(error, { value, pin: this.#pin(slot, mayReturn) });
    return error;
  }

  /**
   * The error for a limit that has ended a run while the module was not running it.
   * @param {string} message
   * @param {{ module?: string, line?: number, wrenStack?: WrenError["wrenStack"], cause?: unknown }} [details]
   */
  ofLimit(message, details) {
    const error = new WrenError(message, { ...details, kind: "limit", limit: limitOf(message), value: message });
    this.#origins.set(error, { value: message, pin: undefined });
    this.#bridge.ledger.noteFailure(error);
    return error;
  }

  /** @type {(error: any) => error is WrenError} */
  #isOwnLimit(error) {
    return this.#origins.has(error) && error.kind === "limit";
  }

  /**
   * The limit that an error stands for, though a script could have caught it.
   * @param {unknown} cause
   */
  #limitBehind(cause) {
    if (this.#isOwnLimit(cause)) return cause.limit;
    return cause instanceof RangeError && NO_ROOM.test(cause.message) ? "memory" : undefined;
  }

  /**
   * An error is data for the host, whatever a module makes of maps and objects. Only its lists hold.
   * @param {Rules} rules
   */
  #rulesOfErrors(rules) {
    return rules.access === "listed" ? rules : this.#bridge.hostRules;
  }

  /**
   * The error of a call back into Wren, if a failure is that error passing through a bound method.
   * @param {{ kind: string, limit?: string, cause?: unknown }} failure
   */
  #innerError({ kind, limit, cause }) {
    const passing = this.#passingLimit;
    this.#passingLimit = undefined;
    if (cause instanceof WrenError) return cause;
    // A limit ends the outer run by itself, and so has no cause.
    return kind === "limit" && passing?.limit === limit ? passing : undefined;
  }

  /** @type {(slot: number, mayReturn: boolean) => Claim | undefined} */
  #pin(slot, mayReturn) {
    const { raw, holds, slots } = this.#bridge;
    const isNested = raw.runs.isRunning;
    if (!(isNested || mayReturn) || slots.read(slot) !== undefined) return undefined;
    try {
      const kind = raw.values.slotKind(slot);
      if (kind === Kind.STRING || kind === Kind.NUM) return undefined;
      return isNested ? holds.pinForMethod(slot) : holds.pin(slot);
    } catch {
      // Without room for that, the error goes back as a copy.
      return undefined;
    }
  }

  /**
   * Keeps the value of an error beyond the method that it has left, until `store` has had it.
   * @param {any} exception
   */
  keep(exception) {
    const pin = this.#origins.get(exception)?.pin;
    if (pin?.hold !== undefined) pin.retain();
  }

  /**
   * Stores what a script is to catch for an exception: its message, or the value of a Wren error.
   * @type {(slot: number, exception: unknown, rules: Rules) => void}
   */
  store(slot, exception, rules) {
    const isStored = exception instanceof WrenError && this.#storeValue(slot, exception, rules);
    if (!isStored) this.#bridge.vm.setSlotString(slot, messageOf(exception));
  }

  /** @type {(slot: number, error: WrenError, rules: Rules) => boolean} */
  #storeValue(slot, error, rules) {
    const bridge = this.#bridge;
    const { pin, value } = this.#origins.get(error) ?? {};
    if (pin?.hold !== undefined && Object.is(value, error.value)) {
      bridge.vm.setSlotHandle(slot, pin.hold.entry.handle);
      pin.release();
      return true;
    }
    try {
      toWren(bridge, slot, error.value, this.#rulesOfErrors(rules));
    } catch {
      // The value belongs to another VM, or has been released.
      return false;
    }
    // To Wren, null is no error.
    return bridge.slots.read(slot) !== null;
  }

  /**
   * Lets the error of a call back into Wren go on through the script that called the current bound method.
   * @type {(error: WrenError, rules: Rules) => void}
   */
  passOn(error, rules) {
    if (this.#isOwnLimit(error)) this.#passingLimit = error;
    this.store(0, error, rules);
    this.#bridge.raw.runs.abortWithCause(0, error);
  }
}
