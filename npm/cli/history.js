// The lines typed in earlier sessions, kept in a file: a header, then one line each, oldest first.

import { appendFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { reasonFor } from "../system/calls.js";

const HEADER = "// wren history, version 1";
export const HISTORY_SIZE = 1000;

export class History {
  /** Empty when history is off. */
  #path = process.env.WREN_HISTORY ?? join(homedir(), ".wren_history");
  #terminal;

  /** @param {import("./streams.js").Terminal} terminal */
  constructor(terminal) {
    this.#terminal = terminal;
  }

  /** @returns {string[]} newest first */
  load() {
    /** @type {string[]} */
    let recent = [];
    this.#withFile((path) => {
      const text = existsSync(path) ? readFileSync(path, "utf8") : "";
      const [header, ...lines] = text.split(/\r?\n/).filter((line) => line !== "");
      if (header !== undefined && header !== HEADER) throw new Error("it is not a history file of this version");
      recent = lines.slice(-HISTORY_SIZE);
      if (header === undefined || lines.length > 2 * HISTORY_SIZE) {
        writeFileSync(path, `${[HEADER, ...recent].join("\n")}\n`, { mode: 0o600 });
      }
    });
    return recent.reverse();
  }

  /**
   * Appends, so that sessions which are open at once all keep their lines.
   * @param {string} line
   */
  add(line) {
    if (line.trim() !== "") this.#withFile((path) => appendFileSync(path, `${line}\n`));
  }

  /** @param {(path: string) => void} use */
  #withFile(use) {
    try {
      if (this.#path !== "") use(this.#path);
    } catch (error) {
      this.#terminal.complain(`wren: not saving history in ${this.#path}: ${reasonFor(error)}`);
      this.#path = "";
    }
  }
}
