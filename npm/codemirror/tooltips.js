// Documentation under the pointer or at the cursor, and the signature of the call that is being typed.

import { StateEffect, StateField } from "@codemirror/state";
import { EditorView, hoverTooltip, keymap, showTooltip, ViewPlugin } from "@codemirror/view";
import { sessionOf } from "./session.js";

/** @typedef {import("@codemirror/view").Tooltip} Tooltip */
/** @typedef {import("@codemirror/state").EditorState} EditorState */
/** @typedef {{ heading: Array<Node | string>, text: string }} Entry */

const MAX_ENTRIES = 6;
/** Each answer parses the file, so none is sought between the keys of fast typing. */
const SIGNATURE_DELAY_MS = 120;

/** @type {(tag: string, ...children: Array<Node | string>) => HTMLElement} Strings become text, never markup. */
function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/** @type {(className: string, pos: number, entries: Entry[]) => Tooltip} */
const tooltipOf = (className, pos, entries) => ({
  pos,
  above: true,
  create() {
    const rows = entries
      .slice(0, MAX_ENTRIES)
      .flatMap((row) => [element("dt", ...row.heading), element("dd", row.text)]);
    return { dom: Object.assign(element("dl", ...rows), { className, role: "status" }) };
  },
});

/** @type {(state: EditorState, offset: number) => Tooltip | null} */
function documentationAt(state, offset) {
  const { project, file } = sessionOf(state).at(state);
  const found = project.hover(file, offset);
  if (!found || found.descriptions.length === 0) return null;
  const entries = found.descriptions.map(({ kind, owner, usage, type, documentation }) => {
    let heading = owner ? `${owner}${kind === "operator" ? " " : "."}${usage}` : usage;
    if (!owner && type) heading += `: ${type}`;
    const home = kind === "class" ? (project.definition(file, offset)[0]?.file ?? file) : file;
    if (home !== file && home !== "wren:core") heading += `, from "${home.replace(/^wren:|(\.d)?\.wren$/g, "")}"`;
    return { heading: [heading], text: documentation };
  });
  return { ...tooltipOf("cm-wren-documentation", found.start, entries), end: found.end };
}

/** @param {EditorState} state */
function signatureAt(state) {
  const { head, empty } = state.selection.main;
  const { project, file } = sessionOf(state).at(state);
  const help = empty ? project.signatureHelp(file, head) : undefined;
  if (!help) return null;
  const { name, parameters, documentation } = help.signatures[help.activeSignature];
  const list = parameters.flatMap((each, index) => [", ", index === help.activeParameter ? element("b", each) : each]);
  return tooltipOf("cm-wren-signature", head, [{ heading: [`${name}(`, ...list.slice(1), ")"], text: documentation }]);
}

/** @type {import("@codemirror/state").StateEffectType<{ tooltip: Tooltip, isSignature: boolean } | null>} */
const show = StateEffect.define();

/** A signature stays while its call is typed in. Documentation goes at the next move. */
const atCursor = StateField.define({
  create: () => /** @type {{ tooltip: Tooltip, isSignature: boolean } | null} */ (null),
  update(shown, { effects, changes, selection }) {
    for (const effect of effects) if (effect.is(show)) return effect.value;
    if (!shown || (changes.empty && !selection)) return shown;
    if (!shown.isSignature) return null;
    return { ...shown, tooltip: { ...shown.tooltip, pos: changes.mapPos(shown.tooltip.pos) } };
  },
  provide: (field) => showTooltip.from(field, (shown) => shown?.tooltip ?? null),
});

const signatures = ViewPlugin.define((view) => {
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  let timer;
  const refresh = () => {
    const tooltip = view.hasFocus ? signatureAt(view.state) : null;
    if (tooltip || view.state.field(atCursor)?.isSignature) {
      view.dispatch({ effects: show.of(tooltip && { tooltip, isSignature: true }) });
    }
  };
  return {
    update({ state, transactions, docChanged, selectionSet, focusChanged }) {
      if (transactions.some(({ effects }) => effects.some((effect) => effect.is(show)))) return clearTimeout(timer);
      const isTyped = transactions.some((each) => each.isUserEvent("input.type") || each.isUserEvent("input.complete"));
      if (!isTyped && !(state.field(atCursor)?.isSignature && (docChanged || selectionSet || focusChanged))) return;
      clearTimeout(timer);
      timer = setTimeout(refresh, SIGNATURE_DELAY_MS);
    },
    destroy: () => clearTimeout(timer),
  };
});

/** @param {EditorView} view */
export function documentAtCursor(view) {
  const tooltip = documentationAt(view.state, view.state.selection.main.head);
  if (tooltip) view.dispatch({ effects: show.of({ tooltip, isSignature: false }) });
  return tooltip !== null;
}

/** Escape goes on to its other uses. @param {EditorView} view */
function hide(view) {
  view.dispatch({ effects: show.of(null) });
  return false;
}

export const tooltips = [
  hoverTooltip(({ state }, offset) => documentationAt(state, offset), { hideOnChange: true }),
  atCursor,
  signatures,
  keymap.of([{ key: "Escape", run: hide }]),
  EditorView.baseTheme({
    ".cm-wren-documentation, .cm-wren-signature": {
      margin: 0,
      padding: "6px 10px",
      maxWidth: "min(460px, 90vw)",
      overflowWrap: "anywhere",
      "& dt": { fontFamily: "monospace" },
      "& dd": { margin: 0 },
    },
    // It lies over the lines above, which must stay clickable.
    ".cm-wren-signature": { pointerEvents: "none" },
  }),
];
