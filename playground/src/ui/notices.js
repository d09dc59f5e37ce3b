// Messages above the editor. They stay until dismissed or, unless they offer Undo, until another project is opened.

import { Refusal } from "../project/project.js";
import { byId, element } from "./dom.js";

const MAX_SHOWN = 3;

/** @typedef {{ label: string, perform: () => void }} Action */

/** @type {{ message: string, undo: () => void }[]} The latest is on show, and the one before follows it. */
const undoable = [];

/** @type {(message: string, role: string, actions: Action[], onDismiss?: () => void) => HTMLElement} */
function noticeOf(message, role, actions, onDismiss) {
  /** @param {() => void} [perform] */
  const closing = (perform) => () => {
    notice.remove();
    if (perform) reportingRefusals(perform);
  };
  const notice = element(
    "div",
    { className: "notice", role },
    element("p", {}, message),
    ...actions.map(({ label, perform }) => element("button", { onclick: closing(perform) }, label)),
    element("button", { className: "quiet", ariaLabel: "Dismiss", onclick: closing(onDismiss) }, "×"),
  );
  return notice;
}

/**
 * @param {string} message
 * @param {{ isProblem?: boolean, actions?: Action[] }} [options]
 */
export function notify(message, { isProblem = false, actions = [] } = {}) {
  const list = byId("notices");
  list.append(noticeOf(message, isProblem ? "alert" : "status", actions));
  if (list.children.length > MAX_SHOWN) list.firstElementChild?.remove();
}

export function clearNotices() {
  byId("notices").replaceChildren();
}

/** @type {(message: string, undo: () => void) => void} */
export function offerUndo(message, undo) {
  undoable.push({ message, undo });
  showUndo();
}

function showUndo() {
  const latest = undoable.at(-1);
  if (!latest) return;
  // One that is refused stays on offer.
  const perform = () => {
    try {
      latest.undo();
      undoable.pop();
    } finally {
      showUndo();
    }
  };
  byId("undo").replaceChildren(
    noticeOf(latest.message, "status", [{ label: "Undo", perform }], () => undoable.splice(0)),
  );
}

/** @param {() => unknown} work */
export async function reportingRefusals(work) {
  try {
    await work();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    notify(error.message, { isProblem: true });
  }
}
