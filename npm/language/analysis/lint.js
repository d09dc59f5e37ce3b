// Finds what would fail when it runs. Each rule keeps quiet unless it is sure.

import { spanOf, touches } from "../syntax/tree.js";
import { homeOf } from "./document.js";
import { nearName, WREN_NAMES } from "./near-name.js";
import { GIVEN, ifSure, OPEN } from "./types.js";

/** @import { Call, Span } from "../syntax/tree.js" */
/** @typedef {import("./document.js").Document} Document */
/** @typedef {import("./inference.js").Inference} Inference */
/** @typedef {import("./types.js").Known} Known */

/**
 * @typedef {object} Fix
 * @property {string} title
 * @property {Array<Span & { text: string }>} edits In the same file.
 */

/** @typedef {Span & { code: string, message: string, fixes: Fix[] }} Finding */

/** @type {(span: Span, code: string, message: string, near?: string) => Finding} */
export function finding(span, code, message, near) {
  const fixes = near === undefined ? [] : [{ title: `Change to '${near}'`, edits: [{ ...spanOf(span), text: near }] }];
  return { ...spanOf(span), code, message: near === undefined ? message : `${message} Did you mean '${near}'?`, fixes };
}

/** @type {(document: Document, inference: Inference) => Finding[]} */
export function lint(document, inference) {
  const { imports, calls } = document.tree;
  // A module that is missing or broken may have any method.
  const lacksModule = imports.some((from) => {
    const module = inference.view.imported(document, from);
    return module.length === 0 || module.some(({ tree }) => tree.errors.length > 0);
  });
  return [
    ...missingImports(document, inference),
    ...unwrittenFields(document),
    ...calls.flatMap((call) => missingMethod(call, document, inference, lacksModule) ?? []),
  ];
}

/** @type {(document: Document, inference: Inference) => Finding[]} */
function missingImports(document, { view }) {
  return document.tree.imports.flatMap((from) => {
    const module = view.imported(document, from);
    if (module.length === 0) return [finding(from.token, "missing-module", `Could not find module '${from.module}'.`)];
    if (module.some(({ tree }) => tree.errors.length > 0)) return [];
    return from.names.flatMap(({ token }) => {
      if (view.variableIn(module, token.text)) return [];
      const names = module.flatMap(({ tree }) =>
        [...tree.variables.values()].flatMap((each) => each.token?.text ?? []),
      );
      const message = `Module '${from.module}' has no variable '${token.text}'.`;
      return [finding(token, "missing-variable", message, nearName(token.text, names))];
    });
  });
}

/** @type {(document: Document) => Finding[]} */
function unwrittenFields({ tree }) {
  return tree.classes.flatMap((node) => {
    const fields = [...node.fields.values()];
    const written = fields.flatMap(({ name, writes }) => (writes.length > 0 ? name : []));
    return fields.flatMap(({ name, reads, writes }) => {
      if (writes.length > 0) return [];
      const near = nearName(name, written);
      const advice = node.superclass && !near ? " A class does not share the fields of its superclass." : "";
      const message = `${node.name} reads '${name}' but never writes it, so it is null.${advice}`;
      return reads.map((token) => finding(token, "unwritten-field", message, near));
    });
  });
}

/** @type {(name: string, names: ReadonlyMap<string, unknown> | Set<string>) => string | undefined} */
function meantName(name, names) {
  const usual = WREN_NAMES.get(name);
  return usual !== undefined && names.has(usual) ? usual : /^\w/.test(name) ? nearName(name, names.keys()) : undefined;
}

/** @type {(call: Call, document: Document, inference: Inference, lacksModule: boolean) => Finding | undefined} */
function missingMethod(call, document, inference, lacksModule) {
  const { view } = inference;
  const { name, signature, token } = call;
  const type = inference.typeOf(call.receiver, document);
  const known = ifSure(type);
  if (known) {
    const isFine =
      inference.calleeOf(call, document) ||
      inference.hasUnseenMembers(known) ||
      inference.overridesOf(known, signature).length > 0 ||
      // The core library's private methods are not documented.
      (name.endsWith("_") && homeOf(known.node) === view.core);
    return isFine ? undefined : missingInClass(call, known, document, inference);
  }
  if (type === OPEN || lacksModule || view.someClassHas(signature) || view.hasOpenModule) return undefined;
  const names = view.vocabulary;
  const needsNearMiss = type === GIVEN;
  const near = names.has(name) ? undefined : needsNearMiss ? nearName(name, names.keys()) : meantName(name, names);
  if (needsNearMiss && near === undefined) return undefined;
  return finding(token, "unknown-method", `No class implements '${signature}'.`, near);
}

/** @type {(call: Call, type: Known, document: Document, inference: Inference) => Finding | undefined} */
function missingInClass(call, type, document, inference) {
  const { name, signature, token, list, isBare } = call;
  const { node, kind } = type;
  const problem = `${node.name}${kind === "class" ? " metaclass" : ""} does not implement '${signature}'.`;
  /** @type {(advice: string) => Finding} */
  const advising = (advice) => finding(token, "missing-method", `${problem} ${advice}`);
  if (token.kind === "super") return finding(token, "missing-method", problem);

  const methods = inference.methodsOf(type);
  const namesakes = methods.filter((method) => method.name === name);
  if (list && signature === `${name}()` && namesakes.some((method) => method.signature === name)) {
    const edits = [{ start: token.end, end: list.end + 1, text: "" }];
    return {
      ...advising(`'${name}' is a getter, without parentheses.`),
      fixes: [{ title: "Remove the parentheses", edits }],
    };
  }
  if (signature === name && namesakes.some((method) => method.signature === `${name}()`)) {
    const edits = [{ start: token.end, end: token.end, text: "()" }];
    return { ...advising(`Did you mean '${name}()'?`), fixes: [{ title: "Add parentheses", edits }] };
  }
  const other = inference.lookUp({ node, kind: kind === "class" ? "instance" : "class" }, signature);
  if ((other && homeOf(other.owner) !== inference.view.core) || other?.owner === node) {
    return advising(kind === "class" ? "It is a method of its instances." : `It is static: call it on ${node.name}.`);
  }
  if (namesakes.length > 0) return advising(`It has '${namesakes.map((each) => each.signature).join("' and '")}'.`);
  if (isBare && document.tree.variables.get(name)?.token) {
    return advising("In a method, only a module variable whose name starts with a capital can be used.");
  }
  const variables = isBare ? document.tree.locals.filter(({ scope }) => scope && touches(scope, token.start)) : [];
  const near = meantName(name, new Set([...variables, ...methods].map((each) => each.name)));
  if (near === undefined && inference.mayHaveUnseenSubclass(type)) return undefined;
  return finding(token, "missing-method", problem, near);
}

/**
 * Matters of taste.
 * @type {(document: Document, inference: Inference) => Finding[]}
 */
export function hints(document, { view }) {
  const { locals, variables } = document.tree;
  // Another module may import what this one has imported.
  const candidates = view.isImported(document) ? locals : [...locals, ...variables.values()];
  return candidates.flatMap(({ origin, uses, token, name, scope }) => {
    const isUnused = uses.length === 0 && (origin === "import" || (origin === "var" && scope));
    return token && isUnused && !document.isDeclaration ? finding(token, "unused", `'${name}' is never used.`) : [];
  });
}
