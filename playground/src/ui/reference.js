// The reference panel, and its search.

import { DECLARATIONS } from "playground:content";
import { libraryClasses, projectClasses } from "../editor/library.js";
import { byId, element } from "./dom.js";

/** What other languages call a member, by its name or its usage. */
const OTHER_NAMES = new Map(
  Object.entries({
    count: "length size len",
    where: "filter select",
    add: "push append",
    addAll: "extend concat",
    removeAt: "pop splice delete",
    remove: "delete",
    contains: "includes has",
    containsKey: "includes has",
    each: "foreach",
    all: "every",
    any: "some",
    reduce: "fold",
    indexOf: "find search",
    fromString: "parse parseint parsefloat",
    trim: "strip",
    print: "log println",
    "List[": "slice sublist",
    "String[": "slice substring substr charat",
  }),
);

/** @type {import("../editor/library.js").ClassEntry[] | undefined} */
let library;
let shownFiles = "";

/** @param {import("../project/project.js").SourceFile[]} files */
export function fillReference(files) {
  if (shownFiles === JSON.stringify(files)) return;
  shownFiles = JSON.stringify(files);
  library ??= libraryClasses(DECLARATIONS);
  const own = projectClasses(files);
  const classes = [...library, ...own];
  const sections = classes.map((entry) => {
    const { name, documentation: about, module, parent, children } = entry;
    // So that `List.map` finds Sequence's.
    const heirs = classes.flatMap((heir) => (heir.parent === name ? heir.name : []));
    const members = children.filter((member) => own.includes(entry) || !member.name.startsWith("iterat"));
    const rows = members.map(({ name: member, kind, usage, documentation, isStatic }) => {
      const call = kind === "operator" ? usage : `.${usage}`;
      const otherNames = module ? "" : OTHER_NAMES.get(/^\[[^=]*$/.test(usage) ? `${name}[` : member);
      return {
        row: element("div", {}, element("dt", {}, (isStatic ? name : "") + call), element("dd", {}, documentation)),
        usage,
        text: [...[name, ...(isStatic ? [] : heirs)].map((owner) => owner + call), module, documentation, otherNames]
          .join(" ")
          .toLowerCase(),
      };
    });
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
