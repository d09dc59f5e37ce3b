// Everything that is public. An entry binds `VM` to a runtime and exports the rest as it is.

export { byReference } from "./binding/crossing/by-reference.js";
export { WrenError } from "./binding/error.js";
export { Reference } from "./binding/references/reference.js";
export { VM } from "./binding/vm.js";
export { ErrorType, getVersionNumber, Result, Type } from "./wren.js";

/** @typedef {import("./binding/crossing/rules.js").Access} Access */
/** @typedef {import("./slots/config.js").Configuration} Configuration */
/** @typedef {import("./slots/config.js").ForeignClass} ForeignClass */
/** @typedef {import("./slots/config.js").ForeignMethod} ForeignMethod */
/** @typedef {import("./slots/config.js").Source} Source */
/** @typedef {import("./slots/failure.js").Diagnostic} Diagnostic */
/** @typedef {import("./slots/failure.js").Frame} Frame */
/** @typedef {import("./slots/failure.js").Limit} Limit */
/** @typedef {import("./binding/modules/members.js").MemberList} MemberList */
/** @typedef {import("./binding/modules/define-module.js").ModuleOptions} ModuleOptions */
/** @typedef {import("./binding/references/wren-function.js").WrenFunction} WrenFunction */
/** @typedef {import("./binding/vm.js").RunOptions} RunOptions */
/** @typedef {import("./binding/life/reload.js").ReloadChange} ReloadChange */
/** @typedef {import("./binding/life/reload.js").ReloadOptions} ReloadOptions */
/** @typedef {import("./binding/life/reload.js").ReloadReport} ReloadReport */
/** @typedef {import("./binding/tools/debugger.js").Breakpoint} Breakpoint */
/** @typedef {import("./binding/tools/debugger.js").DebugAction} DebugAction */
/** @typedef {import("./binding/tools/debugger.js").Debugger} Debugger */
/** @typedef {import("./binding/tools/debugger.js").DebuggerOptions} DebuggerOptions */
/** @typedef {import("./binding/tools/debugger.js").Pause} Pause */
/** @typedef {import("./binding/tools/inspection.js").PausedFrame} PausedFrame */
/** @typedef {import("./binding/tools/inspection.js").ValueView} ValueView */
/** @typedef {import("./binding/tools/profile.js").Profile} Profile */
/** @typedef {import("./binding/tools/profile.js").ProfileNode} ProfileNode */
/**
 * @template {ArrayBufferView} [View=ArrayBufferView]
 * @typedef {import("./binding/references/buffers.js").WrenBuffer<View>} WrenBuffer
 */
