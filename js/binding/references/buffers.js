// Buffers: numbers in the VM's memory, which scripts subscript and the host views in place.
//
// A view is a window on the memory of the whole instance. So that one which has
// outlived its buffer cannot write over other objects, releasing a buffer
// empties every view, as growing the memory does.

import { ElementType } from "../../instance/abi.js";
import { newRegistry } from "../../instance/platform.js";
import { describe, wrongType } from "../../slots/arguments.js";
import { Use } from "./use.js";

/** @typedef {import("../bridge.js").Bridge} Bridge */
/** @typedef {import("./claim.js").Claim} Claim */

/**
 * A reference to a buffer. Ask for its `view` anew after anything has used a VM.
 * @template {ArrayBufferView} [View=ArrayBufferView]
 * @typedef {import("./reference.js").Reference & { readonly view: View }} WrenBuffer
 */

/** In the order of their numbers in `set_slot_new_buffer`. Each has a class in Wren, such as Int8Buffer. */
const TYPES = Object.values({
  [ElementType.INT8]: "Int8",
  [ElementType.UINT8]: "Uint8",
  [ElementType.UINT8_CLAMPED]: "Uint8Clamped",
  [ElementType.INT16]: "Int16",
  [ElementType.UINT16]: "Uint16",
  [ElementType.INT32]: "Int32",
  [ElementType.UINT32]: "Uint32",
  [ElementType.FLOAT16]: "Float16",
  [ElementType.FLOAT32]: "Float32",
  [ElementType.FLOAT64]: "Float64",
});
const MAX_LENGTH = 2 ** 32 - 1;

/** @type {WeakMap<object, Claim>} What is behind each view, which the view keeps alive. */
const owners = new WeakMap();
/** @type {WeakSet<object>} The ArrayBuffers that views are or were of. */
const lentMemories = new WeakSet();
let hasLentMemory = false;

/** For a VM that is dropped without `free()`, while a part of a view is kept. */
const dropped = newRegistry((/** @type {import("../../instance/memory.js").Memory} */ memory) => memory.detach());

/** @type {(bridge: Bridge, type: Function, length: number) => object} */
export function newBuffer(bridge, type, length) {
  const method = "newBuffer";
  const index = TYPES.findIndex((name) => typeof type === "function" && type.name === `${name}Array`);
  if (index < 0) throw wrongType(method, "the type", "a typed array of numbers, such as Float32Array", type);
  if (typeof length !== "number") throw wrongType(method, "the length", "a number", length);
  if (!Number.isInteger(length) || length < 0) {
    throw new RangeError(`${method}: the length must be a whole number from 0 up, not ${describe(length)}.`);
  }
  const { raw } = bridge;
  return bridge.withSlots(method, 1, (slot) => {
    raw.invoke(method, raw.exports.set_slot_new_buffer, slot, index, Math.min(length, MAX_LENGTH));
    return /** @type {object} */ (bridge.holds.claim(slot, `${TYPES[index]}Buffer`, bridge.hostRules, Use.RESULT).face);
  });
}

/**
 * Gives a new reference its `view`, if the slot holds a buffer.
 * @type {(claim: Claim, slot: number) => void}
 */
export function addView(claim, slot) {
  if (!claim.className.endsWith("Buffer")) return;
  const { raw } = claim.held("view").bridge;
  const address = raw.invoke("view", raw.exports.get_slot_buffer, slot);
  if (address === 0) return;
  const { memory, replyLength: size } = raw.instance;
  const View = Reflect.get(globalThis, claim.className.replace("Buffer", "Array"));
  /** @type {ArrayBufferView | undefined} */
  let view;

  const currentView = () => {
    const { bridge, entry } = claim.held("view");
    if (raw.isFreed) throw new Error("view: this VM has been freed.");
    if (view !== undefined && view.buffer === memory.buffer) return view;
    view = /** @type {ArrayBufferView} */ (new View(memory.buffer, address >>> 0, size / View.BYTES_PER_ELEMENT));
    Object.defineProperty(view, "view", { get: currentView });
    owners.set(view, claim);
    lentMemories.add(view.buffer);
    // Releasing it with its method would empty every view at each call.
    claim.retain();
    if (!bridge.holds.hasViews) dropped.register(bridge, memory);
    hasLentMemory = bridge.holds.hasViews = entry.isViewed = true;
    return view;
  };
  Object.defineProperty(claim.face, "view", { get: currentView, configurable: true });
}

/**
 * What goes to Wren for an object: a buffer in place of its view, and a copy
 * of any other part of an instance's memory, which no script may reach.
 * @type {(bridge: Bridge, data: any, rules: import("../crossing/rules.js").Rules) => object}
 */
export function outsideMemory(bridge, data, rules) {
  if (!hasLentMemory) return data;
  if (lentMemories.has(data)) throw new TypeError("Cannot convert the memory behind a buffer's view. Pass the buffer.");
  if (!ArrayBuffer.isView(data) || !lentMemories.has(data.buffer)) return data;
  const owner = owners.get(data);
  if (owner?.held("Cannot convert").bridge === bridge) return /** @type {object} */ (owner.face);
  if (data.buffer.byteLength === 0) {
    throw new TypeError("Cannot convert a part of a buffer's view once the memory has grown. Copy it first.");
  }
  // A script would expect its writes to last.
  if (rules.access === "all") throw new TypeError("Cannot share a part of a buffer. Pass the buffer, or a copy.");
  const Type = Reflect.get(globalThis, Reflect.get(data, Symbol.toStringTag));
  return new Type(data.buffer.slice(data.byteOffset, data.byteOffset + data.byteLength));
}
