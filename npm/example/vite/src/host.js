// What scripts can import as "host". After changing it, run `npm run declare`.

/** @type {Set<string>} */
export const heldKeys = new Set();

const canvas = () => /** @type {HTMLCanvasElement} */ (document.querySelector("canvas"));

const Screen = {
  get width() {
    return canvas().width;
  },
  get height() {
    return canvas().height;
  },

  /** @type {(color: string, x: number, y: number, width: number, height: number) => void} */
  fill(color, x, y, width, height) {
    const context = /** @type {CanvasRenderingContext2D} */ (canvas().getContext("2d"));
    context.fillStyle = color;
    context.fillRect(x, y, width, height);
  },

  /** @param {string} text */
  say(text) {
    /** @type {HTMLOutputElement} */ (document.querySelector("output")).value = text;
  },
};

const Keys = {
  /** @param {string} key */
  isDown: (key) => heldKeys.has(key),
};

/** @param {import("wren-wasm").VM} vm */
export function defineHost(vm) {
  vm.defineModule("host", { Screen, Keys });
}
