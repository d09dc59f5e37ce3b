// A reload, and what it says of itself. docs/clone-and-reload.md is its manual.

import { stringOrBytes, wrongType } from "../../slots/arguments.js";
import { replyText } from "../../slots/export-calls.js";
import { readModule } from "../../slots/options.js";
import { fieldsIn } from "../tools/notices.js";

/**
 * @typedef {object} ReloadOptions
 * @property {string} [module] "main" by default.
 * @property {boolean} [constants] Gives a variable its edited literal, unless the script has changed the variable.
 */

/**
 * @typedef {object} ReloadChange
 * @property {number} line In the new source, or 0 for what that no longer has.
 * @property {string} name A variable, a class, a method or an imported module. It is empty for a statement.
 * @property {string} reason What became of it, in words for the user.
 */

/** @typedef {{ applied: ReloadChange[], skipped: ReloadChange[] }} ReloadReport */

export const RELOAD_OPTIONS = ["constants"];

/** @type {Record<string, string>} By the outcomes that the VM gives. */
const APPLIED = {
  loaded: "The module was not loaded, so it was run.",
  added: "It is new.",
  changed: "It has changed.",
  removed: "It has been removed.",
};
/** @type {Record<string, string>} */
const SKIPPED = {
  statement: "A top-level statement does not run again.",
  constructor: "Only new instances get the new constructor.",
  initializer: "The variable exists, so it keeps its value.",
  constant: "The variable keeps its value, since the option constants is off.",
  assigned: "The script has changed the variable, so it keeps its value.",
  unreached: "The top level is still running the old code, and has yet to get this far. Reload again once it has.",
  stays: "It has been removed, but what it did stays.",
};
/** It has neither a line nor a name, so the reason must say what it was. */
const STATEMENT_STAYS = "A top-level statement has been removed, but what it did stays.";

/** @type {(text: string) => ReloadReport} */
function reportIn(text) {
  const fields = fieldsIn(text);
  /** @type {ReloadReport} */
  const report = { applied: [], skipped: [] };
  for (let i = 0; i < fields.length; i += 3) {
    const [outcome, line, name] = [fields[i], Number(fields[i + 1]), fields[i + 2]];
    const [list, reasons] = Object.hasOwn(APPLIED, outcome) ? [report.applied, APPLIED] : [report.skipped, SKIPPED];
    list.push({ line, name, reason: outcome === "stays" && name === "" ? STATEMENT_STAYS : reasons[outcome] });
  }
  // Line 0 comes last.
  for (const list of Object.values(report)) list.sort((a, b) => ((a.line - 1) >>> 0) - ((b.line - 1) >>> 0));
  return report;
}

/**
 * @param {import("../bridge.js").Bridge} bridge
 * @param {import("../../slots/config.js").Source} source
 * @param {string | ReloadOptions} options
 */
export function reload(bridge, source, options) {
  const [method, { raw }] = ["reload", bridge];
  const { module, constants = false } = readModule(method, options, RELOAD_OPTIONS);
  if (typeof constants !== "boolean") throw wrongType(method, "constants", "a boolean", constants);
  const data = stringOrBytes(method, source, "the source");
  try {
    bridge.withSlots(method, 1, (slot) => bridge.check(raw.runs.reload(module, data, slot, constants), slot));
    return reportIn(replyText(raw, raw.invoke(method, raw.exports.reload_report)));
  } finally {
    bridge.records.review(module);
  }
}
