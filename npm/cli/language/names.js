// What the hints and the interactive session need to know of source.

import { Document } from "../../language/analysis/document.js";
import { parse } from "../../language/syntax/parser.js";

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

/**
 * What is being typed at the end of a line. For a member, `receiver` is the source before its dot, and `steps` has the
 * receiver of each getter, subscript and range in that, innermost first. A receiver that does more gives undefined.
 * @type {(line: string) => { typed: string, receiver?: string, steps: string[] } | undefined}
 */
export function completionSite(line) {
  // Parsing stops at a statement's first error, and an entry's earlier lines are not here. So only the last operand is parsed.
  const { tokens } = parse(line);
  const last = tokens.at(-2);
  if (last?.end !== line.length) return undefined;
  const typed = /^[A-Za-z]/.test(last.text) ? last.text : "";
  const dot = tokens.length - (typed ? 3 : 2);
  if (tokens[dot]?.kind !== ".") return typed ? { typed, steps: [] } : undefined;

  let first = dot;
  for (let depth = 0; first > 0; first--) {
    const [{ kind }, next] = [tokens[first - 1], tokens[first].kind];
    const goesOn = next === "." || kind === "." || ("([".includes(next) && /^(name|string|[)\]}])$/.test(kind));
    if (depth === 0 && !goesOn) break;
    depth += ")]}".includes(kind) ? 1 : "([{".includes(kind) ? -1 : 0;
  }
  const receiver = line.slice(tokens[first].start, tokens[dot].start);
  const source = `(${receiver})`;
  const tree = parse(source);
  const isHarmless =
    tree.errors.length === 0 &&
    tree.tokens.every(({ kind }) => kind !== "=" && kind !== "interpolation") &&
    tree.calls.every(({ name, signature }) => name === signature || ["[]", "..", "..."].includes(name));
  if (!isHarmless) return undefined;
  const steps = tree.calls.map(({ start, token, dot }) => {
    if (token.role !== "prefix") return source.slice(start, (dot ?? token).start);
    const [operand, after] = tree.tokens.slice(tree.tokens.indexOf(token) + 1);
    return operand.kind === "number" && after.kind !== "." ? operand.text : undefined;
  });
  return steps.every((step) => step !== undefined) ? { typed, receiver, steps } : undefined;
}
