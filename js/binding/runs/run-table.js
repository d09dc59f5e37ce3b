import { Queue } from "./queue.js";
import { Turns } from "./turns.js";

/**
 * One VM's unfinished asynchronous runs.
 * @extends {Set<import("./async-run.js").AsyncRun>}
 */
export class RunTable extends Set {
  /** @type {Queue<number>} Handles of the scheduled functions that wait for the next run. */
  unclaimed = new Queue();
  /** For the runs of functions that scripts have left with the host. Those could otherwise start each other without end. */
  listenerTurns = new Turns();

  /** @param {RunTable} original */
  copyFrom(original) {
    for (const handle of original.unclaimed.items) this.unclaimed.add(handle);
  }

  release() {
    for (const run of this) run.abandon();
  }
}
