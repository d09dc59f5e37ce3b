// What follows from the text of one file alone. It is worked out once, and no edit elsewhere touches it.

import { MAX_ARITY } from "../syntax/expressions.js";
import { parse } from "../syntax/parser.js";
import { isLowercase } from "../syntax/scopes.js";
import { indexAt, placeholders } from "../syntax/tree.js";

/** @import { ClassNode, Expression, Method } from "../syntax/tree.js" */

export const BUILT_IN = "wren:";
export const CORE = `${BUILT_IN}core`;

const STORES = ["add(_)", "insert(_,_)", "[_]=(_)"];

/** @type {(file: string) => string} */
export const declarationsFile = (file) => file.replace(/(\.wren)?$/, ".d.wren");

/** @type {(isStatic: boolean, signature: string) => string} */
export const keyOf = (isStatic, signature) => (isStatic ? `static ${signature}` : signature);

/** @type {WeakMap<ClassNode, { home: Document, members: Map<string, Method> }>} */
const classes = new WeakMap();

/** @type {(node: ClassNode) => Document} */
export const homeOf = (node) => /** @type {Document} */ (classes.get(node)?.home);

/** @type {(node: ClassNode) => Map<string, Method>} Its own methods, by key. */
export const membersOf = (node) => classes.get(node)?.members ?? new Map();

export class Document {
  /** @type {Array<{ start: number }> | undefined} */
  #lineStarts;

  /**
   * @param {string} file
   * @param {string} text
   * @param {boolean} [isDeclaration]
   */
  constructor(file, text, isDeclaration = file.endsWith(".d.wren")) {
    this.file = file;
    this.text = text;
    this.tree = parse(text);
    this.isDeclaration = isDeclaration;
    /** @param {string} note */
    const notes = (note) => isDeclaration && this.tree.comments.some(({ text }) => text.startsWith(note));
    /** Whether it has members beyond those that it shows. */
    this.isOpen = notes('// access: "all"');
    this.hasResultsFromElsewhere = notes("// Results may be of the classes of other modules");
    this.calledSignatures = new Set(this.tree.calls.map(({ signature }) => signature));
    /** The names that other modules are likely to import. */
    this.offers = [...this.tree.variables.values()].flatMap(({ name, origin }) =>
      (origin === "class" || origin === "var") && !isLowercase(name) ? name : [],
    );
    /** @type {Map<Expression, Expression[]>} What is added to, or stored in, each variable and field. */
    this.stored = new Map();
    for (const { receiver, signature, values } of this.tree.calls) {
      if (!STORES.includes(signature) || (receiver.kind !== "variable" && receiver.kind !== "field")) continue;
      const value = values[values.length - 1];
      if (!this.stored.get(receiver)?.push(value)) this.stored.set(receiver, [value]);
    }
    for (const node of this.tree.classes) {
      const members = new Map();
      classes.set(node, { home: this, members });
      for (const method of node.methods) {
        for (const signature of signaturesOf(method)) members.set(keyOf(method.isStatic, signature), method);
      }
    }
  }

  /**
   * Both count from 1.
   * @param {number} offset
   */
  positionAt(offset) {
    const lines = this.#lines();
    const index = Math.max(0, indexAt(lines, offset));
    return { line: index + 1, column: offset - lines[index].start + 1 };
  }

  /** @type {(line: number, column: number) => number} */
  offsetAt(line, column) {
    return Math.min((this.#lines()[line - 1]?.start ?? this.text.length) + column - 1, this.text.length);
  }

  #lines() {
    const { text } = this.tree;
    this.#lineStarts ??= [
      { start: text.search(/[^\ufeff]|$/) },
      ...Array.from(text.matchAll(/\n/g), ({ index }) => ({ start: index + 1 })),
    ];
    return this.#lineStarts;
  }

  /**
   * The text of the comments that stand alone just above a line.
   * @param {number} offset in that line
   */
  commentAbove(offset) {
    const { comments, tokens } = this.tree;
    const parts = [];
    let { line } = this.positionAt(offset);
    for (let i = indexAt(comments, offset); i >= 0 && this.positionAt(comments[i].end).line === line - 1; i--) {
      const { start, text } = comments[i];
      if ((tokens[indexAt(tokens, start)]?.kind ?? "newline") !== "newline" || text[0] === "#") break;
      parts.push(text[1] === "/" ? text.replace(/^\/+ ?/, "") : text.slice(2, -2).replace(/^[ \t]*\*+ ?/gm, ""));
      line = this.positionAt(start).line;
    }
    return parts.reverse().join("\n").replaceAll("\r", "").trim();
  }

  /**
   * The class in `var name // Class`, or in `var name = Fn.new {} // returns Class`.
   * @param {import("../syntax/tree.js").Token | undefined} token on that line
   */
  noteAfter(token) {
    const { comments, text } = this.tree;
    const comment = token && comments[indexAt(comments, token.end - 1) + 1];
    if (!token || !comment || text.slice(token.end, comment.start).includes("\n")) return undefined;
    return /^\/\/ *(?:returns )?(\w+(?: of \w+)?) *$/.exec(comment.text)?.[1];
  }
}

/** @type {(method: Method, key: string) => string | undefined} Only in declarations do attributes mean anything to us. */
export const attributeOf = (method, key) =>
  homeOf(method.owner).isDeclaration ? method.attributes.get(key) : undefined;

/** @type {(list: string) => string[]} */
export const namesIn = (list) => list.split(",").flatMap((name) => name.trim() || []);

/**
 * As an editor shows them: `name?` may be left out, and `...name` stands for any number.
 * @param {Method} method
 */
export function parametersOf(method) {
  const written = attributeOf(method, "parameters");
  return written === undefined ? method.parameters.map(({ name }) => name) : namesIn(written);
}

/**
 * Like a JavaScript method, one with an optional parameter takes any further arguments.
 * @param {Method} method
 */
function signaturesOf(method) {
  const { name, signature } = method;
  const least = parametersOf(method).findIndex((each) => each.endsWith("?") || each.startsWith("..."));
  if (least < 0 || least > MAX_ARITY || !signature.startsWith(`${name}(`)) return [signature];
  return Array.from({ length: MAX_ARITY - least + 1 }, (_, i) => `${name}(${placeholders(least + i)})`);
}
