/** @typedef {import("../slots/failure.js").Frame} Frame */

/** The most Wren frames that go into `stack`. `wrenStack` has them all. */
const FRAMES_SHOWN = 25;

/** A script failed to compile, aborted, or exceeded a limit. */
export class WrenError extends Error {
  /**
   * @param {string} message
   * @param {object} [details]
   * @param {"compile" | "runtime" | "limit"} [details.kind]
   * @param {import("../slots/failure.js").Limit} [details.limit]
   * @param {string} [details.module]
   * @param {number} [details.line]
   * @param {number} [details.column]
   * @param {import("../slots/failure.js").Diagnostic[]} [details.diagnostics]
   * @param {Frame[]} [details.wrenStack]
   * @param {unknown} [details.value]
   * @param {unknown} [details.cause]
   */
  constructor(message, details = {}) {
    super(message, "cause" in details ? { cause: details.cause } : undefined);
    this.kind = details.kind ?? "runtime";
    /** Which limit, if `kind` is "limit". */
    this.limit = details.limit;
    this.module = details.module;
    /** Counts from 1. */
    this.line = details.line;
    /** Of a compile error. Counts UTF-16 units from 1. */
    this.column = details.column;
    /** Every compile error, also those of an import that did not compile. */
    this.diagnostics = details.diagnostics ?? [];
    /** The calls that were in progress, innermost first. */
    this.wrenStack = details.wrenStack ?? [];
    /** @type {any} What was given to `Fiber.abort`. */
    this.value = details.value;
    addWrenLocations(this);
  }
}

Object.defineProperty(WrenError.prototype, "name", { value: "WrenError", writable: true, configurable: true });

/**
 * Puts the script's part of the story above JavaScript's, for an error that is only printed.
 * @param {WrenError} error
 */
function addWrenLocations(error) {
  const locations =
    error.kind === "compile"
      ? [`${error.module}:${error.line}:${error.column}`]
      : error.wrenStack.slice(0, FRAMES_SHOWN).map(({ module, line, name }) => `${name} (${module}:${line})`);
  const heading = `${error.name}: ${error.message}`;
  const stack = error.stack ?? heading;
  const callers = stack.startsWith(heading) ? stack.slice(heading.length) : `\n${stack}`;
  error.stack = heading + locations.map((location) => `\n    at ${location}`).join("") + callers;
}
