// What debugging adds to a file's editor state: breakpoints, marked lines and each line's share of a profile.
// All of them move with the text as it is edited.

import { ChangeSet, MapMode, RangeSet, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, GutterMarker, gutter, gutterLineClass } from "@codemirror/view";
import { element } from "../ui/dom.js";
import { formatShare } from "../ui/format.js";

/** @typedef {import("@codemirror/state").EditorState} EditorState */
/** @typedef {import("@codemirror/state").Text} Text */
/** @typedef {{ line: number, condition: string }} Breakpoint */
/** @typedef {{ line: number, kind: "current" | "caller" | "error" | "stopped", note?: string }} LineMark */
/** @typedef {{ line: number, share: number }} LineShare */

/** @type {(doc: Text, line: number) => import("@codemirror/state").Line} */
export const lineAt = (doc, line) => doc.line(Math.max(1, Math.min(line, doc.lines)));

/** @type {(doc: Text, line: number) => number} */
export function firstCharacter(doc, line) {
  const { from, text } = lineAt(doc, line);
  return from + text.length - text.trimStart().length;
}

/** @type {(doc: Text, line: number, changes: import("@codemirror/state").ChangeDesc, after: Text) => number} */
const moveLine = (doc, line, changes, after) =>
  after.lineAt(changes.mapPos(firstCharacter(doc, line), lineAt(doc, line).text.trim() ? 1 : -1)).number;

/**
 * Where a change has put back a line that it deleted. Moving a line does that to its neighbour.
 * @type {(doc: Text, line: number, changes: ChangeSet, after: Text) => number | undefined}
 */
function reinserted(doc, line, changes, after) {
  const { text } = lineAt(doc, line);
  /** @type {number[]} */
  const found = [];
  changes.iterChanges((_from, _to, start, end) => {
    for (let at = after.lineAt(start).number; at <= after.lineAt(end).number; at++) {
      const each = after.line(at);
      if (each.from >= start && each.to <= end && each.text === text && start < end) found.push(at);
    }
  });
  return found.sort((a, b) => Math.abs(a - line) - Math.abs(b - line))[0];
}

/** @type {typeof reinserted} Where a line is after a change, unless it has been deleted. */
function followLine(doc, line, changes, after) {
  const { from, to } = lineAt(doc, line);
  const isGone = [from, to].some((at) => changes.mapPos(at, 1, MapMode.TrackDel) === null);
  const isEmptied = changes.mapPos(from, 1) >= changes.mapPos(to, -1);
  const isReplaced =
    isEmptied && (isGone || (to < doc.length && changes.mapPos(to + 1, -1) <= changes.mapPos(from, 1)));
  return (isReplaced ? reinserted : moveLine)(doc, line, changes, after);
}

/**
 * A list of things on lines, with the effect that replaces it. A thing goes when its whole line is deleted.
 * @template {{ line: number }} Item
 * @param {(item: Item) => boolean} [goesWhenEdited]
 */
function lineList(goesWhenEdited) {
  /** @type {import("@codemirror/state").StateEffectType<Item[]>} */
  const set = StateEffect.define();
  const field = StateField.define({
    create: () => /** @type {Item[]} */ ([]),
    update(items, { effects, changes, startState: { doc }, newDoc }) {
      for (const effect of effects) if (effect.is(set)) return effect.value;
      if (changes.empty || items.length === 0) return items;
      const moved = items.flatMap((item) => {
        const { from, to } = lineAt(doc, item.line);
        if (goesWhenEdited?.(item) && changes.touchesRange(from, to)) return [];
        const line = followLine(doc, item.line, changes, newDoc);
        return line === undefined ? [] : [{ ...item, line }];
      });
      return [...new Map(moved.map((item) => [item.line, item])).values()];
    },
  });
  return { set, field };
}

/** @type {ReturnType<typeof lineList<Breakpoint>>} */
export const breakpoints = lineList();
/** @type {ReturnType<typeof lineList<LineMark>>} */
export const lineMarks = lineList(({ note }) => note !== undefined);
/** @type {ReturnType<typeof lineList<LineShare>>} */
export const lineShares = lineList();

/** Says that the VM has been given the text as it now is. */
export const startsRunning = StateEffect.define();

/** That text, and the edits since. The VM counts lines in it. */
const running = StateField.define({
  create: ({ doc }) => ({ doc, changes: ChangeSet.empty(doc.length) }),
  update(value, { effects, changes, newDoc }) {
    if (effects.some((effect) => effect.is(startsRunning)))
      return { doc: newDoc, changes: ChangeSet.empty(newDoc.length) };
    return changes.empty ? value : { doc: value.doc, changes: value.changes.compose(changes) };
  },
});

/** @type {(state: EditorState, runningLine: number) => number} */
export function toShownLine(state, line) {
  const { doc, changes } = state.field(running);
  return followLine(doc, line, changes, state.doc) ?? moveLine(doc, line, changes, state.doc);
}

/** @type {(state: EditorState, shownLine: number) => number} */
export function toRunningLine(state, line) {
  const { doc, changes } = state.field(running);
  const undoing = changes.invert(doc);
  return followLine(state.doc, line, undoing, doc) ?? moveLine(state.doc, line, undoing, doc);
}

class ClassMarker extends GutterMarker {
  /** @param {string} name */
  constructor(name) {
    super();
    this.elementClass = name;
  }
}

class ShareMarker extends GutterMarker {
  /** @param {number} share */
  constructor(share) {
    super();
    this.share = share;
  }

  toDOM() {
    const label = element("span", { className: "line-share" }, formatShare(this.share));
    label.style.setProperty("--share", String(this.share));
    return label;
  }
}

/** @type {<Item extends { line: number }>(doc: Text, items: Item[], marker: (item: Item) => GutterMarker) => RangeSet<GutterMarker>} */
const markers = (doc, items, marker) =>
  RangeSet.of(
    items.map((item) => marker(item).range(lineAt(doc, item.line).from)),
    true,
  );

const [PLAIN, CONDITIONAL] = [new ClassMarker("breakpoint"), new ClassMarker("breakpoint conditional")];

export const marks = [
  running,
  breakpoints.field,
  lineMarks.field,
  lineShares.field,
  gutterLineClass.compute(["doc", breakpoints.field], (state) =>
    markers(state.doc, state.field(breakpoints.field), ({ condition }) => (condition ? CONDITIONAL : PLAIN)),
  ),
  gutter({
    class: "share-gutter",
    markers: ({ state }) => markers(state.doc, state.field(lineShares.field), ({ share }) => new ShareMarker(share)),
  }),
  EditorView.decorations.compute(["doc", lineMarks.field], (state) => {
    // CSS draws the note. As a block widget, it would make typing at the line's end swallow the line break.
    const ranges = state
      .field(lineMarks.field)
      .map(({ line, kind, note }) =>
        Decoration.line({ class: `${kind}-line`, attributes: note ? { "data-note": note } : {} }).range(
          lineAt(state.doc, line).from,
        ),
      );
    return Decoration.set(ranges, true);
  }),
];
