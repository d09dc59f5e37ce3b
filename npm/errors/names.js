// What the search for a near name needs to know of source.

import { Document } from "../language/analysis/document.js";

/**
 * The variables that source declares, with those nearest above the end of a line first.
 * @type {(source: string, line: number) => { above: string[], below: string[] }}
 */
export function variablesNear(source, line) {
  const document = new Document("", source);
  const end = document.offsetAt(line + 1, 1);
  const { locals, variables } = document.tree;
  const tokens = [...locals, ...variables.values()]
    .flatMap(({ token }) => token ?? [])
    .sort((a, b) => b.start - a.start);
  return {
    above: tokens.flatMap(({ start, text }) => (start < end ? text : [])),
    below: tokens.flatMap(({ start, text }) => (start < end ? [] : text)),
  };
}

/** @type {(source: string, line: number, name: string) => boolean} Whether the line calls it on `this` without saying so. */
export function isBareNameOn(source, line, name) {
  const document = new Document("", source);
  return document.tree.calls.some(
    (call) => call.isBare && call.name === name && document.positionAt(call.start).line === line,
  );
}

/** @type {(source: string) => string[]} Those that it declares at its top level. */
export const moduleVariables = (source) =>
  [...new Document("", source).tree.variables.values()].flatMap(({ token }) => token?.text ?? []);
