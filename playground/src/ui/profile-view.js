// The Profile panel: a flame graph, with callers above what they call, and the busiest lines.

import { byId, element } from "./dom.js";
import { formatShare, formatTime } from "./format.js";

/** @typedef {import("../run/messages.js").Flame} Flame */

const BUSIEST_LINES = 10;
/** A box with less of the width is drawn only after zooming in. */
const LEAST_WIDTH = 0.005;

export class ProfileView {
  #places;
  #graph = byId("flames");
  /** @type {Flame[]} */
  #flames = [];
  /** @type {HTMLButtonElement[]} One for each flame. */
  #boxes = [];

  /** @param {import("./places.js").Places} places */
  constructor(places) {
    this.#places = places;
  }

  clear() {
    if (byId("profile-tab").ariaSelected === "true") byId("output-tab").click();
    byId("profile-tab").hidden = true;
  }

  /** @param {import("../run/messages.js").ProfileSummary} profile */
  show({ flames, lines }) {
    const places = this.#places;
    const shownLines = lines.filter((line) => places.has(line)).map((line) => places.shown(line));
    places.showShares(shownLines);
    const isEmpty = flames[0].time === 0;
    byId("profile-tab").hidden = false;
    byId("profile-empty").hidden = !isEmpty;
    byId("profile-content").hidden = isEmpty;
    if (isEmpty) return;

    this.#flames = flames;
    this.#boxes = flames.map((flame, index) => this.#box(flame, index));
    this.#graph.replaceChildren(...this.#boxes);
    this.#zoom(0);
    const rows = lines
      .filter((line) => places.has(line))
      .slice(0, BUSIEST_LINES)
      .map((line) =>
        element(
          "button",
          { onclick: () => places.jump(places.shown(line)) },
          element("b", {}, formatShare(line.share)),
          element("small", {}, places.describe(places.shown(line))),
          element("code", {}, places.textAt(places.shown(line)).slice(0, 200)),
        ),
      );
    byId("busiest-lines").replaceChildren(...rows);
  }

  /** @type {(flame: Flame, index: number) => HTMLButtonElement} */
  #box(flame, index) {
    const label = `${flame.name}, ${formatShare(flame.time / this.#flames[0].time)}`;
    const kind = { "(built-in)": "built-in", "(host)": "host", "": "engine" }[flame.module];
    const box = element(
      "button",
      {
        className: this.#places.has(flame) || typeof kind !== "string" ? "script" : kind,
        title: label,
        ariaLabel: label,
        onclick: () => this.#zoom(index),
        onfocus: () => this.#choose(index),
        onkeydown: (event) => this.#onKey(event, index),
      },
      element("span", {}, flame.name),
    );
    box.style.setProperty("--depth", String(flame.depth));
    return box;
  }

  /** Gives a flame the whole width. @param {number} index */
  #zoom(index) {
    const flames = this.#flames;
    const chosen = flames[index];
    const above = new Set();
    for (let at = index; at >= 0; at = flames[at].parent) above.add(at);
    const inside = new Set([index]);
    let rows = 0;
    flames.forEach(({ parent, start, time, depth }, at) => {
      if (inside.has(parent)) inside.add(at);
      const box = this.#boxes[at];
      box.hidden = !above.has(at) && (!inside.has(at) || time < LEAST_WIDTH * chosen.time);
      if (!box.hidden) rows = Math.max(rows, depth + 1);
      box.style.left = above.has(at) ? "0" : `${(100 * (start - chosen.start)) / chosen.time}%`;
      box.style.width = above.has(at) ? "100%" : `${(100 * time) / chosen.time}%`;
    });
    this.#graph.style.setProperty("--rows", String(rows));
    this.#choose(index);
  }

  /** Describes a flame, and makes it the graph's one stop for Tab. @param {number} index */
  #choose(index) {
    for (const [at, box] of this.#boxes.entries()) box.tabIndex = at === index ? 0 : -1;
    const places = this.#places;
    const flame = this.#flames[index];
    const share = formatShare(flame.time / this.#flames[0].time);
    const own = index > 0 ? `, ${formatTime(flame.own)} in its own code` : "";
    const onclick = () => places.jump(places.shown(flame));
    byId("flame-detail").replaceChildren(
      element("b", {}, flame.name),
      ` ${formatTime(flame.time)} (${share})${own} `,
      places.has(flame) ? element("button", { className: "link", onclick }, places.describe(places.shown(flame))) : "",
    );
  }

  /** @type {(event: KeyboardEvent, index: number) => void} */
  #onKey(event, index) {
    const flames = this.#flames;
    // Flames come row by row, from the left.
    const shown = [...flames.keys()].filter((at) => !this.#boxes[at].hidden);
    const row = shown.filter((at) => flames[at].depth === flames[index].depth);
    const next = {
      ArrowUp: flames[index].parent,
      ArrowDown: shown.find((at) => flames[at].parent === index) ?? index,
      ArrowLeft: row[row.indexOf(index) - 1] ?? index,
      ArrowRight: row[row.indexOf(index) + 1] ?? index,
    }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    this.#boxes[next]?.focus();
  }
}
