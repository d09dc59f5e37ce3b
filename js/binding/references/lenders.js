// The runs that wait for the bound methods to which one object has been passed.
//
// JavaScript cannot say which of those methods a later call of the object comes from.
// So each is taken to make one call, in order, and after that they take turns.

/** @typedef {import("../runs/budget.js").Payer} Payer */

/** A link of a ring, or the head of one. */
class Link {
  /** @type {Link} */
  previous = this;
  /** @type {Link} */
  next = this;
  payer;

  /** @param {Payer} [payer] */
  constructor(payer) {
    this.payer = payer;
  }

  leave() {
    this.previous.next = this.next;
    this.next.previous = this.previous;
    this.previous = this.next = this;
  }

  /** @param {Link} head */
  moveToEndOf(head) {
    this.leave();
    [this.previous, this.next] = [head.previous, head];
    head.previous = this.previous.next = this;
  }
}

/** @type {(payer: Payer | undefined) => boolean} */
const isStopped = (payer) => payer !== undefined && (payer.budget.limit !== undefined || !!payer.signal?.aborted);

export class Lenders {
  #uncalled = new Link();
  #called = new Link();

  /**
   * @param {Payer} payer
   * @returns {{ leave(): void }} for when the method's promise settles
   */
  add(payer) {
    const link = new Link(payer);
    link.moveToEndOf(this.#uncalled);
    return link;
  }

  /** A method may never settle, and the object may yet be of use to other runs. */
  dropStopped() {
    for (const head of [this.#uncalled, this.#called]) while (isStopped(head.next.payer)) head.next.leave();
  }

  /** The run that is to pay for a call. A stopped one is chosen only if there is no other. */
  choose() {
    for (;;) {
      const link = this.#uncalled.next.payer === undefined ? this.#called.next : this.#uncalled.next;
      if (link.payer === undefined) return undefined;
      link.leave();
      const isLast = this.#uncalled.next.payer === undefined && this.#called.next.payer === undefined;
      if (!isLast && isStopped(link.payer)) continue;
      link.moveToEndOf(this.#called);
      return link.payer;
    }
  }
}
