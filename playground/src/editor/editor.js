// The CodeMirror editor. Each file has a state of its own, with its cursor and undo history.

import { autocompletion, closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, indentOnInput, indentUnit, syntaxHighlighting } from "@codemirror/language";
import { linter, lintGutter, lintKeymap } from "@codemirror/lint";
import { highlightSelectionMatches, search, searchKeymap } from "@codemirror/search";
import { EditorState } from "@codemirror/state";
import {
  drawSelection,
  EditorView,
  highlightActiveLine,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  placeholder,
} from "@codemirror/view";
import { wrenCompletion } from "./completion.js";
import { highlighter } from "./highlighting.js";
import { enterAfterWholeWord, tabWithoutTrap } from "./keys.js";
import { wrenLanguage } from "./wren-language.js";

/** @typedef {import("../project/project.js").SourceFile} SourceFile */
/** @typedef {import("../run/messages.js").CompileError} CompileError */

/**
 * @typedef {object} EditorHooks
 * @property {(source: string) => void} onEdit
 * @property {(source: string) => Promise<CompileError[]>} check
 * @property {() => SourceFile[]} getFiles
 */

const CHECK_DELAY_MS = 350;

export class Editor {
  #view;
  #extensions;
  /** @type {WeakMap<SourceFile, { state: EditorState, scroll: import("@codemirror/state").StateEffect<unknown> }>} */
  #hidden = new WeakMap();
  /** @type {SourceFile | undefined} */
  #file;

  /**
   * @param {HTMLElement} parent
   * @param {EditorHooks} hooks
   */
  constructor(parent, { onEdit, check, getFiles }) {
    this.#view = new EditorView({ parent });
    this.#extensions = [
      wrenLanguage,
      syntaxHighlighting(highlighter),
      indentUnit.of("  "),
      indentOnInput(),
      bracketMatching(),
      closeBrackets(),
      enterAfterWholeWord,
      autocompletion({ override: [wrenCompletion(getFiles)], icons: false }),
      linter(async ({ state: { doc } }) => (await check(doc.toString())).map((error) => underline(doc, error)), {
        delay: CHECK_DELAY_MS,
      }),
      lintGutter(),
      lineNumbers(),
      history(),
      drawSelection(),
      highlightActiveLine(),
      highlightActiveLineGutter(),
      highlightSpecialChars({ addSpecialChars: /\u00a0/ }),
      highlightSelectionMatches(),
      search({ top: true }),
      placeholder('System.print("Hello")'),
      tabWithoutTrap(),
      keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...searchKeymap, ...historyKeymap, ...lintKeymap]),
      EditorState.allowMultipleSelections.of(true),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Wren source", "aria-describedby": "editor-keys" }),
      EditorView.updateListener.of((update) => update.docChanged && onEdit(update.state.doc.toString())),
    ];
  }

  /** @param {SourceFile} file */
  show(file) {
    const view = this.#view;
    if (file === this.#file) return;
    if (this.#file) this.#hidden.set(this.#file, { state: view.state, scroll: view.scrollSnapshot() });
    this.#file = file;
    const seen = this.#hidden.get(file);
    view.setState(seen?.state ?? EditorState.create({ doc: file.source, extensions: this.#extensions }));
    view.dispatch({ effects: seen?.scroll ?? EditorView.scrollIntoView(0) });
  }

  /** @type {(line: number, column?: number) => void} */
  goTo(line, column) {
    const { from, to, text } = lineAt(this.#view.state.doc, line);
    const anchor = Math.min(to, from + (column ? column - 1 : text.length - text.trimStart().length));
    this.#view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: "center" }) });
    this.focus();
  }

  focus() {
    this.#view.focus();
  }
}

/** @type {(doc: import("@codemirror/state").Text, line: number) => import("@codemirror/state").Line} */
const lineAt = (doc, line) => doc.line(Math.max(1, Math.min(line, doc.lines)));

/** @type {(doc: import("@codemirror/state").Text, error: CompileError) => import("@codemirror/lint").Diagnostic} */
function underline(doc, { message, line, column, length }) {
  const span = lineAt(doc, line);
  const from = Math.min(span.from + Math.max(0, column - 1), span.to);
  const to = Math.min(from + length, span.to);
  // An error at the end of a line has no text of its own, so it marks the character before.
  return { from: from === to ? Math.max(span.from, from - 1) : from, to, severity: "error", message };
}
