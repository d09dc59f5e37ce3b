// The CodeMirror editor. Each file has a state of its own, with its cursor and undo history.

import { DECLARATIONS } from "playground:content";
import { autocompletion, closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, indentOnInput, indentUnit, syntaxHighlighting } from "@codemirror/language";
import { linter, lintGutter, lintKeymap } from "@codemirror/lint";
import { highlightSelectionMatches, openSearchPanel, search, searchKeymap } from "@codemirror/search";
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
import { formatDocument, showDocumentation, wren } from "wren-wasm/codemirror";
import { resolveFile } from "../project/imports.js";
import { highlighter } from "./highlighting.js";
import { tabWithoutTrap } from "./keys.js";
import {
  breakpoints,
  firstCharacter,
  lineAt,
  lineMarks,
  lineShares,
  marks,
  startsRunning,
  toRunningLine,
  toShownLine,
} from "./marks.js";

/** @typedef {import("../project/project.js").SourceFile} SourceFile */
/** @typedef {import("../run/messages.js").CompileError} CompileError */
/** @typedef {import("@codemirror/state").StateEffect<unknown>} Effect */

/**
 * @typedef {object} EditorHooks
 * @property {(source: string) => void} onEdit
 * @property {(source: string) => Promise<CompileError[] | undefined>} check
 * @property {() => SourceFile[]} getFiles
 * @property {() => void} onBreakpoints They were added, removed or moved.
 */

const CHECK_DELAY_MS = 350;

export class Editor {
  #view;
  #extensions;
  #onBreakpoints;
  /** @type {WeakMap<SourceFile, { state: EditorState, scroll?: Effect }>} */
  #hidden = new WeakMap();
  /** @type {SourceFile | undefined} */
  #file;

