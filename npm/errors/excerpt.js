// Quotes a line of source with carets under a part of it.

/** A longer line is cut to this many characters around the carets. */
const MAX_WIDTH = 120;

/** Characters that a terminal draws two cells wide, or not at all. */
const WIDE = /[\p{Emoji_Presentation}\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\u3000-\u303f\uff01-\uff60]/u;
const INVISIBLE = /[\p{Mn}\p{Me}\p{Cf}]/u;

/**
 * Splits source into the lines that the compiler counts.
 * @param {string | Uint8Array} source
 */
export function linesOf(source) {
  const text = typeof source === "string" ? source : decode(source);
  return text.replace(/^\ufeff+/, "").split(text.includes("\n") ? /\r*\n/ : "\r");
}

/** @param {Uint8Array} bytes */
function decode(bytes) {
  const mark = (bytes[0] << 8) | bytes[1];
  return new TextDecoder(mark === 0xfffe ? "utf-16le" : mark === 0xfeff ? "utf-16be" : "utf-8").decode(bytes);
}

/** @type {(text: string) => string} Source must not be able to send the terminal commands. */
const printable = (text) => text.replaceAll("\t", "    ").replace(/\p{Cc}/gu, "\ufffd");

/** @param {string} text */
function widthOf(text) {
  let width = 0;
  for (const character of text) width += INVISIBLE.test(character) ? 0 : WIDE.test(character) ? 2 : 1;
  return width;
}

/**
 * @param {string} text the line
 * @param {number} number its number
 * @param {{ column: number, length: number }} [span] what to mark; by default, all the code on the line
 */
export function excerpt(text, number, span) {
  const start = span ? span.column - 1 : text.length - text.trimStart().length;
  const end = span ? start + span.length : text.trimEnd().length;
  const from = text.length > MAX_WIDTH ? Math.max(0, start - MAX_WIDTH / 2) : 0;
  const to = from + MAX_WIDTH;

  const before = (from > 0 ? "..." : "") + printable(text.slice(from, start));
  const marked = printable(text.slice(start, Math.min(end, to)));
  const after = printable(text.slice(Math.min(Math.max(start, end), to), to)) + (to < text.length ? "..." : "");
  const gutter = String(number).padStart(5);
  const carets = " ".repeat(widthOf(before)) + "^".repeat(Math.max(1, widthOf(marked)));
  return `${gutter} | ${before}${marked}${after}\n${" ".repeat(gutter.length)} | ${carets}`;
}
