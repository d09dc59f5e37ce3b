// What the interactive session needs to know of source.

import { parse } from "../../language/syntax/parser.js";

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
