// Parses a file and its statements. It accepts what the VM accepts, but leaves the limits on the size of compiled
// code to the VM.

import { attributes, classDefinition } from "./classes.js";
import { Cursor } from "./cursor.js";
import { expression, MAX_ARITY, NULL } from "./expressions.js";
import { stringValue, tokenize } from "./lexer.js";
import { Scopes } from "./scopes.js";

/** @import { Block, Expression, Import, Imported, Method, Token, Tree } from "./tree.js" */

/** The VM keeps a loop's sequence and iterator in locals. */
const LOOP_LOCALS = 2;

export class Parser {
  /** The instance fields of the class being parsed. */
  fieldCount = 0;

  /** @param {string} source */
  constructor(source) {
    const { text, tokens, comments, errors } = tokenize(source);
    const tables = { variables: new Map(), locals: [], classes: [], calls: [], imports: [] };
    /** @type {Tree} */
    this.tree = { text, tokens, comments, errors, ...tables, hasStatements: false };
    this.cursor = new Cursor(tokens, errors);
    this.scopes = new Scopes(this.tree, this.cursor);
  }

  module() {
    const { cursor, tree } = this;
    cursor.skipNewlines();
    while (!cursor.sees("end")) {
      if (!["#", "class", "foreign", "import", "var"].includes(cursor.current.kind)) tree.hasStatements = true;
      this.#definition();
      if (!cursor.sees("end")) cursor.endStatement();
      if (cursor.sees("}")) cursor.error(cursor.advance(), "This brace closes nothing.");
      cursor.skipNewlines();
    }
    tree.errors.sort((a, b) => a.start - b.start);
    return tree;
  }

  #definition() {
    const { cursor } = this;
    cursor.beginStatement();
    const first = cursor.current;
    attributes(this);
    if (cursor.sees("class") || cursor.sees("foreign")) return classDefinition(this, first.start);
    if (first.kind === "#") cursor.error(first, "Attributes can only come before a class or a method.");
    if (cursor.match("import")) return this.#import();
    return cursor.match("var") ? this.#variable() : this.#statement();
  }

  #variable() {
    const { cursor } = this;
    const name = cursor.expect("name");
    let value = NULL;
    if (cursor.match("=", "infix")) {
      cursor.skipNewlines();
      value = expression(this);
    }
    if (name) this.scopes.declare(name, "var", value);
  }

  #import() {
    const { cursor } = this;
    cursor.skipNewlines();
    const token = cursor.expect("string");
    if (!token) return;
    /** @type {Import} */
    const from = { kind: "import", module: stringValue(token), token, names: [], end: token.end };
    token.meaning = from;
    this.tree.imports.push(from);
    for (let more = cursor.match("for", "import"); more; more = cursor.match(",", "import")) {
      cursor.skipNewlines();
      const name = cursor.expect("name");
      if (!name) break;
      const imported = /** @type {Imported} */ ({ kind: "imported", from, token: name });
      imported.variable = this.scopes.declare(
        (cursor.match("as") && cursor.expect("name")) || name,
        "import",
        imported,
      );
      name.meaning = imported;
      from.names.push(imported);
    }
    from.end = cursor.current.start;
  }

  #statement() {
    const { cursor, scopes } = this;
    const token = cursor.current;
    const { node, loops } = scopes.function;
    if (cursor.match("break") || cursor.match("continue")) {
      if (loops === 0) cursor.error(token, `Cannot use '${token.kind}' outside of a loop.`);
    } else if (cursor.match("return")) {
      if (cursor.sees("newline")) return;
      if (node?.kind === "method" && node.isConstructor) cursor.error(token, "A constructor cannot return a value.");
      const value = expression(this);
      node?.values.push(value);
    } else if (["if", "while", "for", "{"].includes(token.kind)) {
      cursor.nest();
      if (cursor.match("if")) this.#if();
      else if (cursor.match("for")) this.#for();
      else if (cursor.match("while")) {
        this.#condition();
        this.#loopBody();
      } else if (cursor.sees("{")) this.#body();
      cursor.unnest();
    } else expression(this);
  }

  #condition() {
    this.cursor.expect("(");
    expression(this);
    this.cursor.expect(")");
  }

  #if() {
    do {
      this.#condition();
      this.#body();
      if (!this.cursor.match("else")) return;
    } while (this.cursor.match("if"));
    this.#body();
  }

  #for() {
    const { cursor, scopes } = this;
    const parenthesis = cursor.expect("(");
    const name = cursor.expect("name");
    cursor.expect("in", "infix");
    cursor.skipNewlines();
    const sequence = expression(this);
    cursor.expect(")");
    scopes.begin();
    scopes.reserve(LOOP_LOCALS, parenthesis ?? cursor.previous);
    if (name) scopes.declare(name, "loop", { kind: "element", sequence });
    this.#loopBody();
    scopes.end();
  }

  #loopBody() {
    this.scopes.function.loops++;
    this.#body();
    this.scopes.function.loops--;
  }

  #body() {
    const brace = this.cursor.match("{");
    if (!brace) return this.#statement();
    this.scopes.begin();
    this.#blockBody(brace);
    this.scopes.end();
  }

  /**
   * A body that starts on the line of its brace is one expression, which this returns.
   * @type {(brace: Token) => Expression | undefined}
   */
  #blockBody(brace) {
    const { cursor } = this;
    let value;
    if (!cursor.skipNewlines()) {
      value = cursor.sees("}") ? undefined : expression(this);
      if (cursor.expect("}")) return value;
      cursor.skipToEndOfLine();
      cursor.skipNewlines();
    }
    while (!cursor.closes(brace)) {
      this.#definition();
      cursor.endStatement();
    }
    return value;
  }

  /** @type {(node: Method | Block, brace: Token) => void} */
  functionBody(node, brace) {
    this.cursor.nest();
    const value = this.#blockBody(brace);
    if (value) node.values.push(value);
    this.cursor.unnest();
  }

  /** @param {Method | Block} node */
  parameters(node) {
    const { cursor } = this;
    do {
      cursor.skipNewlines();
      if (node.parameters.length === MAX_ARITY) {
        cursor.error(cursor.current, "Methods cannot have more than 16 parameters.");
      }
      this.parameter(node);
    } while (cursor.match(","));
  }

  /** @param {Method | Block} node */
  parameter(node) {
    const name = this.cursor.expect("name");
    const index = node.parameters.length;
    if (name) node.parameters.push(this.scopes.declare(name, "parameter", { kind: "argument", of: node, index }));
  }
}

/** @type {(source: string) => Tree} */
export const parse = (source) => new Parser(source).module();
