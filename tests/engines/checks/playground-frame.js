// The playground in a frame, and the events that a person would cause in it.

import { encodeShareLink } from "../../../playground/src/project/share-link.js";

const PATIENCE_MS = 120_000;

export async function until(what, isSo) {
  const deadline = performance.now() + PATIENCE_MS;
  while (!isSo()) {
    if (performance.now() > deadline) throw new Error(`Waited in vain until ${what}.`);
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
}

export class Playground {
  problems = [];
  #frame = Object.assign(document.createElement("iframe"), { width: 1200, height: 700 });

  get window() {
    return this.#frame.contentWindow;
  }

  /** Opens the page with no drafts. */
  async open(fragment = "") {
    document.body.replaceChildren();
    localStorage.clear();
    sessionStorage.clear();
    this.#frame.src = `/site/${fragment}`;
    document.body.append(this.#frame);
    await this.#loads();
    return this;
  }

  async openFiles(sources, width = 1200) {
    this.#frame.width = width;
    const files = Object.entries(sources).map(([name, source]) => ({ name, source }));
    await this.open(await encodeShareLink({ title: "Test", files }));
    await this.shows("#notices", /came from a link/);
    return this;
  }

  async reload() {
    const old = this.find("body");
    this.window.location.reload();
    await until("the page has gone", () => this.find("body") !== old);
    await this.#loads();
  }

  async #loads() {
    await this.reaches("ready");
    this.window.addEventListener("error", ({ message }) => this.problems.push(message));
    this.window.addEventListener("unhandledrejection", ({ reason }) => this.problems.push(`${reason}`));
    this.canvas = this.find("canvas");
  }

  all(selector) {
    return [...this.#frame.contentDocument.querySelectorAll(selector)];
  }

  texts(selector) {
    return this.all(selector).map(({ textContent }) => textContent);
  }

  shows(selector, pattern) {
    return until(`${selector} has ${pattern}`, () => pattern.test(this.find(selector)?.textContent)).catch((error) => {
      throw new Error(`${error.message} It has: ${this.find(selector)?.textContent}`);
    });
  }

  click(selector, detail = 1) {
    this.find(selector).dispatchEvent(new this.window.MouseEvent("click", { bubbles: true, detail }));
  }

  clickGutter(line) {
    const number = this.all(".cm-lineNumbers > *").findLast(({ textContent }) => textContent === String(line));
    number.dispatchEvent(new MouseEvent("click", { bubbles: true, clientY: number.getBoundingClientRect().y + 5 }));
  }

  /** Presses a key in an element, by default the one that has the focus. */
  press(key, modifiers = {}, target = this.window.document.activeElement) {
    for (const type of ["keydown", "keyup"]) {
      target.dispatchEvent(new KeyboardEvent(type, { key, code: key, bubbles: true, cancelable: true, ...modifiers }));
    }
  }

  edit(key, modifiers) {
    this.press(key, modifiers, this.find(".cm-content"));
  }

  paste(text) {
    const event = Object.assign(new Event("paste", { bubbles: true, cancelable: true }), {
      clipboardData: { getData: () => text },
    });
    this.find(".cm-content").dispatchEvent(event);
  }

  write(source) {
    this.edit("a", /Mac/.test(navigator.platform) ? { metaKey: true } : { ctrlKey: true });
    this.paste(source);
  }

  get source() {
    return this.texts(".cm-line").join("\n");
  }

  /** Opens files as a new project, and waits for its draft. */
  async pick(files) {
    const count = localStorage.length;
    const transfer = new DataTransfer();
    for (const [name, content] of Object.entries(files)) transfer.items.add(new File([content], name));
    this.find("#file-picker").files = transfer.files;
    this.find("#file-picker").dispatchEvent(new Event("change"));
    await until("the files open", () => localStorage.length > count);
  }

  /** The Blob that a button downloads. */
  download(selector) {
    let blob;
    this.window.HTMLAnchorElement.prototype.click = () => {};
    this.window.URL.createObjectURL = (made) => {
      blob = made;
      return "";
    };
    this.click(selector);
    return blob;
  }

  find(selector) {
    return this.#frame.contentDocument?.querySelector(selector);
  }

  reaches(...states) {
    return until(`the page is ${states.join(" or ")}`, () => states.includes(this.find("body")?.dataset.state));
  }

  pixel(x, y) {
    return [...this.canvas.getContext("2d").getImageData(x, y, 1, 1).data];
  }

  async pictureChanges(meanwhile) {
    await until("the canvas shows", () => !this.find("#stage").hidden);
    const before = this.canvas.toDataURL();
    await until("the picture changes", () => {
      meanwhile?.();
      return this.canvas.toDataURL() !== before;
    });
  }
}
