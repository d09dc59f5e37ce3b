// What Tab offers in the interactive session.

/** @typedef {import("./inspector.js").Inspector} Inspector */

const STRING = String.raw`"(?:[^"\\%]|\\.)*"`;
const NAME = String.raw`[A-Za-z]\w*`;
const SCALAR = String.raw`${STRING}|-?\d+(?:\.\d+)?|${NAME}`;
/** Brackets, braces or parentheses with only literals, variables and separators inside. */
const GROUP = String.raw`[[{(](?:${STRING}|[\w\s,:-]|\.\.\.?|\.(?=\d))*[\]})]`;
const STEP = String.raw`\.${NAME}|\[(?:${SCALAR})\]`;

/** A literal or a variable, then getters and subscripts, then a dot and the start of a name. */
const MEMBER = new RegExp(String.raw`(?<![\w.)\]}"])(${STRING}|\d+(?:\.\d+)?|${NAME}|${GROUP})((?:${STEP})*)\.(\w*)$`);
/** Their getters and subscripts change nothing. */
const CORE_VALUES = ["String", "Num", "List", "Map", "Range"];

/**
 * The signatures of a receiver. Tab must change nothing, so no method of a script's is called on the way.
 * @type {(inspector: Inspector, module: string, start: string, steps: string) => string[]}
 */
function signaturesOf(inspector, module, start, steps) {
  let receiver = start;
  for (const [step] of steps.matchAll(new RegExp(STEP, "g"))) {
    if (!CORE_VALUES.includes(inspector.classNameOf(receiver, module))) return [];
    receiver += step;
  }
  return inspector.methodsOf(`(${receiver}).type`, module);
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
  const [, start, steps, member] = MEMBER.exec(line) ?? [];
  const [, typed = ""] = start ? [line, member] : (/(?<![\w.])(\w+)$/.exec(line) ?? []);
  /** @type {string[]} */
  let names = [];
  try {
    if (start) names = signaturesOf(inspector, module, start, steps).map(asTyped);
    else if (typed) names = inspector.variablesOf(module);
  } catch {
    // The receiver does not exist, so there is nothing to offer.
  }
  return [[...new Set(names)].filter((name) => /^\w/.test(name) && name.startsWith(typed)).sort(), typed];
}
