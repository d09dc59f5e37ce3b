// Works out the class of an expression from how it and its variables are written. It answers only where it can tell.

import { resolveImport } from "../project/project.js";
import { openerBefore, outermost, statementEnd } from "../project/source-text.js";
import { LIBRARY } from "./library.js";
import { outlineOf } from "./outline.js";
import { KEYWORDS } from "./wren-language.js";

/** @typedef {import("./library.js").ClassEntry} ClassEntry */
/** @typedef {import("./outline.js").Outline} Outline */
/** @typedef {import("../project/project.js").SourceFile} SourceFile */

/**
 * An instance of a class, or with `isClass` the class itself. `element` is what a loop over it gives.
 * @typedef {{ name: string, isClass?: boolean, element?: Type }} Type
 */

/** @typedef {{ owner: ClassEntry, isStatic: boolean, usage: string, name: string, about: string }} Member */

/** Definitions can be circular, and each step may read the whole file. */
const MAX_STEPS = 150;
const NUM = { name: "Num" };
const STRING = { name: "String", element: { name: "String" } };
/** @type {Record<string, Type | undefined>} */
const ELEMENTS = { String: STRING, Range: NUM, Map: { name: "MapEntry" } };

/** @type {(code: string, end: number) => string} */
const wordBefore = (code, end) => /\w*$/.exec(code.slice(Math.max(0, end - 100), end))?.[0] ?? "";

/** @type {(code: string, end: number) => number} */
function skipSpaceBack(code, end) {
  while (end > 0 && code[end - 1] <= " ") end--;
  return end;
}

/** @type {(table: Record<string, string> | undefined, key: string) => string | undefined} */
const lookUp = (table, key) => (table && Object.hasOwn(table, key) ? table[key] : undefined);

/** What is known at one place in a project. */
export class Inference {
  #outlines;
  #outline;
  #offset;
  #steps = 0;
  /** @type {(ClassEntry | import("./outline.js").DeclaredClass)[]} The project's own first. */
  classes;

  /**
   * @param {SourceFile[]} files
   * @param {SourceFile} file
   * @param {number} position
   */
  constructor(files, file, position) {
    const { outline, offset } = outlineOf(file, position);
    const others = files.filter(({ name }) => name !== file.name);
    this.#outline = outline;
    this.#offset = offset;
    this.#outlines = [outline, ...others.map((other) => outlineOf(other).outline)];
    this.classes = [...this.#outlines.flatMap(({ classes }) => classes), ...LIBRARY];
  }

  /** The file without its comments and strings, and with a gap for the word that is being typed. */
  codeWithout(/** @type {number} */ from, /** @type {number} */ to) {
    return `${this.#outline.code.slice(0, from - this.#offset)} ${this.#outline.code.slice(to - this.#offset)}`;
  }

  /** @param {string | undefined} name */
  classNamed(name) {
    return this.classes.find((entry) => entry.name === name);
  }

  /** The type of the receiver that ends at a position. */
  typeBefore(/** @type {number} */ position) {
    return this.#operand(this.#outline, position - this.#offset);
  }

  /** The type of `this` at a position. */
  typeOfThis(/** @type {number} */ position) {
    return this.#self(this.#outline, position - this.#offset);
  }

  /**
   * The members of a type, its own before those that it inherits. With no type, every class's methods.
   * @param {Type | undefined} type
   * @returns {Member[]}
   */
  membersOf(type) {
    /** @type {(owner: ClassEntry, isStatic?: boolean) => Member[]} */
    const list = (owner, isStatic = false) =>
      Object.entries((isStatic ? owner.statics : owner.methods) ?? {}).map(([usage, about]) => {
        return { owner, isStatic, usage, name: usage.replace(/\W.*/, ""), about };
      });
    const entry = this.classNamed(type?.name);
    if (!entry) return this.classes.flatMap((owner) => list(owner));
    const inherited = this.#ancestry(type?.isClass ? "Class" : entry.name).flatMap((owner) => list(owner));
    return type?.isClass ? [...list(entry, true), ...inherited] : inherited;
  }

  /** @param {string} name */
  #ancestry(name) {
    /** @type {Set<Inference["classes"][number]>} */
    const line = new Set();
    for (let next = this.classNamed(name); next && !line.has(next); ) {
      line.add(next);
      next = this.classNamed(next.parent) ?? this.classNamed("Object");
    }
    return [...line];
  }

