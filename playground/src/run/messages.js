// What the page and its workers say to each other.
//
// During a run the page sends a tick, the worker answers with one update, and the
// page sends the next tick at its next animation frame. A script therefore cannot
// send more than the page is ready to show, however much it prints or draws. A pause
// comes in an update of its own, and the page's other wishes are calls of the run's controls.

/** @typedef {{ message: string, module: string, line: number, column: number, length: number }} CompileError */
/** @typedef {{ module: string, line: number, name: string }} Frame */
/** @typedef {{ message: string, compileErrors: CompileError[], frames: Frame[] }} Failure */
/** @typedef {{ reason: import("wren-wasm").Pause["reason"], error?: string, isOlderCode?: boolean, frames: Frame[] }} Pause */
/** @typedef {{ id: number, name: string, type: string, text: string, count: number }} Variable */
/** @typedef {{ module: string, from: number, to: number }} MovedBreakpoint */

/**
 * @typedef {object} DebugSettings
 * @property {{ module: string, line: number, condition: string }[]} breakpoints
 * @property {import("wren-wasm").Debugger["pauseOnErrors"]} pauseOnErrors
 */

/** @typedef {{ debugging?: DebugSettings, startsPaused?: boolean, isProfiled?: boolean }} RunOptions */

/**
 * A box of the flame graph. `parent` is an index, and `start`, `time` and `own` are milliseconds.
 * @typedef {Frame & { parent: number, depth: number, start: number, time: number, own: number }} Flame
 */

/** @typedef {{ flames: Flame[], lines: { module: string, line: number, share: number }[] }} ProfileSummary */

/** @typedef {{ module: string, hasEffect: boolean, skipped: import("wren-wasm").ReloadChange[] }} ModuleOutcome */

/**
 * @typedef {object} Applied What came of a live edit.
 * @property {ModuleOutcome[]} modules Those that have their new code.
 * @property {Failure} [failure]
 */

/** @typedef {import("./stage.js").Input} Input */

/**
 * @typedef {object} OutputUpdate
 * @property {string} added Text to append to the start of the output.
 * @property {{ omitted: number, text: string }} [tail] Once the start is full: all that is kept of the rest.
 */

/**
 * @typedef {object} Update
 * @property {"update"} type
 * @property {OutputUpdate} output
 * @property {ImageData} [picture] The canvas, if it has changed.
 * @property {boolean} wantsKeys Whether the script has asked about the keyboard.
 * @property {number} milliseconds
 * @property {number} bytes The most memory seen in use so far.
 * @property {boolean} isLast
 * @property {Failure} [failure] Unless the update is the last, the run has survived it.
 * @property {{ frames: Frame[], isBetweenCalls: boolean }} [stopped] Where Stop found the script, or where it would go on.
 * @property {Pause} [pause]
 * @property {MovedBreakpoint[]} moved
 * @property {ProfileSummary} [profile]
 */

/** @typedef {import("./execution.js").Execution["controls"]} Controls */

/**
 * @typedef {{ type: "load", module: WebAssembly.Module }
 *   | { type: "check", source: string }
 *   | { type: "run", files: import("../project/project.js").SourceFile[], options?: RunOptions }
 *   | { type: "call", id: number, control: keyof Controls, args: unknown[] }
 *   | { type: "tick", input: Input }} Request
 */

/**
 * @typedef {{ type: "ready" }
 *   | { type: "broken", message: string }
 *   | { type: "checked", errors: CompileError[] }
 *   | { type: "result", id: number, value: unknown }
 *   | Update} Reply
 */

export {};
