// Under "all", a function that is read from an object keeps it as its `this`, since that is the
// only way to call a method whose name Wren cannot spell. It goes back to JavaScript as itself.

import { isClass } from "../crossing/inspect.js";
import { claimBehindFunction } from "../references/wren-function.js";

/** @type {WeakMap<Function, { owner: unknown, fn: Function }>} By the stand-in that remembers a `this`. */
const originals = new WeakMap();
/** @type {WeakMap<object, WeakMap<Function, Function>>} Those stand-ins, by the `this` and the function. */
const members = new WeakMap();

/** @type {(fn: Function) => Function} */
export const unbound = (fn) => originals.get(fn)?.fn ?? fn;

/** @type {(value: any, copyOf: (owner: unknown) => unknown) => unknown} */
export function copyIfMember(value, copyOf) {
  const member = originals.get(value);
  const owner = member && copyOf(member.owner);
  return member && !Object.is(owner, member.owner) ? asMember(owner, member.fn) : value;
}

/**
 * A value as it is read from an object: for a function, a stand-in.
 * @type {(owner: unknown, value: unknown) => unknown}
 */
export function asMember(owner, value) {
  if (typeof value !== "function" || isClass(value) || claimBehindFunction(value)) return value;
  const known = Object(owner) === owner ? (members.get(Object(owner)) ?? new WeakMap()) : undefined;
  if (known?.has(value)) return known.get(value);
  const member = new Proxy(value, { apply: (fn, self, args) => Reflect.apply(fn, self ?? owner, args) });
  originals.set(member, { owner, fn: value });
  if (known) members.set(Object(owner), known.set(value, member));
  return member;
}
