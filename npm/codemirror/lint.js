// Marks for compile errors and the lint's findings, with their quick fixes.

import { linter } from "@codemirror/lint";
import { sessionOf } from "./session.js";

/**
 * The text may have changed since the mark was made, so the fix is looked up again.
 * @type {(title: string) => import("@codemirror/lint").Action["apply"]}
 */
const fixing = (title) => (view, from, to) => {
  const { project, file } = sessionOf(view.state).at(view.state);
  const here = project.diagnostics(file).filter(({ start, end }) => start <= to && end >= from);
  const fix = here.flatMap(({ fixes }) => fixes).find((each) => each.title === title);
  if (!fix || view.state.readOnly) return;
  view.dispatch({ changes: fix.edits.map(({ start, end, text }) => ({ from: start, to: end, insert: text })) });
  view.focus();
};

/** @type {(doc: import("@codemirror/state").Text, found: import("../language/main.js").Diagnostic) => import("@codemirror/lint").Diagnostic} */
function markFor(doc, { start, end, severity, message, fixes }) {
  const line = doc.lineAt(start);
  const to = Math.min(end, line.to);
  // An error at the end of a line has no text of its own, so it marks the character before.
  const from = start === to ? Math.max(line.from, start - 1) : start;
  const actions = fixes.map(({ title }) => ({ name: title, apply: fixing(title) }));
  return { from, to, severity, message, actions };
}

export const lint = linter(async (view) => {
  const { state } = view;
  return (await sessionOf(state).diagnostics(view)).map((found) => markFor(state.doc, found));
});
