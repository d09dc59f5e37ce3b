// Where the editor's keys differ from CodeMirror's defaults.

import { hasNextSnippetField } from "@codemirror/autocomplete";
import { indentLess, indentMore } from "@codemirror/commands";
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
