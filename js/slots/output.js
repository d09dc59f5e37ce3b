// Where a VM's output and error reports go.

import { Report } from "../instance/abi.js";
import { toConsole } from "../instance/platform.js";
import { newDecoder } from "../instance/utf8.js";
import { bytesWriterOf } from "./config.js";

/** The first argument of `errorFn`. */
export const ErrorType = Object.freeze(
  /** @type {const} */ ({ COMPILE: Report.COMPILE, RUNTIME: Report.RUNTIME, STACK_TRACE: Report.FRAME }),
);

/** A script that never ends its line must not fill the host's memory. */
const MAX_UNFINISHED_LINE = 1 << 24;

/** More bytes than this are written in pieces, since they might not fit in one string. */
const MAX_PIECE = 1 << 27;

export class Output {
  #writeFn;
  #writeBytesFn;
  #errorFn;
  #unfinishedLine = "";
  /** @type {import("../instance/utf8.js").Decoder | undefined} Joins a character whose bytes are written one by one. */
  #decoder;
  #isMidCharacter = false;

  /** @param {import("./config.js").Configuration} config */
  constructor(config) {
    this.#writeBytesFn = bytesWriterOf(config);
    this.#writeFn = config.writeFn;
    this.#errorFn = config.errorFn;
  }

  /**
   * @param {import("../instance/memory.js").Memory} memory
   * @param {number} address
   * @param {number} length
   */
  write(memory, address, length) {
    if (this.#writeBytesFn) {
      this.#writeBytesFn(memory.view(address, length));
      return;
    }
    const mayEndMidCharacter = length === 0 ? this.#isMidCharacter : memory.byte(address + length - 1) > 0x7f;
    if (!mayEndMidCharacter && !this.#isMidCharacter && length <= MAX_PIECE) {
      this.#emit(memory.text(address, length));
      return;
    }
    this.#isMidCharacter = mayEndMidCharacter;
    this.#decoder ??= newDecoder();
    // All are decoded first: the bytes last only until `writeFn` uses the VM.
    const bytes = memory.view(address, length);
    const pieces = [];
    for (let start = 0; start < bytes.length; start += MAX_PIECE) {
      pieces.push(this.#decoder.decode(bytes.subarray(start, start + MAX_PIECE), { stream: true }));
    }
    for (const piece of pieces) if (piece !== "") this.#emit(piece);
  }

  /** @param {string} text */
  #emit(text) {
    if (this.#writeFn) {
      this.#writeFn(text);
      return;
    }
    let start = 0;
    for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", start)) {
      const line = this.#unfinishedLine + text.slice(start, end);
      this.#unfinishedLine = "";
      start = end + 1;
      toConsole("log", line);
    }
    this.#unfinishedLine += text.slice(start);
    if (this.#unfinishedLine.length > MAX_UNFINISHED_LINE) this.#flushLine();
  }

  #flushLine() {
    const line = this.#unfinishedLine;
    this.#unfinishedLine = "";
    if (line !== "") toConsole("log", line);
  }

  /** Passes on whatever was held back in the hope of more. */
  flush() {
    if (this.#isMidCharacter) {
      this.#isMidCharacter = false;
      const rest = this.#decoder?.decode();
      if (rest) this.#emit(rest);
    }
    if (this.#unfinishedLine !== "") this.#flushLine();
  }

  /**
   * @param {0 | 1 | 2} type
   * @param {string} module
   * @param {number} line
   * @param {string} message
   */
  report(type, module, line, message) {
    this.flush();
    if (this.#errorFn) this.#errorFn(type, module, line, message);
    else if (type === ErrorType.COMPILE) toConsole("error", `[${module} line ${line}] ${message}`);
    else if (type === ErrorType.RUNTIME || line < 0) toConsole("error", message);
    else toConsole("error", `[${module} line ${line}] in ${message}`);
  }
}
