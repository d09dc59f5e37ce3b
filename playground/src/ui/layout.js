// The page's own furniture: the theme switch, the divider between the panes, and the file menu.

import { browserStorage } from "../project/drafts.js";
import { byId } from "./dom.js";

/** boot.js reads this key before the first paint. */
const THEME_KEY = "wren-playground:theme";

export function setUpLayout() {
  setUpTheme();
  setUpDivider();
  const menu = byId("file-menu");
  // Capturing closes the menu first, so that a dialog opened from it has somewhere to return the focus to.
  menu.addEventListener("click", () => menu.hidePopover(), { capture: true });
  menu.addEventListener("beforetoggle", () => {
    const { bottom, right } = byId("file-menu-button").getBoundingClientRect();
    menu.style.inset = `${bottom + 4}px ${innerWidth - right}px auto auto`;
  });
  if (/Mac|iPhone|iPad/.test(navigator.userAgent)) {
    for (const key of document.querySelectorAll("kbd.modifier")) key.textContent = "⌘";
  }
}

function setUpTheme() {
  const { dataset } = document.documentElement;
  byId("theme").onclick = () => {
    const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
    const theme = (dataset.theme || system) === "dark" ? "light" : "dark";
    // Going back to the system's theme means following it again.
    dataset.theme = theme === system ? "" : theme;
    try {
      browserStorage()?.setItem(THEME_KEY, dataset.theme);
    } catch {
      // With storage full, the choice lasts as long as the page.
    }
  };
}

function setUpDivider() {
  const divider = byId("divider");
  const panes = byId("panes");
  const isStacked = () => getComputedStyle(panes).flexDirection === "column";
  /** @param {number} wanted the editor's share of the room, in percent */
  const resize = (wanted) => {
    const share = Math.round(Math.max(15, Math.min(85, wanted)));
    divider.ariaValueNow = String(share);
    panes.style.setProperty("--editor-share", `${share}%`);
  };
  divider.onpointerdown = ({ pointerId }) => divider.setPointerCapture(pointerId);
  divider.onpointermove = ({ pointerId, clientX, clientY }) => {
    if (!divider.hasPointerCapture(pointerId)) return;
    const { left, top, width, height } = panes.getBoundingClientRect();
    resize(100 * (isStacked() ? (clientY - top) / height : (clientX - left) / width));
  };
  divider.onkeydown = ({ key }) => {
    const step = { ArrowLeft: -5, ArrowUp: -5, ArrowRight: 5, ArrowDown: 5 }[key];
    if (step) resize(Number(divider.ariaValueNow) + step);
  };
}
