// Two ways to take up so many frames of the engine's stack, and so overflow it if they do not fit.
//
// The quick one is a WebAssembly function with a huge frame that it never
// touches, which makes it two or three nanoseconds a frame:
//
//   (func $probe (param $frames i32)
//     (if (i32.lt_s (local.get $frames) (i32.const 1))   ;; never true
//       (then nop ... nop                                ;; too long to be inlined into itself
//             (call_indirect (result v128 ... v128) (i32.const 0)) unreachable))
//     (if (i32.gt_s (local.get $frames) (i32.const 1))
//       (then (call $probe (i32.sub (local.get $frames) (i32.const 1))))))

import { isV8 } from "./engine.js";

/** The most results that a function type may have. */
const RESULTS = 1000;
export const FRAME_BYTES = RESULTS * 16;
const V128 = 0x7b;
const NOP = 0x01;

/** @type {(value: number) => number[]} */
const leb128 = (value) => (value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...leb128(value >> 7)]);

/** @type {(...parts: (number | number[])[]) => number[]} */
const join = (...parts) => /** @type {number[]} */ ([]).concat(...parts);

/** @type {(...parts: (number | number[])[]) => number[]} */
const sized = (...parts) => join(leb128(join(...parts).length), ...parts);

function probeModule() {
  // Outside V8, unoptimised code makes room for results only as it calls, but for locals at
  // once. It also clears them, which takes microseconds until the optimiser drops them.
  const locals = isV8 ? 0 : join(1, leb128(RESULTS), V128);
  const probeType = [0x60, 1, 0x7f, 0];
  const hugeType = join(0x60, 0, sized(new Array(RESULTS).fill(V128)));
  const neverCall = join(0x20, 0, 0x41, 1, 0x48, 0x04, 0x40, new Array(1000).fill(NOP), 0x41, 0, 0x11, 1, 0, 0, 0x0b);
  const recurse = [0x20, 0, 0x41, 1, 0x4a, 0x04, 0x40, 0x20, 0, 0x41, 1, 0x6b, 0x10, 0, 0x0b];

  const header = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
  const types = join(1, sized(2, probeType, hugeType));
  const functions = join(3, sized(1, 0));
  const tables = join(4, sized(1, 0x70, 0, 0));
  const exports = join(7, sized(1, sized("p".charCodeAt(0)), 0, 0));
  const code = join(10, sized(1, sized(locals, neverCall, recurse, 0x0b)));
  return new Uint8Array(join(header, types, functions, tables, exports, code));
}

/** @returns {((frames: number) => void) | undefined} undefined where nothing can be compiled at run time */
export function newQuickProbe() {
  try {
    return /** @type {() => void} */ (new WebAssembly.Instance(new WebAssembly.Module(probeModule())).exports.p);
  } catch {
    return undefined;
  }
}

/** @type {number[][]} */
const fillers = [];

/**
 * Exact, but takes microseconds. SpiderMonkey keeps so many arguments off the stack.
 * @param {number} frames
 */
export function probeWithArguments(frames) {
  fillers[frames] ??= new Array((frames * FRAME_BYTES) / 8).fill(0);
  Reflect.apply(Function.prototype, undefined, fillers[frames]);
}
