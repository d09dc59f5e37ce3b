// The interactive session.

import { createInterface } from "node:readline";
import { WrenError } from "../entries/main.js";
import { HISTORY_SIZE, History } from "./history.js";

const MODULE = "(repl)";
const PROMPT = "> ";
const CONTINUATION = "| ";

/** Compile errors that more input could cure. */
const UNFINISHED = /^Error at end of file:|^Error: Unterminated /;

/**
 * Wraps an expression so that Wren turns its value into text. A string comes
 * back in a list, to be shown in quotes. The expression keeps its line numbers.
 * @param {string} expression
 */
const showing = (expression) => `return [${expression}\n].map {|v| v is String ? [v] : v.toString }.toList`;

/**
 * @typedef {object} Surroundings
 * @property {import("./streams.js").Terminal} terminal
 * @property {import("./modules.js").Modules} modules
 * @property {import("./reporter.js").Reporter} reporter
 */

/** Gathers lines into entries, and runs each in one module. */
class Session {
  #vm;
  #surroundings;
  /** @type {string[]} Lines are numbered through the whole session, so a trace can quote an earlier entry. */
  #transcript = [];
  /** @type {string[]} */
  #entry = [];
  /** @type {AbortController | undefined} */
  #running;

  /**
   * @param {import("../entries/main.js").VM} vm
   * @param {Surroundings} surroundings
   */
  constructor(vm, surroundings) {
    this.#vm = vm;
    this.#surroundings = surroundings;
  }

  get isMidEntry() {
    return this.#entry.length > 0;
  }

  get isRunning() {
    return this.#running !== undefined;
  }

  /** Stops the entry that is running, or forgets the one being typed. */
  interrupt() {
    this.#running?.abort();
    this.#entry = [];
  }

  /** @param {string} line */
  async accept(line) {
    this.#entry.push(line);
    const code = this.#entry.join("\n");
    const padding = "\n".repeat(this.#transcript.length);
    const [expressionError] = this.#vm.check(`return ${code}`, MODULE);
    const errors = expressionError ? this.#vm.check(padding + code, MODULE) : [];
    if (errors.length > 0 && [expressionError, errors[0]].some(({ message }) => UNFINISHED.test(message))) return;

    const { modules, reporter } = this.#surroundings;
    this.#transcript.push(...this.#entry.splice(0));
    modules.addText(MODULE, this.#transcript.join("\n"));
    if (errors.length > 0) reporter.compileError(errors[0]);
    else if (expressionError) await this.#run(padding + code);
    else this.#show(await this.#run(padding + showing(code)));
  }

  /** @param {string} source */
  async #run(source) {
    const { terminal } = this.#surroundings;
    this.#running = new AbortController();
    const { signal } = this.#running;
    try {
      return await this.#vm.runAsync(source, { module: MODULE, signal }).finally(() => terminal.finishLine());
    } catch (error) {
      if (signal.aborted) terminal.complain("Interrupted.");
      else if (error instanceof WrenError) this.#report(error);
      else throw error;
    } finally {
      this.#running = undefined;
    }
  }

  /** @param {WrenError} error */
  #report({ kind, message, diagnostics, wrenStack }) {
    const { reporter } = this.#surroundings;
    for (const diagnostic of diagnostics) reporter.compileError(diagnostic);
    if (kind !== "compile") reporter.runtimeError(message);
    for (const frame of wrenStack) reporter.frame(frame);
  }

  /** @param {unknown} result that of `showing`, unless the entry failed or suspended its fiber */
  #show(result) {
    if (!Array.isArray(result) || result.length === 0) return;
    const [shown] = result;
    this.#surroundings.terminal.write(`${Array.isArray(shown) ? JSON.stringify(shown[0]) : shown}\n`);
  }
}

/**
 * Runs a session on the terminal until the user leaves it.
 * @param {import("../entries/main.js").VM} vm
 * @param {Surroundings} surroundings
 */
export async function interact(vm, surroundings) {
  const { terminal } = surroundings;
  const session = new Session(vm, surroundings);
  const history = new History(terminal);
  const editor = createInterface({
    input: process.stdin,
    output: process.stdout,
    history: history.load(),
    historySize: HISTORY_SIZE,
  });
  let isOpen = true;
  editor.on("close", () => {
    isOpen = false;
  });

  const prompt = () => {
    terminal.flush();
    editor.setPrompt(session.isMidEntry ? CONTINUATION : PROMPT);
    if (isOpen) editor.prompt(true);
  };

  editor.on("SIGINT", () => {
    const wasIdle = !session.isRunning && !session.isMidEntry && editor.line === "";
    session.interrupt();
    if (session.isRunning) return;
    editor.write(null, { ctrl: true, name: "e" });
    editor.write(null, { ctrl: true, name: "u" });
    if (wasIdle) terminal.write("(Ctrl+D leaves.)\n");
    prompt();
  });

  prompt();
  try {
    for await (const line of editor) {
      if (line.trim() === ".exit") return;
      history.add(line);
      await session.accept(line);
      prompt();
    }
    terminal.write("\n");
  } finally {
    editor.close();
  }
}
