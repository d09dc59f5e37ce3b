// The references among a bound method's arguments, until it returns or its promise settles.

import { nextTurn } from "../../instance/event-loop.js";
import { Rejection } from "../crossing/errors.js";
import { SelfStoring } from "../crossing/self-storing.js";
import { toWren } from "../crossing/to-wren.js";
import { Lenders } from "./lenders.js";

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
  while (lent.length > first) {
    const claim = /** @type {Claim} */ (lent.pop());
    giveBack(claim, isBorrowed);
    claim.isStored ||= claim.isKept;
  }
}

/**
 * Notes the functions that a constructor or a generator has been given. Its methods lend them again.
 * @type {(bridge: Bridge, first: number, made: object) => void}
 */
export function noteMadeWith({ holds }, first, made) {
  const functions = holds.lent.slice(first).filter(({ className }) => className === "Fn");
  if (functions.length > 0) holds.madeWith.set(made, functions);
}

/** @type {(bridge: Bridge, receiver: any) => void} */
export function lendAgain({ holds }, receiver) {
  for (const claim of holds.madeWith.get(receiver) ?? []) if (claim.hold !== undefined) holds.lent.push(claim.lend());
}

/** @type {(claims: Claim[], payer: import("../runs/budget.js").Payer) => Array<{ lenders: Lenders, loan: import("./lenders.js").Loan }>} */
function addLender(claims, payer) {
  return claims.map((claim) => {
    claim.lenders ??= new Lenders();
    return { lenders: claim.lenders, loan: claim.lenders.add(payer) };
  });
}

/**
 * For a method whose promise no run waits for: the calling run pays for the use of its arguments until the event
 * loop turns. A chain of callbacks then cannot hang the host, and an animation can still go on for ever.
 * @type {(bridge: Bridge, first: number) => void}
 */
export function chargeUntilTurn({ holds, ledger }, first) {
  const payer = ledger.isTimed && holds.lent.length > first ? ledger.current : undefined;
  if (payer === undefined) return;
  const loans = addLender(holds.lent.slice(first), payer);
  payer.budget.nextTurn ??= nextTurn().then(() => {
    payer.budget.nextTurn = undefined;
  });
  payer.budget.nextTurn.then(() => {
    for (const { lenders, loan } of loans) lenders.settle(loan);
  });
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
  const loans = payer ? addLender(claims, payer) : [];
  const end = () => {
    for (const { lenders, loan } of loans) lenders.settle(loan);
    for (const claim of claims) giveBack(claim, isBorrowed);
  };
  const { meter, raw } = bridge;
  const { task } = raw.runs;
  const held = meter.used;
  if (task !== undefined && (held > 0 || loans.length > 0)) {
    meter.held += held;
    task.afterWait = (isCancelled) => {
      meter.held -= held;
      if (isCancelled) for (const { lenders, loan } of loans) lenders.stop(loan);
    };
  }
  // The value may hold one of the arguments, which are about to go.
  const mustConvertNow = isBorrowed && task !== undefined;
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
