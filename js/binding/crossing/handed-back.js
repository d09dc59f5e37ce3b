// What scripts have handed to JavaScript, and as what.
//
// JavaScript gets the bare object, which says nothing of how the script had it. Without
// this record, a method that returns its argument, a callback's result or what it has
// stored would give the script an opaque object's data, or another module's members.

import { InheritedMap } from "../life/inherited-map.js";

/** @typedef {import("./rules.js").Rules} Rules */
/** @typedef {import("../modules/objects.js").Wrapper} Wrapper */

/** In place of rules: all but those of "all", whose modules give any object in full. */
const ANYWHERE = null;

export class HandedBack {
  #bridge;
  /** @type {InheritedMap<ReadonlyMap<Rules | null, Wrapper>>} */
  #wrappers = new InheritedMap();

  /** @param {import("../bridge.js").Bridge} bridge */
  constructor(bridge) {
    this.#bridge = bridge;
  }

  /** @param {HandedBack} original */
  copyFrom(original) {
    this.#wrappers.copyFrom(original.#wrappers);
  }

  /**
   * The class as which an object must go back under some rules, if the usual conversion will not do.
   * @type {(object: object, rules: Rules) => Wrapper | undefined}
   */
  wrapperOf(object, rules) {
    if (this.#wrappers.isEmpty) return undefined;
    const known = this.#wrappers.get(object);
    return known?.get(rules) ?? (rules.access === "all" ? undefined : known?.get(ANYWHERE));
  }

  /** @type {(object: any, wrapper: Wrapper, rules: Rules) => void} */
  note(object, wrapper, rules) {
    const isUsual = this.#isUsual(wrapper, rules);
    if ((isUsual && this.#wrappers.isEmpty) || Object(object) !== object) return;
    const known = this.#wrappers.get(object);
    if (known === undefined ? isUsual : known.get(rules) === wrapper) return;
    const wrappers = new Map(known).set(rules, wrapper);
    // A defined class's instance has the members that each module lists for it.
    if (wrapper.isToken && !this.#bridge.classes.covers(object)) wrappers.set(ANYWHERE, wrapper);
    this.#wrappers.set(object, wrappers);
  }

  /**
   * Whether these rules would give such an object the same class anyway.
   * @type {(wrapper: Wrapper, rules: Rules) => boolean}
   */
  #isUsual(wrapper, rules) {
    const { hostRules, classes } = this.#bridge;
    if (wrapper.kind === "live") return rules.access === "all" || rules === hostRules;
    if (wrapper.kind === "defined") {
      return !classes.hasRivals && (rules.access !== "listed" || wrapper.rules?.access === "listed");
    }
    return wrapper.isCursor === true || (wrapper.rules === rules && rules.access !== "listed");
  }
}
