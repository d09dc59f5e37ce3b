// What the name at a place stands for, and so hover and definition.

import { homeOf, membersOf } from "../analysis/document.js";
import { indexAt, spanOf } from "../syntax/tree.js";
import { describeMethod, describeVariable } from "./describe.js";

/** @import { Call, Field, Method, Span, Token, Variable } from "../syntax/tree.js" */
/** @typedef {import("../analysis/document.js").Document} Document */
/** @typedef {import("../analysis/inference.js").Inference} Inference */
/** @typedef {import("../analysis/view.js").Placed} Placed */
/** @typedef {{ node: Variable | Field | Method, home: Document }} Target */
/** @typedef {Span & { file: string }} Place */

/** @type {(home: Document, span: Span) => Place} */
export const placeOf = ({ file }, span) => ({ file, ...spanOf(span) });

/**
 * The token that a cursor is in or beside. A name wins over what it touches.
 * @type {(document: Document, offset: number) => Token | undefined}
 */
export function tokenAt({ tree: { tokens } }, offset) {
  const index = indexAt(tokens, offset);
  const near = [tokens[index], tokens[index - 1]].filter(
    (token) => token?.meaning && token.kind !== "." && offset <= token.end,
  );
  return near.find(({ kind }) => kind === "name" || kind === "field") ?? near[0];
}

/**
 * Follows a variable through imports and declarations to where it is defined.
 * @type {(start: Placed, inference: Inference, passesAliases: boolean) => Placed}
 */
export function originOf(start, { view }, passesAliases) {
  const seen = new Set();
  let at = start;
  while (!seen.has(at.variable)) {
    const { variable, home } = at;
    seen.add(variable);
    const [value] = variable.values;
    if (!variable.token) at = view.predefined(home, variable.name) ?? at;
    else if (value.kind === "imported" && (passesAliases || value.token === variable.token)) {
      at = view.variableIn(view.imported(home, value.from), value.token.text) ?? at;
    }
  }
  return at;
}

/**
 * A file, the modules that it imports and the core library.
 * @type {(document: Document, inference: Inference) => Document[]}
 */
export function surroundingsOf(document, { view }) {
  const imported = document.tree.imports.flatMap((from) => view.imported(document, from));
  return [...new Set([...view.module(document.file), ...imported, view.core])];
}

/**
 * The methods that a call may mean. While its arguments fit none, those are all of its name.
 * @type {(call: Call, document: Document, inference: Inference) => Method[]}
 */
export function calleesOf(call, document, inference) {
  const exact = inference.calleeOf(call, document);
  if (exact) return [exact];
  const namesakes = namesakesOf(call, document, inference);
  const fitting = namesakes.filter(
    ({ owner, signature }) => signature === call.signature || membersOf(owner).has(call.signature),
  );
  return fitting.length > 0 ? fitting : namesakes;
}

/** @type {(call: Call, document: Document, inference: Inference) => Method[]} */
export function namesakesOf({ receiver, name, token }, document, inference) {
  const type = inference.typeOf(receiver, document);
  const isConstruction = token.kind === "super" && receiver.kind === "super" && receiver.method.isConstructor;
  const methods = type.node
    ? inference.methodsOf(isConstruction ? { kind: "class", node: type.node } : type)
    : instanceMethodsAround(document, inference);
  return methods.filter((method) => method.name === name);
}

/** @type {(document: Document, inference: Inference) => Method[]} */
export const instanceMethodsAround = (document, inference) =>
  surroundingsOf(document, inference).flatMap(({ tree }) =>
    tree.classes.flatMap(({ methods }) => methods.filter(({ isStatic }) => !isStatic)),
  );

/** @type {(token: Token, document: Document, inference: Inference, passesAliases: boolean) => Target[]} */
export function targetsOf({ meaning }, document, inference, passesAliases) {
  const { view } = inference;
  if (meaning === undefined || meaning.kind === "import") return [];
  if (meaning.kind === "field" || meaning.kind === "method") return [{ node: meaning, home: document }];
  if (meaning.kind === "call") {
    return calleesOf(meaning, document, inference).map((node) => ({ node, home: homeOf(node.owner) }));
  }
  const start =
    meaning.kind === "variable"
      ? { variable: meaning, home: document }
      : (view.variableIn(view.imported(document, meaning.from), meaning.token.text) ?? {
          variable: meaning.variable,
          home: document,
        });
  const { variable, home } = originOf(start, inference, passesAliases);
  return variable.token ? [{ node: variable, home }] : [];
}

/** @type {(document: Document, offset: number, inference: Inference) => Place[]} */
export function definition(document, offset, inference) {
  const token = tokenAt(document, offset);
  if (token?.meaning?.kind === "import") {
    return inference.view.imported(document, token.meaning).map((home) => placeOf(home, { start: 0, end: 0 }));
  }
  return (token ? targetsOf(token, document, inference, true) : []).flatMap(({ node, home }) => {
    const name = node.kind === "field" ? (node.writes[0] ?? node.reads[0]) : node.token;
    return name ? placeOf(home, name) : [];
  });
}

/**
 * There are several descriptions when the receiver's class is unknown.
 * @typedef {Span & { descriptions: import("./describe.js").Description[] }} Hover
 */

/** @type {(document: Document, offset: number, inference: Inference) => Hover | undefined} */
export function hover(document, offset, inference) {
  const token = tokenAt(document, offset);
  const descriptions = (token ? targetsOf(token, document, inference, true) : []).map(({ node, home }) =>
    node.kind === "method" ? describeMethod(node, inference) : describeVariable(node, home, inference),
  );
  return token && descriptions.length > 0 ? { ...spanOf(token), descriptions } : undefined;
}
