// The keys that press the buttons of a run, wherever the focus is.

import { byId } from "./dom.js";

/**
 * The id of a key's button. Debugging has the keys of Chrome's tools, whose second set needs no function keys.
 * @type {(event: KeyboardEvent, state: string) => string | undefined}
 */
function buttonFor({ key, ctrlKey, metaKey, shiftKey, altKey }, state) {
  const isLive = state === "running" || state === "paused";
  const stepInOrOut = shiftKey ? "step-out" : "step-in";
  if (ctrlKey || metaKey) {
    if (key === "Enter") return altKey ? "profile" : shiftKey && isLive ? "apply" : "run";
    // AltGr, which types some of these characters, comes as Ctrl and Alt.
    if (altKey) return undefined;
    // On a Mac, Ctrl+B moves the cursor.
    if (key === "b") return metaKey || !/Mac/.test(navigator.userAgent) ? "toggle-breakpoint" : undefined;
    if (key === ";" || key === ":") return stepInOrOut;
    return { ".": "stop", "\\": isLive ? "continue" : undefined, "'": "step-over" }[key];
  }
  if (altKey) return undefined;
  // At other times F8 belongs to the editor, and F11 to the browser.
  if (key === "F8") return state === "paused" ? "continue" : undefined;
  if (key === "F11") return isLive ? stepInOrOut : undefined;
  return shiftKey ? undefined : { F9: "toggle-breakpoint", F10: "step-over" }[key];
}

/** @param {() => string} getState */
export function listenForRunKeys(getState) {
  /** @param {KeyboardEvent} event */
  const onKey = (event) => {
    const id = buttonFor(event, getState());
    if (!id || document.querySelector("dialog[open]")) return;
    event.preventDefault();
    event.stopPropagation();
    // A held key goes on stepping, but does not start the script again at its end.
    if (!event.repeat || (id.startsWith("step") && getState() === "paused")) byId(id).click();
  };
  // Capturing gets ahead of the editor, which has its own use for Ctrl+Enter.
  addEventListener("keydown", onKey, { capture: true });
}
