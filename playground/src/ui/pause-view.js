// The pane of a paused run: its call stack, the chosen call's variables, and the expression box.

import { byId, element } from "./dom.js";
import { VariableTree } from "./variable-tree.js";

/** @typedef {import("../run/messages.js").Pause} Pause */
/** @typedef {import("../run/messages.js").Variable} Variable */

/** A step is usually over by then, so that the pane does not flicker. */
const LINGER_MS = 400;
const MAX_RESULTS = 30;
const OLDER_CODE = "Calls that began before your edit run the old code, with its line numbers, so the mark may be off.";

export class PauseView {
  #runner;
  #places;
  #tree;
  #onGoneOn;
  /** @type {import("./places.js").PlacedMark[]} Marks that are shown beside those of the pause. */
  #otherMarks = [];
  #pane = byId("pause");
  #input = byId("expression", HTMLInputElement);
  /** @type {Pause | undefined} */
  #pause;
  #frame = 0;
  /** Counts requests for variables, of which only the latest is shown. */
  #requests = 0;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #hiding;
  /** @type {string[]} */
  #history = [];
  #recalled = 0;

  /**
   * @param {import("../run/runner.js").Runner} runner
   * @param {import("./places.js").Places} places
   * @param {() => void} onGoneOn The run has gone on without another pause, and the focus has no better place.
   */
  constructor(runner, places, onGoneOn) {
    this.#onGoneOn = onGoneOn;
    this.#runner = runner;
    this.#places = places;
    this.#tree = new VariableTree((id, start) => runner.call("children", id, start));
    byId("expression-form").onsubmit = (event) => {
      event.preventDefault();
      this.#evaluate(this.#input.value.trim());
    };
    this.#input.onkeydown = (event) => {
      const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
      if (!step) return;
      event.preventDefault();
      this.#recalled = Math.max(0, Math.min(this.#history.length, this.#recalled + step));
      this.#input.value = this.#history[this.#recalled] ?? "";
    };
  }

  /** The pause that is on show. */
  get current() {
    return this.#pause;
  }

  /**
   * @param {Pause} pause
   * @param {import("./places.js").PlacedMark[]} [otherMarks]
   */
  show(pause, otherMarks = []) {
    this.#otherMarks = otherMarks;
    clearTimeout(this.#hiding);
    this.#pause = pause;
    this.#pane.hidden = false;
    this.#pane.ariaBusy = "true";
    const problem = pause.reason === "error" ? pause.error : pause.error && `The condition failed: ${pause.error}`;
    byId("pause-error").textContent = problem ?? (pause.isOlderCode ? OLDER_CODE : "");
    const rows = pause.frames.map((frame, index) =>
      element(
        "button",
        { className: "entry", onclick: () => this.#choose(index) },
        element("span", {}, frame.name),
        element("small", {}, this.#places.describe(this.#places.shown(frame))),
      ),
    );
    this.#replace(byId("call-stack"), rows);
    byId("results-list").replaceChildren();
    this.#choose(0);
  }

  /** The run goes on, and may pause again at once. */
  resume() {
    this.#pause = undefined;
    this.#requests++;
    this.#pane.ariaBusy = "true";
    byId("results-list").replaceChildren();
    this.#hiding = setTimeout(() => {
      this.#hide();
      if (document.activeElement?.matches("body, #tools *")) this.#onGoneOn();
    }, LINGER_MS);
    this.#places.clearMarks();
  }

  /** The run is over. */
  close() {
    clearTimeout(this.#hiding);
    this.#pause = undefined;
    this.#hide();
    byId("results-list").replaceChildren();
  }

  #hide() {
    if (this.#pane.contains(document.activeElement)) byId("continue").focus();
    this.#pane.hidden = true;
  }

  /** @param {number} index */
  #choose(index) {
    const pause = this.#pause;
    if (!pause) return;
    this.#frame = index;
    for (const [at, row] of [...byId("call-stack").children].entries()) row.ariaCurrent = String(at === index);
    const [top, chosen] = [0, index].map((at) => this.#places.shown(pause.frames[at]));
    const isError = pause.reason === "error";
    this.#places.mark([
      ...this.#otherMarks,
      ...(index > 0 ? [{ ...chosen, kind: /** @type {const} */ ("caller") }] : []),
      { ...top, kind: isError ? "error" : "current", note: isError ? pause.error : undefined },
    ]);
    // Whatever is being typed must not land in another file.
    if (this.#places.reveal(chosen) && byId("editor").contains(document.activeElement)) byId("variables").focus();
    this.showVariables();
  }

  async showVariables() {
    const request = ++this.#requests;
    const scopes = await this.#runner.call("scopes", this.#frame);
    if (!scopes) return;
    /** @type {(variable: Variable) => number} */
    const isClass = ({ type }) => Number(type.endsWith(" metaclass"));
    /** @type {(title: string, variables: Variable[]) => Promise<HTMLElement[]>} */
    const group = async (title, variables) => {
      const rows = await Promise.all(variables.map((variable) => this.#tree.row(variable, title)));
      return rows.length > 0 ? [element("h3", {}, title), ...rows] : [];
    };
    const module = scopes.module.sort((a, b) => isClass(a) - isClass(b));
    const rows = (await Promise.all([group("Local", scopes.locals), group("Module", module)])).flat();
    if (request !== this.#requests) return;
    this.#replace(byId("variables"), rows.length > 0 ? rows : [element("p", {}, "No variables yet.")]);
    this.#pane.ariaBusy = "false";
  }

  /** Replaces a list's rows without dropping the focus. @type {(list: HTMLElement, rows: HTMLElement[]) => void} */
  #replace(list, rows) {
    if (list.contains(document.activeElement)) list.focus();
    list.replaceChildren(...rows);
  }

  /** @param {string} expression */
  async #evaluate(expression) {
    if (!this.#pause || expression === "") return;
    this.#input.value = "";
    if (this.#history.at(-1) !== expression) this.#history.push(expression);
    this.#recalled = this.#history.length;
    const list = byId("results-list");
    /** @type {(text: string, className?: string) => HTMLElement} */
    const plain = (text, className = "") =>
      element(
        "div",
        { className: "variable" },
        element("b", {}, expression),
        " ",
        element("span", { className }, text),
      );
    const pending = list.appendChild(plain("…"));
    if (list.children.length > MAX_RESULTS) list.firstElementChild?.remove();
    const { value, error } = await this.#runner.call("evaluate", this.#frame, expression);
    pending.replaceWith(
      value ? await this.#tree.row(value, "Expression") : plain(error ?? "The run has gone on.", "bad"),
    );
    list.scrollTop = list.scrollHeight;
    // The expression may have assigned.
    if (this.#pause) this.showVariables();
  }
}
