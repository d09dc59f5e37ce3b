// The Wren objects of one VM that JavaScript holds.
//
// All the claims on one object share a Hold, which owns the handle. The handle
// goes when the last of them is released, or when the Hold is collected.
//
// A weak reference keeps its target until the present job ends, so a Hold gets
// one only then. One that is released sooner, as most are, leaves nothing behind.

import { newRegistry, newWeakRef } from "../../instance/platform.js";
import { MemoryPressure } from "../memory/pressure.js";
import { addView } from "./buffers.js";
import { Claim } from "./claim.js";
import { claimBehind, newReference } from "./reference.js";
import { Use } from "./use.js";
import { claimBehindFunction, newWrenFunction } from "./wren-function.js";

/** @typedef {import("../bridge.js").Bridge} Bridge */
/** @typedef {import("../crossing/rules.js").Rules} Rules */

/**
 * @typedef {object} Hold
 * @property {Bridge} bridge
 * @property {Entry} entry
 * @property {number} count How many claims have not been released.
 * @property {Claim | undefined} shared Heads a list of those for arguments and elements, one for each family of rules.
 * @property {Claim | undefined} passed The one that the host last passed to Wren, which is to come back as itself.
 */

/**
 * What outlives a Hold, to release its handle. That is 0 once it has been released.
 * @typedef {{ handle: number, identity: number, weak: Pick<WeakRef<Hold>, "deref"> | undefined, isViewed?: boolean }} Entry
 */

export class HoldTable {
  #bridge;
  /** @type {Map<number, Hold>} Those of the present job, by the object's identity. */
  #young = new Map();
  /** @type {Map<number, Entry>} The others. */
  #old = new Map();
  #collected = newRegistry((/** @type {Entry} */ entry) => this.#free(entry));
  #isAgeing = false;
  /** `slots.moves`, as it was when the identities were taken. */
  #moves = 0;
  #pressure;

  #isDueForReview = false;
  /** Whether the host has had a view of any buffer. */
  hasViews = false;
  /** @type {Claim[]} The arguments of the bound methods under way, which take them off again. */
  lent = [];
  /** @type {Claim | undefined} The one whose call has given what is being converted. */
  giver;
  /** @type {WeakMap<object, Claim[]>} The functions that constructors and generators were given, by what they made. */
  madeWith = new WeakMap();

  /** @param {Bridge} bridge */
  constructor(bridge) {
    this.#bridge = bridge;
    this.#pressure = new MemoryPressure(bridge.raw, bridge.memoryLimit);
  }

  /** References stay the original's. */
  copyFrom() {}

  release() {
    if (this.hasViews) this.#bridge.raw.instance.memory.detach();
  }

  /**
   * A claim on the object in a slot.
   * @param {number} slot
   * @param {string | undefined} className undefined for a function
   * @param {Rules} rules for the calls made through it
   * @param {number} use
   */
  claim(slot, className, rules, use) {
    const hold = this.#holdFor(slot);
    const claim = this.#knownClaim(hold, rules, use) ?? this.#newClaim(hold, slot, className, rules);
    if (use !== Use.RESULT) claim.share();
    if (use === Use.ARGUMENT) this.lent.push(claim.lend());
    else claim.isKept = true;
    if (use !== Use.ARGUMENT && this.giver !== undefined) claim.comeFrom(this.giver);
    return claim;
  }

  /**
   * A claim that the host never sees, on any object, be it a string or a list.
   * @param {number} slot
   */
  pin(slot) {
    return new Claim(this.#holdFor(slot), "Object", this.#bridge.hostRules);
  }

  /** @type {(hold: Hold, rules: Rules, use: number) => Claim | undefined} */
  #knownClaim({ shared, passed }, rules, use) {
    if (use === Use.RESULT && rules === this.#bridge.hostRules) return passed;
    for (let claim = shared; claim !== undefined && use !== Use.RESULT; claim = claim.nextShared) {
      if (claim.rules.family === rules.family) return claim;
    }
    return passed?.rules.family === rules.family ? passed : undefined;
  }

  /** @type {(hold: Hold, slot: number, className: string | undefined, rules: Rules) => Claim} */
  #newClaim(hold, slot, className, rules) {
    const claim = new Claim(hold, className ?? "Fn", rules);
    if (className === undefined) claim.arity = this.#bridge.raw.values.fnArity(slot);
    claim.face = className === undefined ? newWrenFunction(claim) : newReference(claim);
    addView(claim, slot);
    return claim;
  }

