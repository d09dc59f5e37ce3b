// Finds out whether the engine's stack has room for a call into Go.
//
// A stack overflow inside Go cannot be undone: it would cost every VM of the
// instance. So each call is preceded by a probe that overflows first, harmlessly.
// The probe is a WebAssembly function with a huge frame that it never touches,
// which makes it a few nanoseconds a frame:
//
//   (func $probe (param $frames i32)
//     (if (i32.lt_s (local.get $frames) (i32.const 1))   ;; never true
//       (then (call_indirect (result v128 ... v128) (i32.const 0)) unreachable))
//     (if (i32.gt_s (local.get $frames) (i32.const 1))
//       (then (call $probe (i32.sub (local.get $frames) (i32.const 1))))))

/** Room, in frames of 16 KB, for a call that runs no Wren code. V8 wants 40 KB to compile an import. */
export const ROOM_FOR_ACCESS = 4;
/** Room for running Wren code: that, and the 128 KB that generated code may use. */
export const ROOM_FOR_RUN = 12;
/** Room for compiling the most deeply nested source as well. */
export const ROOM_FOR_COMPILER = 20;

/** The most results that a function type may have. */
const RESULTS = 1000;
const V128 = 0x7b;
const FRAME_BYTES = RESULTS * 16;

/** @type {(value: number) => number[]} */
const leb128 = (value) => (value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...leb128(value >> 7)]);

/** @type {(bytes: number[]) => number[]} */
const sized = (bytes) => leb128(bytes.length).concat(bytes);

function probeModule() {
  const probeType = [0x60, 1, 0x7f, 0];
  const hugeType = [0x60, 0].concat(sized(new Array(RESULTS).fill(V128)));
  const neverCall = [0x20, 0, 0x41, 1, 0x48, 0x04, 0x40, 0x41, 0, 0x11, 1, 0, 0x00, 0x0b];
  const recurse = [0x20, 0, 0x41, 1, 0x4a, 0x04, 0x40, 0x20, 0, 0x41, 1, 0x6b, 0x10, 0, 0x0b];
  const header = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
  const types = [1].concat(sized([2].concat(probeType, hugeType)));
  const functions = [3, ...sized([1, 0])];
  const tables = [4, ...sized([1, 0x70, 0, 0])];
  const exports = [7, ...sized([1, ...sized(["p".charCodeAt(0)]), 0, 0])];
  const code = [10, ...sized([1, ...sized([0, ...neverCall, ...recurse, 0x0b])])];
  return new Uint8Array(header.concat(types, functions, tables, exports, code));
}

/**
 * Where the engine compiles nothing at run time, the arguments of a call take
 * up the room instead. That costs microseconds, so only runs are probed.
 */
function argumentProbe() {
  /** @type {number[][]} */
  const fillers = [];
  return (/** @type {number} */ frames) => {
    if (frames < ROOM_FOR_RUN) return;
    fillers[frames] ??= new Array((frames * FRAME_BYTES) / 8).fill(0);
    Reflect.apply(Function.prototype, undefined, fillers[frames]);
  };
}

/** @type {((frames: number) => void) | undefined} */
let probe;

/** @returns {(frames: number) => void} a function that throws unless so many frames fit */
export function stackProbe() {
  try {
    probe ??= /** @type {(frames: number) => void} */ (
      new WebAssembly.Instance(new WebAssembly.Module(probeModule())).exports.p
    );
    return probe;
  } catch {
    return argumentProbe();
  }
}
