// The references among a bound method's arguments, until it returns or its promise settles.

import { Rejection } from "../crossing/errors.js";
import { SelfStoring } from "../crossing/self-storing.js";
import { toWren } from "../crossing/to-wren.js";

/** @typedef {import("../bridge.js").Bridge} Bridge */
/** @typedef {import("../crossing/rules.js").Rules} Rules */
/** @typedef {import("./claim.js").Claim} Claim */

/** @type {(claim: Claim, isBorrowed: boolean) => void} */
function giveBack(claim, isBorrowed) {
  claim.isKept ||= !isBorrowed && claim.face !== undefined;
  if (--claim.loans === 0 && !claim.isKept) claim.release();
}

/**
 * Ends the loans of a method that has returned.
 * @param {Bridge} bridge
 * @param {number} first where they start in `holds.lent`
 * @param {boolean} isBorrowed
 */
export function endLoans({ holds: { lent } }, first, isBorrowed) {
  while (lent.length > first) giveBack(/** @type {Claim} */ (lent.pop()), isBorrowed);
}

/**
 * Makes the loans of a method last until a promise settles that the script gets as it is.
 * @type {(bridge: Bridge, first: number, promise: PromiseLike<unknown>) => void}
 */
export function borrowUntil(bridge, first, promise) {
  const claims = bridge.holds.lent.splice(first);
  const end = () => {
    for (const claim of claims) giveBack(claim, true);
  };
  Promise.resolve(promise).then(end, end);
}

/**
 * Makes the loans of a method last until its promise settles. Meanwhile the calling run pays for their use.
 * @param {Bridge} bridge
 * @param {number} first where they start in `holds.lent`
 * @param {PromiseLike<unknown>} promise
 * @param {Rules} rules
 * @param {boolean} isBorrowed
 * @returns {Promise<SelfStoring>} or rejects with a `Rejection`: either crosses by the method's rules
 */
export function lendUntil(bridge, first, promise, rules, isBorrowed) {
  const claims = bridge.holds.lent.splice(first);
  const payer = claims.length === 0 ? undefined : bridge.ledger.current;
  const links = payer ? claims.map((claim) => claim.addLender(payer)) : [];
  const end = () => {
    for (const link of links) link.leave();
    for (const claim of claims) giveBack(claim, isBorrowed);
  };
  // The value may hold one of the arguments, which are about to go.
  const mustConvertNow = isBorrowed && bridge.raw.runs.task !== undefined;
  return Promise.resolve(promise).then(
    (value) => {
      try {
        if (mustConvertNow && payer) return bridge.ledger.charge(payer, () => convertNow(bridge, value, rules));
        return new SelfStoring((_, slot) => toWren(bridge, slot, value, rules));
      } catch (error) {
        throw new Rejection(error, rules);
      } finally {
        end();
        if (payer) bridge.ledger.enforce(payer.budget);
      }
    },
    (reason) => {
      bridge.errors.keep(reason);
      end();
      throw new Rejection(reason, rules);
    },
  );
}

/** @type {(bridge: Bridge, value: unknown, rules: Rules) => SelfStoring} */
function convertNow(bridge, value, rules) {
  const { vm } = bridge;
  // In a list, since only an object can be pinned.
  const box = bridge.withSlots("resume", 2, (list) => {
    toWren(bridge, list + 1, value, rules);
    vm.setSlotNewList(list);
    vm.insertInList(list, -1, list + 1);
    return bridge.holds.pin(list);
  });
  return new SelfStoring((_, slot) => {
    vm.setSlotHandle(slot, box.held("resume").entry.handle);
    vm.getListElement(slot, 0, slot);
    box.release();
  });
}
