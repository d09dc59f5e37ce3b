// What can be typed at a place. The editor narrows the list by what has been typed so far.

import { attributeOf, BUILT_IN, homeOf } from "../analysis/document.js";
import { KEYWORDS } from "../syntax/lexer.js";
import { isLowercase } from "../syntax/scopes.js";
import { indexAt, spanOf, touches } from "../syntax/tree.js";
import { describeMethod, describeVariable } from "./describe.js";
import { instanceMethodsAround } from "./targets.js";

/** @import { ClassNode, Method, Span, Token } from "../syntax/tree.js" */
/** @typedef {import("../analysis/document.js").Document} Document */
/** @typedef {import("../analysis/inference.js").Inference} Inference */
/** @typedef {import("./describe.js").Description} Description */

/**
 * An item's `name` replaces the span. Its `suffix` is the brackets that go after it, such as `(value)` or
 * ` {|item| }`, and is empty if the text has brackets there already.
 * @typedef {Span & { items: Array<Description & { suffix: string }> }} Completions
 */

/** @type {(name: string, kind: Description["kind"]) => Description} */
const plain = (name, kind) => ({ name, kind, usage: name, documentation: "" });

/**
 * @param {Document} document
 * @param {number} offset
 * @param {Inference} inference
 * @param {() => string[]} modules the names that the file could import
 * @returns {Completions}
 */
