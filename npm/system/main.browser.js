// What "wren-wasm/system" exports where there are no files and no process.

import { withModules } from "./configure.js";
import { checkOptions, chosenModules } from "./options.js";
import { scheduler } from "./scheduler.js";
import { timer } from "./timer.js";

/** @type {typeof import("./main.js").withSystem} */
export function withSystem(configuration, options = {}) {
  checkOptions(options);
  const known = { timer, scheduler };
  return withModules(configuration, chosenModules(known, options), known);
}
