// The interactive session's keyboard: line editing, history and dot commands.

import { createInterface } from "node:readline";
import { ReadStream } from "node:tty";
import { Input } from "../system/input.js";
import { HISTORY_SIZE, History } from "./history.js";
import { Modules } from "./modules.js";
import { Session } from "./session.js";

const PROMPT = "> ";
const CONTINUATION = "| ";
const COMMANDS = [".exit", ".help", ".load "];

const HELP = `Enter Wren code. An expression shows its value; an unfinished entry continues at "|".
A var, class or import can be entered again. Instances follow their class.

.load FILE   run a file here, so that its variables become the session's
.help        show this help
.exit        leave, as Ctrl+D does
Tab          complete a variable or a method; twice, list the choices
Up, Down     recall earlier lines
Ctrl+C       stop the running entry, or drop the one being typed
`;

class Repl {
  #terminal;
  #history;
  #recalled;
  #session;
  /** @type {import("node:readline").Interface | undefined} Undefined while a script has the keyboard. */
  #editor;
  /** @type {ReadStream | undefined} A script's own, so that Ctrl+D ends its input and not the session's. */
  #scriptStream;
  #input = new Input(() => this.#lendKeyboard());

  /** @type {string[]} Entered, and yet to be run. */
  #lines = [];
  #hasEnded = false;
  #wake = () => {};

  /**
   * @param {import("./options.js").Options} options
   * @param {import("./streams.js").Terminal} terminal
   */
  constructor(options, terminal) {
    this.#terminal = terminal;
    this.#session = new Session(options, { terminal, modules: new Modules(options.command), input: this.#input });
    this.#history = new History(terminal);
    this.#recalled = this.#history.load();
  }

  async run() {
    const onSignal = () => {
      this.#terminal.noteEcho();
      this.#session.interrupt();
    };
    process.on("SIGINT", onSignal);
    try {
      for (let line = await this.#nextLine(); line?.trim() !== ".exit"; line = await this.#nextLine()) {
        if (line === undefined) return this.#terminal.print("\n");
        this.#history.add(line);
        await this.#obey(line);
        this.#terminal.finishLine();
        this.#input.release();
        this.#scriptStream?.destroy();
      }
    } finally {
      process.off("SIGINT", onSignal);
      this.#editor?.close();
    }
  }

  /** @param {string} line */
  async #obey(line) {
    const [, command, rest] = (!this.#session.isMidEntry && /^\s*(\.[a-z]+)\s*(.*?)\s*$/i.exec(line)) || [];
    if (command === undefined) await this.#session.accept(line);
    else if (command === ".help") this.#terminal.print(HELP);
    else if (command !== ".load") this.#terminal.complain(`There is no command ${command}. Try .help.`);
    else if (rest === "") this.#terminal.complain(".load needs the name of a file.");
    else await this.#session.load(rest.replace(/^"(.*)"$/, "$1"));
  }

  /** @returns {Promise<string | undefined>} undefined once the user has left */
  async #nextLine() {
    if (this.#terminal.broken.aborted) return undefined;
    // Lines that were pasted have been shown already.
    if (!this.#hasEnded && this.#lines.length === 0) this.#prompt();
    while (this.#lines.length === 0 && !this.#hasEnded) {
      await new Promise((resolve) => {
        this.#wake = () => resolve(undefined);
      });
    }
    return this.#lines.shift();
  }

  #prompt() {
    this.#terminal.flush();
    this.#editor ??= this.#newEditor();
    this.#editor.setPrompt(this.#session.isMidEntry ? CONTINUATION : PROMPT);
    this.#editor.prompt(true);
  }

  #newEditor() {
    const editor = createInterface({
      input: process.stdin,
      output: process.stdout,
      history: this.#recalled,
      historySize: HISTORY_SIZE,
      completer: (/** @type {string} */ line) => this.#complete(line),
    });
    editor.on("history", (lines) => {
      this.#recalled = lines;
    });
    editor.on("line", (line) => {
      this.#lines.push(line);
      this.#wake();
    });
    editor.on("close", () => {
      this.#hasEnded ||= this.#editor === editor;
      this.#wake();
    });
    return editor.on("SIGINT", () => this.#onCtrlC(editor));
  }

  /** @param {string} line */
  #complete(line) {
    if (this.#session.isRunning) return [[], ""];
    const isCommand = !this.#session.isMidEntry && line.startsWith(".");
    return isCommand ? [COMMANDS.filter((name) => name.startsWith(line)), line] : this.#session.complete(line);
  }

  /** @param {import("node:readline").Interface} editor */
  #onCtrlC(editor) {
    const session = this.#session;
    const wasIdle = !session.isRunning && !session.isMidEntry && editor.line === "";
    session.interrupt();
    if (session.isRunning) return;
    editor.write(null, { ctrl: true, name: "e" });
    editor.write(null, { ctrl: true, name: "u" });
    if (wasIdle) this.#terminal.print("(Ctrl+D leaves.)\n");
    this.#prompt();
  }

  /** Gives the terminal to a script that uses Stdin, until its entry ends. */
  #lendKeyboard() {
    const editor = this.#editor;
    this.#editor = undefined;
    editor?.close();
    this.#scriptStream = this.#terminal.followEcho(new ReadStream(0));
    return this.#scriptStream;
  }
}

/**
 * Runs a session on the terminal until the user leaves it.
 * @param {import("./options.js").Options} options
 * @param {import("./streams.js").Terminal} terminal
 */
export function interact(options, terminal) {
  return new Repl(options, terminal).run();
}
