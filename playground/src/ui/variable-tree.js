// Variables as rows that expand. What was open stays open from one pause to the next.

import { element } from "./dom.js";

/** @typedef {import("../run/messages.js").Variable} Variable */

export class VariableTree {
  #fetch;
  /** @type {Set<string>} */
  #openPaths = new Set();

  /** @param {(id: number, start: number) => Promise<Variable[] | undefined>} fetch gives a page of children */
  constructor(fetch) {
    this.#fetch = fetch;
  }

  /**
   * @param {Variable} variable
   * @param {string} parentPath
   * @returns {Promise<HTMLElement>} once all that was open in it is filled
   */
  async row(variable, parentPath) {
    const { name, text, type, count } = variable;
    const label = [element("b", {}, name), " ", element("span", { title: type }, text)];
    if (count === 0) return element("div", { className: "variable" }, ...label);

    const path = `${parentPath}\n${name}`;
    const children = element("div", { className: "children" });
    const row = element("details", {}, element("summary", { className: "variable" }, ...label), children);
    /** @type {Promise<void> | undefined} */
    let filled;
    const fill = () => (filled ??= this.#addPage(variable, path, children));
    row.ontoggle = () => {
      if (!row.open) return this.#openPaths.delete(path);
      this.#openPaths.add(path);
      return fill();
    };
    if (this.#openPaths.has(path)) {
      await fill();
      row.open = true;
    }
    return row;
  }

  /** @type {(variable: Variable, path: string, list: HTMLElement, start?: number) => Promise<void>} */
  async #addPage(variable, path, list, start = 0) {
    const page = (await this.#fetch(variable.id, start)) ?? [];
    list.append(...(await Promise.all(page.map((child) => this.row(child, path)))));
    const end = start + page.length;
    if (page.length === 0 || end >= variable.count) return;
    const more = element("button", { className: "link" }, `Show more of ${variable.count.toLocaleString("en")}`);
    more.addEventListener(
      "click",
      async () => {
        await this.#addPage(variable, path, list, end);
        const first = /** @type {HTMLElement | null} */ (
          more.nextElementSibling?.querySelector("summary") ?? more.nextElementSibling
        );
        if (first?.tagName === "DIV") first.tabIndex = -1;
        first?.focus();
        more.remove();
      },
      { once: true },
    );
    list.append(more);
  }
}
