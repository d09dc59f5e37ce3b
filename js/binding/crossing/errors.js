// Errors on their way between Wren and JavaScript.

import { Kind } from "../../instance/abi.js";
import { newWeakRef } from "../../instance/platform.js";
import { messageOf } from "../../slots/callbacks.js";
import { endsEveryRun, isOutOfMemory, limitOf } from "../../slots/failure.js";
import { WrenError } from "../error.js";
import { ORIGIN } from "../tools/internal.js";
import { ErrorPins } from "./error-pins.js";
import { resultToJS } from "./to-js.js";
import { toWren } from "./to-wren.js";

/** @typedef {import("../bridge.js").Bridge} Bridge */
/** @typedef {import("./rules.js").Rules} Rules */

/** The module in which the value layer's own Wren runs, which no error mentions. */
export const INTERNAL_MODULE = "(host)";

/** An error that passes through bound methods gains the frames of each, up to about so many. */
export const MOST_FRAMES = 1000;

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
  /** @type {WeakMap<object, { value: unknown, size: number, isUncatchable?: boolean }>} For each error of this VM, its value as it was converted. */
  #origins = new WeakMap();
  /** @type {WrenError | undefined} The last error of a limit to leave a bound method. */
  #passingLimit;
  pins;

  /** @param {Bridge} bridge */
  constructor(bridge) {
    this.#bridge = bridge;
    this.pins = new ErrorPins(bridge);
  }

  /**
   * The error of the run that has just failed.
   * @param {number} slot its result slot
   * @param {Rules} rules of the run
   */
  fromSlot(slot, rules) {
    const { raw, holds, ledger, meter } = this.#bridge;
    const { frames, ...failure } = raw.runs.takeFailure();
    if (failure.kind === "compile") return new WrenError(failure.message, failure);
    ledger.noteFailure(failure);

    const inner = this.#innerError(failure);
    const innerFrames = inner?.wrenStack ?? [];
    const ownFrames = frames.filter(({ module }) => module !== INTERNAL_MODULE);
    const wrenStack = innerFrames.length >= MOST_FRAMES ? innerFrames : [...innerFrames, ...ownFrames];
    const { module, line } = inner?.line === undefined ? (wrenStack[0] ?? {}) : inner;
    const diagnostics = inner?.diagnostics.length ? inner.diagnostics : failure.diagnostics;
    const details = { ...failure, module, line, diagnostics, wrenStack };
    // An error that is only passing through has been converted already.
    const passing = this.#isUnchanged(failure.cause) ? failure.cause : undefined;
    let origin = (passing && this.#origins.get(passing)) ?? { value: failure.message, size: 0 };
    try {
      if (failure.kind !== "limit" && passing === undefined) {
        origin = { value: resultToJS(this.#bridge, slot, this.#rulesOfErrors(rules)), size: meter.lastResult };
      }
    } catch (error) {
      if (this.#isOwnLimit(error)) return this.ofLimit(error.message, { module, line, wrenStack });
      // It is too long for a string, or a hook refused it. The script's error matters more.
    }
    const limit = failure.limit ?? this.#limitBehind(failure.cause);
    const kind = limit === undefined ? "runtime" : "limit";
    const message = passing?.value === failure.message ? passing.value : holds.explain(failure.message);
    const error = new WrenError(message, { ...details, kind, limit, value: origin.value });
    this.#origins.set(error, { ...origin, isUncatchable: endsEveryRun(failure) });
    this.#pin(error, slot, origin.size);
    if (message.includes(" does not implement ")) Object.defineProperty(error, ORIGIN, { value: newWeakRef(raw.vm) });
    return error;
  }

  /**
   * The error for a limit that has ended a run while the module was not running it.
   * @param {string} message
   * @param {{ module?: string, line?: number, wrenStack?: WrenError["wrenStack"], cause?: unknown }} [details]
   */
  ofLimit(message, details) {
    const error = new WrenError(message, { ...details, kind: "limit", limit: limitOf(message), value: message });
    this.#origins.set(error, { value: message, size: 0, isUncatchable: true });
    this.#bridge.ledger.noteFailure(error);
    return error;
  }

  /** @type {(error: any) => error is WrenError} */
  #isOwnLimit(error) {
    return this.#origins.has(error) && error.kind === "limit";
  }

  /** @type {(error: any) => error is WrenError} */
  isUncatchable(error) {
    return this.#origins.get(error)?.isUncatchable === true;
  }

  /** @type {(error: any) => error is WrenError} */
  #isUnchanged(error) {
    return this.#origins.has(error) && Object.is(this.#origins.get(error)?.value, error.value);
  }

  /**
   * The limit that an error stands for, though a script could have caught it.
   * @param {unknown} cause
   */
  #limitBehind(cause) {
    if (this.#isOwnLimit(cause)) return cause.limit;
    return isOutOfMemory(cause) ? "memory" : undefined;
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

  /** @type {(error: WrenError, slot: number, size: number) => void} */
  #pin(error, slot, size) {
    const { raw, slots } = this.#bridge;
    try {
      if (slots.read(slot) === undefined && raw.values.slotKind(slot) !== Kind.STRING) this.pins.add(error, slot, size);
    } catch {
      // Without room for that, the error goes back as a copy.
    }
  }

  /**
   * Whether an exception is more to a script than its message.
   * @type {(exception: any, rules: Rules) => boolean}
   */
  hasValue(exception, rules) {
    return exception instanceof WrenError || this.#bridge.handedBack.wrapperOf(exception, rules)?.isToken === true;
  }

  /**
   * Stores what a script is to catch for an exception: its message, the value of a Wren error, or an opaque object.
   * @type {(slot: number, exception: unknown, rules: Rules) => void}
   */
  store(slot, exception, rules) {
    const isStored = this.hasValue(exception, rules) && this.#storeValue(slot, exception, rules);
    if (!isStored) this.#bridge.vm.setSlotString(slot, messageOf(exception));
  }

  /** @type {(slot: number, error: any, rules: Rules) => boolean} */
  #storeValue(slot, error, rules) {
    const bridge = this.#bridge;
    if (this.#isUnchanged(error) && this.pins.take(slot, error)) return true;
    try {
      if (error instanceof WrenError) toWren(bridge, slot, error.value, this.#rulesOfErrors(rules));
      else toWren(bridge, slot, error, rules);
    } catch {
      // The value belongs to another VM, or has been released.
      return false;
    }
    // To Wren, null is no error.
    return bridge.slots.read(slot) !== null;
  }

  /**
   * Lets an exception that `hasValue` go on through the script that called the current bound method.
   * @type {(error: unknown, rules: Rules) => void}
   */
  passOn(error, rules) {
    if (this.#isOwnLimit(error)) this.#passingLimit = error;
    this.store(0, error, rules);
    this.#bridge.raw.runs.abortWithCause(0, error);
  }
}
