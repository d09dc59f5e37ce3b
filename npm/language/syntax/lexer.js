// Text to tokens, by the rules of core/internal/syntax.

/** @import { Problem, Token } from "./tree.js" */

export const KEYWORDS = new Set(
  "as break class construct continue else false for foreign if import in is null return static super this true var while".split(
    " ",
  ),
);

const MAX_INTERPOLATIONS = 8;

const WORD = /\w+/y;
const NUMBER = /0x[\da-fA-F]*|\d+(?:\.\d+)?(?:[eE][-+]?\d*)?/y;
const PUNCTUATION = /\.{1,3}|<<|>>|\|\||&&|[<>=!]=?|[-+*/%^~?:,#|&()[\]{}]/y;
const ESCAPE = /["\\%0abefnrtv]|x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}/y;
const REST_OF_LINE = /[^\r\n]*/y;

/**
 * Gives a text whose lines end in CR alone one of the same length with LF.
 * @param {string} text
 */
export function withLineFeeds(text) {
  if (!text.includes("\r") || text.slice(0, -1).includes("\n")) return text;
  let isQuoted = false;
  for (let i = 0; i < text.length; i++) {
    if (text[i] === '"') isQuoted = !isQuoted;
    else if (isQuoted && text[i] === "\\") i++;
    else if (!isQuoted && (text[i] === "\r" || text.startsWith("//", i))) return text.replace(/\r(?!\n)/g, "\n");
  }
  return text;
}

class Lexer {
  /** @type {Token[]} */
  tokens = [];
  /** @type {Token[]} */
  comments = [];
  /** @type {Problem[]} */
  errors = [];
  #at = 0;
  #indent = 0;
  /** @type {number[]} For each open interpolation, its unclosed parentheses. */
  #parentheses = [];
  /** After a string that never closes, each ends with its line, and the code below is still read. */
  #hasOpenString = false;

  /** @param {string} source */
  constructor(source) {
    this.text = withLineFeeds(source);
    const { text } = this;
    while (text[this.#at] === "\ufeff") this.#at++;
    let lineStart = this.#at;
    while (this.#at < text.length) {
      const start = this.#at;
      const first = text[start];
      if (first === " " || first === "\t" || first === "\r") {
        this.#at++;
        continue;
      }
      if (lineStart >= 0) this.#indent = start - lineStart;
      lineStart = first === "\n" ? start + 1 : -1;
      this.#add(this.#scan(first), start);
    }
    this.#indent = 0;
    this.#add("end", text.length);
  }

  /** @type {(kind: string, start: number) => void} */
  #add(kind, start) {
    const end = this.#at;
    const text = this.text.slice(start, end);
    const token = { kind, text, start, end, indent: this.#indent, role: undefined, meaning: undefined };
    (kind === "comment" ? this.comments : this.tokens).push(token);
  }

  /** @type {(start: number, message: string) => void} */
  #error(start, message) {
    this.errors.push({ start, end: this.#at, message });
  }

  /** @param {RegExp} pattern */
  #take(pattern) {
    const start = this.#at;
    pattern.lastIndex = start;
    if (pattern.test(this.text)) this.#at = pattern.lastIndex;
    return this.text.slice(start, this.#at);
  }

  /** @type {(first: string) => string} */
  #scan(first) {
    const { text } = this;
    const start = this.#at;
    if (first === "\n") {
      this.#at++;
      return "newline";
    }
    if (first >= "0" && first <= "9") return this.#number();
    const word = this.#take(WORD);
    if (word !== "") return first === "_" ? "field" : KEYWORDS.has(word) ? word : "name";
    if (first === '"') return text.startsWith('"""', start) ? this.#rawString() : this.#string();
    if (text.startsWith("/*", start)) return this.#blockComment();
    const isShebang = text.startsWith("#!/", start) && text.lastIndexOf("\n", start) < 0;
    if (isShebang || text.startsWith("//", start)) return this.#lineComment();

    const open = this.#parentheses;
    if (open.length > 0 && first === "(") open[open.length - 1]++;
    if (open.length > 0 && first === ")" && --open[open.length - 1] === 0) {
      open.pop();
      return this.#string();
    }
    const punctuation = this.#take(PUNCTUATION);
    if (punctuation !== "") return punctuation;
    this.#at += (text.codePointAt(start) ?? 0) > 0xffff ? 2 : 1;
    this.#error(start, `Invalid character ${JSON.stringify(text.slice(start, this.#at))}.`);
    return "invalid";
  }

  #number() {
    const start = this.#at;
    const digits = this.#take(NUMBER);
    if (!Number.isFinite(Number(digits))) this.#error(start, "The number is unfinished or too large.");
    return "number";
  }

  #lineComment() {
    const start = this.#at;
    this.#take(REST_OF_LINE);
    let next = this.#at;
    while (this.text[next] === "\r") next++;
    if (next < this.text.length && this.text[next] !== "\n") this.#error(start, "A lone CR cannot end a comment.");
    return "comment";
  }

  #blockComment() {
    const { text } = this;
    const start = this.#at;
    let depth = 0;
    do {
      const step = text.startsWith("/*", this.#at) ? 1 : text.startsWith("*/", this.#at) ? -1 : 0;
      depth += step;
      this.#at += step === 0 ? 1 : 2;
    } while (depth > 0 && this.#at < text.length);
    if (depth > 0) this.#error(start, "Unterminated block comment.");
    return "comment";
  }

  #rawString() {
    const start = this.#at;
    const end = this.text.indexOf('"""', start + 3);
    this.#at = end < 0 ? this.text.length : end + 3;
    if (end < 0) this.#error(start, "Unterminated raw string.");
    return "string";
  }

  /** Reads from a quote, or from the parenthesis that ends an interpolation. */
  #string() {
    const { text } = this;
    const start = this.#at++;
    while (this.#at < text.length && !(this.#hasOpenString && text[this.#at] === "\n")) {
      const at = this.#at++;
      if (text[at] === '"') return "string";
      if (text[at] === "\\" && this.#take(ESCAPE) === "") this.#error(at, "Invalid escape sequence.");
      if (text[at] !== "%") continue;
      if (text[this.#at] !== "(") this.#error(at, "Expect '(' after '%'.");
      else if (this.#parentheses.length === MAX_INTERPOLATIONS) {
        this.#error(at, "Interpolation may only nest 8 levels deep.");
      } else {
        this.#at++;
        this.#parentheses.push(1);
        return "interpolation";
      }
    }
    this.#hasOpenString = true;
    this.#at = start;
    this.#take(REST_OF_LINE);
    this.#error(start, "Unterminated string.");
    return "string";
  }
}

/** @type {(source: string) => { text: string, tokens: Token[], comments: Token[], errors: Problem[] }} */
export const tokenize = (source) => new Lexer(source);

/** @type {Record<string, string>} */
const ESCAPED = { 0: "\0", a: "\x07", b: "\b", e: "\x1b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };

/**
 * The value of a string without interpolations.
 * @param {Token} token
 */
export function stringValue({ text }) {
  if (text.startsWith('"""')) return text.slice(3, -3);
  return text
    .replace(/^"|"$/g, "")
    .replace(/\\(x[\da-fA-F]{2}|u[\da-fA-F]{4}|U000[\da-fA-F]{5}|.)/g, (_, code) =>
      code.length > 1 ? String.fromCodePoint(Number.parseInt(code.slice(1), 16)) : (ESCAPED[code] ?? code),
    );
}