  /** @param {number} slot */
  #holdFor(slot) {
    const bridge = this.#bridge;
    this.noteUse();
    if (this.#moves !== bridge.slots.moves) this.#followMoves();
    const identity = bridge.slots.identity(slot);
    const known = this.#young.get(identity) ?? this.#old.get(identity)?.weak?.deref();
    if (known !== undefined) return known;

    const handle = bridge.raw.invoke("getSlotValue", bridge.raw.exports.get_slot_reference, slot);
    /** @type {Hold} */
    const hold = {
      bridge,
      entry: { handle, identity, weak: undefined },
      count: 0,
      shared: undefined,
      passed: undefined,
    };
    this.#young.set(identity, hold);
    this.#ageAfterJob();
    return hold;
  }

  #followMoves() {
    const bridge = this.#bridge;
    bridge.withSlots("getSlotValue", 1, (slot) => {
      /** @param {Entry} entry */
      const renew = (entry) => {
        bridge.vm.setSlotHandle(slot, entry.handle);
        entry.identity = bridge.slots.identity(slot);
        return entry.identity;
      };
      this.#young = new Map(Array.from(this.#young.values(), (hold) => [renew(hold.entry), hold]));
      this.#old = new Map(Array.from(this.#old.values(), (entry) => [renew(entry), entry]));
    });
    this.#moves = bridge.slots.moves;
  }

  #ageAfterJob() {
    if (this.#isAgeing) return;
    this.#isAgeing = true;
    Promise.resolve().then(() => this.#age());
  }

  #age() {
    this.#isAgeing = false;
    if (this.#bridge.raw.isFreed) return;
    for (const [identity, hold] of this.#young) {
      hold.entry.weak = newWeakRef(hold);
      this.#old.set(identity, hold.entry);
      this.#collected.register(hold, hold.entry);
    }
    this.#young.clear();
    this.#isDueForReview = this.#old.size > 0 && this.#pressure.isDue;
  }

  /** Precedes each use of the VM, since any can make the objects that are held grow. */
  noteUse() {
    if (this.#isDueForReview) this.#review();
    if (!this.#isAgeing && this.#old.size > 0) this.#ageAfterJob();
  }

  /** Sees to it that JavaScript collects, if references have come to cost much. */
  #review() {
    const { raw } = this.#bridge;
    if (raw.isFreed || !raw.slots.isOpen) return;
    this.#isDueForReview = false;
    this.#pressure.relieve(() => {
      // The registry would call back only after the next turn of the event loop.
      for (const entry of this.#old.values()) if (entry.weak?.deref() === undefined) this.#free(entry);
    });
  }

  /**
   * Adds to an error's message if references are to blame for a lack of memory.
   * @param {string} message
   */
  explain(message) {
    if (!/^(\w+: )?Out of memory\.( The value does not fit[^.]*\.)?$/.test(message)) return message;
    this.#ageAfterJob();
    return message + this.#pressure.blame(this.#young.size + this.#old.size);
  }

  /**
   * The same for an exception from converting a result.
   * @param {unknown} error
   */
  blamed(error) {
    if (!(error instanceof RangeError)) return error;
    const message = this.explain(error.message);
    return message === error.message ? error : this.#bridge.errors.ofLimit(message, { cause: error });
  }

  /**
   * Stores the object behind a reference or a Wren function.
   * @param {number} slot
   * @param {object} value
   * @returns {boolean} false for any other value, and for a function of another VM, which is just a function here
   */
  store(slot, value) {
    const claim = typeof value === "function" ? claimBehindFunction(value) : claimBehind(value);
    if (claim === undefined) return false;
    const hold = claim.held("Cannot convert");
    if (hold.bridge !== this.#bridge) {
      if (typeof value === "function") return false;
      throw new TypeError(`Cannot convert a reference to a ${claim.className} of another VM.`);
    }
    hold.passed = claim;
    this.#bridge.vm.setSlotHandle(slot, hold.entry.handle);
    return true;
  }

  /** @param {Hold} hold one whose last claim has been released */
  drop({ entry }) {
    if (entry.weak === undefined) this.#young.delete(entry.identity);
    this.#free(entry);
  }

  /** @param {Entry} entry */
  #free(entry) {
    const { handle, identity } = entry;
    if (handle === 0) return;
    entry.handle = 0;
    // The object may have a newer hold by now.
    if (this.#old.get(identity) === entry) this.#old.delete(identity);
    if (entry.isViewed) this.#bridge.raw.instance.memory.detach();
    this.#bridge.raw.values.releaseHandle(handle);
  }
}
