// Shows a share link and copies it.

import { byId } from "./dom.js";

/** Some chat and mail programs cut links that are longer. */
const LONG_LINK = 8000;

/** @param {string} link */
export function showShareLink(link) {
  const input = byId("share-link", HTMLInputElement);
  const result = byId("share-result");
  const copy = async () => {
    input.focus();
    input.setSelectionRange(0, link.length, "backward");
    input.scrollLeft = 0;
    try {
      await navigator.clipboard.writeText(link);
      result.textContent = "Copied to the clipboard.";
    } catch {
      result.textContent = "The browser would not copy it. The link is selected, for you to copy.";
    }
  };
  input.value = link;
  result.textContent = "";
  byId("share-length").hidden = link.length <= LONG_LINK;
  byId("share-copy").onclick = copy;
  byId("share-dialog", HTMLDialogElement).showModal();
  copy();
}
