// The profiler's books. At any moment the clock runs on one account: Wren's, that
// of a host method, or idle. A sample from the VM says where an account's time went.
//
// It gets between the VM and its callbacks by shadowing their methods, so a VM
// that is not profiled pays nothing.

import { now } from "../../instance/platform.js";
import { callsFrom, callsIn } from "./notices.js";
import { ProfileBuilder, pseudoCall } from "./profile.js";

/**
 * @typedef {object} Account Times are in milliseconds.
 * @property {number} owed What has yet to be sampled.
 * @property {number} credit By how much a host method's recent calls were slower than SLOW_CALL.
 * @property {number} untimed How many of its calls go untimed before the next, and `gap` out of how many.
 * @property {number} gap
 * @property {string} className
 */

/** A host method is timed at every call while it takes longer than this, and otherwise about one call in GAP. */
const [SLOW_CALL, GAP] = [0.002, 64];
/** Under a coarse clock, a call that sees a tick stands for a tick of each untimed one, so those must be few. */
const COARSE_GAP = 4;
/** The time that is worth a sample. */
const INTERVAL = 1;

/** @returns {Account} */
const newAccount = () => ({ owed: 0, credit: 0, untimed: 0, gap: 0, className: "" });

export class Profiler {
  #raw;
  #builder;
  #wren = newAccount();
  #idle = newAccount();
  #current;
  #since = now();
  /** Time off Wren's account that the VM has not been told of. */
  #away = 0;
  #clockCost = SLOW_CALL;
  /** The least that the clock has been seen to move by. */
  #tick = INTERVAL;
  #isStopped = false;
  #restore;

  /** @param {import("../../slots/raw-vm.js").RawVM} raw */
  constructor(raw) {
    raw.invoke("startProfile", raw.exports.profile, 1, 0);
    for (let i = 0; i < 16; i++) this.#clockCost = Math.min(this.#clockCost, this.#between(now(), now()));
    this.#raw = raw;
    this.#builder = new ProfileBuilder(this.#since);
    const { runs, callbacks } = raw;
    this.#current = this.#wren;
    runs.whenReturned(() => this.#switchTo(this.#idle));

    const [{ enter }, { callForeign, write }] = [runs, callbacks];
    /** @type {Account[]} By binding, of which there is none with the number 0. */
    const accounts = [newAccount()];
    runs.enter = (method, isLogging, task, exported, a, b, c) => {
      const outer = this.#switchTo(this.#wren);
      try {
        return /** @type {Function} */ (enter).call(runs, method, isLogging, task, exported, a, b, c);
      } finally {
        this.#switchTo(outer);
      }
    };
    callbacks.callForeign = (binding, receiver) => {
      while (accounts.length <= binding) accounts.push(newAccount());
      if (accounts[binding].untimed-- > 0) callForeign.call(callbacks, binding, receiver);
      else this.#time(accounts[binding], callForeign, binding, receiver);
    };
    callbacks.write = (address, length) => {
      if (accounts[0].untimed-- > 0) write.call(callbacks, address, length);
      else this.#time(accounts[0], write, address, length);
    };
    raw.onSample = (microseconds, text) => this.#onSample(microseconds, text);
    this.#restore = () => {
      runs.enter = enter;
      Object.assign(callbacks, { callForeign, write });
    };
  }

  /** @type {(earlier: number, later: number) => number} */
  #between(earlier, later) {
    if (later > earlier) this.#tick = Math.min(this.#tick, later - earlier);
    return Math.max(later - earlier, 0);
  }

  /** @type {(account: Account) => Account} Returns the one that it leaves. */
  #switchTo(account) {
    const [time, left] = [now(), this.#current];
    const passed = this.#between(this.#since, time);
    left.owed += passed;
    this.#since = time;
    this.#current = account;
    if (left === this.#wren || this.#isStopped) return left;
    if (this.#idle.owed >= INTERVAL) this.#settleIdle();
    this.#away += passed;
    if (this.#away >= INTERVAL / 8 && account === this.#wren && this.#raw.slots.isOpen && !this.#raw.instance.trap) {
      // The VM paces its samples by Wren's time alone, or they would all come just after a return to Wren.
      this.#raw.invoke("profile", this.#raw.exports.profile, 1, this.#away);
      this.#away = 0;
    }
    return left;
  }

  #settleIdle() {
    this.#builder.addIdle(this.#idle.owed);
    this.#idle.owed = 0;
  }

  /** Stops the clock for a pause, and returns what starts it again. */
  idle() {
    const outer = this.#switchTo(this.#idle);
    return () => this.#switchTo(outer);
  }

  /** @type {(account: Account, callback: (a: number, b: number) => void, a: number, b: number) => void} */
  #time(account, callback, a, b) {
    const outer = this.#switchTo(account);
    const { owed } = account;
    try {
      callback.call(this.#raw.callbacks, a, b);
    } finally {
      this.#switchTo(outer);
      const took = Math.max(account.owed - owed - this.#clockCost, 0);
      const isCoarse = this.#tick > SLOW_CALL;
      if (took < (isCoarse ? 1.5 * this.#tick : SLOW_CALL)) {
        // The calls that went untimed were on Wren's account.
        account.owed += took * account.gap;
        outer.owed -= took * account.gap;
      }
      account.credit = Math.min(Math.max(account.credit + took - SLOW_CALL, 0), INTERVAL);
      const gap = account.credit > 0 ? 0 : isCoarse ? COARSE_GAP : GAP;
      account.untimed = account.gap = Math.round(gap * (0.5 + Math.random()));
      if (account.owed >= INTERVAL / 2 && !this.#isStopped && !this.#raw.isFreed) this.#sampleHost(account);
    }
  }

  /** @param {Account} account */
  #sampleHost(account) {
    const stack = callsFrom(this.#raw, "profile", "profile_stack");
    account.className = stack[0].className.replace(/ metaclass$/, "") || account.className;
    stack[0].className = account.className;
    this.#builder.add(stack, account.owed);
    account.owed = 0;
  }

  /** @type {(microseconds: number, text: string) => void} */
  #onSample(microseconds, text) {
    const account = this.#current;
    this.#switchTo(account);
    const time = microseconds < 0 ? Math.max(account.owed, 0) : microseconds / 1000;
    const stack = callsIn(text);
    account.owed -= time;
    this.#builder.add(stack.length > 0 ? stack : [pseudoCall("(program)")], time);
  }

  stop() {
    const raw = this.#raw;
    raw.invoke("stopProfile", raw.exports.profile, 0, 0);
    this.#isStopped = true;
    this.#restore();
    this.#switchTo(this.#idle);
    this.#builder.add([pseudoCall("(program)")], Math.max(this.#wren.owed, 0));
    if (this.#idle.owed >= INTERVAL) this.#settleIdle();
    return this.#builder.finish();
  }
}
