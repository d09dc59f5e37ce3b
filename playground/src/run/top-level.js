// What a live edit needs to know of a file's top level. The language tools' parser says where each statement ends.

import { format, Project } from "wren-wasm/language";

/** @typedef {{ text: string, line: number }} Statement */

const FRAME_CALL = /^\s*\w+\.onFrame\b/;

/** @param {string[]} lines */
function isWhole(lines) {
  try {
    format(lines.join("\n"));
    return true;
  } catch (error) {
    if (error instanceof SyntaxError) return false;
    throw error;
  }
}

/**
 * A statement that begins on a line and ends on one that is indented no further.
 * @type {(lines: string[], start: number) => Statement | undefined}
 */
function statementAt(lines, start) {
  const indent = lines[start].search(/\S/);
  for (let end = start; end < lines.length; end++) {
    const mayEnd = end === start || (lines[end].search(/\S/) <= indent && /[})]/.test(lines[end]));
    const taken = mayEnd ? lines.slice(start, end + 1) : undefined;
    if (taken && isWhole(taken)) return { text: taken.join("\n"), line: start + 1 };
  }
  return undefined;
}

/**
 * The top-level calls of `onFrame`. Above a line in a block, a string or a comment, the source is not whole.
 * @param {string} source
 */
export function frameCallsIn(source) {
  const lines = source.split("\n");
  return lines.flatMap((line, index) =>
    FRAME_CALL.test(line) && isWhole(lines.slice(0, index)) ? (statementAt(lines, index) ?? []) : [],
  );
}

/**
 * The classes and functions that a file declares, by name.
 * @type {(source: string, isWanted: (name: string) => boolean) => Map<string, Statement>}
 */
export function declarationsIn(source, isWanted) {
  const project = new Project();
  project.set("file.wren", source);
  const lines = source.split("\n");
  const found = new Map();
  for (const { name, kind, type, start, end } of project.symbols("file.wren")) {
    if ((kind !== "class" && type !== "Fn") || !isWanted(name)) continue;
    const line = source.slice(0, start).split("\n").length;
    const statement = kind === "class" ? { text: source.slice(start, end), line } : statementAt(lines, line - 1);
    if (statement) found.set(name, statement);
  }
  return found;
}
