// Shows a script's errors on standard error: `wren` with the line of source, and
// `wren_cli` in wren-cli's format, which editors and test runners parse.

import { diagnosticLines, isNote, traceLines } from "../errors/lines.js";
import { INSPECTOR_MODULE } from "./inspector.js";
import { STD_MODULES, SYSTEM_MODULES } from "./modules.js";

/** @typedef {import("../../js/index.js").Diagnostic} Diagnostic */
/** @typedef {import("../../js/index.js").Frame} Frame */

const NOT_THE_USERS = [...SYSTEM_MODULES, ...STD_MODULES, INSPECTOR_MODULE];

/**
 * The VM has a frame without a name for each constructor's allocation. The others are not the user's code.
 * @param {Frame} frame
 */
const isShown = ({ module, name }) => name.startsWith("...") || (name !== "" && !NOT_THE_USERS.includes(module));

export class Reporter {
  #isDropIn;
  #modules;
  #terminal;
  #lastPlace = "";
  hasComplained = false;

  /**
   * @param {import("./options.js").Command} command
   * @param {import("./runner.js").Surroundings} surroundings
   */
  constructor({ isDropIn }, { modules, terminal }) {
    this.#isDropIn = isDropIn;
    this.#modules = modules;
    this.#terminal = terminal;
  }

  /** Lets an error be shown again, for source that is compiled anew. */
  reset() {
    this.#lastPlace = "";
  }

  /**
   * @param {Diagnostic} diagnostic
   * @param {() => string | undefined} hint
   */
  compileError(diagnostic, hint) {
    if (this.#isDropIn) {
      this.looseCompileError(diagnostic);
      this.#hint(hint());
      return;
    }
    const location = this.#locate(diagnostic);
    // Further errors on a line mostly follow from its first.
    if (location.place === this.#lastPlace) return;
    this.#lastPlace = location.place;

    for (const line of diagnosticLines(diagnostic, location)) this.#say(line);
    this.#hint(hint());
  }

  /**
   * An error whose source is not at hand.
   * @param {Diagnostic} diagnostic
   */
  looseCompileError({ module, line, message }) {
    const label = this.#modules.find(module)?.label ?? module;
    this.#say(this.#isDropIn ? `[${module} line ${line}] ${message}` : `${label}:${line}: ${message}`);
  }

  /** @type {(message: string, frames: Frame[], hint: string | undefined) => void} */
  runtimeError(message, frames, hint) {
    const problem = this.#modules.problemBehind(message);
    this.#say(this.#isDropIn ? message : `Error: ${message}${problem ? ` ${problem}` : ""}`);
    this.#trace(frames);
    this.#hint(hint ?? (this.#isDropIn ? problem : undefined));
  }

  /** @type {(frames: Frame[], isObvious?: (frame: Frame) => boolean) => void} */
  interruption(frames, isObvious) {
    const shown = frames.filter(isShown);
    this.#say("Interrupted.");
    if (shown.length !== 1 || !isObvious?.(shown[0])) this.#trace(shown);
  }

  /** @param {Frame[]} frames */
  #trace(frames) {
    const shown = frames.filter(isShown);
    const lines = this.#isDropIn
      ? shown.map((frame) => (isNote(frame) ? frame.name : `[${frame.module} line ${frame.line}] in ${frame.name}`))
      : traceLines(shown, (frame) => this.#locate(frame));
    for (const line of lines) this.#say(line);
  }

  /** @param {{ module: string, line: number }} position */
  #locate({ module, line }) {
    const { label = module, source = "", linesBefore = 0 } = this.#modules.originOf(module, line) ?? {};
    return { place: `${label}:${line - linesBefore}`, line: line - linesBefore, source };
  }

  /** @param {string | undefined} hint */
  #hint(hint) {
    if (hint !== undefined) this.#say(hint);
  }

  /** @param {string} text */
  #say(text) {
    this.hasComplained = true;
    this.#terminal.complain(text);
  }
}
