// The reference panel, and its search.

import { LIBRARY } from "../editor/library.js";
import { byId, element } from "./dom.js";

export function fillReference() {
  const sections = LIBRARY.map(({ name, about, module, parent, statics = {}, methods = {}, operators = {} }) => {
    /** @type {(members: Record<string, string>, receiver: string, dot?: string) => { row: HTMLElement, usage: string, text: string }[]} */
    const rowsOf = (members, receiver, dot = ".") =>
      Object.entries(members).map(([usage, text]) => ({
        row: element("div", {}, element("dt", {}, receiver + dot + usage), element("dd", {}, text)),
        usage,
        text: [...heirsOf(name, receiver).map((owner) => owner + dot + usage), module, text].join(" ").toLowerCase(),
      }));
    const rows = [...rowsOf(statics, name), ...rowsOf(methods, ""), ...rowsOf(operators, "", "")];
    const note = module ? `import "${module}"` : parent ? `is ${parent}` : "";
    const introduction = element("p", {}, about);
    const section = element(
      "details",
      {},
      element("summary", {}, name, element("small", {}, note)),
      introduction,
      element("dl", {}, ...rows.map(({ row }) => row)),
    );
    return { section, introduction, rows, text: `${name} ${about}`.toLowerCase(), name };
  });
  const list = byId("reference-classes");
  const search = byId("reference-search", HTMLInputElement);

  const filter = () => {
    const query = search.value.trim().toLowerCase();
    const words = query.split(/\s+/);
    /** @param {string} text */
    const matches = (text) => words.every((word) => text.includes(word));
    let count = 0;
    for (const { section, introduction, rows, text } of sections) {
      for (const { row, text } of rows) row.hidden = !matches(text);
      const found = rows.filter(({ row }) => !row.hidden).length;
      section.hidden = found === 0 && !matches(text);
      introduction.hidden = !matches(text);
      section.open = query !== "";
      count += section.hidden ? 0 : found || 1;
    }
    /** @type {(section: (typeof sections)[number]) => number} The class of that name, then those with such a member. */
    const rank = ({ name, rows }) =>
      name.toLowerCase() === query ? 0 : rows.some(({ usage }) => usage.toLowerCase().startsWith(query)) ? 1 : 2;
    list.replaceChildren(
      ...(query ? [...sections].sort((a, b) => rank(a) - rank(b)) : sections).map(({ section }) => section),
    );
    byId("reference-count").textContent = query && (count === 1 ? "1 match" : `${count || "No"} matches`);
  };
  search.oninput = filter;
  filter();
}

/**
 * A class, and for an instance method those that inherit it, so that `List.map` finds Sequence's.
 * @type {(name: string, receiver: string) => string[]}
 */
const heirsOf = (name, receiver) => [
  name,
  ...LIBRARY.flatMap((heir) => (!receiver && heir.parent === name ? heir.name : [])),
];
