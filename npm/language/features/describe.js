// How a class, method or variable is shown: in symbols, hovers and completions.

import { attributeOf, homeOf, parametersOf } from "../analysis/document.js";
import { nameOfType } from "../analysis/types.js";
import { spanOf } from "../syntax/tree.js";

/** @import { ClassNode, Field, Method, Span, Variable } from "../syntax/tree.js" */
/** @typedef {import("../analysis/document.js").Document} Document */
/** @typedef {import("../analysis/inference.js").Inference} Inference */

/**
 * @typedef {object} Description
 * @property {string} name
 * @property {"class" | "constructor" | "method" | "getter" | "setter" | "operator" | "field" | "variable" | "keyword" | "module"} kind
 * @property {string} usage How it is written: `add(value)`, `map {|item| }`, `[index]=(value)`, `class Cat is Pet`.
 * @property {string} documentation
 * @property {string} [owner] The class of a method.
 * @property {boolean} [isStatic]
 * @property {string} [type] Of a variable, or of a method's result, such as "List of String".
 */

/** @typedef {Description & Span & { nameSpan: Span, children: Outline[] }} Outline */

/** @type {(method: Method) => Description["kind"]} */
function kindOf({ isConstructor, token, name, signature }) {
  if (isConstructor) return "constructor";
  if (token.kind !== "name") return "operator";
  return signature === name ? "getter" : signature.includes("=") ? "setter" : "method";
}

/** @param {Method} method */
export function usageOf(method) {
  const { name, signature } = method;
  const names = parametersOf(method);
  const block = attributeOf(method, "block");
  if (block !== undefined) {
    return `${name}${names.length > 1 ? `(${names.slice(0, -1).join(", ")})` : ""} {${block && `|${block}|`} }`;
  }
  if (signature.startsWith(`${name}(`)) return `${name}(${names.join(", ")})`;
  let index = 0;
  return signature.replace(/(?<=[([,])_/g, () => names[index++] ?? "_").replaceAll(",", ", ");
}

/**
 * Without an inference, only a declared result is given.
 * @type {(method: Method, inference?: Inference) => Description}
 */
export function describeMethod(method, inference) {
  const { name, owner, isStatic } = method;
  const documentation = homeOf(owner).commentAbove(method.start);
  const type = attributeOf(method, "returns") ?? (inference && nameOfType(inference.resultOf(method)));
  return { name, kind: kindOf(method), usage: usageOf(method), documentation, owner: owner.name, isStatic, type };
}

/** @type {(node: ClassNode) => Description} */
function describeClass(node) {
  const { name, superclass } = node;
  const usage = `class ${name}${superclass?.kind === "variable" ? ` is ${superclass.name}` : ""}`;
  return { name, kind: "class", usage, documentation: homeOf(node).commentAbove(node.start) };
}

/** @type {(variable: Variable | Field, home: Document, inference: Inference) => Description} */
export function describeVariable(variable, home, inference) {
  const { name } = variable;
  const type = inference.typeOf(variable, home);
  if (variable.kind === "field") return { name, kind: "field", usage: name, documentation: "", type: nameOfType(type) };
  if (type.kind === "class" && variable.origin !== "var") return { ...describeClass(type.node), name };
  const { token, origin } = variable;
  const documentation = token && origin === "var" ? home.commentAbove(token.start) : "";
  const parameters = type.node && type.fn?.block.parameters.map((each) => each.name);
  const usage = parameters ? `${name}.call(${parameters.join(", ")})` : name;
  return { name, kind: "variable", usage, documentation, type: nameOfType(type) };
}

/** @type {(document: Document, inference: Inference) => Outline[]} */
export function symbols(document, inference) {
  const { classes, variables } = document.tree;
  /** @type {(description: Description, span: Span, name: Span, children?: Outline[]) => Outline} */
  const outline = (description, span, name, children = []) => ({
    ...description,
    ...spanOf(span),
    nameSpan: spanOf(name),
    children,
  });
  const ofClasses = classes.map((node) => {
    const methods = node.methods.map((method) => outline(describeMethod(method), method, method.token));
    return outline(describeClass(node), node, node.token, methods);
  });
  const ofVariables = [...variables.values()].flatMap((variable) => {
    const { token, origin } = variable;
    return token && origin === "var" ? outline(describeVariable(variable, document, inference), token, token) : [];
  });
  return ofClasses.concat(ofVariables).sort((a, b) => a.start - b.start);
}
