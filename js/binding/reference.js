/// <reference lib="esnext.disposable" preserve="true" />

// Wren objects as JavaScript holds them.
//
// All the references to one object share a Hold, which owns the handle. The
// handle goes when the last of them is released, or when the Hold is collected.

import { string } from "../slots/arguments.js";
import { Kind } from "../slots/machine.js";
import { AsyncRun } from "./async-run.js";
import { DISPOSE, repairDispose } from "./dispose.js";
import { isAbortSignal } from "./options.js";
import { toWren } from "./to-wren.js";

/** @typedef {import("./bridge.js").Bridge} Bridge */

/**
 * A Wren function. Surplus arguments are dropped, as they are in Wren.
 * @typedef {((...args: any[]) => any) & Disposable & {
 *   callAsync(...args: any[]): Promise<any>,
 *   release(): void,
 * }} WrenFunction
 */

/**
 * @typedef {object} Hold
 * @property {Bridge} bridge
 * @property {number} handle
 * @property {number} identity
 * @property {number} count How many references have not been released.
 * @property {Reference | undefined} shared The one for arguments and for the contents of lists and maps.
 * @property {Reference | undefined} passed The one that the host last passed to Wren, which is to come back as itself.
 */

/** @type {(hold: Hold, className: string, arity: number | undefined) => Reference} */
let newReference;
/** @type {(reference: Reference) => Reference | WrenFunction} What the host is given. */
let faceOf;
/** @type {(value: object, method: string) => Hold | undefined} Throws for a released reference. */
let holdOf;

/** @type {WeakMap<object, Reference>} */
const referencesByFunction = new WeakMap();

/** A Wren object that has no counterpart in JavaScript. It keeps that object alive. */
export class Reference {
  /** @type {Hold | undefined} */
  #hold;
  /** @type {WrenFunction | undefined} */
  #function;

  /** The name of the object's class. */
  className = "";

  static {
    newReference = (hold, className, arity) => {
      const reference = new Reference();
      reference.#hold = hold;
      reference.className = className;
      if (arity !== undefined) reference.#function = asFunction(reference, arity);
      hold.count++;
      return reference;
    };
    faceOf = (reference) => reference.#function ?? reference;
    holdOf = (value, method) => (#hold in value ? value.#held(method) : undefined);
  }

  /**
   * References come from a VM.
   * @private
   */
  constructor() {
    this.#hold = undefined;
  }

  /**
   * Calls a method.
   * @param {string} name such as `update`, `+` or, as a whole signature, `[_]=(_)`
   * @param {...unknown} args
   * @returns {any}
   */
  call(name, ...args) {
    return this.#send("call", name, args);
  }

  /**
   * Like `call`, but can wait for promises, and gives the event loop its turns.
   * @param {string} name
   * @param {...unknown} args may be followed by `{ signal }`
   * @returns {Promise<any>}
   */
  async callAsync(name, ...args) {
    const method = "callAsync";
    const signal = takeSignal(args);
    const { bridge } = this.#held(method);
    return new AsyncRun(bridge, method, signal).start(1 + args.length, (base, task) =>
      this.#enter(method, name, args, base, task),
    );
  }

  /**
   * Calls a getter.
   * @param {string} name
   * @returns {any}
   */
  get(name) {
    return this.#send("get", name, []);
  }

  /**
   * Calls a setter.
   * @param {string} name
   * @param {unknown} value
   */
  set(name, value) {
    this.#send("set", name, [value]);
  }

  /**
   * Whether another reference is to the same object.
   * @param {unknown} other
   */
  isSame(other) {
    return other instanceof Reference && other.#held("isSame") === this.#held("isSame");
  }

  /** What the object's own `toString` gives. */
  toString() {
    if (this.#hold === undefined || this.#hold.bridge.machine.isFreed) return `released ${this.className}`;
    return String(this.get("toString"));
  }

  /** Lets Wren collect the object. Releasing again does nothing. */
  release() {
    const hold = this.#hold;
    if (hold === undefined) return;
    this.#hold = undefined;
    if (hold.shared === this) hold.shared = undefined;
    if (hold.passed === this) hold.passed = undefined;
    if (--hold.count === 0) hold.bridge.holds.drop(hold);
  }

  /** The same as `release`, for `using`. */
  [Symbol.dispose]() {
    this.release();
  }

  /** @param {string} method */
  #held(method) {
    if (this.#hold !== undefined) return this.#hold;
    throw new Error(`${method}: this reference to a Wren ${this.className} has been released.`);
  }

  /** @type {(method: string, name: string, args: unknown[]) => unknown} */
  #send(method, name, args) {
    const { bridge } = this.#held(method);
    return bridge.withSlots(method, 1 + args.length, (base) =>
      bridge.outcome(this.#enter(method, name, args, base), base),
    );
  }

  /**
   * @param {string} method
   * @param {string} name
   * @param {unknown[]} args
   * @param {number} base
   * @param {import("../slots/machine.js").Task} [task]
   */
  #enter(method, name, args, base, task) {
    const { bridge, handle } = this.#held(method);
    string(method, name, "the name");
    const isAccess = method === "get" || method === "set";
    const callHandle = isAccess ? bridge.propertyHandle(name, method) : bridge.methodHandle(name, args.length);
    bridge.vm.setSlotHandle(base, handle);
    for (let i = 0; i < args.length; i++) toWren(bridge, base + 1 + i, args[i]);
    return bridge.machine.call(callHandle, base, task);
  }
}

repairDispose(Reference.prototype);

/**
 * Removes a final `{ signal }`. No signal converts to Wren, so it cannot be an argument.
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

/** @type {(reference: Reference, arity: number) => WrenFunction} */
function asFunction(reference, arity) {
  const release = () => reference.release();
  const wrenFunction = Object.assign(
    (/** @type {unknown[]} */ ...args) => reference.call("call", ...args.slice(0, arity)),
    {
      callAsync(/** @type {unknown[]} */ ...args) {
        const signal = takeSignal(args);
        return reference.callAsync("call", ...args.slice(0, arity), { signal });
      },
      release,
      [DISPOSE]: release,
    },
  );
  Object.defineProperty(wrenFunction, "length", { value: arity });
  referencesByFunction.set(wrenFunction, reference);
  return wrenFunction;
}

/** The objects of one VM that JavaScript holds. */
export class HoldTable {
  #bridge;
  /** @type {Map<number, WeakRef<Hold>>} By the object's identity. */
  #holds = new Map();
  /** @type {FinalizationRegistry<{ handle: number, identity: number }>} */
  #collected = new FinalizationRegistry(({ handle, identity }) => {
    // The object may have a newer hold by now.
    if (this.#holds.get(identity)?.deref() === undefined) this.#holds.delete(identity);
    this.#bridge.machine.releaseHandle(handle);
  });

