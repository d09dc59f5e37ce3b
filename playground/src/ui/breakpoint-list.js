// The list of the project's breakpoints, with their conditions, and the choice to pause on errors.

import { byId, element } from "./dom.js";

/** @typedef {import("../project/project.js").SourceFile} SourceFile */

export class BreakpointList {
  #workspace;
  #editor;
  #policy = byId("pause-on-errors");
  #shown = "";
  /** Called when a breakpoint or the choice changes. */
  onChange = () => {};

  /**
   * @param {import("../project/workspace.js").Workspace} workspace
   * @param {import("../editor/editor.js").Editor} editor
   */
  constructor(workspace, editor) {
    this.#workspace = workspace;
    this.#editor = editor;
    this.#policy.onchange = () => this.onChange();
  }

  get pauseOnErrors() {
    const chosen = [...this.#policy.querySelectorAll("input")].find(({ checked }) => checked);
    return /** @type {import("../run/messages.js").DebugSettings["pauseOnErrors"]} */ (chosen?.value ?? "none");
  }

  /** @param {string} text */
  say(text) {
    byId("breakpoint-news").textContent = text;
  }

  /** Takes a condition that is still being typed. Half of one would pause the run, so it is not taken key by key. */
  commit() {
    byId("breakpoint-rows").querySelector("input:focus")?.dispatchEvent(new Event("change"));
  }

  update() {
    const all = this.#workspace.project.files.flatMap((file) =>
      this.#editor.breakpointsIn(file).map((breakpoint) => ({ file, ...breakpoint })),
    );
    // Typing a condition changes no row, and so keeps the focus.
    const shown = JSON.stringify(all.map(({ file, line }) => [file.name, line]));
    if (shown !== this.#shown) {
      this.#shown = shown;
      this.say("");
      byId("breakpoint-count").textContent = all.length > 0 ? String(all.length) : "";
      byId("no-breakpoints").hidden = all.length > 0;
      byId("breakpoint-rows").replaceChildren(
        ...all.map(({ file, line, condition }) => this.#row(file, line, condition)),
      );
    }
    this.onChange();
  }

  /** @type {(file: SourceFile, line: number, condition: string) => HTMLElement} */
  #row(file, line, condition) {
    const editor = this.#editor;
    const place = `${file.name} line ${line}`;
    const others = () => editor.breakpointsIn(file).filter((breakpoint) => breakpoint.line !== line);
    const input = element("input", {
      value: condition,
      placeholder: "Only if…",
      ariaLabel: `Condition for ${place}`,
      spellcheck: false,
      autocapitalize: "off",
      onchange: () => editor.setBreakpoints(file, [...others(), { line, condition: input.value.trim() }]),
    });
    const jump = () => {
      this.#workspace.select(file);
      editor.goTo(line);
    };
    const remove = () => {
      editor.setBreakpoints(file, others());
      byId("breakpoints-summary").focus();
    };
    return element(
      "li",
      {},
      element("button", { className: "link", onclick: jump }, place),
      input,
      element("button", { className: "quiet", ariaLabel: `Remove the breakpoint at ${place}`, onclick: remove }, "×"),
    );
  }
}
