// The slot-level API: Wren's embedding interface, one method for each export.
// docs/api.md is its reference.

import { Kind, Status } from "./instance/abi.js";
import { bytesOf } from "./instance/memory.js";
import { handle, integer, number, string, stringOrBytes, wrongType, wrongValue } from "./slots/arguments.js";
import { readConfiguration } from "./slots/config.js";
import { repairDispose } from "./slots/dispose.js";
import { onElement, onEntry, onSlot, onVariable, replyText, stage } from "./slots/export-calls.js";
import { readModule, requiredModuleName } from "./slots/options.js";
import { RawVM } from "./slots/raw-vm.js";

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
const RESULTS = Object.values({
  [Status.SUCCESS]: Result.SUCCESS,
  [Status.COMPILE_ERROR]: Result.COMPILE_ERROR,
  [Status.RUNTIME_ERROR]: Result.RUNTIME_ERROR,
});
const TYPES = Object.values({
  [Kind.BOOL]: Type.BOOL,
  [Kind.NUM]: Type.NUM,
  [Kind.FOREIGN]: Type.FOREIGN,
  [Kind.LIST]: Type.LIST,
  [Kind.MAP]: Type.MAP,
  [Kind.NULL]: Type.NULL,
  [Kind.STRING]: Type.STRING,
  [Kind.UNKNOWN]: Type.UNKNOWN,
});

/** The version of the Wren language, 0.4.0, as major × 1,000,000 + minor × 1,000 + patch. */
export function getVersionNumber() {
  return 4000;
}

const PROVIDER = Symbol("provider");
const SELF = Symbol("self");

/**
 * Makes a VM class and its subclasses live in `provider`. Not public.
 * @template {abstract new (...args: any[]) => unknown} T
 * @param {T} vmClass
 * @param {import("./instance/provider.js").InstanceProvider} provider
 */
export function bindProvider(vmClass, provider) {
  return Object.defineProperty(vmClass, PROVIDER, { value: provider, configurable: true });
}

/**
 * The VM behind a proxy. Unlike a read, a descriptor gets past one that wraps what it returns.
 * @type {(proxy: object) => VM}
 */
const targetOf = (proxy) => Object.getOwnPropertyDescriptor(proxy, SELF)?.value;

/**
 * The way in for the layers above this one. Not public.
 * @type {(vm: VM) => RawVM}
 */
export let rawOf;

/** A Wren virtual machine. */
export class VM {
  #raw;

