// The modules that are built into the VM, and those of "wren-wasm/std", as declarations.

import core from "./core.d.wren";
import json from "./json.d.wren";
import meta from "./meta.d.wren";
import random from "./random.d.wren";
import text from "./text.d.wren";

/** The text of each, by the name that a project knows it under. */
export const LIBRARY = new Map(
  Object.entries({ core, meta, random, json, text }).map(([name, source]) => [`wren:${name}`, source]),
);

/** These give way to a project's own files. */
export const FALLBACKS = new Set(["wren:json", "wren:text"]);
