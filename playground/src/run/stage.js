// The script's side of the canvas: its pixels, its frame callback, and the input that frames see.

/**
 * @typedef {object} Input
 * @property {string[]} held The names of the keys that are down.
 * @property {string[]} pressed Those that went down since the last tick.
 * @property {{ x: number, y: number, isDown: boolean, wasPressed: boolean }} pointer
 */

/** Browsers queue drawing commands. Reading a pixel this often keeps the queue short under a flood. */
const COMMANDS_BETWEEN_FLUSHES = 1000;
/** After a stall or a spell in a hidden tab, a game should not leap ahead. */
const MAX_FRAME_SECONDS = 0.1;

/** No key has this name, since theirs are in lower case. */
const POINTER = "Pointer";

export class Stage {
  #scheduler;
  /** @type {OffscreenCanvasRenderingContext2D | undefined} */
  #context;
  #commands = 0;
  #hasChanged = false;

  /** @type {{ callback: (seconds: number) => Promise<unknown>, release: () => void } | undefined} */
  #animation;
  #animationChanges = 0;
  #isInFrame = false;
  #lastFrameAt = 0;

  /** @type {Input} */
  #input = { held: [], pressed: [], pointer: { x: 0, y: 0, isDown: false, wasPressed: false } };
  /** @type {import("./presses.js").Presses | undefined} Those of the frames. */
  #presses;
  wantsKeys = false;

  /** @param {import("./scheduler.js").Scheduler} scheduler */
  constructor(scheduler) {
    this.#scheduler = scheduler;
  }

  /** @type {(width: number, height: number) => void} */
  open(width, height) {
    // willReadFrequently keeps drawing on this thread, away from the GPU that the page shares.
    this.#context ??=
      new OffscreenCanvas(1, 1).getContext("2d", { alpha: false, willReadFrequently: true }) ?? undefined;
    const { canvas } = this.context;
    canvas.width = width;
    canvas.height = height;
  }

  /** The context, for one drawing command. */
  get context() {
    if (!this.#context) throw new Error("This browser cannot draw from a worker.");
    if (++this.#commands % COMMANDS_BETWEEN_FLUSHES === 0) this.#context.getImageData(0, 0, 1, 1);
    this.#hasChanged = true;
    return this.#context;
  }

  /** @param {string} key */
  isKeyDown(key) {
    this.wantsKeys = true;
    return this.#input.held.includes(key);
  }

  /** @param {string} key */
  wasKeyPressed(key) {
    this.wantsKeys = true;
    return this.#scheduler.presses.has(key);
  }

  get wasPointerPressed() {
    return this.#scheduler.presses.has(POINTER);
  }

  get pointer() {
    return this.#input.pointer;
  }

  /** @param {((seconds: number) => Promise<unknown>) | undefined} callback */
  animate(callback) {
    const previous = this.#animation;
    this.#animation = callback && { callback, release: this.#scheduler.hold() };
    if (!previous) this.#presses = this.#scheduler.presses.branch();
    this.#animationChanges++;
    previous?.release();
  }

  get isAnimating() {
    return this.#animation !== undefined;
  }

  /**
   * Has the frame function set again, unless the script has moved on from its first. Returns whether it did.
   * @param {() => void} setAgain
   */
  renewOnlyAnimation(setAgain) {
    if (!this.#animation || this.#animationChanges !== 1) return false;
    setAgain();
    this.#animationChanges = 1;
    return true;
  }

  /**
   * Takes in the page's input and runs a frame, unless the last is still going.
   * @param {Input} input
   */
  async tick(input) {
    this.#input = input;
    this.#scheduler.notePresses(input.pointer.wasPressed ? [...input.pressed, POINTER] : input.pressed);
    if (this.#isInFrame || !this.#animation) return;

    const now = performance.now();
    const seconds = Math.min((now - (this.#lastFrameAt || now)) / 1000, MAX_FRAME_SECONDS);
    this.#lastFrameAt = now;
    this.#isInFrame = true;
    await this.#scheduler.run(() => this.#animation?.callback(seconds), this.#presses);
    this.#isInFrame = false;
  }

  /**
   * A copy of the canvas, if it has changed since the last. It is plain pixels,
   * because in WebKit an ImageBitmap goes black when its worker ends.
   */
  takePicture() {
    if (!this.#context || !this.#hasChanged) return undefined;
    this.#hasChanged = false;
    const { width, height } = this.#context.canvas;
    return this.#context.getImageData(0, 0, width, height);
  }
}
