// The parts of the commands that are built on npm/language. ../language.js loads them when they are needed.

export { isBareNameOn, variablesNear } from "../../errors/names.js";
export { formatFiles } from "./format.js";
export { lintFiles } from "./lint.js";
export { completionSite } from "./names.js";
