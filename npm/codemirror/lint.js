// Marks for compile errors and the lint's findings, with their quick fixes.

import { linter } from "@codemirror/lint";
import { sessionOf } from "./session.js";

/** @type {(doc: import("@codemirror/state").Text, found: import("../language/main.js").Diagnostic) => import("@codemirror/lint").Diagnostic} */
function markFor(doc, { start, end, severity, message, fixes }) {
  const line = doc.lineAt(start);
  const to = Math.min(end, line.to);
  // An error at the end of a line has no text of its own, so it marks the character before.
  const from = start === to ? Math.max(line.from, start - 1) : start;
  const marked = doc.sliceString(from, to);
  const actions = fixes.map(({ title, edits }) => ({
    name: title,
    /** @type {import("@codemirror/lint").Action["apply"]} The mark may have moved, or been typed in, since it was made. */
    apply(view, fromNow, toNow) {
      if (view.state.readOnly || view.state.sliceDoc(fromNow, toNow) !== marked) return;
      const shift = fromNow - from;
      view.dispatch({
        changes: edits.map(({ start, end, text }) => ({ from: start + shift, to: end + shift, insert: text })),
      });
      view.focus();
    },
  }));
  return { from, to, severity, message, actions };
}

export const lint = linter(async (view) => {
  const { state } = view;
  return (await sessionOf(state).diagnostics(view)).map((found) => markFor(state.doc, found));
});
