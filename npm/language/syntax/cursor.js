// The parser's place in the tokens, and how it goes on after an error.

/** @import { Problem, Role, Span, Token } from "./tree.js" */

/** As in the VM. It also bounds the parser's recursion. */
const MAX_NESTING = 256;

export class Cursor {
  #tokens;
  #errors;
  #at = 0;
  /** Where the statement began. */
  #floor = 0;
  #depth = 0;
  /** Further errors of a statement follow from its first. */
  #hasFailed = false;
  #hasStopped = false;
  #unclosedBraces = 0;

  /**
   * @param {Token[]} tokens
   * @param {Problem[]} errors
   */
  constructor(tokens, errors) {
    this.#tokens = tokens;
    this.#errors = errors;
    for (const { kind } of tokens) this.#unclosedBraces += kind === "{" ? 1 : kind === "}" ? -1 : 0;
  }

  get current() {
    return this.#tokens[this.#at];
  }

  get previous() {
    return this.#tokens[Math.max(0, this.#at - 1)];
  }

  /** @type {(kind: string) => boolean} */
  sees(kind) {
    return this.#tokens[this.#at].kind === kind;
  }

  /** @param {Role} [role] */
  advance(role) {
    const token = this.current;
    token.role = role;
    if (token.kind !== "end") this.#at++;
    return token;
  }

  /** @type {(kind: string, role?: Role) => Token | undefined} */
  match(kind, role) {
    return this.sees(kind) ? this.advance(role) : undefined;
  }

  /** @type {(kind: string, role?: Role) => Token | undefined} */
  expect(kind, role) {
    return this.match(kind, role) ?? this.fail(/^(name|string|newline)$/.test(kind) ? `a ${kind}` : `'${kind}'`);
  }

  /**
   * Reports that something is missing. If a line has just ended, that is taken to be the end of the statement.
   * @type {(wanted: string) => undefined}
   */
  fail(wanted) {
    while (!this.#hasStopped && this.#at > this.#floor && this.previous.kind === "newline") this.#at--;
    if (!this.#hasFailed && !this.sees("invalid")) this.error(this.current, `Expect ${wanted}.`);
    this.#hasFailed = true;
    return undefined;
  }

  /** @type {(span: Span, message: string) => void} */
  error({ start, end }, message) {
    if (!this.#hasStopped) this.#errors.push({ start, end, message });
  }

  skipNewlines() {
    const start = this.#at;
    while (this.sees("newline")) this.#at++;
    return this.#at > start;
  }

  allowNewlineBeforeDot() {
    if (this.sees("newline") && this.#tokens[this.#at + 1].kind === ".") this.#at++;
  }

  beginStatement() {
    this.#floor = this.#at;
    this.#hasFailed = false;
  }

  /** Goes to the next line, or to the brace that closes the block. */
  endStatement() {
    if (this.skipNewlines()) return;
    this.fail("a newline");
    this.skipToEndOfLine();
    this.skipNewlines();
  }

  /** Stops at a closing brace too, and passes over whole any block that opens on the way. */
  skipToEndOfLine() {
    for (let depth = 0; !this.sees("end"); this.#at++) {
      if (depth === 0 && (this.sees("newline") || this.sees("}"))) return;
      depth += this.sees("{") ? 1 : this.sees("}") ? -1 : 0;
    }
  }

  /**
   * At the start of a line, whether a block is over. While the file lacks a brace, indentation tells where.
   * @param {Token} brace the one that opened it
   */
  closes(brace) {
    const { kind, indent } = this.current;
    const isOutside = this.#unclosedBraces > 0 && (kind === "}" ? indent < brace.indent : indent <= brace.indent);
    if (!isOutside && kind !== "end") return this.match("}") !== undefined;
    this.#unclosedBraces--;
    this.#hasFailed = false;
    this.fail("'}'");
    return true;
  }

  /** Past the limit the text appears to end, so the recursion unwinds. */
  nest() {
    if (++this.#depth <= MAX_NESTING) return;
    this.error(this.current, `Code cannot nest more than ${MAX_NESTING} levels deep.`);
    this.#hasStopped = true;
    this.#at = this.#tokens.length - 1;
  }

  unnest() {
    this.#depth--;
  }
}
