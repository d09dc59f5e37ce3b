// What a command line or an interactive session asks of a VM, beyond running code.

import { toWren } from "../crossing/to-wren.js";

/** @typedef {import("../../slots/raw-vm.js").RawVM} RawVM */

/**
 * Calls an export that returns texts, each followed by a NUL.
 * @type {(raw: RawVM, method: string, exported: (vm: number, argument: number) => number, argument: number) => string[]}
 */
function fieldsFrom(raw, method, exported, argument) {
  const address = raw.invoke(method, exported, argument);
  const { memory, replyLength } = raw.instance;
  return memory.text(address, replyLength).split("\0").slice(0, -1);
}

/** @type {(raw: RawVM, task: import("../../slots/runs.js").Task) => import("../../slots/failure.js").Frame[]} */
export function traceOf(raw, task) {
  const fields = fieldsFrom(raw, "stackTrace", raw.exports.task_trace, task.id);
  const frames = [];
  for (let i = 0; i < fields.length; i += 3) {
    frames.push({ module: fields[i], line: Number(fields[i + 1]), name: fields[i + 2] });
  }
  return frames;
}

/** @type {(bridge: import("../bridge.js").Bridge, wrenClass: unknown) => string[]} */
export function methodsOf(bridge, wrenClass) {
  const { raw } = bridge;
  return bridge.withSlots("methodsOf", 1, (slot) => {
    toWren(bridge, slot, wrenClass, bridge.hostRules);
    return fieldsFrom(raw, "methodsOf", raw.exports.get_class_methods, slot).sort();
  });
}

/** @type {(raw: RawVM, module: string) => void} */
export function allowRedefinition(raw, module) {
  const method = "allowRedefinition";
  const address = raw.instance.stage(method, raw, module);
  raw.invoke(method, raw.exports.allow_redefinition, address, raw.instance.firstLength);
}