export function completions(document, offset, inference, modules) {
  const { tokens, comments, text } = document.tree;
  const index = indexAt(tokens, offset - 1);
  /** @type {Token | undefined} */
  const token = tokens[index];
  const comment = comments[indexAt(comments, offset - 1)];
  const isWord = token !== undefined && offset <= token.end && /^\w/.test(token.text);
  const span = isWord ? spanOf(token) : { start: offset, end: offset };
  const nothing = { ...span, items: [] };
  if (comment && (offset < comment.end || (offset === comment.end && comment.text[1] !== "*"))) return nothing;

  const isClosed = token?.kind === "interpolation" || (token?.text.length > 1 && token.text.endsWith('"'));
  if (/^(string|interpolation)$/.test(token?.kind) && offset < token.end + (isClosed ? 0 : 1)) {
    if (token.meaning?.kind !== "import") return nothing;
    const items = modules().map((name) => ({ ...plain(name, "module"), suffix: "" }));
    return { start: token.start + 1, end: token.end - (isClosed ? 1 : 0), items };
  }
  if (isWord && token.kind === "number") return nothing;

  const hasBrackets = /^ *[({]/.test(text.slice(span.end, span.end + 8));
  const items = candidates(document, isWord ? index - 1 : index, isWord ? token : undefined, span.start, inference);
  /** @param {Description} item */
  const suffixOf = ({ kind, usage, name }) =>
    !hasBrackets && (kind === "method" || kind === "constructor") ? usage.slice(name.length) : "";
  return { ...span, items: items.map((item) => ({ ...item, suffix: suffixOf(item) })) };
}

/** @type {(document: Document, before: number, word: Token | undefined, offset: number, inference: Inference) => Description[]} */
function candidates(document, before, word, offset, inference) {
  const { tokens, imports } = document.tree;
  const previous = tokens[before];
  // A chain, or an import's list, may go on on the next line.
  let lead = before;
  while (word && tokens[lead]?.kind === "newline") lead--;
  const { kind, meaning, role } = tokens[lead] ?? {};
  if (kind === "." && meaning?.kind === "call") {
    const type = inference.typeOf(meaning.receiver, document);
    const isOwn = meaning.receiver.kind === "this" || meaning.receiver.kind === "super";
    return members(
      type.node ? inference.methodsOf(type) : likeliestFirst(instanceMethodsAround(document, inference)),
      isOwn || !!word?.text.endsWith("_"),
    );
  }
  const from = imports.findLast(({ token }) => token.start < offset);
  if (role === "import" && from) {
    const taken = new Set(from.names.flatMap(({ token }) => (token === word ? [] : token.text)));
    return variablesOf(inference.view.imported(document, from), inference).filter(({ name }) => !taken.has(name));
  }
  if (from && previous === from.token) return [plain("for", "keyword")];
  const owner = document.tree.classes.findLast((node) => node.start < offset && offset <= node.end);
  const isBetweenMethods = owner?.methods.every((each) => each.token === word || !touches(each, offset));
  if (owner && isBetweenMethods && previous?.kind === "newline") return methodStarts(owner, word, inference);
  const isNewName =
    word?.meaning?.kind === "method" || (word?.meaning?.kind === "variable" && word.meaning.token === word);
  if (isNewName || ["var", "class", "as", "construct"].includes(previous?.kind)) return [];
  return namesInScope(document, offset, word, inference);
}

/**
 * What may begin a method: a keyword, or the name of one that the class has yet to override.
 * @type {(owner: ClassNode, word: Token | undefined, inference: Inference) => Description[]}
 */
function methodStarts(owner, word, inference) {
  const own = new Set(owner.methods.flatMap((each) => (each.token === word || each.isStatic ? [] : each.signature)));
  const inherited = inference
    .ancestry(owner)
    .classes.slice(1)
    .flatMap(({ methods }) => methods)
    .filter((each) => !each.isStatic && !own.has(each.signature) && attributeOf(each, "block") === undefined);
  return [...members(inherited, false), ...["construct", "static", "foreign"].map((each) => plain(each, "keyword"))];
}

/** What an unknown receiver most often turns out to be, after the project's own classes. */
const LIKELIEST = ["List", "Sequence", "String", "Map", "Num"];

/** @param {Method[]} methods */
function likeliestFirst(methods) {
  /** @param {Method} method */
  const rank = ({ owner }) =>
    homeOf(owner).file.startsWith(BUILT_IN) ? LIKELIEST.indexOf(owner.name) + 1 || LIKELIEST.length + 1 : 0;
  return methods.sort((a, b) => rank(a) - rank(b));
}

/** @type {(methods: Method[], showsPrivate: boolean) => Description[]} */
function members(methods, showsPrivate) {
  /** @type {Map<string, Method>} */
  const shown = new Map();
  for (const method of methods) {
    const { token, name, signature } = method;
    const isHidden = token.kind !== "name" || (name.endsWith("_") && !showsPrivate);
    const key = signature.replace("=(_)", "");
    // A getter stands for its setter too.
    if (!isHidden && (!shown.has(key) || (key === signature && shown.get(key)?.signature !== key)))
      shown.set(key, method);
  }
  return Array.from(shown.values(), (method) => describeMethod(method));
}

/** @type {(documents: Document[], inference: Inference) => Description[]} */
const variablesOf = (documents, inference) =>
  documents.flatMap((home) =>
    [...home.tree.variables.values()].flatMap((each) => (each.token ? describeVariable(each, home, inference) : [])),
  );

/** @type {(document: Document, offset: number, word: Token | undefined, inference: Inference) => Description[]} */
function namesInScope(document, offset, word, inference) {
  const { view } = inference;
  const { locals, classes, variables } = document.tree;
  const owner = classes.findLast((node) => touches(node, offset));
  const method = owner?.methods.find((each) => touches(each, offset));
  const visible = locals
    .filter((each) => each.scope && touches(each.scope, offset) && each.method === method)
    .reverse();
  const isStatic = method?.isStatic && !method.isConstructor;
  const fields = [...(method?.owner.fields.values() ?? [])].filter(
    ({ name, reads, writes }) =>
      (!isStatic || name.startsWith("__")) && [...reads, ...writes].some((use) => use !== word),
  );
  const self = method && inference.typeOf({ kind: "this", method }, document);
  /** @param {Description} item */
  const isReachable = ({ name }) =>
    !isLowercase(name) || (!method && (variables.get(name)?.token?.start ?? 0) <= offset);
  const items = [
    ...[...visible, ...fields].map((each) => describeVariable(each, document, inference)),
    ...members(self?.node ? inference.methodsOf(self).filter(({ name }) => isLowercase(name)) : [], true),
    ...variablesOf([...view.module(document.file), view.core], inference).filter(isReachable),
    ...Array.from(KEYWORDS, (keyword) => plain(keyword, "keyword")),
  ];
  const seen = new Set();
  return items.filter(({ usage }) => !seen.has(usage) && seen.add(usage));
}
