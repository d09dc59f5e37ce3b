// The page's side of the canvas: it shows the stage's pictures and gathers keys and pointer.

/** @type {(event: KeyboardEvent) => string} */
const keyName = ({ key }) => (key === " " ? "space" : key.replace(/^Arrow/, "").toLowerCase());

export class CanvasView {
  #stage;
  #canvas;
  /** @type {Map<string, string>} Names by physical key, since Shift can change a key's name while it is down. */
  #held = new Map();
  /** @type {Set<string>} */
  #pressed = new Set();
  #pointer = { x: 0, y: 0, isDown: false, wasPressed: false };
  #isListening = false;
  /** The script was meant to have the keyboard before it had asked about a key. */
  #isOwedKeys = false;

  /**
   * @param {HTMLElement} stage is hidden until there is a picture
   * @param {HTMLCanvasElement} canvas
   */
  constructor(stage, canvas) {
    this.#stage = stage;
    this.#canvas = canvas;
    canvas.addEventListener("keydown", (event) => {
      const isForBrowser = event.ctrlKey || event.metaKey || event.altKey || /^(Tab|F\d+)$/.test(event.key);
      if (!this.#isListening || isForBrowser) return;
      event.preventDefault();
      this.#held.set(event.code, keyName(event));
      if (!event.repeat) this.#pressed.add(keyName(event));
    });
    canvas.addEventListener("keyup", ({ code }) => this.#held.delete(code));
    canvas.addEventListener("blur", () => this.#held.clear());
    canvas.addEventListener("pointermove", (event) => this.#movePointer(event));
    canvas.addEventListener("pointerdown", (event) => {
      canvas.setPointerCapture(event.pointerId);
      canvas.focus();
      this.#movePointer(event);
      this.#pointer.isDown = this.#pointer.wasPressed = true;
    });
    canvas.addEventListener("lostpointercapture", () => {
      this.#pointer.isDown = false;
    });
  }

  clear() {
    this.#stage.hidden = true;
    this.stopListening();
    this.takeInput();
  }

  /** @param {ImageData} picture */
  show(picture) {
    const canvas = this.#canvas;
    if (canvas.width !== picture.width) canvas.width = picture.width;
    if (canvas.height !== picture.height) canvas.height = picture.height;
    this.#stage.style.setProperty("--aspect", String(picture.width / picture.height));
    canvas.classList.toggle("coarse", picture.width <= 200);
    canvas.getContext("2d")?.putImageData(picture, 0, 0);
    this.#stage.hidden = false;
  }

  /**
   * Starts passing keys to the script. Only the first call of a run counts.
   * @param {boolean} takeFocus so that a game can be played straight away
   */
  listen(takeFocus) {
    if (this.#isListening || this.#stage.hidden) return;
    this.#isListening = true;
    if (takeFocus || this.#isOwedKeys) this.#canvas.focus({ preventScroll: true });
  }

  /**
   * Gives the keyboard back to a script that reads it.
   * @param {() => void} [reveal] brings the canvas into view
   */
  takeKeys(reveal) {
    this.#isOwedKeys = true;
    if (!this.#isListening) return;
    reveal?.();
    this.#canvas.focus({ preventScroll: true });
  }

  stopListening() {
    this.#isListening = this.#isOwedKeys = false;
  }

  /** @returns {import("../run/stage.js").Input} */
  takeInput() {
    const input = { held: [...this.#held.values()], pressed: [...this.#pressed], pointer: { ...this.#pointer } };
    this.#pressed.clear();
    this.#pointer.wasPressed = false;
    return input;
  }

  /** @param {PointerEvent} event */
  #movePointer({ clientX, clientY }) {
    const box = this.#canvas.getBoundingClientRect();
    this.#pointer.x = ((clientX - box.left) / box.width) * this.#canvas.width;
    this.#pointer.y = ((clientY - box.top) / box.height) * this.#canvas.height;
  }
}
