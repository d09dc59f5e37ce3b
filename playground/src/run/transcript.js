// A run's output, in bounded space: its start, and its latest lines.

const HEAD = { lines: 2000, characters: 100_000 };
const TAIL = { lines: 200, characters: 10_000 };

export class Transcript {
  #linesLeft = HEAD.lines;
  #charactersLeft = HEAD.characters;
  #added = "";
  #tail = "";
  #omitted = 0;
  #hasTailChanged = false;

  /** @param {string} text */
  write(text) {
    const fitting = this.#fitInHead(text);
    this.#added += text.slice(0, fitting);
    if (fitting === text.length) return;
    this.#tail += text.slice(fitting);
    this.#hasTailChanged = true;
    if (this.#tail.length > 8 * TAIL.characters) this.#trimTail();
  }

  /** @returns {import("./messages.js").OutputUpdate} what has changed since the last call */
  take() {
    this.#trimTail();
    const tail = this.#hasTailChanged ? { omitted: this.#omitted, text: this.#tail } : undefined;
    const added = this.#added;
    this.#added = "";
    this.#hasTailChanged = false;
    return { added, tail };
  }

  /**
   * Uses up room in the head, and returns how many characters fitted.
   * @param {string} text
   */
  #fitInHead(text) {
    const most = Math.min(text.length, this.#charactersLeft);
    let length = 0;
    while (length < most && this.#linesLeft > 0) {
      if (text[length++] === "\n") this.#linesLeft--;
    }
    this.#charactersLeft -= length;
    return length;
  }

  #trimTail() {
    const lines = this.#tail.slice(-TAIL.characters).split("\n");
    const kept = lines.slice(-TAIL.lines - 1).join("\n");
    this.#omitted += this.#tail.length - kept.length;
    this.#tail = kept;
  }
}