  /**
   * @param {HTMLElement} parent
   * @param {EditorHooks} hooks
   */
  constructor(parent, { onEdit, check, getFiles, onBreakpoints }) {
    const view = new EditorView({ parent });
    this.#view = view;
    this.#onBreakpoints = onBreakpoints;
    view.scrollDOM.addEventListener("click", ({ target, clientY }) => {
      if (!(target instanceof Element && target.closest(".cm-gutters"))) return;
      const height = clientY - view.documentTop;
      const { from, bottom } = view.lineBlockAtHeight(height);
      if (height <= bottom) this.toggleBreakpoint(view.state.doc.lineAt(from).number);
    });
    this.#extensions = [
      wren({
        check,
        file: () => this.#file?.name ?? "",
        files: () => textsOf(getFiles()),
        resolve: resolveFile,
      }),
      syntaxHighlighting(highlighter),
      indentUnit.of("  "),
      indentOnInput(),
      bracketMatching(),
      closeBrackets(),
      autocompletion({ icons: false }),
      linter(null, { delay: CHECK_DELAY_MS }),
      lintGutter({ markerFilter: (found) => found.filter(({ severity }) => severity !== "hint") }),
      lineNumbers(),
      marks,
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
      EditorView.updateListener.of(({ docChanged, state, startState }) => {
        if (!docChanged) return;
        onEdit(state.doc.toString());
        if (startState.field(breakpoints.field).length > 0) onBreakpoints();
      }),
    ];
  }

  /** @param {SourceFile} file */
  show(file) {
    const view = this.#view;
    if (file === this.#file) return;
    if (this.#file) this.#hidden.set(this.#file, { state: view.state, scroll: view.scrollSnapshot() });
    this.#file = file;
    const seen = this.#hidden.get(file);
    view.setState(seen?.state ?? this.#newState(file));
    view.dispatch({ effects: seen?.scroll ?? EditorView.scrollIntoView(0) });
  }

  /** @type {(line: number, column?: number) => void} */
  goTo(line, column) {
    const { from, to, text } = lineAt(this.#view.state.doc, line);
    const anchor = Math.min(to, from + (column ? column - 1 : text.length - text.trimStart().length));
    this.#view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: "center" }) });
    this.focus();
  }

  /** Scrolls to a line of a file, now or when the file is next shown. */
  reveal(/** @type {SourceFile} */ file, /** @type {number} */ line) {
    const state = this.#stateOf(file);
    const scroll = EditorView.scrollIntoView(firstCharacter(state.doc, line), { y: "nearest", yMargin: 50 });
    if (file === this.#file) this.#view.dispatch({ effects: scroll });
    else this.#hidden.set(file, { state, scroll });
  }

  /** The ends of the selection, as offsets. */
  get cursor() {
    const { anchor, head } = this.#view.state.selection.main;
    return { anchor, head };
  }

  set cursor(cursor) {
    const { length } = this.#view.state.doc;
    const [anchor, head] = [cursor.anchor, cursor.head].map((at) => Math.max(0, Math.min(at | 0, length)));
    this.#view.dispatch({ selection: { anchor, head }, effects: EditorView.scrollIntoView(head, { y: "center" }) });
  }

  /** Returns false if the file cannot be parsed. */
  format() {
    return formatDocument(this.#view);
  }

  /** Returns false if there is nothing to say of the name at the cursor. */
  showDocumentation() {
    return showDocumentation(this.#view);
  }

  find() {
    openSearchPanel(this.#view);
  }

  focus() {
    this.#view.focus();
  }

  /** @param {SourceFile} file */
  breakpointsIn(file) {
    return this.#seenState(file)?.field(breakpoints.field) ?? [];
  }

  /** @type {(file: SourceFile, list: import("./marks.js").Breakpoint[]) => void} */
  setBreakpoints(file, list) {
    this.#change(file, breakpoints.set.of([...list].sort((a, b) => a.line - b.line)));
    this.#onBreakpoints();
  }

  /** @param {number} [line] of the file that is shown; by default the cursor's */
  toggleBreakpoint(line = this.#view.state.doc.lineAt(this.#view.state.selection.main.head).number) {
    if (!this.#file) return;
    const all = this.breakpointsIn(this.#file);
    const others = all.filter((breakpoint) => breakpoint.line !== line);
    this.setBreakpoints(this.#file, others.length < all.length ? others : [...all, { line, condition: "" }]);
  }

  /** @type {(file: SourceFile, list: import("./marks.js").LineMark[]) => void} */
  setMarks(file, list) {
    if (list.length > 0 || this.#seenState(file)) this.#change(file, lineMarks.set.of(list));
  }

  /** @type {(file: SourceFile, list: import("./marks.js").LineShare[]) => void} */
  setShares(file, list) {
    if (list.length > 0 || this.#seenState(file)) this.#change(file, lineShares.set.of(list));
  }

  /** From now on, the VM counts lines in the file as it is at this moment. */
  noteRunning(/** @type {SourceFile} */ file) {
    if (this.#seenState(file)) this.#change(file, startsRunning.of(null));
  }

  /** Where a line that the VM names is now, after the edits since. */
  shownLine(/** @type {SourceFile} */ file, /** @type {number} */ line) {
    const state = this.#seenState(file);
    return state ? toShownLine(state, line) : line;
  }

  /** The reverse of `shownLine`. */
  runningLine(/** @type {SourceFile} */ file, /** @type {number} */ line) {
    return toRunningLine(this.#stateOf(file), line);
  }

  /** @param {SourceFile} file */
  #newState(file) {
    return EditorState.create({ doc: file.source, extensions: this.#extensions });
  }

  /** @param {SourceFile} file */
  #seenState(file) {
    return file === this.#file ? this.#view.state : this.#hidden.get(file)?.state;
  }

  /** @param {SourceFile} file */
  #stateOf(file) {
    return this.#seenState(file) ?? this.#newState(file);
  }

  /** @type {(file: SourceFile, effects: Effect) => void} */
  #change(file, effects) {
    if (file === this.#file) this.#view.dispatch({ effects });
    else this.#hidden.set(file, { ...this.#hidden.get(file), state: this.#stateOf(file).update({ effects }).state });
  }
}

/**
 * The files, and the declarations of the modules that none of them stands in for.
 * @param {SourceFile[]} files
 */
function textsOf(files) {
  const texts = Object.fromEntries(files.map(({ name, source }) => [name, source]));
  for (const [module, text] of Object.entries(DECLARATIONS)) {
    if (!(`${module}.wren` in texts)) texts[`${module}.d.wren`] = text;
  }
  return texts;
}
