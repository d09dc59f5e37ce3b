// Every class that a script can use without defining it.

import { CORE_CLASSES, returning } from "./core-library.js";

/**
 * Members are keyed by how a call is written, such as `add(value)` or `map {|item| }`.
 * @typedef {object} ClassEntry
 * @property {string} name
 * @property {string} about
 * @property {string} [module] What to import it from.
 * @property {string} [parent] Object, if absent.
 * @property {Record<string, string>} [statics]
 * @property {Record<string, string>} [methods]
 * @property {Record<string, string>} [operators] With subscripts.
 * @property {Record<string, string>} [returns] By a member's name: `Num`, `List of String`, or `element` for one of the receiver's.
 */

/** @type {ClassEntry[]} */
const PLAYGROUND_CLASSES = [
  {
    name: "Canvas",
    module: "canvas",
    about: 'A picture above the output. (0, 0) is its top left. A color is a Color or a CSS string, such as "gold".',
    statics: { "new(width, height)": "Shows a new, black canvas of up to 2048 pixels a side." },
    methods: {
      width: "Its width in pixels.",
      height: "Its height in pixels.",
      "clear(color)": "Paints all of it.",
      "pixel(x, y, color)": "Paints one pixel.",
      "rect(x, y, width, height, color)": "Fills a rectangle.",
      "circle(x, y, radius, color)": "Fills a circle.",
      "polygon(points, color)": "Fills the shape whose corners are a list of [x, y].",
      "line(x1, y1, x2, y2, thickness, color)": "Draws a line.",
      "text(text, x, y, size, color)": "Writes a string, with its top left at (x, y).",
      "textWidth(text, size)": "How wide the string would be.",
      "onFrame {|seconds| }": "Calls the function before each frame, with the time since the last.",
      "stop()": "Ends the calls that onFrame began.",
    },
    returns: returning({ Num: "width height textWidth" }),
  },
  {
    name: "Color",
    module: "canvas",
    about: "A color to draw with.",
    statics: {
      "rgb(red, green, blue)": "Each from 0 to 255.",
      "hsl(hue, saturation, lightness)": "The hue in degrees; the others from 0 to 100.",
    },
    methods: { "fade(opacity)": "The same color, from 0 (invisible) to 1 (solid)." },
    returns: returning({ Color: "rgb hsl fade" }),
  },
  {
    name: "Keyboard",
    module: "canvas",
    about: 'Keys, while the canvas has the focus: "left", "right", "up", "down", "space", "enter", "a", "1" and so on.',
    statics: {
      "isDown(key)": "Whether the key is held.",
      "wasPressed(key)": "Whether it went down since the last frame.",
    },
    returns: returning({ Bool: "isDown wasPressed" }),
  },
  {
    name: "Pointer",
    module: "canvas",
    about: "The mouse or a finger, over the canvas.",
    statics: {
      x: "Pixels from the left.",
      y: "Pixels from the top.",
      isDown: "Whether it is held down.",
      wasPressed: "Whether it went down since the last frame.",
    },
    returns: returning({ Num: "x y", Bool: "isDown wasPressed" }),
  },
  {
    name: "Timer",
    module: "timer",
    about: "Waiting, and doing things later. Times are in milliseconds.",
    statics: {
      "sleep(milliseconds)": "Pauses this fiber. Frames and other timers carry on.",
      "after(milliseconds) { }": "Calls the function once, later. Returns a Timer.",
      "every(milliseconds) { }": "Calls the function again and again. Returns a Timer.",
      now: "The time since the run began.",
    },
    methods: { "cancel()": "Stops the timer." },
    returns: returning({ Timer: "after every", Num: "now" }),
  },
];

export const LIBRARY = [...CORE_CLASSES, ...PLAYGROUND_CLASSES];
