// The tabs beside the editor, and the panel that shows the bindings.

import { BINDINGS } from "playground:content";
import { highlightCode } from "@lezer/highlight";
import { parser } from "@lezer/javascript";
import { highlighter } from "../editor/highlighting.js";
import { arrowThroughTabs, byId, element, revealChosenTab } from "./dom.js";
import { fillReference } from "./reference.js";

/** @param {() => import("../project/project.js").SourceFile[]} getFiles */
export function setUpPanels(getFiles) {
  const list = byId("panel-tabs");
  const tabs = [...list.querySelectorAll("button")];
  arrowThroughTabs(list);
  for (const chosen of tabs) {
    chosen.addEventListener("click", () => {
      for (const tab of tabs) {
        tab.ariaSelected = String(tab === chosen);
        tab.tabIndex = tab === chosen ? 0 : -1;
        byId(tab.getAttribute("aria-controls") ?? "").hidden = tab !== chosen;
      }
      revealChosenTab(list);
    });
  }
  const refill = () => fillReference(getFiles());
  byId("reference-tab").addEventListener("click", refill);
  byId("reference-search").addEventListener("focus", refill);
  byId("bindings-tab").addEventListener("click", fillBindings, { once: true });
}

function fillBindings() {
  for (const { name, source } of BINDINGS) {
    const code = element("pre", { tabIndex: 0, ariaLabel: name, role: "region" });
    highlightCode(
      source,
      parser.parse(source),
      highlighter,
      (text, className) => code.append(className ? element("span", { className }, text) : text),
      () => code.append("\n"),
    );
    const open = name === BINDINGS[0].name;
    byId("bindings-panel").append(element("details", { open }, element("summary", {}, name), code));
  }
}
