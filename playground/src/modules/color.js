// An ordinary JS class. canvas.js lists the members that Wren may use.

import { number } from "./arguments.js";

export class Color {
  /** @type {(red: unknown, green: unknown, blue: unknown) => Color} */
  static rgb(red, green, blue) {
    return new Color("rgb", `${finite(red)} ${finite(green)} ${finite(blue)}`);
  }

  /** @type {(hue: unknown, saturation: unknown, lightness: unknown) => Color} */
  static hsl(hue, saturation, lightness) {
    return new Color("hsl", `${finite(hue)} ${finite(saturation)}% ${finite(lightness)}%`);
  }

  #space;
  #channels;

  /**
   * @param {"rgb" | "hsl"} space
   * @param {string} channels
   */
  constructor(space, channels, opacity = 1) {
    this.#space = space;
    this.#channels = channels;
    this.css = `${space}(${channels} / ${opacity})`;
  }

  /** @param {unknown} opacity */
  fade(opacity) {
    return new Color(this.#space, this.#channels, finite(opacity));
  }
}

/** @type {(value: unknown) => number} */
const finite = (value) => (Number.isFinite(number(value, "Each part of a color")) ? Number(value) : 0);

/** @type {Set<string>} */
const knownColors = new Set();

/**
 * @param {OffscreenCanvasRenderingContext2D} context
 * @param {unknown} color a Color, or a CSS color
 */
export function toCss(context, color) {
  if (color instanceof Color) return color.css;
  if (typeof color !== "string") throw new Error("Color must be a Color or a string.");
  if (knownColors.has(color)) return color;

  // A canvas ignores a color that it cannot read, and keeps the one it had.
  const marker = context.createLinearGradient(0, 0, 0, 0);
  context.fillStyle = marker;
  if (color.length <= 100) context.fillStyle = color;
  if (context.fillStyle === marker) throw new Error(`"${color.slice(0, 100)}" is not a color.`);
  if (knownColors.size < 1000) knownColors.add(color);
  return color;
}
