// The uses of a name across files, and renaming them.

import { BUILT_IN, homeOf } from "../analysis/document.js";
import { ifSure } from "../analysis/types.js";
import { applyEdits } from "../syntax/format.js";
import { KEYWORDS } from "../syntax/lexer.js";
import { parse } from "../syntax/parser.js";
import { originOf, placeOf, targetsOf, tokenAt } from "./targets.js";

/** @import { ClassNode, Method, Token, Tree, Variable } from "../syntax/tree.js" */
/** @import { Place, Target } from "./targets.js" */
/** @typedef {import("../analysis/document.js").Document} Document */
/** @typedef {import("../analysis/inference.js").Inference} Inference */

/**
 * A use is not sure when its receiver's class is unknown, and another class may have such a method.
 * @typedef {Place & { isDefinition: boolean, isSure: boolean }} Reference
 */

/**
 * The uses in `unsure` are left as they are. With a `refusal` there are no edits.
 * @typedef {{ edits: Array<Place & { text: string }>, unsure: Place[], refusal?: string }} Renaming
 */

/** @type {(home: Document, token: Token, isDefinition: boolean, isSure?: boolean) => Reference} */
const reference = (home, token, isDefinition, isSure = true) => ({ ...placeOf(home, token), isDefinition, isSure });

/** @type {(target: Variable, home: Document, documents: Document[], inference: Inference) => Reference[]} */
function usesOfVariable(target, home, documents, inference) {
  const { name, scope } = target;
  return (scope ? [home] : documents).flatMap((document) => {
    const { variables, locals, imports } = document.tree;
    const candidates = scope
      ? [target]
      : [variables.get(name) ?? [], locals.filter((each) => each.name === name)].flat();
    const same = candidates.filter(
      (variable) => originOf({ variable, home: document }, inference, false).variable === target,
    );
    const beforeAliases = imports
      .flatMap(({ names }) => names)
      .filter(({ token, variable }) => token.text === name && token !== variable.token)
      .filter(({ token }) => targetsOf(token, document, inference, false)[0]?.node === target);
    return [
      ...same.flatMap(({ token, uses }) => [token ?? [], uses].flat()),
      ...beforeAliases.map(({ token }) => token),
    ].map((token) => reference(document, token, token === target.token));
  });
}

/**
 * The classes that share a method's name with it by inheritance.
 * @type {(method: Method, inference: Inference) => ClassNode[]}
 */
function familyOf({ owner, name, isStatic, isConstructor }, inference) {
  if (isStatic && !isConstructor) return [owner];
  /** @param {ClassNode} node */
  const hasIt = (node) => node.methods.some((each) => each.name === name && each.isStatic === isStatic);
  /** @param {ClassNode} node */
  const callsIt = (node) =>
    homeOf(node).tree.calls.some(
      (call) => call.name === name && call.receiver.kind === "this" && call.receiver.method.owner === node,
    );
  const { classes } = inference.ancestry(owner);
  // `super(...)` has no name of its own, so a constructor that calls it must keep that of the superclass's.
  const tiesTo = (/** @type {ClassNode} */ node) =>
    homeOf(node).tree.calls.some(
      ({ token, name: called, receiver }) =>
        token.kind === "super" && called === name && receiver.kind === "super" && receiver.method.owner === node,
    );
  const root = isConstructor
    ? (classes.find((node) => hasIt(node) && !tiesTo(node)) ?? owner)
    : (classes.findLast((node) => hasIt(node) || callsIt(node)) ?? owner);
  const descendants = inference.descendantsOf(root).filter((node) => inference.ancestry(node).classes.includes(root));
  // A class is not listed among the descendants of Object.
  return [...new Set([root, owner, ...descendants.filter((node) => !isConstructor || tiesTo(node))])];
}

/**
 * A getter, its setter and the overloads of a name go together, and so do overrides.
 * @type {(target: Method, documents: Document[], inference: Inference) => Reference[]}
 */
function usesOfMethod(target, documents, inference) {
  const { name, isStatic } = target;
  const family = new Set(familyOf(target, inference));
  const namesakes = documents.flatMap(({ tree }) =>
    tree.classes.flatMap(({ methods }) => methods.filter((each) => each.name === name)),
  );
  const own = new Set(namesakes.filter((each) => family.has(each.owner) && each.isStatic === isStatic));
  const others = new Set(namesakes.flatMap((each) => (own.has(each) ? [] : each.signature)));
  const signatures = new Set(Array.from(own, ({ signature }) => signature));
  const uses = documents.flatMap((document) =>
    document.tree.calls.flatMap((call) => {
      if (call.name !== name || call.token.kind === "super") return [];
      const type = inference.typeOf(call.receiver, document);
      const known = ifSure(type);
      if (known)
        return family.has(known.node) && (known.kind === "class") === isStatic
          ? reference(document, call.token, false)
          : [];
      if (!signatures.has(call.signature) && !homeOf(target.owner).isDeclaration) return [];
      const isAlone = !others.has(call.signature) && !inference.view.hasOpenModule;
      return reference(document, call.token, false, isAlone && type.kind !== "open");
    }),
  );
  return [...Array.from(own, (method) => reference(homeOf(method.owner), method.token, true)), ...uses];
}

