// Lays out the white space of a file. Line breaks, comments and strings stay as they are.

import { withLineFeeds } from "./lexer.js";

/** @import { Span, Token, Tree } from "./tree.js" */

const INDENT = "  ";
const OPENERS = ["(", "[", "{"];
const CLOSERS = [")", "]", "}"];

/**
 * The tokens and comments in order. A string with interpolations is one of them, with all that it holds.
 * @param {Tree} tree
 */
function piecesOf({ tokens, comments }) {
  /** @type {Token[]} */
  const pieces = [];
  let depth = 0;
  for (const token of tokens.concat(comments).sort((a, b) => a.start - b.start)) {
    if (depth === 0) pieces.push(token);
    else pieces[pieces.length - 1] = { ...pieces[pieces.length - 1], end: token.end };
    if (token.kind === "interpolation" && token.text[0] === '"') depth++;
    if (token.kind === "string" && token.text[0] === ")") depth--;
  }
  return pieces;
}

/** @type {(left: Token, right: Token) => boolean} */
function isSpaced(left, right) {
  if (left.kind === "{" && right.kind === "}") return false;
  if (left.kind === "|" && left.role === "attached") return true;
  const holdsLeft = ["(", "["].includes(left.kind) || left.role === "prefix" || left.role === "tight";
  const holdsRight = [")", "]", ","].includes(right.kind) || right.role === "attached" || right.role === "tight";
  const isInsideMap = (left.kind === "{" && left.role === "map") || (right.kind === "}" && right.role === "map");
  return !holdsLeft && !holdsRight && !isInsideMap;
}

/** @type {(token: Token | undefined) => boolean} Whether a line that ends with it goes on. */
const leavesOpen = (token) =>
  token !== undefined &&
  (["infix", "prefix", "import"].includes(token.role ?? "") || token.kind[0] === "." || token.kind === ":");

/** @param {string} source */
const hasCrLines = (source) => withLineFeeds(source) !== source;

/** @type {(gap: string) => string} They are part of the line's end. */
function finalCrs(gap) {
  let start = gap.length;
  while (gap[start - 1] === "\r") start--;
  return gap.slice(start);
}

/**
 * @param {Tree} tree one without errors
 * @param {string} source what it was parsed from
 * @returns {Array<Span & { text: string }>} in order
 */
export function layOut(tree, source) {
  const { text } = tree;
  const edits = [];
  /** @type {number[]} For each open bracket, the level of the line that it belongs to. */
  const open = [];
  let level = 0;
  /** @type {Token | undefined} */
  let left;
  /** @type {Token | undefined} The last that is neither a comment nor a newline. */
  let code;
  for (const right of piecesOf(tree)) {
    let start = left?.end ?? 0;
    while (text[start] === "\ufeff") start++;
    const gap = text.slice(start, right.start);
    let wanted;
    if (right.kind === "newline" || right.kind === "end") wanted = finalCrs(gap);
    else if (left === undefined || left.kind === "newline") {
      const outer = open.at(-1) ?? -1;
      level = CLOSERS.includes(right.kind) ? outer : outer + (leavesOpen(code) || right.kind === "." ? 2 : 1);
      // Its other lines cannot move with it.
      wanted = right.kind === "comment" && right.text.includes("\n") ? gap : INDENT.repeat(level);
    } else if (left.kind === "comment" || right.kind === "comment") {
      // The author may have lined comments up.
      wanted = gap === "" && right.kind === "comment" && !OPENERS.includes(left.kind) ? " " : gap;
    } else wanted = isSpaced(left, right) ? " " : "";
    if (wanted !== gap) edits.push({ start, end: right.start, text: wanted });

    if (OPENERS.includes(right.kind)) open.push(level);
    if (CLOSERS.includes(right.kind)) level = open.pop() ?? 0;
    if (right.kind !== "comment" && right.kind !== "newline") code = right;
    left = right;
  }
  // Whether a lone CR ends a line depends on the rest of the text, and an edit must not change that.
  const keepsLines = !source.includes("\r") || hasCrLines(source) === hasCrLines(applyEdits(source, edits));
  return keepsLines ? edits : [];
}

/** @type {(text: string, edits: Array<Span & { text: string }>) => string} The edits are in order. */
export function applyEdits(text, edits) {
  const kept = (/** @type {number} */ i) => text.slice(edits[i - 1]?.end ?? 0, edits[i]?.start);
  return edits.map((edit, i) => kept(i) + edit.text).join("") + kept(edits.length);
}
