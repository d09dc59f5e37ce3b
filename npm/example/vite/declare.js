// Writes scripts/host.d.wren, from which editors and `wren --lint` know the module "host".

import { writeFileSync } from "node:fs";
import { VM } from "wren-wasm";
import { defineHost } from "./src/host.js";

const vm = new VM();
defineHost(vm);
const text = vm.declarations("host", {
  Screen: "The canvas, in pixels from its top left corner.",
  "Screen.width": { returns: "Num" },
  "Screen.height": { returns: "Num" },
  "Screen.fill": "Paints a rectangle in a CSS colour.",
  "Screen.say": "Shows a line of text under the canvas.",
  "Keys.isDown": { about: 'Whether a key, such as "ArrowLeft", is held.', returns: "Bool" },
});
writeFileSync(new URL("scripts/host.d.wren", import.meta.url), text);
