// What the page and its workers say to each other.
//
// During a run the page sends a tick, the worker answers with one update, and the
// page sends the next tick at its next animation frame. A script therefore cannot
// send more than the page is ready to show, however much it prints or draws.

/** @typedef {{ message: string, module: string, line: number, column: number, length: number }} CompileError */
/** @typedef {{ module: string, line: number, name: string }} Frame */
/** @typedef {{ message: string, compileErrors: CompileError[], frames: Frame[] }} Failure */

/**
 * @typedef {object} Input
 * @property {string[]} held The names of the keys that are down.
 * @property {string[]} pressed Those that went down since the last tick.
 * @property {{ x: number, y: number, isDown: boolean, wasPressed: boolean }} pointer
 */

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
 * @property {Failure} [failure]
 */

/**
 * @typedef {{ type: "load", module: WebAssembly.Module }
 *   | { type: "check", source: string }
 *   | { type: "run", files: import("../project/project.js").SourceFile[] }
 *   | { type: "tick", input: Input }} Request
 */

/**
 * @typedef {{ type: "ready" }
 *   | { type: "broken", message: string }
 *   | { type: "checked", errors: CompileError[] }
 *   | Update} Reply
 */

export {};
