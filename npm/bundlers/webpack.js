// The entry wren-wasm/webpack. docs/bundlers.md is its manual.

import { join } from "node:path";
import { SOURCE_QUERY } from "./code.js";

/**
 * A webpack plugin with which JavaScript can import .wren files.
 * @returns {{ apply(compiler: any): void }}
 */
export function wren() {
  return {
    apply(compiler) {
      compiler.options.module.rules.push({
        test: /\.wren$/,
        resourceQuery: (/** @type {string} */ query) => query === "" || query === SOURCE_QUERY,
        // `new URL("./a.wren", import.meta.url)` asks for the file itself.
        dependency: { not: "url" },
        type: "javascript/auto",
        loader: join(__dirname, "webpack-loader.cjs"),
      });
    },
  };
}

export default wren;