/** @type {(target: Target, documents: Document[], inference: Inference) => Reference[]} */
function usesOf({ node, home }, documents, inference) {
  if (node.kind === "method") return usesOfMethod(node, documents, inference);
  if (node.kind === "variable") return usesOfVariable(node, home, documents, inference);
  return [...node.writes, ...node.reads].map((token) => reference(home, token, token === node.writes[0]));
}

/** @type {(a: Place, b: Place) => number} */
const inOrder = (a, b) => (a.file === b.file ? a.start - b.start : a.file < b.file ? -1 : 1);

/** @type {(document: Document, offset: number, documents: Document[], inference: Inference) => Reference[]} */
export function references(document, offset, documents, inference) {
  const token = tokenAt(document, offset);
  const targets = token ? targetsOf(token, document, inference, false) : [];
  const found = targets.flatMap((target) => usesOf(target, documents, inference));
  return [...new Map(found.map((each) => [`${each.start} ${each.file}`, each])).values()].sort(inOrder);
}

/**
 * Which names stand for the same thing, and how many errors there are. A renaming must change neither.
 * @param {Tree} tree
 */
function bindingsOf({ tokens, errors }) {
  const numbers = new Map();
  const numberOf = (/** @type {unknown} */ meaning) =>
    numbers.get(meaning) ?? numbers.set(meaning, numbers.size).size - 1;
  return `${errors.length} ${tokens.map(({ meaning }) => numberOf(meaning?.kind === "imported" ? meaning.variable : meaning))}`;
}

/** @type {(target: Target, old: string, name: string, inference: Inference) => string | undefined} */
function objectionTo({ node }, old, name, inference) {
  const prefix = (/** @type {string} */ text) => /^_{0,2}/.exec(text)?.[0];
  if (!/^[A-Za-z_]\w{0,63}$/.test(name) || KEYWORDS.has(name) || prefix(name) !== prefix(old)) {
    return `'${name}' cannot be the name of this ${node.kind}.`;
  }
  if (node.kind !== "method") return undefined;
  if (node.isForeign) return `The host binds '${old}' by its name.`;
  if (["iterate", "iteratorValue"].includes(old)) return `A for loop calls '${old}' by its name.`;
  const kind = node.isStatic ? "class" : "instance";
  const clash = familyOf(node, inference).find((each) =>
    inference.methodsOf({ kind, node: each }).some((method) => method.name === name),
  );
  return clash && name !== old ? `${clash.name} already has a method '${name}'.` : undefined;
}

/** @type {(home: Document, name: string) => Place[]} Those that the parser passed over after an error. */
const unreadNames = (home, name) =>
  home.tree.errors.length === 0
    ? []
    : home.tree.tokens.flatMap((token) => (token.text === name && !token.meaning ? placeOf(home, token) : []));

/** @type {(document: Document, offset: number, name: string, documents: Document[], inference: Inference) => Renaming} */
export function rename(document, offset, name, documents, inference) {
  /** @type {(refusal: string) => Renaming} */
  const refuse = (refusal) => ({ edits: [], unsure: [], refusal });
  const token = tokenAt(document, offset);
  const targets = token?.kind === "name" || token?.kind === "field" ? targetsOf(token, document, inference, false) : [];
  if (!token || targets.length === 0) return refuse("There is nothing here to rename.");
  const found = usesOf(targets[0], documents, inference).sort(inOrder);
  if (!found.some(({ file, start, isSure }) => isSure && file === document.file && start === token.start)) {
    return refuse(`It is not certain which '${token.text}' this is. Rename it where it is defined.`);
  }
  const objection = objectionTo(targets[0], token.text, name, inference);
  if (objection) return refuse(objection);

  const edits = found.flatMap(({ file, start, end, isSure }) => (isSure ? { file, start, end, text: name } : []));
  const { node } = targets[0];
  const files = new Set(edits.map(({ file }) => file));
  for (const home of documents.filter(({ file }) => files.has(file))) {
    if (home.isDeclaration || home.file.startsWith(BUILT_IN)) {
      return refuse(`'${token.text}' belongs to Wren or to the host, and keeps its name.`);
    }
    const renamed = parse(
      applyEdits(
        home.text,
        edits.filter(({ file }) => file === home.file),
      ),
    );
    const hidesPredefined = node.kind === "variable" && !node.scope && inference.view.predefined(home, name);
    if (hidesPredefined || bindingsOf(renamed) !== bindingsOf(home.tree)) {
      return refuse(`In ${home.file}, '${name}' would mean something else.`);
    }
  }
  const unsure = found.flatMap(({ file, start, end, isSure }) => (isSure ? [] : { file, start, end }));
  const isLocal = node.kind === "field" || (node.kind === "variable" && node.scope);
  const unread = (isLocal ? [document] : documents).flatMap((home) => unreadNames(home, token.text));
  return { edits, unsure: [...unsure, ...unread].sort(inOrder) };
}
