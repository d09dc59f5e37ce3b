// The commands' way to the language tools. They are bundles of their own, which running a script does not load.

/** @type {() => typeof import("./language/main.js")} */
export const languageTools = () => require("./language/main.js");

/** @type {() => typeof import("./lsp/main.js")} */
export const languageServer = () => require("./lsp/main.js");
