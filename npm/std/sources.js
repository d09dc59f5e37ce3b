import json from "./json.wren";
import text from "./text.wren";

/** @type {Map<string, import("../system/configure.js").HostModule>} They are plain Wren, and bind nothing. */
export const STD = new Map(Object.entries({ json, text }).map(([name, source]) => [name, { source, methods: {} }]));
