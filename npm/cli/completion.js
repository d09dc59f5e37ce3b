// What Tab offers in the interactive session.

import { languageTools } from "./language.js";

/** @typedef {import("./inspector.js").Inspector} Inspector */

/** Their getters and subscripts change nothing. */
const CORE_VALUES = ["String", "Num", "List", "Map", "Range"];

/**
 * The signatures of a receiver. Tab must change nothing, so no method of a script's is called on the way.
 * @type {(inspector: Inspector, module: string, receiver: string, steps: string[]) => string[]}
 */
function signaturesOf(inspector, module, receiver, steps) {
  if (!steps.every((step) => inspector.isOneOf(step, CORE_VALUES, module))) return [];
  return inspector.methodsOf(`Object.typeOf_(${receiver})`, module);
}

/** @param {string} signature */
function asTyped(signature) {
  return signature.includes("=") ? signature.replace(/=.*/, "") : signature.replace(/\(_.*/, "(");
}

/**
 * @param {string} line up to the cursor
 * @param {Inspector} inspector
 * @param {string} module
 * @returns {[completions: string[], typed: string]}
 */
export function complete(line, inspector, module) {
  if (line.trim() === "") return [["  "], ""];
  const { typed = "", receiver, steps = [] } = languageTools().completionSite(line) ?? {};
  /** @type {string[]} */
  let names = [];
  try {
    if (receiver) names = signaturesOf(inspector, module, receiver, steps).map(asTyped);
    else if (typed) names = inspector.variablesOf(module);
  } catch {
    // The receiver does not exist, so there is nothing to offer.
  }
  return [[...new Set(names)].filter((name) => /^\w/.test(name) && name.startsWith(typed)).sort(), typed];
}
