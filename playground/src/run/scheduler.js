// Makes a script and its callbacks take turns, and notices when all are over.
//
// A long asynchronous run pauses now and then for the event loop. A callback that
// started in such a pause would find the script's data half changed, so a turn
// lasts until its code ends or sleeps.

export class Scheduler {
  /** @type {Promise<void>} Settles when everything queued so far has had its turn. */
  #queue = Promise.resolve();
  #endTurn = () => {};
  #holds = 0;
  #onIdle;
  #onError;

  /**
   * @param {() => void} onIdle
   * @param {(error: unknown) => void} onError
   */
  constructor(onIdle, onError) {
    this.#onIdle = onIdle;
    this.#onError = onError;
  }

  /** Keeps the run going until the returned function is called, once. */
  hold() {
    this.#holds++;
    return () => {
      if (--this.#holds === 0) this.#onIdle();
    };
  }

  /**
   * Runs Wren code when its turn comes. An error ends the whole run: no further turn is given.
   * @param {() => Promise<unknown> | undefined} work
   */
  async run(work) {
    const release = this.hold();
    await this.#takeTurn();
    try {
      await work();
    } catch (error) {
      this.#onError(error);
      return;
    }
    this.#endTurn();
    release();
  }

  /**
   * Gives up the turn for a while.
   * @param {number} milliseconds
   */
  async sleep(milliseconds) {
    this.#endTurn();
    await new Promise((resolve) => setTimeout(resolve, milliseconds));
    await this.#takeTurn();
  }

  async #takeTurn() {
    const earlier = this.#queue;
    let endTurn = () => {};
    this.#queue = new Promise((resolve) => {
      endTurn = resolve;
    });
    await earlier;
    this.#endTurn = endTurn;
  }
}
