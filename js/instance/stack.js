// Makes sure that the engine's stack has room for a call into Go.
//
// A stack overflow inside Go cannot be undone: it would cost every VM of the
// instance. So each call is preceded by a probe that overflows first, harmlessly.
// The figures here cover each engine's hungriest compiler, by what
// tests/engines/measure.js finds.

import { isSpiderMonkey, isV8 } from "./engine.js";
import { FRAME_BYTES, newQuickProbe, probeWithArguments } from "./stack-probes.js";

/** Any other engine is taken for JavaScriptCore, whose interpreter has frames several times as large. */
const hasSmallFrames = isV8 || isSpiderMonkey;

/** What generated code may use, by its own estimate. It takes up to 1.25 times that, or 5.6 with large frames. */
export const CODE_STACK_BYTES = (hasSmallFrames ? 64 : 16) * 1024;
/** What the compiler takes for one level of nesting. */
const LEVEL_BYTES = hasSmallFrames ? 1024 : 2560;

// Room is counted in the probe's frames, of 16 KB.
/** For a small call that follows a probe made at much the same depth, or comes from an import. */
export const NO_ROOM = 0;
/** For a call that runs no Wren code. V8 wants 40 KB to compile an import. */
export const ROOM_FOR_ACCESS = 4;
/** For running Wren code: an import's room, on top of generated code or of its generator. */
export const ROOM_FOR_RUN = hasSmallFrames ? 8 : 13;

const quickProbe = newQuickProbe() ?? slowProbe;

/**
 * For hosts that compile nothing at run time. It takes a microsecond a frame, so
 * an access makes do with Go's own room: the shields stand in for the rest.
 * @param {number} frames
 */
function slowProbe(frames) {
  probeWithArguments(frames === ROOM_FOR_ACCESS ? 1 : frames);
}

/**
 * Throws a RangeError unless so many frames fit.
 * @param {string} method
 * @param {number} frames
 */
export function requireRoom(method, frames) {
  try {
    quickProbe(frames);
  } catch (overflow) {
    confirmLackOfRoom(method, frames, overflow);
  }
}

/** @param {number} frames */
export function hasRoom(frames) {
  try {
    requireRoom("", frames);
    return true;
  } catch {
    return false;
  }
}

/**
 * Throws a RangeError unless the compiler can nest so many levels further.
 * @param {string} method
 * @param {number} levels
 */
export function requireRoomToNest(method, levels) {
  requireRoom(method, ROOM_FOR_ACCESS + Math.ceil((levels * LEVEL_BYTES) / FRAME_BYTES));
}

/**
 * A baseline compiler makes the quick probe's frames two or three times as large, except
 * in SpiderMonkey, which alone throws an InternalError, and cannot be probed with arguments.
 * @type {(method: string, frames: number, overflow: any) => void}
 */
function confirmLackOfRoom(method, frames, overflow) {
  try {
    if (overflow.name !== "InternalError") {
      probeWithArguments(frames);
      return;
    }
  } catch {
    // Confirmed.
  }
  throw new RangeError(`${method}: Stack overflow. Too little of the JavaScript stack is left.`);
}
