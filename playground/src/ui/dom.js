// The only ways this page makes or finds elements. Strings always become text, never markup.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 */
export function element(tag, properties = {}, ...children) {
  const created = Object.assign(document.createElement(tag), properties);
  created.append(...children);
  return /** @type {HTMLElementTagNameMap[Tag]} */ (created);
}

/**
 * @template {HTMLElement} [Type=HTMLElement]
 * @param {string} id
 * @param {new () => Type} [type]
 * @returns {Type}
 */
export function byId(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof (type ?? HTMLElement))) throw new Error(`The page has no suitable #${id}.`);
  return /** @type {Type} */ (found);
}

/** @type {(blob: Blob, name: string) => void} */
export function download(blob, name) {
  const href = URL.createObjectURL(blob);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * A button that destroys something acts once for a double click or a held key. By then another is in its place.
 * @type {(button: HTMLElement, action: () => void) => void}
 */
export function onSinglePress(button, action) {
  button.onkeydown = (event) => {
    if (event.repeat && event.key === "Enter") event.preventDefault();
  };
  button.onclick = () => {
    const rest = new AbortController();
    /** @param {MouseEvent} event */
    const swallow = (event) => {
      if (event.detail < 2) return rest.abort();
      event.preventDefault();
      event.stopPropagation();
    };
    addEventListener("click", swallow, { capture: true, signal: rest.signal });
    action();
  };
}

/** @param {HTMLElement} list of tabs */
export function revealChosenTab(list) {
  list.querySelector("[aria-selected=true]")?.scrollIntoView({ block: "nearest", inline: "nearest" });
}

/**
 * Lets the arrow keys, Home and End choose among a tab list's tabs, and keeps the chosen one in view.
 * @param {HTMLElement} list
 */
export function arrowThroughTabs(list) {
  new ResizeObserver(() => revealChosenTab(list)).observe(list);
  list.addEventListener("keydown", (event) => {
    const shown = () => [...list.querySelectorAll("button")].filter((tab) => !tab.hidden);
    const tabs = shown();
    const at = tabs.findIndex((tab) => tab.ariaSelected === "true");
    const next = { ArrowLeft: at - 1, ArrowRight: (at + 1) % tabs.length, Home: 0, End: -1 }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    tabs.at(next)?.click();
    shown().at(next)?.focus();
  });
}
