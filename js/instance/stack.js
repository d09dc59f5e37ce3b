// Finds out whether the engine's stack has room for a call into Go.
//
// A stack overflow inside Go cannot be undone: it would cost every VM of the
// instance. So each call is preceded by a probe that overflows first, harmlessly.
// The probe is a WebAssembly function with a huge frame that it never touches,
// which makes it two or three nanoseconds a frame:
//
//   (func $probe (param $frames i32)
//     (if (i32.lt_s (local.get $frames) (i32.const 1))   ;; never true
//       (then nop ... nop                                ;; too long to be inlined into itself
//             (call_indirect (result v128 ... v128) (i32.const 0)) unreachable))
//     (if (i32.gt_s (local.get $frames) (i32.const 1))
//       (then (call $probe (i32.sub (local.get $frames) (i32.const 1))))))
//
// V8's baseline compiler makes that frame twice as large, so a refusal is
// confirmed in a way that is exact, but takes microseconds.

/** Room, in frames of 16 KB, for a call that runs no Wren code. V8 wants 40 KB to compile an import. */
export const ROOM_FOR_ACCESS = 4;
/** Room for running Wren code: that, and the 64 KB that generated code may use. */
export const ROOM_FOR_RUN = 8;
/** Room for compiling the most deeply nested source. */
export const ROOM_FOR_COMPILER = 18;

/** The most results that a function type may have. */
const RESULTS = 1000;
const FRAME_BYTES = RESULTS * 16;
const V128 = 0x7b;
const NOP = 0x01;

/** @type {(value: number) => number[]} */
const leb128 = (value) => (value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...leb128(value >> 7)]);

/** @type {(...parts: (number | number[])[]) => number[]} */
const join = (...parts) => /** @type {number[]} */ ([]).concat(...parts);

/** @type {(...parts: (number | number[])[]) => number[]} */
const sized = (...parts) => join(leb128(join(...parts).length), ...parts);

function probeModule() {
  const probeType = [0x60, 1, 0x7f, 0];
  const hugeType = join(0x60, 0, sized(new Array(RESULTS).fill(V128)));
  const neverCall = join(0x20, 0, 0x41, 1, 0x48, 0x04, 0x40, new Array(1000).fill(NOP), 0x41, 0, 0x11, 1, 0, 0, 0x0b);
  const recurse = [0x20, 0, 0x41, 1, 0x4a, 0x04, 0x40, 0x20, 0, 0x41, 1, 0x6b, 0x10, 0, 0x0b];

  const header = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
  const types = join(1, sized(2, probeType, hugeType));
  const functions = join(3, sized(1, 0));
  const tables = join(4, sized(1, 0x70, 0, 0));
  const exports = join(7, sized(1, sized("p".charCodeAt(0)), 0, 0));
  const code = join(10, sized(1, sized(0, neverCall, recurse, 0x0b)));
  return new Uint8Array(join(header, types, functions, tables, exports, code));
}

/** @type {number[][]} */
const fillers = [];

/**
 * Takes up the room with the arguments of a call.
 * @param {number} frames
 */
function exactProbe(frames) {
  fillers[frames] ??= new Array((frames * FRAME_BYTES) / 8).fill(0);
  Reflect.apply(Function.prototype, undefined, fillers[frames]);
}

/** @returns {(frames: number) => void} */
function newQuickProbe() {
  try {
    return /** @type {() => void} */ (new WebAssembly.Instance(new WebAssembly.Module(probeModule())).exports.p);
  } catch {
    // Where nothing can be compiled at run time, only runs are worth the cost.
    return (frames) => frames >= ROOM_FOR_RUN && exactProbe(frames);
  }
}

const quickProbe = newQuickProbe();

/**
 * Throws a RangeError unless so many frames fit.
 * @param {string} method
 * @param {number} frames
 */
export function requireRoom(method, frames) {
  try {
    quickProbe(frames);
  } catch {
    confirmLackOfRoom(method, frames);
  }
}

/** @type {(method: string, frames: number) => void} */
function confirmLackOfRoom(method, frames) {
  try {
    exactProbe(frames);
  } catch {
    throw new RangeError(`${method}: Stack overflow. Too little of the JavaScript stack is left.`);
  }
}
