// What a command line or an interactive session asks of a VM, beyond running code.

import { string } from "../slots/arguments.js";
import { toWren } from "./to-wren.js";

/** @typedef {import("../slots/machine.js").Machine} Machine */

/**
 * Calls an export that returns texts, each followed by a NUL.
 * @type {(machine: Machine, method: string, exported: Machine["exports"][string], argument: number) => string[]}
 */
function fieldsFrom(machine, method, exported, argument) {
  const address = machine.invoke(method, exported, argument);
  const { memory, replyLength } = machine.instance;
  return memory.text(address, replyLength).split("\0").slice(0, -1);
}

/** @type {(machine: Machine, task: import("../slots/machine.js").Task) => import("../slots/failure.js").Frame[]} */
export function traceOf(machine, task) {
  const fields = fieldsFrom(machine, "stackTrace", machine.exports.task_trace, task.id);
  const frames = [];
  for (let i = 0; i < fields.length; i += 3) {
    frames.push({ module: fields[i], line: Number(fields[i + 1]), name: fields[i + 2] });
  }
  return frames;
}

/** @type {(bridge: import("./bridge.js").Bridge, wrenClass: unknown) => string[]} */
export function methodsOf(bridge, wrenClass) {
  const { machine } = bridge;
  return bridge.withSlots("methodsOf", 1, (slot) => {
    toWren(bridge, slot, wrenClass);
    return fieldsFrom(machine, "methodsOf", machine.exports.get_class_methods, slot).sort();
  });
}

/** @type {(machine: Machine, module: string) => void} */
export function allowRedefinition(machine, module) {
  const method = "allowRedefinition";
  const address = machine.instance.stage(method, machine, string(method, module, "the module name"));
  machine.invoke(method, machine.exports.allow_redefinition, address, machine.instance.firstLength);
}
