// The entry wren-wasm/rollup. docs/bundlers.md is its manual.

import { rollupHooks } from "./rollup-hooks.js";

/**
 * A Rollup plugin with which JavaScript can import .wren files.
 * @returns {{ name: string }}
 */
export function wren() {
  return { name: "wren", ...rollupHooks(() => process.cwd()) };
}

export default wren;
