// Reads the names of a JavaScript function's parameters from its source, for declarations.

import { isRootPrototype } from "../crossing/inspect.js";
import { isName } from "./signature.js";

/** Comments, strings, words, `=>`, `...` and single characters. */
const TOKEN = /\/\/.*|\/\*[\s\S]*?\*\/|(["'`])(?:\\[\s\S]|(?!\1)[^\\])*\1|[\p{ID_Continue}$]+|=>|\.{3}|\S/gu;

/** @type {(fn: Function) => string[]} */
const tokensOf = (fn) =>
  (Function.prototype.toString.call(fn).match(TOKEN) ?? []).filter((token) => !/^\/[/*]/.test(token));

/** @type {(token: string) => number} */
const stepOf = (token) => ("([{".includes(token) ? 1 : ")]}".includes(token) ? -1 : 0);

/**
 * A parameter whose name Wren cannot spell, or that has none, is named by its place.
 * @type {(tokens: string[], open: number) => string[]}
 */
function listAt(tokens, open) {
  /** @type {string[][]} The tokens of each parameter, without what is in brackets. */
  const parameters = [[]];
  for (let i = open + 1, depth = 0; i < tokens.length && depth + stepOf(tokens[i]) >= 0; i++) {
    if (depth === 0 && tokens[i] === ",") parameters.push([]);
    else if (depth === 0) parameters[parameters.length - 1].push(tokens[i]);
    depth += stepOf(tokens[i]);
  }
  return parameters
    .filter((parts) => parts.length > 0)
    .map((parts, index) => {
      const prefix = parts[0] === "..." ? parts.shift() : "";
      return `${prefix}${isName(parts[0] ?? "") ? parts[0] : `p${index}`}${parts.includes("=") ? "?" : ""}`;
    });
}

/** @type {(fn: Function) => string[]} With `name?` for one that has a default, and `...name` for the rest. */
export function parameterNames(fn) {
  const tokens = tokensOf(fn);
  const at = tokens.findIndex((token) => token === "(" || token === "=>");
  return tokens[at] === "=>" ? listAt([tokens[at - 1]], -1) : listAt(tokens, at);
}

/** @type {(jsClass: Function) => string[]} */
export function constructorParameterNames(jsClass) {
  const tokens = tokensOf(jsClass);
  if (tokens[0] !== "class") return parameterNames(jsClass);
  let depth = 0;
  const at = tokens.findIndex((token, i) => {
    depth += stepOf(token);
    return depth === 1 && token === "constructor" && tokens[i + 1] === "(" && tokens[i - 1] !== ".";
  });
  const superclass = Object.getPrototypeOf(jsClass);
  return at >= 0 ? listAt(tokens, at + 1) : isRootPrototype(superclass) ? [] : constructorParameterNames(superclass);
}
