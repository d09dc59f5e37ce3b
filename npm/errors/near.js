// The line of advice that names what a misspelt variable or method was meant to be.

import { nearName, WREN_NAMES } from "../language/analysis/near-name.js";
import { linesOf } from "./excerpt.js";

/** @import { Diagnostic, WrenError } from "../../js/index.js" */
/** @typedef {() => Pick<typeof import("./names.js"), "isBareNameOn" | "variablesNear">} Names Asked for only when needed, since the command loads the parser late. */

/**
 * @typedef {object} Evidence
 * @property {Pick<import("../cli/inspector.js").Inspector, "hasClass" | "methodsOf" | "variablesOf">} inspector
 * @property {string[]} modules where to look for a class, after the modules of the error's frames
 * @property {(module: string) => string | Uint8Array} sourceOf
 * @property {Names} names
 */

/** The variables that every module starts with. */
export const CORE_CLASSES =
  `Object Class Bool Fiber Fn Null Num Sequence MapSequence SkipSequence TakeSequence WhereSequence
  List String StringByteSequence StringCodePointSequence Map MapKeySequence MapValueSequence MapEntry Range System
  ClassAttributes`.split(/\s+/);

/** @param {string} signature */
export const isPublic = (signature) => !/^init |^\w*_(\(|=|$)/.test(signature);

/** @param {string | undefined} name */
const didYouMean = (name) => name && `Did you mean '${name}'?`;

/** @param {Diagnostic} diagnostic */
export const undefinedNameIn = ({ message }) =>
  /^Error at '(\w+)': Variable is used but not defined\.$/.exec(message)?.[1];

/** @type {(diagnostic: Diagnostic, source: string | Uint8Array, names: Names) => string | undefined} */
export function nearVariable(diagnostic, source, names) {
  const name = undefinedNameIn(diagnostic);
  if (name === undefined) return undefined;
  const { above, below } = names().variablesNear(linesOf(source).join("\n"), diagnostic.line);
  return didYouMean(nearName(name, new Set([...above, ...below, ...CORE_CLASSES, "false", "null", "this", "true"])));
}

/** @param {string} signature */
const nameIn = (signature) => /^\w*/.exec(signature)?.[0] || signature;

/** @type {(error: WrenError, evidence: Evidence) => string | undefined} */
function hintForMethod({ message, wrenStack }, { inspector, modules }) {
  const [, className, isStatic, signature] = /^(\w+)( metaclass)? does not implement '(.+)'\.$/.exec(message) ?? [];
  if (className === undefined) return undefined;
  const places = [...wrenStack.map(({ module }) => module), ...modules];
  const module = [...new Set(places)].find((place) => inspector.hasClass(className, place));
  if (module === undefined) return undefined;

  const ofInstances = inspector.methodsOf(className, module);
  const ofClass = inspector.methodsOf(`Object.typeOf_(${className})`, module);
  const [own, other] = isStatic ? [ofClass, ofInstances] : [ofInstances, ofClass];
  // Then the receiver is of another class of that name.
  if (own.includes(signature)) return undefined;
  const names = new Set(own.map(nameIn));
  const name = nameIn(signature);
  if (!names.has(name) && other.includes(signature) && signature !== "name") {
    return `'${signature}' is a method of ${isStatic ? "its instances" : `the class ${className} itself`}.`;
  }
  const known = [name, WREN_NAMES.get(name)].find((each) => each !== undefined && names.has(each));
  const meant = known ?? (/^\w/.test(name) ? nearName(name, names) : undefined);
  const signatures = own.filter((each) => nameIn(each) === meant);
  const sameShape = signatures.find((each) => each === meant + signature.slice(name.length));
  return didYouMean(sameShape ?? signatures.join("' or '")) || undefined;
}

/**
 * In a method, a misspelt variable compiles as a getter or setter of `this`.
 * @type {(error: WrenError, evidence: Evidence) => string | undefined}
 */
function hintForBareName({ message, module = "", line = 0 }, { sourceOf, names }) {
  const [, name] = / does not implement '(\w+)(?:=\(_\))?'\.$/.exec(message) ?? [];
  if (name === undefined) return undefined;
  const source = linesOf(sourceOf(module)).join("\n");
  const { isBareNameOn, variablesNear } = names();
  return isBareNameOn(source, line, name) ? didYouMean(nearName(name, variablesNear(source, line).above)) : undefined;
}

/**
 * For a method that a class lacks, or a variable that a module does.
 * @type {(error: WrenError, evidence: Evidence) => string | undefined}
 */
export function nearMember(error, evidence) {
  const [, name, module] = /^Could not find a variable named '(\w+)' in module '(.*)'\.$/.exec(error.message) ?? [];
  try {
    if (name) return didYouMean(nearName(name, evidence.inspector.variablesOf(module)));
    return hintForBareName(error, evidence) ?? hintForMethod(error, evidence);
  } catch {
    // Looking met a limit, or a VM that is freed. The error itself still has to be shown.
    return undefined;
  }
}
