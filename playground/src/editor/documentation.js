// Shows the documentation of the method or class under the pointer, or at the cursor on F1.

import { syntaxTree } from "@codemirror/language";
import { activateHover, closeHoverTooltips, hasHoverTooltips, hoverTooltip, keymap } from "@codemirror/view";
import { element } from "../ui/dom.js";

/** @typedef {import("./inference.js").Inference} Inference */
/** @typedef {{ heading: string, about: string }} Entry */

const MAX_ENTRIES = 6;

/** @param {import("./completion.js").Infer} infer */
export function documentation(infer) {
  const hover = hoverTooltip(
    ({ state }, position) => {
      const word = state.wordAt(position);
      if (!word || /comment|string|escape|meta/.test(syntaxTree(state).resolveInner(word.from, 1).name)) return null;
      const entries = entriesFor(infer(state, word.from), state, word).slice(0, MAX_ENTRIES);
      if (entries.length === 0) return null;
      const rows = entries.flatMap(({ heading, about }) => [element("dt", {}, heading), element("dd", {}, about)]);
      const dom = element("dl", { className: "documentation", role: "status" }, ...rows);
      return { pos: word.from, end: word.to, above: true, create: () => ({ dom }) };
    },
    { hideOnChange: true },
  );
  /** @param {import("@codemirror/view").EditorView} view */
  const show = (view) => {
    activateHover(view, view.state.selection.main.head, 1, { tooltip: hover, until: ({ selection }) => !!selection });
    return true;
  };
  /** @param {import("@codemirror/view").EditorView} view */
  const hide = (view) => {
    if (hasHoverTooltips(view.state)) view.dispatch({ effects: closeHoverTooltips });
    return false;
  };
  return [
    hover,
    keymap.of([
      { key: "F1", run: show },
      { key: "Escape", run: hide },
    ]),
  ];
}

/** @type {(inference: Inference, state: import("@codemirror/state").EditorState, word: { from: number, to: number }) => Entry[]} */
function entriesFor(inference, state, { from, to }) {
  const word = state.sliceDoc(from, to);
  const isMember = /(^|[^.])\.$/.test(state.sliceDoc(Math.max(0, from - 2), from));
  const type = isMember ? inference.typeBefore(from - 1) : inference.typeBefore(to);
  const named = !isMember && type?.isClass && word !== "this" ? inference.classNamed(type.name) : undefined;
  if (named) {
    const origin = named.module ? `, from "${named.module}"` : "";
    return [
      { heading: `class ${named.name}${named.parent ? ` is ${named.parent}` : ""}${origin}`, about: named.about },
    ];
  }
  // A bare name may be a local, unless it is called.
  const receiver = isMember ? type : state.sliceDoc(to, to + 1) === "(" && inference.typeOfThis(from);
  if (!isMember && !receiver) return [];
  const members = inference.membersOf(receiver || undefined).filter(({ name }) => name === word);
  return members
    .filter((member) => !receiver || members.find(({ usage }) => usage === member.usage) === member)
    .map(({ owner, usage, about }) => ({ heading: `${owner.name}.${usage}`, about }));
}
