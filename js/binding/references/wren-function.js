/// <reference lib="esnext.disposable" preserve="true" />

// A Wren Fn as a JavaScript function.
//
// Scripts make blocks by the thousand, so each must be small. It is a bound
// function, which takes its `length` and its prototype from its target, and so
// needs no property but its claim. That is a quarter of the size of a closure
// that has been given a `length`.

// biome-ignore-all lint/complexity/noArguments: rest parameters would not count in `length`.

import { DISPOSE } from "../../slots/dispose.js";

/** @typedef {import("./claim.js").Claim} Claim */

/**
 * A Wren function. Surplus arguments are dropped, as they are in Wren.
 * @typedef {((...args: any[]) => any) & Disposable & {
 *   callAsync(...args: any[]): Promise<any>,
 *   send(...args: any[]): void,
 *   retain(): WrenFunction,
 *   release(): void,
 * }} WrenFunction
 */

const CLAIM = Symbol("claim");

/**
 * Reading the descriptor gets round a proxy that wraps whatever it reads.
 * @type {(fn: object) => Claim | undefined}
 */
const claimOf = (fn) => Object.getOwnPropertyDescriptor(fn, CLAIM)?.value;

/**
 * Libraries leave out arguments freely, so under "all" the missing ones are null.
 * @type {(claim: Claim, given: number) => number}
 */
const countFor = ({ arity, rules }, given) => (given > arity || rules.access === "all" ? arity : given);

/** @type {(claim: Claim, args: ArrayLike<unknown>) => unknown} */
const call = (claim, args) => claim.call("call", "call", args, countFor(claim, args.length));

/** @type {Record<string | symbol, (claim: Claim) => Function>} Each makes a method that needs no `this`. */
const METHODS = {
  callAsync:
    (claim) =>
    (/** @type {unknown[]} */ ...args) =>
      claim.callAsync("call", args, (given) => countFor(claim, given)),
  send:
    (claim) =>
    (/** @type {unknown[]} */ ...args) =>
      claim.call("send", "call", args, countFor(claim, args.length)),
  retain: (claim) => () => {
    claim.retain();
    return claim.face;
  },
  release: (claim) => () => claim.dispose(),
  [DISPOSE]: (claim) => () => claim.dispose(),
};

const PROTOTYPE = Object.create(Function.prototype);
for (const key of Reflect.ownKeys(METHODS)) {
  Object.defineProperty(PROTOTYPE, key, {
    get() {
      const claim = claimOf(this);
      if (claim === undefined) return undefined;
      claim.methods ??= {};
      claim.methods[key] ??= METHODS[key](claim);
      return claim.methods[key];
    },
    set(value) {
      Object.defineProperty(this, key, { value, writable: true, enumerable: true, configurable: true });
    },
  });
}

// Node would otherwise print the claim, and all that it leads to.
PROTOTYPE[Symbol.for("nodejs.util.inspect.custom")] = () => "[Function (Wren)]";

/** @type {Record<number, (this: Claim, ...args: unknown[]) => unknown>} By arity. As methods, they refuse `new`. */
const BY_ARITY = {
  0() {
    return call(this, arguments);
  },
  1(_a) {
    return call(this, arguments);
  },
  2(_a, _b) {
    return call(this, arguments);
  },
  3(_a, _b, _c) {
    return call(this, arguments);
  },
};
const TARGETS = Object.values(BY_ARITY);
for (const target of TARGETS) Object.setPrototypeOf(target, PROTOTYPE);

/** @param {Claim} claim */
export function newWrenFunction(claim) {
  const { arity } = claim;
  /** @type {any} */
  const fn = (TARGETS[arity] ?? TARGETS[0]).bind(claim);
  if (arity >= TARGETS.length) Object.defineProperty(fn, "length", { value: arity });
  fn[CLAIM] = claim;
  return /** @type {WrenFunction} */ (fn);
}

/** @param {Function} fn */
export function claimBehindFunction(fn) {
  const claim = claimOf(fn);
  // A wrapper may have copied the properties of what it wraps.
  return claim?.face === fn ? claim : undefined;
}
