// The slot-level API: Wren's embedding interface, one method for each export.
// docs/api.md is its reference.

import { bytesOf } from "./instance/memory.js";
import { handle, integer, string, stringOrBytes, wrongValue } from "./slots/arguments.js";
import { readConfiguration } from "./slots/config.js";
import { Machine } from "./slots/machine.js";

export { ErrorType } from "./slots/output.js";

/** What `interpret` and `call` return. */
export const Result = Object.freeze(
  /** @type {const} */ ({
    SUCCESS: "WREN_RESULT_SUCCESS",
    COMPILE_ERROR: "WREN_RESULT_COMPILE_ERROR",
    RUNTIME_ERROR: "WREN_RESULT_RUNTIME_ERROR",
  }),
);

/** What `getSlotType` returns. */
export const Type = Object.freeze(
  /** @type {const} */ ({
    BOOL: "WREN_TYPE_BOOL",
    NUM: "WREN_TYPE_NUM",
    FOREIGN: "WREN_TYPE_FOREIGN",
    LIST: "WREN_TYPE_LIST",
    MAP: "WREN_TYPE_MAP",
    NULL: "WREN_TYPE_NULL",
    STRING: "WREN_TYPE_STRING",
    UNKNOWN: "WREN_TYPE_UNKNOWN",
  }),
);

// Both are in the order of the numbers that Go returns.
const RESULTS = Object.values(Result);
const TYPES = Object.values(Type);

/** The version of the Wren language, 0.4.0, as major × 1,000,000 + minor × 1,000 + patch. */
export function getVersionNumber() {
  return 4000;
}

const RUNTIME = Symbol("runtime");

/**
 * Makes a VM class and its subclasses live in `runtime`. Not public.
 * @template {abstract new (...args: any[]) => unknown} T
 * @param {T} vmClass
 * @param {import("./instance/runtime.js").Runtime} runtime
 */
export function bindRuntime(vmClass, runtime) {
  return Object.defineProperty(vmClass, RUNTIME, { value: runtime, configurable: true });
}

/**
 * The way in for the layers above this one. Not public.
 * @type {(vm: VM) => Machine}
 */
export let machineOf;

/** A Wren virtual machine. */
export class VM {
  #machine;
  #instance;
  #go;
  #slots;

  static {
    machineOf = (vm) => vm.#machine;
  }

  /** @param {import("./slots/config.js").Configuration} [configuration] */
  constructor(configuration) {
    const config = readConfiguration(configuration);
    /** @type {import("./instance/runtime.js").Runtime | undefined} */
    const runtime = Reflect.get(new.target, RUNTIME);
    if (runtime === undefined) throw new Error('new VM: no WebAssembly module is loaded. Import "wren-wasm".');
    this.#instance = runtime.instance;
    this.#go = this.#instance.exports;
    this.#machine = new Machine(this, this.#instance, config);
    this.#slots = this.#machine.slots;
  }

  /** Runs every finalizer that has not run, and gives the VM's memory back. */
  free() {
    this.#machine.free();
  }

  /** The same as `free`, for `using vm = new VM()`. */
  [Symbol.dispose]() {
    this.free();
  }

  /** The bytes that count against `memoryLimit`. */
  get memoryUsage() {
    return this.#machine.invoke("memoryUsage", this.#go.memory_usage);
  }

  /** Frees what is unreachable, and runs its finalizers. */
  collectGarbage() {
    this.#machine.enter("collectGarbage", false, undefined, this.#go.collect_garbage);
  }

