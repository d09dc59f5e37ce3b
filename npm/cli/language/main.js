// The parts of the commands that are built on npm/language. ../language.js loads them when they are needed.

export { formatFiles } from "./format.js";
export { lintFiles } from "./lint.js";
export { completionSite, isBareNameOn, variablesNear } from "./names.js";
