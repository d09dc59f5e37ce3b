// The references among a bound method's arguments, until it returns or its promise settles.

import { SelfStoring } from "../crossing/self-storing.js";
import { toWren } from "../crossing/to-wren.js";
import { currentRun } from "../runs/child-runs.js";

/** @typedef {import("../bridge.js").Bridge} Bridge */
/** @typedef {import("../crossing/rules.js").Rules} Rules */
/** @typedef {import("./claim.js").Claim} Claim */

/** @type {(claim: Claim, isBorrowed: boolean) => void} */
function giveBack(claim, isBorrowed) {
  claim.isKept ||= !isBorrowed;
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
 * Makes the loans of a method last until its promise settles.
 * @param {Bridge} bridge
 * @param {number} first where they start in `holds.lent`
 * @param {PromiseLike<unknown>} promise
 * @param {Rules} rules
 * @param {boolean} isBorrowed
 * @returns {Promise<unknown>} of a value for `toWren`, which will convert it by the method's rules
 */
export function lendUntil(bridge, first, promise, rules, isBorrowed) {
  const claims = bridge.holds.lent.splice(first);
  const lender = claims.length === 0 ? undefined : currentRun(bridge);
  for (const claim of claims) claim.lender = lender;
  const end = () => {
    for (const claim of claims) {
      if (claim.lender === lender) claim.lender = undefined;
      giveBack(claim, isBorrowed);
    }
  };
  const isWaitedFor = bridge.raw.runs.task !== undefined;
  return Promise.resolve(promise).then(
    (value) => {
      try {
        // The value may hold one of the arguments, which are about to go.
        if (isBorrowed && isWaitedFor && claims.length > 0) return convertNow(bridge, value, rules);
        return new SelfStoring((_, slot) => toWren(bridge, slot, value, rules));
      } finally {
        end();
      }
    },
    (reason) => {
      end();
      throw reason;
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
