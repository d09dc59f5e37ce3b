// Gathers the lines of an interactive session into entries, and runs each in one module.

import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { linesOf } from "../errors/excerpt.js";
import { reasonFor } from "../system/calls.js";
import { complete } from "./completion.js";
import { Runner } from "./runner.js";

const MODULE = "(repl)";

/** Compile errors that more input could cure. */
const UNFINISHED = /^Error at end of file:|^Error: Unterminated /;

/**
 * Makes an expression return a list with a function that gives its value, or
 * an empty one if it is only a comment. The expression keeps its line numbers.
 * @param {string} expression
 */
const wrapped = (expression) => `return [${expression}\n].map {|v| Fn.new { v } }.toList`;

export class Session {
  #runner;
  #surroundings;
  /** @type {string[]} Lines are numbered through the whole session, so a trace can quote an earlier entry. */
  #transcript = [];
  /** @type {string[]} */
  #entry = [];

  /**
   * @param {import("./options.js").Options} options
   * @param {import("./runner.js").Surroundings} surroundings
   */
  constructor(options, surroundings) {
    this.#surroundings = surroundings;
    this.#runner = new Runner(options, surroundings);
    this.#runner.vm.run("", MODULE);
    this.#runner.vm.allowRedefinition(MODULE);
  }

  get isMidEntry() {
    return this.#entry.length > 0;
  }

  get isRunning() {
    return this.#runner.isRunning;
  }

  /** Stops the entry that is running, or forgets the one being typed. */
  interrupt() {
    const { modules } = this.#surroundings;
    this.#runner.interrupt(({ module, line }) => modules.originOf(module, line)?.label === MODULE);
    this.#entry = [];
  }

  /** @param {string} line up to the cursor */
  complete(line) {
    return this.#runner.quietly(() => complete(line, this.#runner.inspector, MODULE));
  }

  /** @param {string} line */
  async accept(line) {
    this.#entry.push(line);
    const code = this.#entry.join("\n");
    const padding = "\n".repeat(this.#transcript.length);
    const [expressionError] = this.#check(`return ${code}`);
    const errors = expressionError ? this.#check(padding + code) : [];
    if (errors.length > 0 && [expressionError, errors[0]].some(({ message }) => UNFINISHED.test(message))) return;

    this.#record(this.#entry.splice(0));
    if (errors.length > 0) this.#runner.compileError(errors[0]);
    else if (expressionError) await this.#runner.run(padding + code, MODULE);
    else await this.#runner.attempt((signal) => this.#evaluate(padding + wrapped(code), signal));
  }

  /**
   * Runs a file as if it had been typed, but with imports from beside it.
   * @param {string} file
   */
  async load(file) {
    const { modules, terminal } = this.#surroundings;
    let bytes;
    try {
      bytes = readFileSync(file);
    } catch (error) {
      return terminal.complain(`Cannot read ${file}: ${reasonFor(error)}.`);
    }
    const lines = linesOf(bytes);
    const linesBefore = this.#transcript.length;
    const source = lines.join("\n");
    modules.inserts.push({ module: MODULE, label: file, source, linesBefore, lineCount: lines.length });
    this.#record(lines, dirname(file));
    const errors = this.#check(bytes);
    for (const error of errors) this.#runner.compileError({ ...error, line: linesBefore + error.line });
    if (errors.length > 0) return;
    // Its strings may hold bytes that are not text, which Latin-1 leaves as they are.
    const encoding = isUtf8(bytes) || bytes[0] >= 0xfe ? "utf8" : "latin1";
    const text = encoding === "utf8" ? source : bytes.toString(encoding).replace(/^\xef\xbb\xbf/, "");
    await this.#runner.run(Buffer.from("\n".repeat(linesBefore) + text.replace(/^#!\/.*/, ""), encoding), MODULE);
  }

  /** @param {string | Uint8Array} source */
  #check(source) {
    return this.#runner.quietly(() => this.#runner.vm.check(source, MODULE));
  }

  /**
   * Adds lines that are about to run.
   * @param {string[]} lines
   * @param {string} [folder] where they import from
   */
  #record(lines, folder) {
    const { modules } = this.#surroundings;
    this.#transcript = this.#transcript.concat(lines);
    modules.addText(MODULE, this.#transcript.join("\n"), folder);
    modules.forgetChanged();
    this.#runner.reporter.reset();
  }

  /** @type {(source: string, signal: AbortSignal) => Promise<void>} */
  async #evaluate(source, signal) {
    const { terminal } = this.#surroundings;
    const { vm, inspector } = this.#runner;
    const result = await vm.runAsync(source, { module: MODULE, signal }).finally(() => terminal.finishLine());
    // There is none if the entry suspended its fiber.
    const fn = Array.isArray(result) ? result[0] : undefined;
    if (typeof fn !== "function") return;
    terminal.print(`${await inspector.show(fn, signal).finally(fn.release)}\n`);
  }
}
