// Colours and indentation. CodeMirror asks for them a line at a time, so that a key costs the same in any file.

import { StreamLanguage } from "@codemirror/language";
import { tags } from "@lezer/highlight";
import { KEYWORDS } from "../language/syntax/lexer.js";

/** @typedef {import("@codemirror/language").StringStream} Stream */

/**
 * An open bracket. These form a linked stack, so copying a state is cheap.
 * @typedef {{ indent: number, isInterpolation: boolean, outer: Bracket | null }} Bracket
 */

/**
 * @typedef {object} State
 * @property {"code" | "string" | "raw"} mode
 * @property {number} commentDepth
 * @property {Bracket | null} bracket
 * @property {boolean} afterDot
 */

const LITERALS = ["true", "false", "null"];

/** @type {(stream: Stream, state: State) => string} */
function blockComment(stream, state) {
  while (state.commentDepth > 0 && !stream.eol()) {
    if (stream.match("/*")) state.commentDepth++;
    else if (stream.match("*/")) state.commentDepth--;
    else stream.next();
  }
  return "comment";
}

/** @type {(stream: Stream, state: State) => string} */
function rawString(stream, state) {
  if (stream.match(/^.*?"""/)) state.mode = "code";
  else stream.skipToEnd();
  return "string";
}

/** @type {(stream: Stream, state: State) => string} */
function string(stream, state) {
  if (stream.match(/^\\(x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|.?)/)) return "escape";
  if (stream.match("%(")) {
    state.bracket = { indent: stream.indentation(), isInterpolation: true, outer: state.bracket };
    state.mode = "code";
    return "interpolation";
  }
  if (stream.eat('"')) state.mode = "code";
  else if (!stream.match(/^[^"\\%]+/)) stream.next();
  return "string";
}

/** @type {(word: string, stream: Stream, afterDot: boolean) => string} */
function wordToken(word, stream, afterDot) {
  if (afterDot) return "method";
  if (KEYWORDS.has(word)) return LITERALS.includes(word) ? "atom" : "keyword";
  if (word.startsWith("_")) return "field";
  if (/^[A-Z]/.test(word)) return "className";
  return stream.match(/^(\(| *\{)/, false) ? "method" : "variableName";
}

/** @type {(stream: Stream, state: State) => string | null} */
function code(stream, state) {
  if (stream.eatSpace()) return null;
  const { afterDot } = state;
  state.afterDot = false;

  if (stream.match(/^(\/\/|#!\/).*/)) return "comment";
  if (stream.match("/*")) {
    state.commentDepth = 1;
    return blockComment(stream, state);
  }
  if (stream.match(/^"("")?/)) {
    state.mode = stream.current() === '"' ? "string" : "raw";
    return "string";
  }
  if (stream.match(/^#!?\s*\w*/)) return "meta";
  if (stream.match(/^(0x[\da-fA-F]+|\d+(\.\d+)?([eE][+-]?\d+)?)/)) return "number";
  if (stream.match(/^[A-Za-z_]\w*/)) return wordToken(stream.current(), stream, afterDot);
  if (stream.match(/^[([{]/)) {
    state.bracket = { indent: stream.indentation(), isInterpolation: false, outer: state.bracket };
    return "bracket";
  }
  if (stream.match(/^[)\]}]/)) {
    const closed = state.bracket;
    state.bracket = closed?.outer ?? null;
    if (!closed?.isInterpolation) return "bracket";
    state.mode = "string";
    return "interpolation";
  }
  if (stream.match(/^(\.{2,3}|[-+*/%<>=!&|^~?:])/)) return "operator";
  state.afterDot = stream.next() === ".";
  return "punctuation";
}

const MODES = { code, string, raw: rawString };

export const language = StreamLanguage.define({
  name: "wren",
  /** @returns {State} */
  startState: () => ({ mode: "code", commentDepth: 0, bracket: null, afterDot: false }),
  token: (stream, state) => (state.commentDepth > 0 ? blockComment : MODES[state.mode])(stream, state),
  indent(state, textAfter, { unit }) {
    if (state.mode !== "code" || state.commentDepth > 0) return null;
    if (/^[)\]}]/.test(textAfter)) return state.bracket?.indent ?? 0;
    const continuation = textAfter.startsWith(".") ? unit : 0;
    return (state.bracket ? state.bracket.indent + unit : 0) + continuation;
  },
  tokenTable: {
    method: tags.function(tags.propertyName),
    field: tags.propertyName,
    interpolation: tags.special(tags.brace),
  },
  languageData: {
    commentTokens: { line: "//", block: { open: "/*", close: "*/" } },
    closeBrackets: { brackets: ["(", "[", "{", '"', '"""'] },
    indentOnInput: /^\s*[)\]}.]$/,
  },
});