  static {
    rawOf = (vm) => (#raw in vm ? vm : targetOf(vm)).#raw;
  }

  /** @param {import("./slots/config.js").Configuration} [configuration] */
  constructor(configuration) {
    const config = readConfiguration(configuration);
    /** @type {import("./instance/provider.js").InstanceProvider | undefined} */
    const provider = Reflect.get(new.target, PROVIDER);
    if (provider === undefined) throw new Error('new VM: no WebAssembly module is loaded. Import "wren-wasm".');
    this.#raw = new RawVM(this, provider.instance, config);
    Object.defineProperty(this, SELF, { value: this, configurable: true });
  }

  /** Runs every finalizer that has not run, and gives the VM's memory back. */
  free() {
    rawOf(this).free();
  }

  /** The same as `free`, for `using vm = new VM()`. */
  [Symbol.dispose]() {
    this.free();
  }

  /** The bytes that count against `memoryLimit`. */
  get memoryUsage() {
    const raw = rawOf(this);
    return raw.invoke("memoryUsage", raw.exports.memory_usage);
  }

  /**
   * Frees what is unreachable, and runs its finalizers.
   * @overload
   * @returns {void}
   */
  /**
   * Spends about so long on the collection under way, or on a new one, and returns whether that finished it.
   * @overload
   * @param {{ milliseconds: number }} options
   * @returns {boolean}
   */
  /** @param {{ milliseconds: number }} [options] */
  collectGarbage(options) {
    const { runs, exports } = rawOf(this);
    if (options?.milliseconds === undefined) {
      return void runs.enter("collectGarbage", false, undefined, exports.collect_garbage);
    }
    const time = number("collectGarbage", options.milliseconds, "milliseconds");
    return runs.enter("collectGarbage", false, undefined, exports.collect_garbage_for, time) === Status.SUCCESS;
  }

  /**
   * Runs source in a module, which is created if need be.
   * @param {string} moduleName
   * @param {import("./slots/config.js").Source} source
   */
  interpret(moduleName, source) {
    const module = string("interpret", moduleName, "the module name");
    return RESULTS[rawOf(this).runs.interpret(module, stringOrBytes("interpret", source, "the source"))];
  }

  /**
   * Lists the compile errors of source, without running or defining anything.
   * @param {import("./slots/config.js").Source} source
   * @param {string | { module?: string, reload?: boolean }} [options] the module's name or, with `reload`, to judge
   *   the source as `reload` would
   * @returns {import("./slots/failure.js").Diagnostic[]}
   */
  check(source, options) {
    const { module, reload = false } = readModule("check", options, ["reload"]);
    if (typeof reload !== "boolean") throw wrongType("check", "reload", "a boolean", reload);
    return rawOf(this).runs.check(module, stringOrBytes("check", source, "the source"), reload);
  }

  /**
   * Makes a handle for `call`.
   * @param {string} signature such as `update(_)`
   */
  makeCallHandle(signature) {
    const raw = rawOf(this);
    const address = stage(raw, "makeCallHandle", signature, "the signature");
    return raw.invoke("makeCallHandle", raw.exports.make_call_handle, address, raw.instance.firstLength);
  }

  /**
   * Calls a method on slot 0 with the arguments in the slots after it, and leaves the result in slot 0.
   * @param {number} method a handle from `makeCallHandle`
   */
  call(method) {
    const raw = rawOf(this);
    return RESULTS[raw.runs.enter("call", false, undefined, raw.exports.call, handle("call", method), 0, 0)];
  }

  /**
   * Makes a handle that keeps a slot's value alive until it is released.
   * @param {number} slot
   */
  getSlotHandle(slot) {
    const raw = rawOf(this);
    return onSlot(raw, "getSlotHandle", raw.exports.get_slot_handle, slot);
  }

  /**
   * @param {number} slot
   * @param {number} value a handle from `getSlotHandle`
   */
  setSlotHandle(slot, value) {
    const raw = rawOf(this);
    if (raw.slots.setFromHandle(slot, handle("setSlotHandle", value))) return;
    onSlot(raw, "setSlotHandle", raw.exports.set_slot_handle, slot, value);
  }

  /** @param {number} value a handle, which cannot be used afterwards */
  releaseHandle(value) {
    const raw = rawOf(this);
    raw.invoke("releaseHandle", raw.exports.release_handle, handle("releaseHandle", value));
  }

  /**
   * Makes the fiber that called the current foreign method fail, once the method returns.
   * @param {number} slot holds the error
   */
  abortFiber(slot) {
    rawOf(this).runs.abort(integer("abortFiber", slot), undefined);
  }

  /** @param {string | { module: string }} moduleName */
  hasModule(moduleName) {
    const raw = rawOf(this);
    const address = raw.instance.stage("hasModule", raw, requiredModuleName("hasModule", moduleName));
    return raw.invoke("hasModule", raw.exports.has_module, address, raw.instance.firstLength) !== 0;
  }

  /**
   * @param {string} moduleName
   * @param {string} name
   */
  hasVariable(moduleName, name) {
    const raw = rawOf(this);
    return onVariable(raw, "hasVariable", raw.exports.has_variable, moduleName, name, 0) !== 0;
  }

  /**
   * Puts the value of a module variable in a slot.
   * @param {string} moduleName
   * @param {string} name
   * @param {number} slot
   */
  getVariable(moduleName, name, slot) {
    const raw = rawOf(this);
    onVariable(raw, "getVariable", raw.exports.get_variable, moduleName, name, integer("getVariable", slot));
  }

  /** @param {number} count how many slots there must be, at least */
  ensureSlots(count) {
    const raw = rawOf(this);
    if (raw.slots.has(integer("ensureSlots", count, "slot count") - 1)) return;
    raw.invoke("ensureSlots", raw.exports.ensure_slots, count);
  }

  getSlotCount() {
    const raw = rawOf(this);
    return raw.invoke("getSlotCount", raw.exports.get_slot_count);
  }

  /**
   * @param {number} destinationSlot
   * @param {number} sourceSlot
   */
  copySlot(destinationSlot, sourceSlot) {
    const raw = rawOf(this);
    onSlot(raw, "copySlot", raw.exports.copy_slot, destinationSlot, integer("copySlot", sourceSlot));
  }

  /** @param {number} slot */
  getSlotType(slot) {
    const raw = rawOf(this);
    return TYPES[onSlot(raw, "getSlotType", raw.exports.get_slot_type, slot)] ?? Type.UNKNOWN;
  }

  /** @param {number} slot */
  getSlotBool(slot) {
    const raw = rawOf(this);
    return onSlot(raw, "getSlotBool", raw.exports.get_slot_bool, slot) !== 0;
  }

  /** @param {number} slot */
  getSlotDouble(slot) {
    const raw = rawOf(this);
    const value = raw.slots.get(slot);
    return Number.isNaN(value) ? onSlot(raw, "getSlotDouble", raw.exports.get_slot_double, slot) : value;
  }

  /** @param {number} slot */
  getSlotString(slot) {
    const raw = rawOf(this);
    return replyText(raw, onSlot(raw, "getSlotString", raw.exports.get_slot_bytes, slot));
  }

  /**
   * The same as `getSlotString`. For the exact bytes, use `getSlotByteArray`.
   * @param {number} slot
   * @param {number} [_length] ignored
   */
  getSlotBytes(slot, _length) {
    const raw = rawOf(this);
    return replyText(raw, onSlot(raw, "getSlotBytes", raw.exports.get_slot_bytes, slot));
  }

  /**
   * A copy of the bytes of a string.
   * @param {number} slot
   * @returns {Uint8Array}
   */
  getSlotByteArray(slot) {
    const raw = rawOf(this);
    const address = onSlot(raw, "getSlotByteArray", raw.exports.get_slot_bytes, slot);
    return raw.instance.memory.view(address, raw.instance.replyLength).slice();
  }

  /**
   * @param {number} slot
   * @returns {any} the object given to `setSlotNewForeign`
   */
  getSlotForeign(slot) {
    const raw = rawOf(this);
    return raw.foreigns.get(onSlot(raw, "getSlotForeign", raw.exports.get_slot_foreign, slot));
  }

  /**
   * The name of the class of a slot's value.
   * @param {number} slot
   */
  getSlotClassName(slot) {
    const raw = rawOf(this);
    return replyText(raw, onSlot(raw, "getSlotClassName", raw.exports.get_slot_class_name, slot));
  }

  /**
   * Whether a slot's value is an instance of a class, or of a subclass of it.
   * @param {number} slot
   * @param {number} classSlot
   */
  getSlotIsInstance(slot, classSlot) {
    const raw = rawOf(this);
    const method = "getSlotIsInstance";
    return onSlot(raw, method, raw.exports.get_slot_is_instance, slot, integer(method, classSlot)) !== 0;
  }

  /**
   * @param {number} slot
   * @param {string} signature such as `update(_)`
   */
  getSlotHasMethod(slot, signature) {
    const raw = rawOf(this);
    const method = "getSlotHasMethod";
    const address = stage(raw, method, signature, "the signature");
    return onSlot(raw, method, raw.exports.get_slot_has_method, slot, address, raw.instance.firstLength) !== 0;
  }

  /** @param {number} slot */
  setSlotNull(slot) {
    const raw = rawOf(this);
    onSlot(raw, "setSlotNull", raw.exports.set_slot_null, slot);
  }

  /**
   * @param {number} slot
   * @param {boolean} value
   */
  setSlotBool(slot, value) {
    const raw = rawOf(this);
    if (typeof value !== "boolean") throw wrongValue("setSlotBool", slot, "a boolean", value);
    onSlot(raw, "setSlotBool", raw.exports.set_slot_bool, slot, value ? 1 : 0);
  }

  /**
   * @param {number} slot
   * @param {number} value
   */
  setSlotDouble(slot, value) {
    const raw = rawOf(this);
    if (typeof value !== "number") throw wrongValue("setSlotDouble", slot, "a number", value);
    if (!raw.slots.set(slot, value)) onSlot(raw, "setSlotDouble", raw.exports.set_slot_double, slot, value);
  }

  /**
   * @param {number} slot
   * @param {string} text
   */
  setSlotString(slot, text) {
    const raw = rawOf(this);
    if (typeof text !== "string") throw wrongValue("setSlotString", slot, "a string", text);
    const address = raw.instance.stage("setSlotString", raw, text);
    onSlot(raw, "setSlotString", raw.exports.set_slot_bytes, slot, address, raw.instance.firstLength);
  }

  /**
   * Stores a string made of any bytes.
   * @param {number} slot
   * @param {string | ArrayBuffer | ArrayBufferView} bytes
   * @param {number} [length] how many of the bytes to take; all by default
   */
  setSlotBytes(slot, bytes, length) {
    const raw = rawOf(this);
    const method = "setSlotBytes";
    const all = /** @type {Uint8Array} */ (bytesOf(stringOrBytes(method, bytes, "the bytes")));
    if (length !== undefined && (integer(method, length, "length") < 0 || length > all.length)) {
      throw new RangeError(`${method}: length ${length} is out of range for ${all.length} bytes.`);
    }
    const address = raw.instance.stage(method, raw, all.subarray(0, length));
    onSlot(raw, method, raw.exports.set_slot_bytes, slot, address, raw.instance.firstLength);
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
    rawOf(this).values.setSlotNewForeign(integer(method, slot), integer(method, classSlot), foreignObject);
    return foreignObject;
  }

  /** @param {number} slot */
  setSlotNewList(slot) {
    const raw = rawOf(this);
    onSlot(raw, "setSlotNewList", raw.exports.set_slot_new_list, slot);
  }

  /** @param {number} slot */
  getListCount(slot) {
    const raw = rawOf(this);
    return onSlot(raw, "getListCount", raw.exports.get_list_count, slot);
  }

  /**
   * @param {number} listSlot
   * @param {number} index counts from the end if negative
   * @param {number} elementSlot
   */
  getListElement(listSlot, index, elementSlot) {
    const raw = rawOf(this);
    onElement(raw, "getListElement", raw.exports.get_list_element, listSlot, index, elementSlot);
  }

  /**
   * @param {number} listSlot
   * @param {number} index counts from the end if negative
   * @param {number} elementSlot
   */
  setListElement(listSlot, index, elementSlot) {
    const raw = rawOf(this);
    onElement(raw, "setListElement", raw.exports.set_list_element, listSlot, index, elementSlot);
  }

  /**
   * @param {number} listSlot
   * @param {number} index counts from the end if negative, so -1 appends
   * @param {number} elementSlot
   */
  insertInList(listSlot, index, elementSlot) {
    const raw = rawOf(this);
    onElement(raw, "insertInList", raw.exports.insert_in_list, listSlot, index, elementSlot);
  }

  /** @param {number} slot */
  setSlotNewMap(slot) {
    const raw = rawOf(this);
    onSlot(raw, "setSlotNewMap", raw.exports.set_slot_new_map, slot);
  }

  /** @param {number} slot */
  getMapCount(slot) {
    const raw = rawOf(this);
    return onSlot(raw, "getMapCount", raw.exports.get_map_count, slot);
  }

  /**
   * Stores a new list of a map's keys, in the order in which Wren iterates them.
   * @param {number} mapSlot
   * @param {number} listSlot
   */
  getMapKeys(mapSlot, listSlot) {
    const raw = rawOf(this);
    onSlot(raw, "getMapKeys", raw.exports.get_map_keys, mapSlot, integer("getMapKeys", listSlot));
  }

  /**
   * @param {number} mapSlot
   * @param {number} keySlot
   */
  getMapContainsKey(mapSlot, keySlot) {
    const raw = rawOf(this);
    const method = "getMapContainsKey";
    return onSlot(raw, method, raw.exports.get_map_contains_key, mapSlot, integer(method, keySlot)) !== 0;
  }

  /**
   * @param {number} mapSlot
   * @param {number} keySlot
   * @param {number} valueSlot gets the value, or null if there is none
   */
  getMapValue(mapSlot, keySlot, valueSlot) {
    const raw = rawOf(this);
    onEntry(raw, "getMapValue", raw.exports.get_map_value, mapSlot, keySlot, valueSlot);
  }

  /**
   * @param {number} mapSlot
   * @param {number} keySlot
   * @param {number} valueSlot
   */
  setMapValue(mapSlot, keySlot, valueSlot) {
    const raw = rawOf(this);
    onEntry(raw, "setMapValue", raw.exports.set_map_value, mapSlot, keySlot, valueSlot);
  }

  /**
   * @param {number} mapSlot
   * @param {number} keySlot
   * @param {number} removedValueSlot gets the value, or null if there was none
   */
  removeMapValue(mapSlot, keySlot, removedValueSlot) {
    const raw = rawOf(this);
    onEntry(raw, "removeMapValue", raw.exports.remove_map_value, mapSlot, keySlot, removedValueSlot);
  }
}

repairDispose(VM.prototype);