  /** @type {(outline: Outline, start: number, end?: number) => Type | undefined} */
  #expression(outline, start, end = statementEnd(outline.code, start)) {
    if (++this.#steps > MAX_STEPS) return undefined;
    const text = outermost(outline.code.slice(start, end));
    const choice = /\?([^?:]*):/.exec(text);
    if (choice) {
      const [first, second] = [start + choice.index + 1, start + choice.index + choice[0].length];
      return this.#expression(outline, first, second - 1) ?? this.#expression(outline, second, end);
    }
    const logical = [...text.matchAll(/&&|\|\|/g)].at(-1);
    if (logical) return this.#expression(outline, start + logical.index + 2, end);
    if (/[=!]=|(?<![<>])[<>](?![<>])|\bis\b|^\s*!/.test(text)) return { name: "Bool" };
    if (text.includes("..")) return { name: "Range" };
    const operator = /[\w)\]}”]\s*([-+*/%&|^<>])/.exec(text);
    if (!operator) return this.#operand(outline, end);
    const left = this.#operand(outline, start + operator.index + 1);
    return left ?? (operator[1] === "+" ? this.#operand(outline, end) : NUM);
  }

  /**
   * The literal, name, call or subscript that ends at a position.
   * @type {(outline: Outline, position: number) => Type | undefined}
   */
  #operand(outline, position) {
    if (++this.#steps > MAX_STEPS) return undefined;
    const { code } = outline;
    const end = skipSpaceBack(code, position);
    const last = code[end - 1];
    if (last === "”") return STRING;
    if (!/[)\]}]/.test(last)) return this.#named(outline, end);

    const opener = openerBefore(code, end - 1);
    if (opener < 0) return undefined;
    let before = opener;
    while (code[before - 1] === " ") before--;
    const word = wordBefore(code, before);
    const followsOperand = word ? word === "this" || !KEYWORDS.includes(word) : /[)\]”]/.test(code[before - 1] ?? "");
    if (last === "}") {
      if (!followsOperand) return { name: "Map" };
      const result = this.#operand(outline, before);
      const body = /^\s*(\|[\w, ]*\|)?\s*(return\b)?/.exec(code.slice(opener + 1, end))?.[0] ?? "";
      if (word !== "map" || !result) return result;
      return { ...result, element: this.#expression(outline, opener + 1 + body.length) };
    }
    if (last === ")") {
      return followsOperand && word ? this.#named(outline, before) : this.#expression(outline, opener + 1, end - 1);
    }
    const comma = outermost(code.slice(opener + 1, end - 1)).indexOf(",");
    const first = this.#expression(outline, opener + 1, comma < 0 ? end - 1 : opener + 1 + comma);
    if (!followsOperand || before < opener) return { name: "List", element: first };
    const receiver = this.#operand(outline, opener);
    if (receiver?.name !== "List" && receiver?.name !== "String") return undefined;
    return first?.name === "Range" ? receiver : elementOf(receiver);
  }

  /** @type {(outline: Outline, end: number) => Type | undefined} */
  #named(outline, end) {
    const word = wordBefore(outline.code, end);
    const start = end - word.length;
    if (word === "" || word === "null") return undefined;
    if (/^\d/.test(word)) return NUM;
    if (outline.code[start - 1] === "." && outline.code[start - 2] !== ".") {
      return this.#result(this.#operand(outline, start - 1), word);
    }
    if (word === "true" || word === "false") return { name: "Bool" };
    const self = this.#self(outline, start);
    if (word === "this") return self;
    if (word === "super") return self && { ...self, name: this.classNamed(self.name)?.parent ?? "Object" };
    return this.#variable(outline, word, start);
  }

  /** @type {(outline: Outline, position: number) => Type | undefined} */
  #self({ classes, code }, position) {
    const owner = classes.find(({ start, end }) => start < position && position <= end);
    if (!owner) return undefined;
    let method = position;
    for (let at = openerBefore(code, position); at > code.indexOf("{", owner.start); at = openerBefore(code, at))
      method = at;
    return { name: owner.name, isClass: /\bstatic\b/.test(code.slice(code.lastIndexOf("\n", method - 1) + 1, method)) };
  }

  /** @type {(receiver: Type | undefined, method: string) => Type | undefined} */
  #result(receiver, method) {
    const owners = receiver && this.#ancestry(receiver.name);
    // Of an unknown receiver, a name such as `toList` or `count` still tells what comes back.
    for (const owner of owners ?? LIBRARY) {
      if (!owners && (method === "new" || this.classes.some((each) => "bodies" in each && each.bodies.has(method))))
        break;
      const written = lookUp(owner.returns, method);
      if (written) {
        const [name, element] = written.split(" of ");
        if (name === "element") return elementOf(receiver);
        return { name, element: element === "element" ? elementOf(receiver) : element ? { name: element } : undefined };
      }
      const declared = /** @type {import("./outline.js").DeclaredClass} */ (owner);
      const body = declared.bodies?.get(method);
      if (body !== undefined) return this.#returned(declared.outline, body);
    }
    return receiver?.isClass && method === "new" ? { name: receiver.name } : undefined;
  }

  /** @type {(outline: Outline, body: number) => Type | undefined} */
  #returned(outline, body) {
    const text = outline.code.slice(body, statementEnd(outline.code, body - 1));
    if (!/^ *\r?\n/.test(text)) return this.#expression(outline, body);
    for (const { index } of text.matchAll(/\breturn +\S/g)) {
      const type = this.#expression(outline, body + index + "return".length);
      if (type) return type;
    }
    return undefined;
  }

  /** @type {(outline: Outline, name: string, position: number) => Type | undefined} */
  #variable(outline, name, position) {
    const { code } = outline;
    const owner = outline.classes.find(({ start, end }) => start < position && position <= end);
    const mentions = [...code.matchAll(new RegExp(`(?<![\\w.])${name}\\b`, "g"))].map(({ index }) => index);
    const earlier = mentions.filter((at) => at < position).reverse();
    const isField = name[0] === "_";
    const candidates = isField || /^[A-Z]/.test(name) ? [...earlier, ...mentions.slice(earlier.length)] : earlier;
    const blocks = new Set([-1]);
    for (let at = openerBefore(code, position); at >= 0; at = openerBefore(code, at)) blocks.add(at);

    for (const at of candidates) {
      const lead = code.slice(Math.max(0, at - 200), at);
      const rest = code.slice(at + name.length, at + name.length + 200);
      const operator = /^ *(=(?!=)|in\b)?/.exec(rest) ?? [""];
      const value = at + name.length + operator[0].length;
      const isDeclared = /\bvar +$/.test(lead);
      const isInBlock = /\{ *\|[\w, ]*$/.test(lead);
      const isInHead =
        /\w=?[([][\w, ]*$/.test(lead) &&
        /^[\w, ]*[)\]] *\{/.test(rest) &&
        /(^|\n|\{) *(static |construct )?\w+=?[([][\w, ]*$/.test(lead);
      if (!operator[1] && !isDeclared && !isInBlock && !isInHead) continue;
      if (++this.#steps > MAX_STEPS) return undefined;
      const opener = openerBefore(code, at);

      if (operator[1] === "in") {
        if (position <= statementEnd(code, opener)) return elementOf(this.#expression(outline, value));
      } else if (isInBlock) {
        if (blocks.has(opener)) return this.#blockParameter(outline, opener);
      } else if (isInHead) {
        if (owner && blocks.has(code.indexOf("{", at))) return undefined;
      } else if (isField ? owner && owner.start < at && at < owner.end : blocks.has(opener)) {
        // In a method, a lower-case name that is not a local is a call on `this`.
        if (owner && /^[a-z]/.test(name) && at < owner.start) break;
        const type = operator[1] ? this.#expression(outline, value) : undefined;
        if (type || isDeclared) return type;
      }
    }
    return this.#outer(outline, name, position);
  }

  /**
   * A name that no variable in scope has: a method of `this`, an import or a class.
   * @type {(outline: Outline, name: string, position: number) => Type | undefined}
   */
  #outer(outline, name, position) {
    const self = /^[a-z]/.test(name) ? this.#self(outline, position) : undefined;
    if (self) return this.#result(self, name);
    for (const { path, names } of outline.imports) {
      const original = names.find(({ alias }) => alias === name)?.name;
      if (original === undefined || ++this.#steps > MAX_STEPS) continue;
      if (this.classNamed(original)) return { name: original, isClass: true };
      const from = this.#outlines.find(({ module }) => module === resolveImport(outline.module, path));
      return from && this.#variable(from, original, from.code.length);
    }
    return this.classNamed(name) && { name, isClass: true };
  }

  /** @type {(outline: Outline, brace: number) => Type | undefined} */
  #blockParameter(outline, brace) {
    const end = skipSpaceBack(outline.code, brace);
    const method = wordBefore(outline.code, end);
    if (method === "onFrame") return NUM;
    if (!["all", "any", "count", "each", "map", "sort", "where"].includes(method)) return undefined;
    return elementOf(this.#operand(outline, end - method.length - 1));
  }
}

/** @type {(type: Type | undefined) => Type | undefined} */
const elementOf = (type) =>
  type && (type.element ?? (Object.hasOwn(ELEMENTS, type.name) ? ELEMENTS[type.name] : undefined));