  /**
   * Runs source in a module, which is created if need be.
   * @param {string} moduleName
   * @param {import("./slots/config.js").Source} source
   */
  interpret(moduleName, source) {
    const module = string("interpret", moduleName, "the module name");
    return RESULTS[this.#machine.interpret(module, stringOrBytes("interpret", source, "the source"))];
  }

  /**
   * Lists the compile errors of source, without running or defining anything.
   * @param {import("./slots/config.js").Source} source
   * @param {string} [moduleName]
   * @returns {import("./slots/failure.js").Diagnostic[]}
   */
  check(source, moduleName = "main") {
    const module = string("check", moduleName, "the module name");
    return this.#machine.check(module, stringOrBytes("check", source, "the source"));
  }

  /**
   * Makes a handle for `call`.
   * @param {string} signature such as `update(_)`
   */
  makeCallHandle(signature) {
    const address = this.#stage("makeCallHandle", signature, "the signature");
    return this.#machine.invoke("makeCallHandle", this.#go.make_call_handle, address, this.#instance.firstLength);
  }

  /**
   * Calls a method on slot 0 with the arguments in the slots after it, and leaves the result in slot 0.
   * @param {number} method a handle from `makeCallHandle`
   */
  call(method) {
    return RESULTS[this.#machine.enter("call", false, undefined, this.#go.call, handle("call", method), 0, 0)];
  }

  /**
   * Makes a handle that keeps a slot's value alive until it is released.
   * @param {number} slot
   */
  getSlotHandle(slot) {
    return this.#onSlot("getSlotHandle", this.#go.get_slot_handle, slot);
  }

  /**
   * @param {number} slot
   * @param {number} value a handle from `getSlotHandle`
   */
  setSlotHandle(slot, value) {
    if (this.#slots.setFromHandle(slot, handle("setSlotHandle", value))) return;
    this.#onSlot("setSlotHandle", this.#go.set_slot_handle, slot, value);
  }

  /** @param {number} value a handle, which cannot be used afterwards */
  releaseHandle(value) {
    this.#machine.invoke("releaseHandle", this.#go.release_handle, handle("releaseHandle", value));
  }

  /**
   * Makes the fiber that called the current foreign method fail, once the method returns.
   * @param {number} slot holds the error
   */
  abortFiber(slot) {
    this.#machine.abort(integer("abortFiber", slot), undefined);
  }

  /** @param {string} moduleName */
  hasModule(moduleName) {
    const address = this.#stage("hasModule", moduleName, "the module name");
    return this.#machine.invoke("hasModule", this.#go.has_module, address, this.#instance.firstLength) !== 0;
  }

  /**
   * @param {string} moduleName
   * @param {string} name
   */
  hasVariable(moduleName, name) {
    return this.#onVariable("hasVariable", this.#go.has_variable, moduleName, name, 0) !== 0;
  }

  /**
   * Puts the value of a module variable in a slot.
   * @param {string} moduleName
   * @param {string} name
   * @param {number} slot
   */
  getVariable(moduleName, name, slot) {
    this.#onVariable("getVariable", this.#go.get_variable, moduleName, name, integer("getVariable", slot));
  }

  /** @param {number} count how many slots there must be, at least */
  ensureSlots(count) {
    if (this.#slots.has(integer("ensureSlots", count, "slot count") - 1)) return;
    this.#machine.invoke("ensureSlots", this.#go.ensure_slots, count);
  }

  getSlotCount() {
    return this.#machine.invoke("getSlotCount", this.#go.get_slot_count);
  }

  /**
   * @param {number} destinationSlot
   * @param {number} sourceSlot
   */
  copySlot(destinationSlot, sourceSlot) {
    this.#onSlot("copySlot", this.#go.copy_slot, destinationSlot, integer("copySlot", sourceSlot));
  }

  /** @param {number} slot */
  getSlotType(slot) {
    return TYPES[this.#onSlot("getSlotType", this.#go.get_slot_type, slot)] ?? Type.UNKNOWN;
  }

  /** @param {number} slot */
  getSlotBool(slot) {
    return this.#onSlot("getSlotBool", this.#go.get_slot_bool, slot) !== 0;
  }

  /** @param {number} slot */
  getSlotDouble(slot) {
    const value = this.#slots.get(slot);
    return Number.isNaN(value) ? this.#onSlot("getSlotDouble", this.#go.get_slot_double, slot) : value;
  }

  /** @param {number} slot */
  getSlotString(slot) {
    return this.#text(this.#onSlot("getSlotString", this.#go.get_slot_bytes, slot));
  }

  /**
   * The same as `getSlotString`. For the exact bytes, use `getSlotByteArray`.
   * @param {number} slot
   * @param {number} [_length] ignored
   */
  getSlotBytes(slot, _length) {
    return this.#text(this.#onSlot("getSlotBytes", this.#go.get_slot_bytes, slot));
  }

  /**
   * A copy of the bytes of a string.
   * @param {number} slot
   * @returns {Uint8Array}
   */
  getSlotByteArray(slot) {
    const address = this.#onSlot("getSlotByteArray", this.#go.get_slot_bytes, slot);
    return this.#instance.memory.view(address, this.#instance.replyLength).slice();
  }

  /**
   * @param {number} slot
   * @returns {any} the object given to `setSlotNewForeign`
   */
  getSlotForeign(slot) {
    return this.#machine.foreigns.get(this.#onSlot("getSlotForeign", this.#go.get_slot_foreign, slot));
  }

  /**
   * The name of the class of a slot's value.
   * @param {number} slot
   */
  getSlotClassName(slot) {
    return this.#text(this.#onSlot("getSlotClassName", this.#go.get_slot_class_name, slot));
  }

  /**
   * Whether a slot's value is an instance of a class, or of a subclass of it.
   * @param {number} slot
   * @param {number} classSlot
   */
  getSlotIsInstance(slot, classSlot) {
    const method = "getSlotIsInstance";
    return this.#onSlot(method, this.#go.get_slot_is_instance, slot, integer(method, classSlot)) !== 0;
  }

  /**
   * @param {number} slot
   * @param {string} signature such as `update(_)`
   */
  getSlotHasMethod(slot, signature) {
    const method = "getSlotHasMethod";
    const address = this.#stage(method, signature, "the signature");
    return this.#onSlot(method, this.#go.get_slot_has_method, slot, address, this.#instance.firstLength) !== 0;
  }

  /** @param {number} slot */
  setSlotNull(slot) {
    this.#onSlot("setSlotNull", this.#go.set_slot_null, slot);
  }

  /**
   * @param {number} slot
   * @param {boolean} value
   */
  setSlotBool(slot, value) {
    if (typeof value !== "boolean") throw wrongValue("setSlotBool", slot, "a boolean", value);
    this.#onSlot("setSlotBool", this.#go.set_slot_bool, slot, value ? 1 : 0);
  }

  /**
   * @param {number} slot
   * @param {number} value
   */
  setSlotDouble(slot, value) {
    if (typeof value !== "number") throw wrongValue("setSlotDouble", slot, "a number", value);
    if (!this.#slots.set(slot, value)) this.#onSlot("setSlotDouble", this.#go.set_slot_double, slot, value);
  }

  /**
   * @param {number} slot
   * @param {string} text
   */
  setSlotString(slot, text) {
    if (typeof text !== "string") throw wrongValue("setSlotString", slot, "a string", text);
    const address = this.#instance.stage("setSlotString", this.#machine, text);
    this.#onSlot("setSlotString", this.#go.set_slot_bytes, slot, address, this.#instance.firstLength);
  }

  /**
   * Stores a string made of any bytes.
   * @param {number} slot
   * @param {string | ArrayBuffer | ArrayBufferView} bytes
   * @param {number} [length] how many of the bytes to take; all by default
   */
  setSlotBytes(slot, bytes, length) {
    const method = "setSlotBytes";
    const all = /** @type {Uint8Array} */ (bytesOf(stringOrBytes(method, bytes, "the bytes")));
    if (length !== undefined && (integer(method, length, "length") < 0 || length > all.length)) {
      throw new RangeError(`${method}: length ${length} is out of range for ${all.length} bytes.`);
    }
    const address = this.#instance.stage(method, this.#machine, all.subarray(0, length));
    this.#onSlot(method, this.#go.set_slot_bytes, slot, address, this.#instance.firstLength);
  }

  /**
   * Stores a new instance of a foreign class, without running a constructor.
   * @template T
   * @param {number} slot
   * @param {number} classSlot
   * @param {T} foreignObject what `getSlotForeign` and the finalizer will get
   */
  setSlotNewForeign(slot, classSlot, foreignObject) {
    const method = "setSlotNewForeign";
    this.#machine.setSlotNewForeign(integer(method, slot), integer(method, classSlot), foreignObject);
    return foreignObject;
  }

  /** @param {number} slot */
  setSlotNewList(slot) {
    this.#onSlot("setSlotNewList", this.#go.set_slot_new_list, slot);
  }

  /** @param {number} slot */
  getListCount(slot) {
    return this.#onSlot("getListCount", this.#go.get_list_count, slot);
  }

  /**
   * @param {number} listSlot
   * @param {number} index counts from the end if negative
   * @param {number} elementSlot
   */
  getListElement(listSlot, index, elementSlot) {
    this.#onElement("getListElement", this.#go.get_list_element, listSlot, index, elementSlot);
  }

  /**
   * @param {number} listSlot
   * @param {number} index counts from the end if negative
   * @param {number} elementSlot
   */
  setListElement(listSlot, index, elementSlot) {
    this.#onElement("setListElement", this.#go.set_list_element, listSlot, index, elementSlot);
  }

  /**
   * @param {number} listSlot
   * @param {number} index counts from the end if negative, so -1 appends
   * @param {number} elementSlot
   */
  insertInList(listSlot, index, elementSlot) {
    this.#onElement("insertInList", this.#go.insert_in_list, listSlot, index, elementSlot);
  }

  /** @param {number} slot */
  setSlotNewMap(slot) {
    this.#onSlot("setSlotNewMap", this.#go.set_slot_new_map, slot);
  }

  /** @param {number} slot */
  getMapCount(slot) {
    return this.#onSlot("getMapCount", this.#go.get_map_count, slot);
  }

  /**
   * Stores a new list of a map's keys, in the order in which Wren iterates them.
   * @param {number} mapSlot
   * @param {number} listSlot
   */
  getMapKeys(mapSlot, listSlot) {
    this.#onSlot("getMapKeys", this.#go.get_map_keys, mapSlot, integer("getMapKeys", listSlot));
  }

  /**
   * @param {number} mapSlot
   * @param {number} keySlot
   */
  getMapContainsKey(mapSlot, keySlot) {
    const method = "getMapContainsKey";
    return this.#onSlot(method, this.#go.get_map_contains_key, mapSlot, integer(method, keySlot)) !== 0;
  }

  /**
   * @param {number} mapSlot
   * @param {number} keySlot
   * @param {number} valueSlot gets the value, or null if there is none
   */
  getMapValue(mapSlot, keySlot, valueSlot) {
    this.#onEntry("getMapValue", this.#go.get_map_value, mapSlot, keySlot, valueSlot);
  }

  /**
   * @param {number} mapSlot
   * @param {number} keySlot
   * @param {number} valueSlot
   */
  setMapValue(mapSlot, keySlot, valueSlot) {
    this.#onEntry("setMapValue", this.#go.set_map_value, mapSlot, keySlot, valueSlot);
  }

  /**
   * @param {number} mapSlot
   * @param {number} keySlot
   * @param {number} removedValueSlot gets the value, or null if there was none
   */
  removeMapValue(mapSlot, keySlot, removedValueSlot) {
    this.#onEntry("removeMapValue", this.#go.remove_map_value, mapSlot, keySlot, removedValueSlot);
  }

  /** @typedef {import("./instance/instance.js").Export} Export */

  /** @type {(method: string, exported: Export, slot: number, a?: number, b?: number) => number} */
  #onSlot(method, exported, slot, a, b) {
    return this.#machine.invoke(method, exported, integer(method, slot), a, b);
  }

  /** @type {(method: string, exported: Export, listSlot: number, index: number, elementSlot: number) => void} */
  #onElement(method, exported, listSlot, index, elementSlot) {
    this.#onSlot(method, exported, listSlot, integer(method, index, "index"), integer(method, elementSlot));
  }

  /** @type {(method: string, exported: Export, mapSlot: number, keySlot: number, valueSlot: number) => void} */
  #onEntry(method, exported, mapSlot, keySlot, valueSlot) {
    this.#onSlot(method, exported, mapSlot, integer(method, keySlot), integer(method, valueSlot));
  }

  /** @type {(method: string, exported: Export, moduleName: string, name: string, slot: number) => number} */
  #onVariable(method, exported, moduleName, name, slot) {
    string(method, moduleName, "the module name");
    const address = this.#instance.stage(method, this.#machine, moduleName, string(method, name, "the name"));
    const { firstLength, secondLength } = this.#instance;
    return this.#machine.invoke(method, (vm) =>
      exported(vm, address, firstLength, address + firstLength, secondLength, slot),
    );
  }

  /** @type {(method: string, text: string, what: string) => number} */
  #stage(method, text, what) {
    return this.#instance.stage(method, this.#machine, string(method, text, what));
  }

  /** @param {number} address what an export has just returned */
  #text(address) {
    return this.#instance.memory.text(address, this.#instance.replyLength);
  }
}