  /** @param {Bridge} bridge */
  constructor(bridge) {
    this.#bridge = bridge;
  }

  /**
   * A reference to the object in a slot, or a function if that is what it is.
   * @param {number} slot
   * @param {number} kind
   * @param {string} className
   * @param {boolean} isResult whether the host is to own it, and so may release it without disturbing others
   */
  refer(slot, kind, className, isResult) {
    const hold = this.#holdFor(slot);
    const known = isResult ? hold.passed : (hold.shared ?? hold.passed);
    const reference =
      known ?? newReference(hold, className, kind === Kind.FN ? this.#bridge.machine.fnArity(slot) : undefined);
    if (!isResult) hold.shared = reference;
    return faceOf(reference);
  }

  /** @param {number} slot */
  #holdFor(slot) {
    const bridge = this.#bridge;
    const identity = bridge.machine.slotIdentity(slot);
    let hold = this.#holds.get(identity)?.deref();
    if (hold === undefined) {
      const handle = bridge.keep(slot);
      hold = { bridge, handle, identity, count: 0, shared: undefined, passed: undefined };
      this.#holds.set(identity, new WeakRef(hold));
      this.#collected.register(hold, { handle, identity }, hold);
    }
    return hold;
  }

  /**
   * Stores the object behind a reference or a Wren function.
   * @param {number} slot
   * @param {object} value
   * @returns {boolean} false for any other value, and for a function of another VM, which is just a function here
   */
  store(slot, value) {
    const reference = typeof value === "function" ? referencesByFunction.get(value) : value;
    const hold = reference && holdOf(reference, "Cannot convert");
    if (hold === undefined) return false;
    if (hold.bridge !== this.#bridge) {
      if (typeof value === "function") return false;
      throw new TypeError(
        `Cannot convert a reference to a ${/** @type {Reference} */ (value).className} of another VM.`,
      );
    }
    hold.passed = /** @type {Reference} */ (reference);
    this.#bridge.vm.setSlotHandle(slot, hold.handle);
    return true;
  }

  /** @param {Hold} hold */
  drop(hold) {
    this.#collected.unregister(hold);
    this.#holds.delete(hold.identity);
    this.#bridge.machine.releaseHandle(hold.handle);
  }
}
