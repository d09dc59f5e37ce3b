// Every public member and option is in the matrix, or is listed here with the reason why it need not be.

import assert from "node:assert/strict";
import { test } from "node:test";
import * as std from "../../../dist/std.js";
import { RELOAD_OPTIONS } from "../../../js/binding/life/reload.js";
import { MODULE_OPTIONS } from "../../../js/binding/modules/define-module.js";
import * as Wren from "../../../js/index.js";
import { ALL_OPTIONS } from "../../../js/slots/config.js";
import { LISTEN_OPTIONS } from "../../../npm/dap/listen.js";
import * as dap from "../../../npm/dap/main.js";
import { SERVE_OPTIONS } from "../../../npm/dap/serve.js";
import * as errors from "../../../npm/errors/main.js";
import { friendlyVM } from "../friendly.js";
import { EVENTS } from "./events.js";
import { ACCESS, LIMITS } from "./guards.js";
import { WAYS } from "./ways.js";

const OUTSIDE = {
  "the host moves each slot's value itself, under no rules: slots.test.js, property.test.js and limits.test.js": `
    interpret call makeCallHandle getSlotHandle setSlotHandle releaseHandle abortFiber getVariable ensureSlots
    getSlotCount copySlot getSlotType getSlotBool getSlotDouble getSlotString getSlotBytes getSlotByteArray
    getSlotForeign getSlotClassName getSlotIsInstance getSlotHasMethod setSlotNull setSlotBool setSlotDouble
    setSlotString setSlotBytes setSlotNewForeign setSlotNewList getListCount getListElement setListElement
    insertInList setSlotNewMap getMapCount getMapKeys getMapContainsKey getMapValue setMapValue removeMapValue
    bindForeignMethodFn bindForeignClassFn`,
  "it answers a question, and runs no script": `
    check hasModule hasVariable memoryUsage declarations methodsOf stackTrace isTrying runEndSignal
    Reference.has Reference.isSame Reference.toJSON Reference.toStringTag getVersionNumber`,
  "it only says how long a reference lives": `
    Reference.retain Reference.release Reference.dispose function.retain function.release function.dispose`,
  "it is another member under a second name": "dispose Reference.toString",
  "only text passes through it": "writeFn writeBytesFn errorFn diagnosticFn resolveModuleFn",
  "it changes how code is compiled, which the differential and reload tests cover": "jit allowRedefinition",
  "it ties an editor to the VM, which attach.test.js crosses with the guards and events": `
    wren-wasm.whenFreed dap.serve dap.listen dap.input dap.output dap.readSync dap.port dap.host dap.folder dap.files`,
  "it is internal, and only text passes through it: script.test.js": "wren-wasm.fileSupplier",
  "it adds modules of plain Wren, which std.test.js crosses with the guards and events": "withStd",
  "it turns an error into text: format-error.test.js": "formatError",
  "it is a name for a class or for constants": "VM Reference ErrorType Result Type",
};

function membersOf(object, prefix = "") {
  const keys = [];
  for (let at = object; at !== Object.prototype && at !== Function.prototype; at = Object.getPrototypeOf(at)) {
    keys.push(...Reflect.ownKeys(at));
  }
  const names = keys.map((key) => (typeof key === "symbol" ? key.description.replace(/^(Symbol|nodejs)\./, "") : key));
  return names.filter((name) => name !== "constructor" && !name.includes("inspect")).map((name) => prefix + name);
}

test("each public member is in one list, and each list names only what exists", () => {
  const members = new Set([
    ...Object.keys({ ...Wren, ...errors, ...std }),
    ...membersOf(Wren.VM.prototype),
    ...membersOf(Wren.Reference.prototype, "Reference."),
    ...membersOf(Object.getPrototypeOf(friendlyVM().eval("Fn.new {}")), "function."),
    ...ALL_OPTIONS,
    ...MODULE_OPTIONS,
    ...RELOAD_OPTIONS,
    "signal",
    ...[...Object.keys(dap), ...SERVE_OPTIONS, ...LISTEN_OPTIONS].map((name) => `dap.${name}`),
  ]);
  const listed = [
    ...[LIMITS, ACCESS, WAYS, EVENTS].flatMap((list) => Object.values(list).flatMap(({ covers }) => covers)),
    ...Object.values(OUTSIDE).flatMap((names) => names.trim().split(/\s+/)),
  ];
  assert.deepEqual(listed.sort(), [...members].sort());
});
