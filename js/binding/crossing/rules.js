// How values cross, and how much of them a script can reach. Each module has its
// rules, and whatever is reached through the module follows them.

import { describe } from "../../slots/arguments.js";

/** @typedef {"declared" | "listed" | "all"} Access */

/**
 * @typedef {object} Rules
 * @property {Access} access
 * @property {boolean} makesObjects Whether a map with string keys becomes a plain object.
 * @property {boolean} borrows Whether a method's arguments are released when it is done.
 * @property {boolean} hasOwnLists Whether a "listed" module lists what another has listed already.
 * @property {unknown} family Rules of one family convert alike, so they can share a reference.
 */

/** @type {readonly Access[]} */
export const ACCESS_MODES = ["declared", "listed", "all"];

/** @type {Map<string, Rules>} */
const shared = new Map();

/** @type {(access: Access, makesObjects: boolean, borrows: boolean) => Rules} */
export const newRules = (access, makesObjects, borrows) => ({
  access,
  makesObjects,
  borrows,
  hasOwnLists: false,
  family: `${access} ${makesObjects}`,
});

/**
 * Modules with the same options share their rules, and so the classes made for those.
 * @type {(access: Access, makesObjects: boolean, borrows: boolean) => Rules}
 */
export function moduleRules(access, makesObjects, borrows) {
  const key = `${access} ${makesObjects} ${borrows}`;
  const rules = shared.get(key) ?? newRules(access, makesObjects, borrows);
  shared.set(key, rules);
  return rules;
}

/**
 * Rules for one module alone, by which objects find its lists rather than another's.
 * @type {(rules: Rules) => Rules}
 */
export const withOwnLists = (rules) => ({ ...rules, hasOwnLists: true, family: Symbol() });

/**
 * @template T
 * @param {string} method
 * @param {string} option
 * @param {T} value
 * @param {readonly T[]} choices
 */
export function oneOf(method, option, value, choices) {
  if (choices.includes(value)) return value;
  const names = choices.map((choice) => JSON.stringify(choice));
  const expected = `${names.slice(0, -1).join(", ")} or ${names.at(-1)}`;
  throw new TypeError(`${method}: ${option} must be ${expected}, not ${describe(value)}.`);
}
