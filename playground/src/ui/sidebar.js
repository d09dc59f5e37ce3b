// The lists of examples and drafts. On a narrow screen they are a drawer.

import { EXAMPLES } from "playground:content";
import { byId, download, element, onSinglePress } from "./dom.js";

/** @typedef {import("../project/drafts.js").Draft} Draft */

/**
 * @typedef {object} SidebarHooks
 * @property {(id: string) => void} openExample
 * @property {(id: string) => void} openDraft
 * @property {(id: string) => void} deleteDraft
 */

const PROBLEMS = { damaged: "Damaged draft", newer: "Draft from a newer version" };
const dates = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

export class Sidebar {
  #hooks;
  #toggle = byId("sidebar-toggle");

  /** @param {SidebarHooks} hooks */
  constructor(hooks) {
    this.#hooks = hooks;
    this.#toggle.onclick = () => this.#setOpen(this.#toggle.ariaExpanded !== "true");
    byId("scrim").onclick = () => this.close();
    addEventListener("keydown", ({ key }) => key === "Escape" && this.close());
    byId("sidebar").addEventListener("focusout", ({ relatedTarget }) => {
      if (relatedTarget instanceof Node && byId("workbench").contains(relatedTarget)) this.#setOpen(false);
    });
    for (const { id, title, summary } of EXAMPLES) {
      const button = entry(title, summary, () => hooks.openExample(id));
      button.dataset.example = id;
      byId("examples").append(element("li", {}, button));
    }
  }

  close() {
    if (this.#toggle.ariaExpanded !== "true") return;
    this.#setOpen(false);
    this.#toggle.focus();
  }

  /** @type {(drafts: Draft[], current: { draft?: string, example?: string }) => void} */
  render(drafts, current) {
    for (const button of byId("examples").querySelectorAll("button")) {
      button.ariaCurrent = String(button.dataset.example === current.example);
    }
    const list = byId("drafts");
    const buttons = () => [...list.querySelectorAll("button")];
    const focused = buttons().findIndex((button) => button.matches(":focus"));
    list.replaceChildren(...drafts.map((draft) => this.#draftRow(draft, draft.id === current.draft)));
    if (focused >= 0) (buttons()[focused] ?? byId("new-project")).focus();
    byId("no-drafts").hidden = drafts.length > 0;
  }

  /** @type {(draft: Draft, isCurrent: boolean) => HTMLElement} */
  #draftRow({ id, project, problem, text, savedAt, isStored }, isCurrent) {
    const title = project?.title ?? PROBLEMS[problem ?? "damaged"];
    const open = project
      ? entry(title, isStored ? dates.format(savedAt) : "Not saved", () => this.#hooks.openDraft(id))
      : entry(title, "Download what is stored", () => download(new Blob([text]), `draft-${id}.json`));
    open.ariaCurrent = String(isCurrent);
    const remove = element("button", { className: "quiet", ariaLabel: `Delete ${title}` }, "×");
    onSinglePress(remove, () => this.#hooks.deleteDraft(id));
    return element("li", {}, open, remove);
  }

  /** @param {boolean} isOpen */
  #setOpen(isOpen) {
    this.#toggle.ariaExpanded = String(isOpen);
    document.body.classList.toggle("drawer-open", isOpen);
    if (isOpen) byId("new-project").focus();
  }
}

/** @type {(title: string, detail: string, onclick: () => void) => HTMLButtonElement} */
const entry = (title, detail, onclick) =>
  element("button", { className: "entry", onclick }, element("span", {}, title), element("small", {}, detail));
