// What scripts have handed to JavaScript, and as what.
//
// JavaScript gets the bare object, which says nothing of how the script had it. Without
// this record, a method that returns its argument, a callback's result or what it has
// stored would give the script an opaque object's data, or another module's members.
//
// A VM and its clones share their host's objects, so what one has stored another may be given.
// They therefore share the notes that withhold something. Those that grant stay with one VM.

import { keyOf } from "../modules/members.js";

/** @typedef {import("./rules.js").Rules} Rules */
/** @typedef {import("../modules/objects.js").Wrapper} Wrapper */
/** @typedef {import("../modules/classes.js").HostClass} HostClass */

/** In place of rules: all but those of "all", whose modules give any object in full. */
const ANYWHERE = null;

/** In place of a class, in the notes that clones share: that of opaque objects, which each VM makes for itself. */
const OPAQUE = /** @type {const} */ ({ handle: 0, kind: "limited", isToken: true });

class Notes {
  /** @type {WeakMap<object, Map<Rules | null, Wrapper>>} */
  #wrappers = new WeakMap();
  isEmpty = true;

  /** @type {(object: object, rules: Rules) => Wrapper | undefined} */
  get(object, rules) {
    const known = this.isEmpty ? undefined : this.#wrappers.get(object);
    return known && (known.get(rules) ?? (rules.access === "all" ? undefined : known.get(ANYWHERE)));
  }

  /** @type {(object: object, rules: Rules | null, wrapper: Wrapper) => void} */
  set(object, rules, wrapper) {
    this.#wrappers.set(object, (this.#wrappers.get(object) ?? new Map()).set(rules, wrapper));
    this.isEmpty = false;
  }
}

/** @type {(some: HostClass, all: HostClass) => boolean} */
function hasNoMore(some, all) {
  const signatures = new Set(all.members.map(keyOf));
  return all.kind === "live" || (some.kind !== "live" && some.members.every((each) => signatures.has(keyOf(each))));
}

export class HandedBack {
  #bridge;
  #own = new Notes();
  #shared = new Notes();

  /** @param {import("../bridge.js").Bridge} bridge */
  constructor(bridge) {
    this.#bridge = bridge;
  }

  /** @param {HandedBack} original */
  copyFrom(original) {
    this.#shared = original.#shared;
  }

  /**
   * What an object must go back as under some rules, if the usual conversion will not do. The class may be another VM's.
   * @type {(object: object, rules: Rules) => Wrapper | undefined}
   */
  wrapperOf(object, rules) {
    return this.#own.get(object, rules) ?? this.#shared.get(object, rules);
  }

  /** @type {(object: any, wrapper: Wrapper, rules: Rules) => void} */
  note(object, wrapper, rules) {
    // A live object shows all that it has, so no module can give more of it.
    if (wrapper.kind === "live" || wrapper.isCursor) return;
    const isUsual = this.#isUsual(wrapper, rules);
    if ((isUsual && this.#own.isEmpty && this.#shared.isEmpty) || Object(object) !== object) return;
    const known = this.wrapperOf(object, rules);
    if (known === undefined ? isUsual : known === wrapper) return;
    this.#own.set(object, rules, wrapper);
    if (!isUsual) this.#share(object, wrapper, rules);
  }

  /** @type {(object: any, wrapper: Wrapper, rules: Rules) => void} */
  #share(object, wrapper, rules) {
    const { classes, hostRules } = this.#bridge;
    if (wrapper.isToken) {
      this.#shared.set(object, rules, OPAQUE);
      // What the host reads for itself is not on its way back, and each module has its list for a defined class.
      if (rules !== hostRules && !classes.covers(object)) this.#shared.set(object, ANYWHERE, OPAQUE);
    } else if (wrapper.kind === "defined") {
      const [had, usual] = [/** @type {HostClass} */ (wrapper), classes.classOfInstance(object, rules)];
      if (usual === undefined || (rules.access !== "all" && hasNoMore(usual, had))) return;
      this.#shared.set(object, rules, hasNoMore(had, usual) ? had : OPAQUE);
    } else if (wrapper.rules?.access === "listed" && rules.access !== "listed") {
      this.#shared.set(object, rules, wrapper);
    }
  }

  /**
   * Whether these rules would give such an object the same class anyway.
   * @type {(wrapper: Wrapper, rules: Rules) => boolean}
   */
  #isUsual(wrapper, rules) {
    if (wrapper.kind !== "defined") return wrapper.rules === rules && rules.access !== "listed";
    return !this.#bridge.classes.hasRivals && (rules.access !== "listed" || wrapper.rules?.access === "listed");
  }
}
