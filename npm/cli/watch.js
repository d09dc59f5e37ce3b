// --watch. It polls, which works on every file system, and also for files that
// do not exist yet or that an editor replaces.

import { setTimeout as sleep } from "node:timers/promises";
import { isatty, ReadStream } from "node:tty";
import { Input } from "../system/input.js";
import { Exit } from "./exit.js";
import { Modules, routeTo } from "./modules.js";

const POLL_MILLISECONDS = 100;
/** Time for an editor to finish saving. */
const SETTLE_MILLISECONDS = 50;

/**
 * Gives each run the same input again or, on a terminal, one that no earlier Ctrl+D has ended.
 * @type {(input: Input, terminal: import("./streams.js").Terminal) => () => Input}
 */
export function inputForEachRun(input, terminal) {
  /** @type {ReadStream | undefined} */
  let keyboard;
  const openKeyboard = () => {
    keyboard = terminal.followEcho(new ReadStream(0));
    return keyboard;
  };
  return () => {
    keyboard?.destroy();
    if (isatty(0)) return new Input(openKeyboard);
    input.rewind();
    return input;
  };
}

/**
 * Starts a run afresh whenever a file that it looked for changes, until output cannot be written.
 * @param {import("./options.js").Command} command
 * @param {import("./streams.js").Terminal} terminal
 * @param {(modules: Modules, signal: AbortSignal) => Promise<number>} run gives an exit status
 */
export async function watch(command, terminal, run) {
  /** @param {string} text */
  const say = (text) => terminal.complain(`${command.name}: ${text}`);
  while (!terminal.broken.aborted) {
    const modules = new Modules(command);
    const stale = new AbortController();
    const running = run(modules, stale.signal).then((status) => {
      const outcome = status === Exit.SUCCESS ? "Finished" : `Failed with status ${status}`;
      if (!stale.signal.aborted && !terminal.broken.aborted) say(`${outcome}. Waiting for a change.`);
    });
    const noticing = firstChange(modules, () => !stale.signal.aborted && !terminal.broken.aborted);
    try {
      const file = await Promise.race([noticing, running.then(() => noticing)]);
      stale.abort();
      await running;
      if (file !== undefined) say(`${routeTo(file)} changed.`);
    } finally {
      stale.abort();
    }
    await sleep(SETTLE_MILLISECONDS);
  }
}

/** @type {(modules: Modules, isWanted: () => boolean) => Promise<string | undefined>} */
async function firstChange(modules, isWanted) {
  while (isWanted()) {
    await sleep(POLL_MILLISECONDS);
    const [file] = modules.changedFiles();
    if (file !== undefined) return file;
  }
  return undefined;
}
