// The JavaScript that stands for a .wren file.

import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import nativePath from "node:path";
import { asImport } from "../cli/modules.js";

/** @typedef {import("./gather.js").Gathered} Gathered */
/** @typedef {Omit<import("./runtime/vm-files.js").File, "source"> & { source: string | number[] }} WireFile */

/** With this after its path, a file's module is its source alone, so scripts that share it ship it once. */
export const SOURCE_QUERY = "?wren-source";

/** Bundlers give these a meaning in an import. */
const SPECIAL = /[?#!%\\]/;

/**
 * How one file imports another.
 * @type {(importer: string, path: string, rules?: import("node:path").PlatformPath) => string}
 */
export const specifier = (importer, path, rules = nativePath) =>
  asImport(rules.relative(rules.dirname(importer), path), rules);

/** @type {(name: string, importer: string, runtime: string) => string} The runtimes are beside this bundle. */
const runtimeImport = (name, importer, runtime) =>
  `import { ${name} } from ${JSON.stringify(specifier(importer, nativePath.join(__dirname, runtime)))};`;

/**
 * What is not UTF-8 stays as bytes, so that it is the VM that reads every file.
 * @param {Buffer} bytes
 */
function literal(bytes) {
  if (isUtf8(bytes)) return JSON.stringify(bytes.toString());
  return `Uint8Array.from(${JSON.stringify(bytes.toString("latin1"))}, (each) => each.charCodeAt(0))`;
}

/** @param {string} path */
export const sourceCode = (path) => `export default ${literal(readFileSync(path))};\n`;

/**
 * @param {string} script its path, as the bundler has it
 * @param {Gathered[]} files
 */
export function scriptCode(script, files) {
  const head = [runtimeImport("script", script, "script.js")];
  const rows = files.map(({ module, path, bytes, imports }, i) => {
    const from = specifier(script, path);
    const isShared = from.endsWith(".wren") && !SPECIAL.test(from);
    if (isShared) head.push(`import source${i} from ${JSON.stringify(from + SOURCE_QUERY)};`);
    const source = isShared ? `source${i}` : literal(bytes);
    return `  { module: ${JSON.stringify(module)}, source: ${source}, imports: ${JSON.stringify([...imports])} },`;
  });
  return [...head, "export default /* @__PURE__ */ script([", ...rows, "]);", ""].join("\n");
}

/** @type {(files: Gathered[]) => WireFile[]} As JSON can hold them. */
export const toWire = (files) =>
  files.map(({ module, bytes, imports }) => ({
    module,
    source: isUtf8(bytes) ? bytes.toString() : [...bytes],
    imports: [...imports],
  }));

/** @type {(script: string, files: Gathered[]) => string} For the development server. */
export const liveCode = (script, files) =>
  `${runtimeImport("liveScript", script, "script.live.js")}
export default liveScript(${JSON.stringify(toWire(files))}, import.meta.hot);
`;
