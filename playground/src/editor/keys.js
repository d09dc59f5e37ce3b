// Where the editor's keys differ from CodeMirror's defaults.

import { acceptCompletion, closeCompletion, hasNextSnippetField, selectedCompletion } from "@codemirror/autocomplete";
import { indentLess, indentMore } from "@codemirror/commands";
import { Prec } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";

/**
 * Tab indents only once someone has typed or clicked in the editor, and until
 * they press Escape. Someone tabbing through the page goes straight past.
 */
export function tabWithoutTrap() {
  let isEditing = false;
  const watch = EditorView.domEventObservers({
    keydown({ key }) {
      if (key !== "Tab" && key !== "Shift") isEditing = key !== "Escape";
    },
    pointerdown() {
      isEditing = true;
    },
    blur() {
      isEditing = false;
    },
  });
  /** @param {EditorView} view */
  const indent = (view) => {
    if (acceptCompletion(view)) return true;
    if (hasNextSnippetField(view.state)) return false;
    if (!view.state.selection.main.empty) return indentMore(view);
    view.dispatch(view.state.replaceSelection("  "), { scrollIntoView: true, userEvent: "input" });
    return true;
  };
  return [
    watch,
    keymap.of([
      { key: "Tab", run: (view) => isEditing && indent(view), shift: (view) => isEditing && indentLess(view) },
    ]),
  ];
}

/** Wren's statements end at the line's end, so Enter after a word typed in full is a newline, not a completion. */
export const enterAfterWholeWord = Prec.highest(
  keymap.of([
    {
      key: "Enter",
      run(view) {
        const { state } = view;
        const word = state.wordAt(state.selection.main.head);
        const chosen = selectedCompletion(state);
        if (word && !chosen?.apply && chosen?.label === state.sliceDoc(word.from, word.to)) closeCompletion(view);
        return false;
      },
    },
  ]),
);
