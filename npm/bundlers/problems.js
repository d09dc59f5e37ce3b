// What fails a build, in the command's words.

import { relative } from "node:path";
import { asImport } from "../cli/modules.js";
import { excerpt, linesOf } from "../errors/excerpt.js";

/**
 * @typedef {object} Problem
 * @property {string} path
 * @property {string} label Its path from the root.
 * @property {string} message
 * @property {{ line: number, column?: number, length: number, text: string }} [place] With the text of the line.
 */

/** @type {(root: string, path: string) => string} */
export const labelOf = (root, path) => asImport(relative(root, path)).replace(/^\.\//, "");

/**
 * @param {string} root
 * @param {{ path: string, bytes: Buffer }} file
 * @param {{ line: number, column?: number, length?: number }} place
 * @param {string} message
 * @returns {Problem}
 */
export function problemAt(root, { path, bytes }, { line, column, length = 1 }, message) {
  const place = { line, column, length, text: linesOf(bytes)[line - 1] ?? "" };
  return { path, label: labelOf(root, path), message: message.replace(/\p{Cc}/gu, "\ufffd"), place };
}

/** @param {Problem} problem */
function describe({ label, message, place }) {
  if (place === undefined) return message;
  const { line, column, length, text } = place;
  const quoted = text ? `\n${excerpt(text, line, column ? { column, length } : undefined)}` : "";
  return `${label}:${line}${column ? `:${column}` : ""}: ${message}${quoted}`;
}

/**
 * One error for them all, with the first one's place where Rollup and Vite look for it.
 * @param {Problem[]} problems
 */
export function errorFor(problems) {
  const [{ path, place }] = problems;
  const error = new Error(problems.map(describe).join("\n"));
  const loc = place && { file: path, line: place.line, column: place.column ?? 1 };
  // The plugin's own frames would tell the script's author nothing.
  return Object.assign(error, { id: path, loc, plugin: "wren", stack: "" });
}
