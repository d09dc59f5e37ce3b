// The output pane and the status line under it.

import { fileName } from "../project/project.js";
import { byId, element } from "./dom.js";
import { formatBytes, formatTime } from "./format.js";

/** @typedef {import("../run/messages.js").Update} Update */
/** @typedef {(file: string, line: number, column?: number) => void} Jump */

const NEAR_END_PIXELS = 40;

export class OutputView {
  #log = byId("output");
  #head = element("pre");
  #gap = element("p", { className: "omitted" });
  #tail = element("pre");
  #jump;

  /** @param {Jump} jump */
  constructor(jump) {
    this.#jump = jump;
  }

  /** @param {boolean} isForRun false leaves the hint that stands in for output */
  clear(isForRun) {
    for (const part of [this.#head, this.#gap, this.#tail]) part.replaceChildren();
    this.#log.replaceChildren(this.#head, this.#gap, this.#tail);
    this.#log.ariaLive = null;
    byId("output-hint").hidden = isForRun;
    byId("measures").textContent = "";
  }

  /** @param {Update} update */
  show({ output: { added, tail }, milliseconds, bytes }) {
    byId("measures").textContent = `${formatTime(milliseconds)} · ${formatBytes(bytes)}`;
    if (!added && !tail) return;
    const log = this.#log;
    const isAtEnd = log.scrollHeight - log.scrollTop - log.clientHeight < NEAR_END_PIXELS;
    if (added) this.#head.append(added);
    if (tail) {
      // A screen reader would never catch up.
      log.ariaLive = "off";
      this.#gap.textContent = tail.omitted ? `${tail.omitted.toLocaleString("en")} characters omitted` : "";
      this.#tail.textContent = tail.text;
    }
    if (isAtEnd) log.scrollTop = log.scrollHeight;
  }

  /**
   * @param {import("../run/messages.js").Failure} failure
   * @param {string[]} files the names that lines can jump to
   * @param {Jump} [jump]
   */
  showFailure(failure, files, jump = this.#jump) {
    this.clearFailure();
    this.#showTrace("failure", failure, files, jump);
  }

  /** Takes away the error of a run that has survived it. */
  clearFailure() {
    this.#log.querySelector(".failure")?.remove();
  }

  /** @type {(message: string, frames: import("../run/messages.js").Frame[], files: string[]) => void} */
  showStop(message, frames, files) {
    this.#showTrace("stop", { message, compileErrors: [], frames }, files, this.#jump);
  }

  /** @type {(className: string, trace: import("../run/messages.js").Failure, files: string[], jump: Jump) => void} */
  #showTrace(className, { message, compileErrors, frames }, files, jump) {
    /** @type {(at: { module: string, line: number, column?: number }, text: string) => HTMLElement} */
    const row = ({ module, line, column }, text) => {
      const file = fileName(module);
      if (line < 0) return element("div", {}, text);
      if (!files.includes(file)) return element("div", {}, `[${module} line ${line}] ${text}`);
      const place = element("span", {}, `[${module} line ${line}]`);
      return element("button", { onclick: () => jump(file, line, column) }, place, ` ${text}`);
    };
    const trace = element(
      "div",
      { className },
      element("strong", {}, message),
      ...compileErrors.map((error) => row(error, error.message)),
      ...frames.map((frame) => row(frame, frame.line < 0 ? frame.name : `in ${frame.name}`)),
    );
    this.#log.append(trace);
    this.#log.scrollTop = trace.offsetTop;
  }
}
