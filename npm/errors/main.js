// Gives a host the command's text for an error. ../build/entries.js keeps it out of the bundles of hosts that do not call it.

import { ORIGIN } from "../../js/binding/tools/internal.js";
import { linesOf } from "./excerpt.js";
import { diagnosticLines, traceLines } from "./lines.js";
import * as names from "./names.js";
import { isPublic, nearMember, nearVariable } from "./near.js";

/** @import { Source, VM, WrenError } from "../../js/index.js" */

/** Each one takes a pass over the source. */
const MOST_DIAGNOSTICS = 20;

/**
 * This bundle does not have the class.
 * @param {any} error
 * @returns {error is WrenError}
 */
const isWrenError = (error) => Array.isArray(error?.diagnostics) && Array.isArray(error.wrenStack);

/** @param {unknown} value anything that can be thrown, even what has no `toString` or one that throws */
function textOf(value) {
  try {
    return String(value);
  } catch {
    return "An error that cannot be shown as text.";
  }
}

/** @param {unknown} source */
function checkedSource(source) {
  if (source === null || source === undefined || typeof source === "string") return source ?? "";
  if (ArrayBuffer.isView(source)) return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
  if (source instanceof ArrayBuffer) return new Uint8Array(source);
  throw new TypeError("formatError: sourceOf must return a string, bytes, null or undefined.");
}

/** @type {(vm: VM | undefined, sourceOf: (module: string) => string | Uint8Array) => import("./near.js").Evidence["inspector"]} */
const inspectorOf = (vm, sourceOf) => ({
  hasClass: (name, module) => vm?.hasModule(module) === true && vm.hasVariable(module, name),
  methodsOf: (expression, module) => (vm?.methodsOf(vm.eval(expression, module)) ?? []).filter(isPublic),
  variablesOf: (module) => names.moduleVariables(linesOf(sourceOf(module)).join("\n")),
});

/**
 * An error as the `wren` command shows it: with its line of source, and what a misspelt name may have meant.
 * @param {unknown} error anything but a `WrenError` is only turned into a string
 * @param {(module: string) => Source | null | undefined} [sourceOf] a module's source, if it is known
 * @returns {string}
 */
export function formatError(error, sourceOf = () => undefined) {
  if (typeof sourceOf !== "function") throw new TypeError("formatError: sourceOf must be a function.");
  if (!isWrenError(error)) return textOf(error);
  /** @type {Map<string, string | Uint8Array>} */
  const sources = new Map();
  /** @param {string} module */
  const read = (module) => {
    if (!sources.has(module)) sources.set(module, checkedSource(sourceOf(module)));
    return sources.get(module) ?? "";
  };
  /** @param {{ module: string, line: number }} position */
  const locate = ({ module, line }) => ({ place: `${module}:${line}`, line, source: read(module) });

  // Further errors on a line mostly follow from its first.
  const diagnostics = error.diagnostics.filter(
    ({ module, line }, at, all) => line !== all[at - 1]?.line || module !== all[at - 1].module,
  );
  const lines = diagnostics
    .slice(0, MOST_DIAGNOSTICS)
    .flatMap((each) => [...diagnosticLines(each, locate(each)), nearVariable(each, read(each.module), () => names)]);
  if (diagnostics.length > MOST_DIAGNOSTICS) lines.push(`... and ${diagnostics.length - MOST_DIAGNOSTICS} more.`);
  if (error.kind !== "compile" || lines.length === 0) {
    // The VM has a frame without a name for each constructor's allocation.
    const frames = error.wrenStack.filter(({ name }) => name !== "");
    const inspector = inspectorOf(Reflect.get(error, ORIGIN)?.deref(), read);
    lines.push(`Error: ${error.message}`, ...traceLines(frames, locate));
    lines.push(nearMember(error, { inspector, modules: ["main"], sourceOf: read, names: () => names }));
  }
  return lines.filter((line) => line !== undefined).join("\n");
}
