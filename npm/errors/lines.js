// Lays out compile errors and stack traces, with their lines of source.

import { excerpt, linesOf } from "./excerpt.js";

/** @import { Diagnostic, Frame } from "../../js/index.js" */
/** @typedef {{ place: string, line: number, source: string | Uint8Array }} Location */

/**
 * A shortened trace has a note in place of the frames left out.
 * @param {Frame} frame
 */
export const isNote = ({ name }) => name.startsWith("...");

/** @type {(diagnostic: Diagnostic, location: Location) => string[]} */
export function diagnosticLines({ column, length, message }, { place, line, source }) {
  const heading = `${place}:${column}: ${message}`;
  const lines = linesOf(source);
  // The end of a file is on the empty line after its last, which would show nothing.
  const lastLine = lines.findLastIndex((text) => text !== "") + 1;
  if (lastLine === 0 || line < 1) return [heading];
  if (line <= lastLine) return [heading, excerpt(lines[line - 1], line, { column, length })];
  const last = lines[lastLine - 1];
  return [heading, excerpt(last, lastLine, { column: last.length + 1, length: 0 })];
}

/**
 * The first frame that has source is quoted.
 * @type {(frames: Frame[], locate: (frame: Frame) => Location) => string[]}
 */
export function traceLines(frames, locate) {
  let hasQuoted = false;
  return frames.flatMap((frame) => {
    if (isNote(frame)) return `  ${frame.name}`;
    const { place, line, source } = locate(frame);
    const heading = `  at ${frame.name} (${place})`;
    const text = hasQuoted ? "" : (linesOf(source)[line - 1] ?? "");
    if (text.trim() === "") return heading;
    hasQuoted = true;
    return [heading, excerpt(text, line)];
  });
}
