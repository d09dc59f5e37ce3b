// Everything that is public. An entry binds `VM` to a runtime and exports the rest as it is.

export { WrenError } from "./error.js";
export { Reference } from "./reference.js";
export { VM } from "./vm.js";
export { ErrorType, getVersionNumber, Result, Type } from "./wren.js";

/** @typedef {import("./config.js").Configuration} Configuration */
/** @typedef {import("./config.js").ForeignClass} ForeignClass */
/** @typedef {import("./config.js").ForeignMethod} ForeignMethod */
/** @typedef {import("./config.js").Source} Source */
/** @typedef {import("./failure.js").Diagnostic} Diagnostic */
/** @typedef {import("./failure.js").Frame} Frame */
/** @typedef {import("./members.js").MemberList} MemberList */
/** @typedef {import("./define-module.js").ModuleOptions} ModuleOptions */
/** @typedef {import("./reference.js").WrenFunction} WrenFunction */
/** @typedef {import("./vm.js").RunOptions} RunOptions */
