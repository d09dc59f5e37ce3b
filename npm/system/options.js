// The options of `withSystem`: their types, and their validation.

/**
 * @typedef {object} SystemOptions
 * @property {ReadonlyArray<"io" | "os" | "timer" | "scheduler">} [modules] By default, all that the environment has.
 * @property {boolean | readonly string[]} [allowRead] The files and folders that scripts may read, or true for all.
 * @property {boolean | readonly string[]} [allowWrite] The same, for creating, changing and deleting.
 * @property {boolean | string | Uint8Array} [stdin] What `Stdin` reads: true for the process's own. Empty by default.
 * @property {readonly string[]} [arguments] `Process.arguments`. Empty by default.
 * @property {readonly string[]} [allArguments] `Process.allArguments`. By default "wren", "main" and those.
 * @property {() => void} [flushFn] Called by `Stdout.flush()`, and before a script waits for input.
 */

/** @type {(value: unknown) => boolean} */
const isStrings = (value) => Array.isArray(value) && value.every((item) => typeof item === "string");

/** @typedef {[expected: string, isValid: (value: any) => boolean]} Rule */

/** @type {Rule} */
const STRINGS = ["an array of strings", isStrings];
/** @type {Rule} An empty path, as from a variable that was not set, would stand for the working directory. */
const GRANT = [
  "a boolean or an array of paths that are not empty",
  (value) => typeof value === "boolean" || (isStrings(value) && !value.includes("")),
];

/** @type {Record<string, Rule>} */
const RULES = {
  modules: STRINGS,
  allowRead: GRANT,
  allowWrite: GRANT,
  stdin: [
    "a boolean, a string or a Uint8Array",
    (value) => typeof value === "boolean" || typeof value === "string" || ArrayBuffer.isView(value),
  ],
  arguments: STRINGS,
  allArguments: STRINGS,
  flushFn: ["a function", (value) => typeof value === "function"],
};

/** @param {SystemOptions} options */
export function checkOptions(options) {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new TypeError("withSystem: the options must be an object.");
  }
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(RULES, name)) {
      throw new TypeError(`withSystem: there is no option ${name}. There are ${Object.keys(RULES).join(", ")}.`);
    }
    const [expected, isValid] = RULES[name];
    if (value !== undefined && !isValid(value)) throw new TypeError(`withSystem: ${name} must be ${expected}.`);
  }
}

/**
 * The modules that the options ask for.
 * @template Module
 * @param {Record<string, Module>} available
 * @param {SystemOptions} options
 */
export function chosenModules(available, { modules }) {
  const names = Object.keys(available);
  const missing = modules?.find((name) => !names.includes(name));
  if (missing !== undefined) {
    throw new RangeError(`withSystem: there is no module "${missing}" here. There are ${names.join(", ")}.`);
  }
  return new Map((modules ?? names).map((name) => [name, available[name]]));
}
