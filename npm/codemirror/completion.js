// Completion of keywords, names, members and imports.

import {
  acceptCompletion,
  autocompletion,
  completionStatus,
  pickedCompletion,
  selectedCompletionIndex,
  setSelectedCompletion,
  snippet,
} from "@codemirror/autocomplete";
import { Prec } from "@codemirror/state";
import { keymap } from "@codemirror/view";
import { language } from "./language.js";
import { sessionOf } from "./session.js";

/** @type {Record<string, string>} CodeMirror's names for kinds, where they are not ours. */
const TYPES = { constructor: "method", getter: "property", setter: "property", field: "variable", module: "namespace" };
const LEAST_BOOST = -99;

/** @type {import("@codemirror/autocomplete").CompletionSource} */
function complete(context) {
  const { state, pos, explicit } = context;
  // After `1.` comes a fraction or a range more often than a method.
  if (!explicit && (!context.matchBefore(/[\w."/]/) || context.matchBefore(/(\b\d+|\.)\./))) return null;
  const { project, file } = sessionOf(state).at(state);
  const { start, end, items } = project.completions(file, pos);
  const isModule = items[0]?.kind === "module";
  if (items.length === 0 || (!explicit && !isModule && context.matchBefore(/["/]/))) return null;
  const options = items.map(({ name, kind, usage, documentation, suffix, owner }, index) => ({
    label: name,
    detail: kind === "method" || kind === "constructor" ? usage.slice(name.length) : undefined,
    type: Object.hasOwn(TYPES, kind) ? TYPES[kind] : kind,
    info: documentation || undefined,
    // Members keep the order of their class, which has the common ones first.
    boost: owner ? Math.max(LEAST_BOOST, -index) : 0,
    apply: inserting(name, suffix, end - pos),
  }));
  return { from: start, options, validFor: isModule ? /^[^"\n]*$/ : /^\w+$/ };
}

/**
 * `rest` is how much of the old name lies after the cursor.
 * @type {(name: string, suffix: string, rest: number) => import("@codemirror/autocomplete").Completion["apply"]}
 */
const inserting = (name, suffix, rest) => (view, chosen, from, cursor) => {
  const to = Math.min(cursor + rest, view.state.doc.lineAt(cursor).to);
  if (suffix)
    return snippet(name + suffix.replace(/\(.+\)/, "(#{})").replace(/ \}$/, " #{} }"))(view, chosen, from, to);
  view.dispatch({
    changes: { from, to, insert: name },
    selection: { anchor: from + name.length },
    annotations: pickedCompletion.of(chosen),
    userEvent: "input.complete",
  });
};

/** @param {import("@codemirror/view").EditorView} view */
function acceptFirst(view) {
  if (completionStatus(view.state) !== "active") return false;
  if (selectedCompletionIndex(view.state) === null) view.dispatch({ effects: setSelectedCompletion(0) });
  return acceptCompletion(view);
}

export const completion = [
  language.data.of({ autocomplete: complete }),
  // Enter ends a statement in Wren, so it takes only an option that was chosen with the arrows.
  autocompletion({ selectOnOpen: false }),
  Prec.highest(keymap.of([{ key: "Tab", run: acceptFirst }])),
];
