// A rough reading of Wren source, good enough for completion while the code is half written.

/** @typedef {import("./library.js").ClassEntry} ClassEntry */

const COMMENT_OR_STRING = /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|"""[\s\S]*?(?:"""|$)|"(?:[^"\\\n]|\\.)*"?/g;
const CLASS_HEAD = /^\s*(?:foreign )?class (\w+)(?: is (\w+))?/;
const MEMBER_HEAD = /^\s*(?:foreign )?(static |construct )?([A-Za-z]\w*(?:\([\w, ]*\))?)\s*(?:\{|$)/;

/** @type {(source: string) => string} */
export const withoutText = (source) => source.replace(COMMENT_OR_STRING, (text) => (text[0] === '"' ? '""' : ""));

/**
 * The classes that source declares, with their named members.
 * @param {string} source
 */
export function declaredClasses(source) {
  /** @type {ClassEntry[]} */
  const classes = [];
  /** @type {{ statics: Record<string, string>, methods: Record<string, string>, depth: number } | undefined} */
  let open;
  let depth = 0;
  for (const line of withoutText(source).split("\n")) {
    const head = CLASS_HEAD.exec(line);
    const member = open?.depth === depth ? MEMBER_HEAD.exec(line) : null;
    if (head) {
      open = { statics: {}, methods: {}, depth: depth + 1 };
      classes.push({ name: head[1], parent: head[2], about: "", statics: open.statics, methods: open.methods });
    } else if (open && member) {
      (member[1] ? open.statics : open.methods)[member[2]] = "";
    }
    depth += line.split("{").length - line.split("}").length;
    if (open && depth < open.depth) open = undefined;
  }
  return classes;
}

/**
 * The class of the expression that `code` ends with, where its spelling gives that away.
 * @param {string} code without comments or the text of strings
 * @returns {string | undefined}
 */
export function guessClass(code) {
  const end = code.slice(-200);
  if (end.endsWith('"')) return "String";
  if (/\([\w.]+\.\.\.?[\w.]+\)$/.test(end)) return "Range";
  if (/(^|\W)\d+$/.test(end)) return "Num";
  if (/(^|[^\w\])"])\[[^[\]]*\]$/.test(end)) return "List";
  const made = /\b([A-Z]\w*)\.new\([^()]*\)$/.exec(end);
  if (made) return made[1];

  const variable = /(?:^|[^\w.])(\w+)$/.exec(end)?.[1];
  const value = variable && [...code.matchAll(new RegExp(`\\b${variable} = (.*)`, "g"))].at(-1)?.[1].trim();
  if (!value) return undefined;
  if (value === '""') return "String";
  if (/^\[([^\]]*|.*\])$/.test(value)) return "List";
  if (/^\{([^}]*|.*\})$/.test(value)) return "Map";
  if (/^-?\d+(\.\d+)?$/.test(value)) return "Num";
  if (/^\w+\.\.\.?\w+$/.test(value)) return "Range";
  return /^([A-Z]\w*)\.new\b(?!.*[)}]\.)/.exec(value)?.[1];
}
