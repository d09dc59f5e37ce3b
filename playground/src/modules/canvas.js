// import "canvas" for Canvas, Color, Keyboard, Pointer

import { callback, number, numberBetween, string } from "./arguments.js";
import { Color, toCss } from "./color.js";

const MAX_SIDE = 2048;
const MAX_CORNERS = 10_000;
const MAX_TEXT_LENGTH = 1000;

/**
 * @param {import("wren-wasm").VM} vm
 * @param {import("../run/stage.js").Stage} stage
 */
export function defineCanvas(vm, stage) {
  // A JS class becomes a foreign class: its constructor is Canvas.new,
  // and its methods and getters keep their names.
  class Canvas {
    /**
     * @param {unknown} width
     * @param {unknown} height
     */
    constructor(width, height) {
      stage.open(numberBetween(width, "Width", 1, MAX_SIDE), numberBetween(height, "Height", 1, MAX_SIDE));
    }

    get width() {
      return stage.context.canvas.width;
    }

    get height() {
      return stage.context.canvas.height;
    }

    /** @param {unknown} color */
    clear(color) {
      brush(color).fillRect(0, 0, MAX_SIDE, MAX_SIDE);
    }

    /** @type {(x: unknown, y: unknown, color: unknown) => void} */
    pixel(x, y, color) {
      brush(color).fillRect(Math.floor(number(x, "X")), Math.floor(number(y, "Y")), 1, 1);
    }

    /** @type {(x: unknown, y: unknown, width: unknown, height: unknown, color: unknown) => void} */
    rect(x, y, width, height, color) {
      brush(color).fillRect(...point(x, y), number(width, "Width"), number(height, "Height"));
    }

    /** @type {(x: unknown, y: unknown, radius: unknown, color: unknown) => void} */
    circle(x, y, radius, color) {
      const context = brush(color);
      context.beginPath();
      context.arc(...point(x, y), Math.max(0, number(radius, "Radius")), 0, 2 * Math.PI);
      context.fill();
    }

    // A Wren list arrives as an array.
    /** @type {(points: unknown, color: unknown) => void} */
    polygon(points, color) {
      if (!Array.isArray(points) || points.length > MAX_CORNERS || !points.every(Array.isArray)) {
        throw new Error(`Points must be a list of up to ${MAX_CORNERS} [x, y] lists.`);
      }
      const context = brush(color);
      context.beginPath();
      for (const [x, y] of points) context.lineTo(...point(x, y));
      context.fill();
    }

    /** @type {(x1: unknown, y1: unknown, x2: unknown, y2: unknown, thickness: unknown, color: unknown) => void} */
    line(x1, y1, x2, y2, thickness, color) {
      const { context } = stage;
      context.strokeStyle = toCss(context, color);
      if (!(number(thickness, "Thickness") > 0)) return;
      context.lineWidth = Number(thickness);
      context.lineCap = "round";
      context.beginPath();
      context.moveTo(...point(x1, y1));
      context.lineTo(...point(x2, y2));
      context.stroke();
    }

    /** @type {(text: unknown, x: unknown, y: unknown, size: unknown, color: unknown) => void} */
    text(text, x, y, size, color) {
      withFont(brush(color), size).fillText(label(text), ...point(x, y));
    }

    /** @type {(text: unknown, size: unknown) => number} */
    textWidth(text, size) {
      return withFont(stage.context, size).measureText(label(text)).width;
    }

    // A Wren function arrives as a JS function.
    /** @param {unknown} draw */
    onFrame(draw) {
      const frame = callback(draw, 1);
      stage.animate((seconds) => frame.callAsync(seconds));
    }

    stop() {
      stage.animate(undefined);
    }
  }

  // An object becomes a class with only static members.
  const Keyboard = {
    isDown: (/** @type {unknown} */ key) => stage.isKeyDown(string(key, "Key").toLowerCase()),
    wasPressed: (/** @type {unknown} */ key) => stage.wasKeyPressed(string(key, "Key").toLowerCase()),
  };

  // biome-ignore lint/complexity/noStaticOnlyClass: it stands for a Wren class.
  class Pointer {
    static get x() {
      return stage.pointer.x;
    }
    static get y() {
      return stage.pointer.y;
    }
    static get isDown() {
      return stage.pointer.isDown;
    }
    static get wasPressed() {
      return stage.wasPointerPressed;
    }
  }

  // A list of members exposes those and nothing else, here under other names too.
  const members = {
    Color: ["static rgb(_,_,_)", "static hsl(_,_,_)", "fade(_)", { toString: "css" }],
    Pointer: ["static x", "static y", "static isDown", "static wasPressed"],
  };
  vm.defineModule("canvas", { Canvas, Color, Keyboard, Pointer }, { members });

  /** @param {unknown} color */
  function brush(color) {
    const { context } = stage;
    context.fillStyle = toCss(context, color);
    return context;
  }
}

/** @type {(x: unknown, y: unknown) => [number, number]} */
const point = (x, y) => [number(x, "X"), number(y, "Y")];

/** @type {(text: unknown) => string} */
const label = (text) => string(text, "Text").slice(0, MAX_TEXT_LENGTH);

/** @type {(context: OffscreenCanvasRenderingContext2D, size: unknown) => OffscreenCanvasRenderingContext2D} */
function withFont(context, size) {
  context.font = `600 ${numberBetween(size, "Size", 0, MAX_SIDE)}px system-ui, sans-serif`;
  context.textBaseline = "top";
  return context;
}
