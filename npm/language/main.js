// The entry wren-wasm/language. docs/language-tools.md is its manual.
//
//   syntax     one text to tokens, scopes and errors; the formatter
//   analysis   documents, imports, inference and the lint
//   features   the answers to an editor's questions
//   library    the documentation of the core library

export { format } from "./format.js";
export { Project } from "./project.js";

/** @typedef {import("./project.js").ProjectOptions} ProjectOptions */
/** @typedef {import("./features/diagnostics.js").Diagnostic} Diagnostic */
/** @typedef {import("./features/describe.js").Description} Description */
