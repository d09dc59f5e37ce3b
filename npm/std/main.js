// What "wren-wasm/std" exports. docs/std.md is its manual.

import { withModules } from "../system/configure.js";
import { STD } from "./sources.js";

/** @typedef {import("../../js/index.js").Configuration} Configuration */

/**
 * A copy of a VM's configuration, with the modules `json` and `text` added.
 * @param {Configuration} [configuration]
 * @returns {Configuration}
 */
export function withStd(configuration) {
  return withModules(configuration, STD, {}, "withStd");
}
