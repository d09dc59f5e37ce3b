// The line of advice that follows an error. The VM's own messages stay the reference's.

import { LimitMessage } from "../../js/instance/abi.js";
import { VM } from "../entries/main.js";
import { nearName, WREN_NAMES } from "../language/analysis/near-name.js";
import { linesOf } from "./excerpt.js";
import { Inspector } from "./inspector.js";
import { languageTools } from "./language.js";
import { STD_MODULES, SYSTEM_MODULES } from "./modules.js";

/**
 * @typedef {object} Evidence
 * @property {Inspector} inspector
 * @property {import("./modules.js").Modules} modules
 * @property {import("./options.js").Options["limits"]} limits
 */

const MODULES_BY_CLASS = new Map(
  Object.entries({
    io: ["Directory", "File", "FileFlags", "Stat", "Stdin", "Stdout"],
    json: ["Json"],
    meta: ["Meta"],
    os: ["Platform", "Process"],
    random: ["Random"],
    scheduler: ["Scheduler"],
    text: ["Text"],
    timer: ["Timer"],
  }).flatMap(([module, classes]) => classes.map((name) => [name, module])),
);

/** @param {string | undefined} name */
const didYouMean = (name) => name && `Did you mean '${name}'?`;

/** @type {string[] | undefined} */
let coreClasses;

function coreClassNames() {
  if (coreClasses === undefined) {
    const vm = new VM();
    vm.run("");
    coreClasses = new Inspector(vm).variablesOf("main");
    vm.free();
  }
  return coreClasses;
}

/** @type {(diagnostic: import("../../js/index.js").Diagnostic, source: string | Uint8Array) => string | undefined} */
export function hintForCompileError({ message, line }, source) {
  const [, name] = /^Error at '(\w+)': Variable is used but not defined\.$/.exec(message) ?? [];
  if (name === undefined) return undefined;
  const module = MODULES_BY_CLASS.get(name);
  if (module !== undefined) return `Did you mean to add: import "${module}" for ${name}`;
  const { above, below } = languageTools().variablesNear(linesOf(source).join("\n"), line);
  return didYouMean(
    nearName(name, new Set([...above, ...below, ...coreClassNames(), "false", "null", "this", "true"])),
  );
}

/** @param {string} signature */
const nameIn = (signature) => /^\w*/.exec(signature)?.[0] || signature;

/** @type {(error: import("../../js/index.js").WrenError, evidence: Evidence) => string | undefined} */
function hintForMethod({ message, wrenStack }, { inspector, modules }) {
  const [, className, isStatic, signature] = /^(\w+)( metaclass)? does not implement '(.+)'\.$/.exec(message) ?? [];
  if (className === undefined) return undefined;
  const places = [
    ...wrenStack.map(({ module }) => module),
    ...modules.names,
    ...SYSTEM_MODULES,
    ...STD_MODULES,
    "random",
    "meta",
  ];
  const module = [...new Set(places)].find((place) => inspector.hasClass(className, place));
  if (module === undefined) return undefined;

  const [ofInstances, ofClass] = [className, `${className}.type`].map((each) => inspector.methodsOf(each, module));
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
 * @type {(error: import("../../js/index.js").WrenError, evidence: Evidence) => string | undefined}
 */
function hintForBareName({ message, module = "", line = 0 }, { modules }) {
  const [, name] = / does not implement '(\w+)(?:=\(_\))?'\.$/.exec(message) ?? [];
  if (name === undefined) return undefined;
  const source = linesOf(modules.find(module)?.source ?? "").join("\n");
  const { isBareNameOn, variablesNear } = languageTools();
  return isBareNameOn(source, line, name) ? didYouMean(nearName(name, variablesNear(source, line).above)) : undefined;
}

/** @type {(message: string, limits: Evidence["limits"]) => string | undefined} */
function hintForLimit(message, { memoryLimit, maxCallDepth }) {
  const memory = memoryLimit
    ? "--memory-limit sets how much memory a script may use."
    : "The script used all the memory that it can be given. --memory-limit would stop it sooner.";
  if (message.startsWith(LimitMessage.TIME)) return "--time-limit sets how long a script may run.";
  if (message.includes(LimitMessage.MEMORY)) return memory;
  if (!message.startsWith(LimitMessage.DEPTH)) return undefined;
  if (memoryLimit && !maxCallDepth) return "Its calls filled --memory-limit. --max-call-depth would stop it sooner.";
  return "--max-call-depth sets how deep calls may nest.";
}

/** @type {(error: import("../../js/index.js").WrenError, evidence: Evidence) => string | undefined} */
export function hintForRuntimeError(error, evidence) {
  const { kind, message } = error;
  if (kind === "limit" || (error.cause && message.includes(LimitMessage.MEMORY)))
    return hintForLimit(message, evidence.limits);
  const [, name, module] = /^Could not find a variable named '(\w+)' in module '(.*)'\.$/.exec(message) ?? [];
  try {
    if (name) return didYouMean(nearName(name, evidence.inspector.variablesOf(module)));
    return hintForBareName(error, evidence) ?? hintForMethod(error, evidence);
  } catch {
    // Looking met a limit. The error itself still has to be shown.
    return undefined;
  }
}
