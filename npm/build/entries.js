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
 * The bundle of npm/errors runs at the first call. Until then it is the inside of a function, which a host's bundler
 * drops if nothing calls it.
 * @param {string} load an expression that gives the bundle's exports
 */
const lazyFormatError = (load) =>
  `let errors;\nfunction formatError(error, sourceOf) {\n  errors ??= ${load};\n  return errors.formatError(error, sourceOf);\n}`;

/**
 * @param {Record<Namespace, string[]>} names what each namespace exports
 * @param {Buffer} wasm
 * @param {string} errorsBundle the text of errors.cjs
 * @returns {Record<string, string>} the text of each file, by name
 */
export function entryFiles(names, wasm, errorsBundle) {
  /** @param {Namespace} namespace */
  const coreNames = (namespace) => names[namespace].filter((name) => name !== "formatError");
  const requiredFormatError = lazyFormatError('require("./errors.cjs")');
  // Hosts serve a fixed list of files, so these entries cannot import another.
  const ownFormatError = [
    lazyFormatError(`((module) => {\n${errorsBundle}return module.exports;\n})({})`),
    "export { formatError };",
  ].join("\n");

  /** @type {(namespace: Namespace, ...prelude: string[]) => string} */
  const esm = (namespace, ...prelude) =>
    [`import { ${namespace} as api } from "./core.js";`, ...prelude, esmExports(coreNames(namespace)), ""].join("\n");

  /** @type {(namespace: Namespace, ...prelude: string[]) => string} */
  const cjs = (namespace, ...prelude) =>
    [
      '"use strict";',
      `const api = require("./core.cjs").${namespace};`,
      ...prelude,
      'Object.defineProperty(exports, "__esModule", { value: true });',
      ...coreNames(namespace).map((name) => `exports.${name} = api.${name};`),
      ...(names[namespace].includes("formatError") ? ["exports.formatError = formatError;"] : []),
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
    "node.cjs": cjs("main", 'require("./core.cjs").startFromFile(__dirname + "/wren.wasm");', requiredFormatError),
    "node.js": esmOverCjs("main", "node.cjs"),
    "browser.js": esm(
      "main",
      'import { startFetched } from "./core.js";',
      'await startFetched(new URL("./wren.wasm", import.meta.url));',
      ownFormatError,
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
      ownFormatError,
    ),

    "wrenjs.node.cjs": cjs("wrenjs", 'const { formatError } = require("./node.cjs");'),
    "wrenjs.node.js": esmOverCjs("wrenjs", "wrenjs.node.cjs"),
    "wrenjs.browser.js": esm("wrenjs", 'export { formatError } from "./browser.js";'),
    "wrenjs.embedded.js": esm("wrenjs", 'export { formatError } from "./embedded.js";'),

    "instantiate.node.cjs": cjs("instantiate", requiredFormatError),
    "instantiate.node.js": esmOverCjs("instantiate", "instantiate.node.cjs"),
    "instantiate.js": esm("instantiate", ownFormatError),

    "system.node.js": esmOverCjs("system", "system.node.cjs"),
    "dap.node.js": esmOverCjs("dap", "dap.node.cjs"),
  };
}
