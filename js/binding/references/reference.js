/// <reference lib="esnext.disposable" preserve="true" />

import { string } from "../../slots/arguments.js";
import { repairDispose } from "../../slots/dispose.js";
import { iterate } from "./iteration.js";

/** @typedef {import("./claim.js").Claim} Claim */
/** @import { Arguments, MethodName, PropertyName, Result, Stored, Value } from "./typed.js" */

/** A proxy has no private fields, so a reference has its claim under this key as well. */
const CLAIM = Symbol("claim");

/** @type {(claim: Claim) => Reference} */
export let newReference;
/** @type {(reference: Reference) => Claim} */
let claimOf;

/** @type {(value: unknown) => Claim | undefined} */
export const claimBehind = (value) => (value instanceof Reference ? claimOf(value) : undefined);

/**
 * A Wren object that has no counterpart in JavaScript. It keeps that object alive.
 * @template [T=any] Declares its methods, and its getters and setters as properties. Only TypeScript checks it.
 */
export class Reference {
  /** @type {any} */
  #claim;

  /** The name of the object's class. */
  className = "";

  static {
    newReference = (claim) => {
      const reference = new Reference();
      reference.#claim = claim;
      reference.className = claim.className;
      return Object.defineProperty(reference, CLAIM, { value: claim, configurable: true });
    };
    // Reading the descriptor gets round a proxy that wraps whatever it reads.
    claimOf = (reference) =>
      #claim in reference ? reference.#claim : Object.getOwnPropertyDescriptor(reference, CLAIM)?.value;
  }

  /**
   * References come from a VM.
   * @private
   */
  constructor() {
    this.#claim = undefined;
  }

  /**
   * Calls a method.
   * @template {MethodName<T>} Name
   * @param {Name} name such as `update`, `+` or, as a whole signature, `[_]=(_)`
   * @param {Arguments<T, Name>} args
   * @returns {Result<T, Name>}
   */
  call(name, ...args) {
    return /** @type {any} */ (claimOf(this).call("call", name, args, args.length));
  }

  /**
   * Like `call`, but leaves the result in Wren, so that nothing is copied or held.
   * @template {MethodName<T>} Name
   * @param {Name} name
   * @param {Arguments<T, Name>} args
   */
  send(name, ...args) {
    claimOf(this).call("send", name, args, args.length);
  }

  /**
   * Like `call`, but can wait for promises, and gives the event loop its turns.
   * @template {MethodName<T>} Name
   * @param {Name} name
   * @param {Arguments<T, Name, [options?: { signal?: AbortSignal }]>} args may be followed by `{ signal }`
   * @returns {Promise<Result<T, Name>>}
   */
  callAsync(name, ...args) {
    return claimOf(this).callAsync(name, args, (given) => given);
  }

  /**
   * Calls a getter.
   * @template {PropertyName<T>} Name
   * @param {Name} name
   * @returns {Value<T, Name>}
   */
  get(name) {
    return /** @type {any} */ (claimOf(this).call("get", name, [], 0));
  }

  /**
   * Calls a setter.
   * @template {PropertyName<T>} Name
   * @param {Name} name
   * @param {Stored<T, Name>} value
   */
  set(name, value) {
    claimOf(this).call("set", name, [value], 1);
  }

  /**
   * Whether the object has a method. For a class, that means a static method or a constructor.
   * @param {string} signature such as `update(_)`, `count` or `name=(_)`
   * @returns {boolean}
   */
  has(signature) {
    string("has", signature, "the signature");
    const { bridge, entry } = claimOf(this).held("has");
    return bridge.withSlots("has", 1, (slot) => {
      bridge.vm.setSlotHandle(slot, entry.handle);
      return bridge.vm.getSlotHasMethod(slot, signature.replaceAll(", ", ","));
    });
  }

  /**
   * Walks a sequence as Wren's `for` does. A reference to anything else does not have this method.
   * @returns {() => Generator<any, void, undefined>}
   */
  get [Symbol.iterator]() {
    const claim = claimBehind(this);
    const isUsable = claim?.hold !== undefined && !claim.hold.bridge.raw.isFreed;
    const isAbsent = claim === undefined || (isUsable && !(this.has("iterate(_)") && this.has("iteratorValue(_)")));
    return /** @type {any} */ (isAbsent ? undefined : () => iterate(claim));
  }

  /**
   * Whether another reference is to the same object.
   * @param {unknown} other
   */
  isSame(other) {
    return other instanceof Reference && claimOf(other).held("isSame") === claimOf(this).held("isSame");
  }

  /** What the object's own `toString` gives. */
  toString() {
    const { hold } = claimOf(this);
    if (hold === undefined || hold.bridge.raw.isFreed) return `released ${this.className}`;
    return String(/** @type {Reference} */ (this).get("toString"));
  }

  /**
   * JSON would otherwise get a record that holds none of the object's data.
   * @returns {never}
   */
  toJSON() {
    throw new TypeError(
      `Cannot write a reference to a Wren ${this.className} as JSON. Have the script give a list or a map, as toList does.`,
    );
  }

  /**
   * Keeps an argument that its method would otherwise only borrow.
   * @returns {this}
   */
  retain() {
    claimOf(this).retain();
    return this;
  }

  /** Lets Wren collect the object. Releasing again does nothing. */
  release() {
    claimOf(this).dispose();
  }

  /** The same as `release`, for `using`. */
  [Symbol.dispose]() {
    this.release();
  }
}

repairDispose(Reference.prototype);

// Libraries then take a reference as opaque, rather than compare or copy its one field.
Object.defineProperty(Reference.prototype, Symbol.toStringTag, { value: "Reference", configurable: true });
