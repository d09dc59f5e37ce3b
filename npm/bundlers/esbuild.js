// The entry wren-wasm/esbuild. docs/bundlers.md is its manual.

import { SOURCE_QUERY, scriptCode, sourceCode } from "./code.js";
import { Gathering } from "./gather.js";

/**
 * esbuild counts columns in bytes, from 0.
 * @param {import("./problems.js").Problem} problem
 */
function messageFor({ path, message, place }) {
  if (place === undefined) return { text: message };
  const { line, column = 1, length, text } = place;
  const [before, marked] = [text.slice(0, column - 1), text.slice(column - 1, column - 1 + length)];
  const span = { column: Buffer.byteLength(before), length: Buffer.byteLength(marked) };
  return { text: message, location: { file: path, line, lineText: text, ...span } };
}

/** @param {import("esbuild").PluginBuild} build */
function setup(build) {
  const root = build.initialOptions.absWorkingDir ?? process.cwd();
  build.onLoad({ filter: /\.wren$/, namespace: "file" }, ({ path, suffix, with: attributes }) => {
    if (suffix === SOURCE_QUERY) return { contents: sourceCode(path), watchFiles: [path] };
    if (suffix || attributes?.type) return undefined;
    const { files, problems, searched } = new Gathering(path, root);
    const watchFiles = searched.map((each) => each.path);
    if (problems.length > 0) return { errors: problems.map(messageFor), watchFiles };
    return { contents: scriptCode(path, files), watchFiles };
  });
}

/**
 * An esbuild plugin with which JavaScript can import .wren files.
 * @returns {{ name: string, setup(build: any): void }}
 */
export function wren() {
  return { name: "wren", setup };
}

export default wren;
