// The entry wren-wasm/codemirror. docs/language-tools.md is its manual.
//
// This folder only turns the answers of wren-wasm/language into CodeMirror's terms. It analyses nothing.

import { LanguageSupport } from "@codemirror/language";
import { keymap } from "@codemirror/view";
import { completion } from "./completion.js";
import { language } from "./language.js";
import { lint } from "./lint.js";
import { Session, sessionOf, sessions } from "./session.js";
import { documentAtCursor, tooltips } from "./tooltips.js";

/** @typedef {import("./session.js").EditorOptions} EditorOptions */

/**
 * Wren for a CodeMirror editor.
 * @param {EditorOptions} [options]
 * @returns {import("@codemirror/language").LanguageSupport}
 */
export function wren(options = {}) {
  return new LanguageSupport(language, [
    sessions.of(new Session(options)),
    completion,
    tooltips,
    lint,
    keymap.of([
      { key: "F1", run: showDocumentation },
      { key: "Shift-Alt-f", run: formatDocument },
    ]),
  ]);
}

/**
 * Shows the documentation of the name at the cursor, and returns whether there is any.
 * @param {import("@codemirror/view").EditorView} view
 * @returns {boolean}
 */
export function showDocumentation(view) {
  return documentAtCursor(view);
}

/**
 * Formats the text as one step of the undo history. It returns false if the text is read-only or cannot be parsed.
 * @param {import("@codemirror/view").EditorView} view
 * @returns {boolean}
 */
export function formatDocument(view) {
  const { state } = view;
  const edits = state.readOnly ? undefined : sessionOf(state).formatting(state);
  if (edits) {
    const changes = edits.map(({ start, end, text }) => ({ from: start, to: end, insert: text }));
    view.dispatch({ changes, userEvent: "format" });
  }
  return edits !== undefined;
}
