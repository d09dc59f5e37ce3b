// Messages above the editor. They stay until dismissed or until another project is opened.

import { Refusal } from "../project/project.js";
import { byId, element } from "./dom.js";

const MAX_SHOWN = 3;

/**
 * @param {string} message
 * @param {{ isProblem?: boolean, action?: { label: string, perform: () => void } }} [options]
 */
export function notify(message, { isProblem = false, action } = {}) {
  const list = byId("notices");
  const notice = element(
    "div",
    { className: "notice", role: isProblem ? "alert" : "status" },
    element("p", {}, message),
  );
  if (action) {
    const onclick = () => {
      notice.remove();
      reportingRefusals(action.perform);
    };
    notice.append(element("button", { onclick }, action.label));
  }
  notice.append(element("button", { className: "quiet", ariaLabel: "Dismiss", onclick: () => notice.remove() }, "×"));
  list.append(notice);
  if (list.children.length > MAX_SHOWN) list.firstElementChild?.remove();
}

export function clearNotices() {
  byId("notices").replaceChildren();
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
