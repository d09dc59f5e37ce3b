// Formats a text that is in no project.

import { Document } from "./analysis/document.js";
import { applyEdits, layOut } from "./syntax/format.js";

/**
 * Lays out source in the style of Wren's manual, changing white space only.
 * @param {string} source
 * @throws {SyntaxError} with the line and column, if it cannot be parsed
 */
export function format(source) {
  if (typeof source !== "string") throw new TypeError("format: the source must be a string.");
  const document = new Document("", source);
  const [error] = document.tree.errors;
  if (!error) return applyEdits(source, layOut(document.tree, source));
  const { line, column } = document.positionAt(error.start);
  throw new SyntaxError(`${line}:${column}: ${error.message}`);
}
