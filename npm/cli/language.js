// The commands' way to the language tools. They are a bundle of their own, which running a script does not load.

/** @type {() => typeof import("./language/main.js")} */
export const languageTools = () => require("./language/main.js");
