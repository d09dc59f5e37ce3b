// What the VM's half of a tool tells this half. docs/wasm-abi.md describes the notices.

import { replyText } from "../../slots/export-calls.js";

/** @typedef {{ name: string, className: string, module: string, firstLine: number, line: number }} Call */

/** @type {(text: string) => string[]} */
export const fieldsIn = (text) => text.split("\0").slice(0, -1);

/** @type {(text: string) => Call[]} */
export function callsIn(text) {
  const fields = fieldsIn(text);
  const calls = [];
  for (let i = 0; i < fields.length; i += 5) {
    const [name, className, module] = [fields[i], fields[i + 1], fields[i + 2]];
    calls.push({ name, className, module, firstLine: Number(fields[i + 3]), line: Number(fields[i + 4]) });
  }
  return calls;
}

/**
 * Calls an export that describes a stack.
 * @type {(raw: import("../../slots/raw-vm.js").RawVM, method: string, exported: "debug_frames" | "profile_stack") => Call[]}
 */
export const callsFrom = (raw, method, exported) => callsIn(replyText(raw, raw.invoke(method, raw.exports[exported])));
