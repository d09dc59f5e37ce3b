// Writes the entries that give a host its .wren files: a few lines each, over bundlers.cjs or files.cjs.

const BUNDLERS = ["vite", "rollup", "esbuild", "webpack"];

/** @type {(file: string, name: string) => string} */
const esmOverCjs = (file, name) => `import { createRequire } from "node:module";
export const { ${name} } = createRequire(import.meta.url)("./${file}");
`;

/** @param {string} bundler */
const plugin = (bundler) => `"use strict";
Object.defineProperty(exports, "__esModule", { value: true });
exports.wren = exports.default = require("./bundlers.cjs").${bundler}.wren;
`;

/** It is not in the source as a file, because there an imported .wren file is a string. */
const CLIENT_TYPES = `declare module "*.wren" {
  const script: import("./types/npm/bundlers/runtime/script.cjs").Script;
  export default script;
}
`;

/** @returns {Record<string, string>} the text of each file, by name */
export function bundlerFiles() {
  const plugins = BUNDLERS.flatMap((bundler) => [
    [`${bundler}.cjs`, plugin(bundler)],
    [`${bundler}.js`, `${esmOverCjs(`${bundler}.cjs`, "wren")}export default wren;\n`],
  ]);
  return {
    ...Object.fromEntries(plugins),
    "webpack-loader.cjs": '"use strict";\nmodule.exports = require("./bundlers.cjs").webpackLoader;\n',
    "files.js": esmOverCjs("files.cjs", "withFiles"),
    "client.d.cts": CLIENT_TYPES,
  };
}
