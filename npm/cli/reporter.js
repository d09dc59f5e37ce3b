// Shows a script's errors on standard error, each with its line of source.

import { ErrorType, VM } from "../entries/main.js";
import { excerpt, linesOf } from "./excerpt.js";

/** @typedef {import("../../js/slots/failure.js").Diagnostic} Diagnostic */

export class Reporter {
  #modules;
  #terminal;
  /** Of a stack trace, only the innermost line is quoted. */
  #hasQuoted = false;
  #lastPlace = "";
  /** @type {Map<string, Diagnostic[]>} Compile errors yet to be reported, by module. */
  #located = new Map();

  /**
   * @param {import("./modules.js").Modules} modules
   * @param {import("./streams.js").Terminal} terminal
   */
  constructor(modules, terminal) {
    this.#modules = modules;
    this.#terminal = terminal;
  }

  /** @type {(type: number, module: string, line: number, message: string) => void} */
  errorFn = (type, module, line, message) => {
    if (type === ErrorType.RUNTIME) this.runtimeError(message);
    else if (type === ErrorType.STACK_TRACE) this.frame({ module, line, name: message });
    else {
      const located = this.#locate(module, line, message);
      if (located) this.compileError(located);
      else this.#terminal.complain(`${this.#place(module, line)}: ${message}`);
    }
  };

  /**
   * `errorFn` gets no column, so compile the module again for it. An error in
   * source that the script gave to `Meta` is not found.
   * @type {(module: string, line: number, message: string) => Diagnostic | undefined}
   */
  #locate(module, line, message) {
    let diagnostics = this.#located.get(module);
    if (diagnostics === undefined) {
      const vm = new VM();
      diagnostics = vm.check(this.#modules.find(module)?.source ?? "", module);
      vm.free();
      this.#located.set(module, diagnostics);
    }
    const index = diagnostics.findIndex((found) => found.line === line && found.message === message);
    return index < 0 ? undefined : diagnostics.splice(index, 1)[0];
  }

  /** @param {Diagnostic} diagnostic */
  compileError({ module, line, column, length, message }) {
    // Further errors on a line mostly follow from its first.
    const place = this.#place(module, line);
    if (place === this.#lastPlace) return;
    this.#lastPlace = place;

    this.#terminal.complain(`${place}:${column}: ${message}`);
    const lines = this.#linesOf(module);
    // The end of a file is on the empty line after its last, which would show nothing.
    const lastLine = lines.findLastIndex((text) => text !== "") + 1;
    if (line <= lastLine) this.#quote(lines, line, { column, length });
    else if (lastLine > 0) this.#quote(lines, lastLine, { column: lines[lastLine - 1].length + 1, length: 0 });
  }

  /** @param {string} message */
  runtimeError(message) {
    this.#hasQuoted = false;
    this.#lastPlace = "";
    const problem = this.#modules.problemBehind(message);
    this.#terminal.complain(problem ? `Error: ${message} ${problem}` : `Error: ${message}`);
  }

  /** @param {import("../../js/slots/failure.js").Frame} frame */
  frame({ module, line, name }) {
    // A shortened trace has a note in place of the frames left out.
    this.#terminal.complain(name.startsWith("...") ? `  ${name}` : `  at ${name} (${this.#place(module, line)})`);
    if (this.#hasQuoted) return;
    const lines = this.#linesOf(module);
    this.#hasQuoted = Boolean(lines[line - 1]?.trim());
    if (this.#hasQuoted) this.#quote(lines, line);
  }

  /** @type {(module: string, line: number) => string} */
  #place(module, line) {
    return `${this.#modules.find(module)?.label ?? module}:${line}`;
  }

  /** @param {string} module */
  #linesOf(module) {
    return linesOf(this.#modules.find(module)?.source ?? "");
  }

  /** @type {(lines: string[], line: number, span?: { column: number, length: number }) => void} */
  #quote(lines, line, span) {
    this.#terminal.complain(excerpt(lines[line - 1] ?? "", line, span));
  }
}
