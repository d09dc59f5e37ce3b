// What a file declares and imports, read roughly enough to work while the code is half written.

import { moduleName } from "../project/project.js";
import { codeOf, importsIn, statementsIn } from "../project/source-text.js";

/**
 * A class of the project's own. `bodies` has where each member's body starts, by its name.
 * @typedef {import("./library.js").ClassEntry & { outline: Outline, start: number, end: number, bodies: Map<string, number> }} DeclaredClass
 */

/**
 * @typedef {object} Outline
 * @property {string} module
 * @property {string} code Without comments or the text of strings.
 * @property {DeclaredClass[]} classes
 * @property {ReturnType<typeof importsIn>} imports
 */

/** Outlines are made on the page's thread, so they cover only this much of a file. */
const MAX_SCANNED = 100_000;
const CLASS_HEAD = /\bclass +(\w+)(?: +is +(\w+))? *\{/g;
const MEMBER_HEAD = /^(?:foreign +)?(static +|construct +)?([A-Za-z]\w*)(\([\w,\s]*\))? *(\{|$)/;

/** @type {WeakMap<object, { source: string, outline: Outline }>} */
const known = new WeakMap();

/**
 * @param {import("../project/project.js").SourceFile} file
 * @param {number} [position] one that the outline must cover
 * @returns {{ outline: Outline, offset: number }} and where in the file its code starts
 */
export function outlineOf(file, position = 0) {
  const module = moduleName(file.name);
  if (position > MAX_SCANNED) {
    const offset = file.source.indexOf("\n", position - MAX_SCANNED / 2) + 1;
    return { outline: read(module, file.source.slice(offset, offset + MAX_SCANNED)), offset };
  }
  let last = known.get(file);
  if (last?.source !== file.source || last.outline.module !== module) {
    last = { source: file.source, outline: read(module, file.source.slice(0, MAX_SCANNED)) };
    known.set(file, last);
  }
  return { outline: last.outline, offset: 0 };
}

/** @type {(module: string, source: string) => Outline} */
function read(module, source) {
  const code = codeOf(source);
  /** @type {Outline} */
  const outline = { module, code, classes: [], imports: importsIn(source, code) };
  for (const { 0: head, 1: name, 2: parent, index } of code.matchAll(CLASS_HEAD)) {
    // Classes that are never closed would each be read to the end of the file.
    if (index < (outline.classes.at(-1)?.end ?? 0) && !/(^|\n)$/.test(code.slice(index - 1, index))) continue;
    const next = code.indexOf("\nclass ", index);
    const members = statementsIn(next < 0 ? code : code.slice(0, next), index + head.length);
    /** @type {Record<"statics" | "methods" | "returns", Record<string, string>>} */
    const tables = { statics: {}, methods: {}, returns: {} };
    const bodies = new Map();
    for (const { start, end } of members) {
      const member = MEMBER_HEAD.exec(code.slice(start, end));
      if (!member) continue;
      const [text, kind, method, parameters = ""] = member;
      tables[kind ? "statics" : "methods"][method + parameters.replace(/\s+/g, " ")] = commentAbove(source, start);
      if (kind?.startsWith("construct")) tables.returns[method] = name;
      else bodies.set(method, start + text.length);
    }
    const end = members.at(-1)?.end ?? index;
    outline.classes.push({
      name,
      parent,
      about: commentAbove(source, index),
      ...tables,
      outline,
      start: index,
      end,
      bodies,
    });
  }
  return outline;
}

/** @type {(source: string, position: number) => string} */
function commentAbove(source, position) {
  const lines = source.slice(Math.max(0, position - 1000), position).split("\n");
  const comment = [];
  for (let at = lines.length - 2; at >= 0 && /^\s*\/\//.test(lines[at]); at--) {
    comment.unshift(lines[at].replace(/^\s*\/+/, "").trim());
  }
  return comment.join(" ");
}
