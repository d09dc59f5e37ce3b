// The line of advice that follows an error. The VM's own messages stay the reference's.

import { LimitMessage } from "../../js/instance/abi.js";
import { nearMember, nearVariable, undefinedNameIn } from "../errors/near.js";
import { languageTools } from "./language.js";
import { STD_MODULES, SYSTEM_MODULES } from "./modules.js";

/**
 * @typedef {object} Evidence
 * @property {import("./inspector.js").Inspector} inspector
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

/** @type {(diagnostic: import("../../js/index.js").Diagnostic, source: string | Uint8Array) => string | undefined} */
export function hintForCompileError(diagnostic, source) {
  const name = undefinedNameIn(diagnostic);
  const module = name && MODULES_BY_CLASS.get(name);
  return module
    ? `Did you mean to add: import "${module}" for ${name}`
    : nearVariable(diagnostic, source, languageTools);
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
  const { inspector, modules } = evidence;
  return nearMember(error, {
    inspector,
    modules: [...modules.names, ...SYSTEM_MODULES, ...STD_MODULES, "random", "meta"],
    sourceOf: (module) => modules.find(module)?.source ?? "",
    names: languageTools,
  });
}
