// The keys of what the debugger offers to the package's own adapter. None of it is API.

/** A method of a VM: has a function called when the VM is freed, and returns what cancels that. */
export const WHEN_FREED = Symbol.for("wren-wasm.whenFreed");
/** An option of `attachDebugger`: called when a pause ends, also if its run has ended without an answer. */
export const ON_RESUME = Symbol.for("wren-wasm.onResume");
/** An option of `setBreakpoint`: a `Filter`. */
export const FILTER = Symbol.for("wren-wasm.breakpointFilter");
/** A method of a frame: as `inspect`, but at the top level of the frame's module. */
export const INSPECT_IN_MODULE = Symbol.for("wren-wasm.inspectInModule");
/** A method of a view of a list, a buffer or a map: puts another view's value in place of the child at an index. */
export const SET_CHILD = Symbol.for("wren-wasm.setChild");
/** A method of a view: its text, with no string or collection cut short unless it is vast or holds itself. */
export const WHOLE_TEXT = Symbol.for("wren-wasm.wholeText");

/**
 * Decides whether a breakpoint pauses, once its condition has held or has failed. Its time is the run's.
 * @callback Filter
 * @param {{ evaluate: (expression: string) => unknown, failure: string | undefined, isOuter: boolean }} hit
 * @returns {boolean}
 */
/** On the error for a missing method, a weak reference to its VM, in which `formatError` looks for a near name. */
export const ORIGIN = Symbol.for("wren-wasm.origin");
