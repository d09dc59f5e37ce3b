// Compile errors, the lint's findings and hints.
//
// This folder answers an editor's questions in plain data, with offsets for places. It knows of no protocol or editor.

import { finding, hints, lint } from "../analysis/lint.js";
import { nearName } from "../analysis/near-name.js";
import { variableErrors } from "../syntax/scopes.js";
import { indexAt, touches } from "../syntax/tree.js";
import { importFixes } from "./import-fixes.js";

/** @typedef {import("../analysis/document.js").Document} Document */
/** @typedef {import("../analysis/inference.js").Inference} Inference */
/** @typedef {import("../analysis/lint.js").Finding} Finding */

/**
 * `line` and `column` count from 1. The lint's findings are warnings.
 * @typedef {Finding & { severity: "error" | "warning" | "hint", line: number, column: number }} Diagnostic
 */

/** @typedef {(source: string) => Array<{ message: string, line: number, column?: number, length?: number }> | undefined} Check */

const SILENCER = /^\/[/*]\s*lint: ignore\b/;
const UNDEFINED = "Variable is used but not defined.";
/** As the VM does, a file stops after so many. */
const MAX_ERRORS = 100;

/** @type {(document: Document, inference: Inference, check: Check | undefined) => Finding[]} */
function compileErrors(document, { view }, check) {
  const { tree } = document;
  const isPredefined = (/** @type {string} */ name) => document !== view.core && !!view.predefined(document, name);
  const ofVariables = variableErrors(tree, isPredefined);
  const own = [...tree.errors, ...ofVariables].slice(0, MAX_ERRORS);
  const ofCompiler = check?.(document.text)?.map(({ message, line, column = 1, length = 0 }) => {
    const start = document.offsetAt(line, column);
    return { message, start, end: Math.min(start + length, tree.text.length) };
  });
  // The compiler does not know which variables the host defines.
  const clashes = ofVariables.filter(
    ({ message, start }) => message !== UNDEFINED && !ofCompiler?.some((other) => other.start === start),
  );
  return (ofCompiler ? [...ofCompiler, ...clashes] : own).flatMap((error) => {
    if (!error.message.endsWith(UNDEFINED)) return finding(error, "compile", error.message);
    const use = tree.tokens[indexAt(tree.tokens, error.start)];
    const name = use?.text ?? "";
    if (isPredefined(name)) return [];
    const names = [
      ...tree.locals.filter(({ scope }) => scope && touches(scope, error.start)),
      ...[...view.module(document.file), view.core].flatMap((each) => [...each.tree.variables.values()]),
    ].flatMap(({ token }) => token?.text ?? []);
    const found = finding(
      error,
      "undefined",
      error.message,
      nearName(name, [...names, "false", "null", "this", "true"]),
    );
    return { ...found, fixes: [...(use ? importFixes(document, use, view) : []), ...found.fixes] };
  });
}

/** @type {(document: Document, inference: Inference, check: Check | undefined) => Diagnostic[]} */
export function diagnostics(document, inference, check) {
  const { comments, errors } = document.tree;
  /** @type {(findings: Finding[], severity: Diagnostic["severity"]) => Diagnostic[]} */
  const placed = (findings, severity) =>
    findings.map((each) => ({ ...each, severity, ...document.positionAt(each.start) }));
  const silenced = new Set(
    comments.flatMap(({ text, start }) => (SILENCER.test(text) ? document.positionAt(start).line : [])),
  );
  // What a broken file seems to lack may be in the part that could not be read.
  const others =
    errors.length > 0
      ? []
      : [...placed(lint(document, inference), "warning"), ...placed(hints(document, inference), "hint")];
  return placed(compileErrors(document, inference, check), "error")
    .concat(others.filter(({ line }) => !silenced.has(line)))
    .sort((a, b) => a.start - b.start);
}
