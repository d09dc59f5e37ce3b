// Writes the files that package.json's `exports` names. Each starts the default
// instance in the way its environment allows, then re-exports one namespace of
// the core bundle. docs/package.md says which environment gets which.

import { deflateRawSync } from "node:zlib";
import { inflate } from "../entries/inflate.js";

/** Deflate's blocks are then small enough for their codes to follow the changes between code and data. */
const DEFLATE_OPTIONS = { level: 9, memLevel: 7 };

/** @param {Buffer} wasm */
function deflated(wasm) {
  const bytes = deflateRawSync(wasm, DEFLATE_OPTIONS);
  if (!wasm.equals(inflate(bytes, wasm.length))) throw new Error("embedded.js would not unpack to wren.wasm.");
  return bytes;
}

/** @typedef {"main" | "wrenjs" | "instantiate" | "system" | "dap"} Namespace */

/** @type {(names: string[]) => string} */
function esmExports(names) {
  const named = `export const { ${names.filter((name) => name !== "default").join(", ")} } = api;`;
  return names.includes("default") ? `${named}\nexport default api.default;` : named;
}

/**
 * @param {Record<Namespace, string[]>} names what each namespace exports
 * @param {Buffer} wasm
 * @returns {Record<string, string>} the text of each file, by name
 */
export function entryFiles(names, wasm) {
  /** @type {(namespace: Namespace, ...prelude: string[]) => string} */
  const esm = (namespace, ...prelude) =>
    [`import { ${namespace} as api } from "./core.js";`, ...prelude, esmExports(names[namespace]), ""].join("\n");

  /** @type {(namespace: Namespace, ...prelude: string[]) => string} */
  const cjs = (namespace, ...prelude) =>
    [
      '"use strict";',
      `const api = require("./core.cjs").${namespace};`,
      ...prelude,
      'Object.defineProperty(exports, "__esModule", { value: true });',
      ...names[namespace].map((name) => `exports.${name} = api.${name};`),
      "",
    ].join("\n");

  // Importing CommonJS would have Node start a lexer to find its names, which takes longer than all the rest.
  /** @type {(namespace: Namespace, file: string) => string} */
  const esmOverCjs = (namespace, file) =>
    [
      'import { createRequire } from "node:module";',
      "const require = createRequire(import.meta.url);",
      `const api = require("./${file}");`,
      esmExports(names[namespace]),
      "",
    ].join("\n");

  return {
    "node.cjs": cjs("main", 'require("./core.cjs").startFromFile(__dirname + "/wren.wasm");'),
    "node.js": esmOverCjs("main", "node.cjs"),
    "browser.js": esm(
      "main",
      'import { startFetched } from "./core.js";',
      'await startFetched(new URL("./wren.wasm", import.meta.url));',
    ),
    "embedded.js": esm(
      "main",
      'import { startEmbedded } from "./core.js";',
      // main.js bundles these in. Plain base64 would be a third longer, even once a server has compressed it.
      'import { decodeBase64 } from "./npm/entries/base64.js";',
      'import { inflate } from "./npm/entries/inflate.js";',
      // As one expression, webpack's minifier garbles this.
      `const wasm = inflate(decodeBase64("${deflated(wasm).toString("base64")}"), ${wasm.length});`,
      "startEmbedded(wasm);",
    ),

    "wrenjs.node.cjs": cjs("wrenjs", 'require("./node.cjs");'),
    "wrenjs.node.js": esmOverCjs("wrenjs", "wrenjs.node.cjs"),
    "wrenjs.browser.js": esm("wrenjs", 'import "./browser.js";'),
    "wrenjs.embedded.js": esm("wrenjs", 'import "./embedded.js";'),

    "instantiate.node.cjs": cjs("instantiate"),
    "instantiate.node.js": esmOverCjs("instantiate", "instantiate.node.cjs"),
    "instantiate.js": esm("instantiate"),

    "system.node.js": esmOverCjs("system", "system.node.cjs"),
    "dap.node.js": esmOverCjs("dap", "dap.node.cjs"),
  };
}
