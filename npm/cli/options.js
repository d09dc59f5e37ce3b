// The command line.

import { parseArgs } from "node:util";

/**
 * `wren`, or `wren_cli`, the drop-in for wren-cli.
 * @typedef {{ name: string, isDropIn: boolean }} Command
 */

/** @typedef {ReturnType<typeof readOptions>} Options */

export class UsageError extends Error {}

const FLAGS = /** @type {const} */ ({
  eval: { type: "string", short: "e" },
  // As booleans, these take a path after "=" and never the next word.
  "allow-read": { type: "boolean" },
  "allow-write": { type: "boolean" },
  profile: { type: "boolean" },
  check: { type: "boolean" },
  lint: { type: "boolean" },
  format: { type: "boolean" },
  lsp: { type: "boolean" },
  dap: { type: "boolean" },
  watch: { type: "boolean" },
  "time-limit": { type: "string" },
  "memory-limit": { type: "string" },
  "max-call-depth": { type: "string" },
  "no-jit": { type: "boolean" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
});

const EXCLUSIONS = {
  dap: ["eval", "check", "watch", "profile"],
  lsp: ["eval", "check", "lint", "format", "dap", "watch", "profile"],
  profile: ["check"],
  lint: ["check", "format", "dap", "watch", "profile"],
  format: ["dap", "watch", "profile"],
};

/** @typedef {{ units: Map<string, number>, expected: string }} Scale */

/** @type {Scale} */
const TIME = {
  units: new Map(Object.entries({ "": 1, ms: 1, s: 1000, min: 60_000 })),
  expected: "a time above 0, such as 500 (milliseconds) or 2s",
};
/** @type {Scale} */
const SIZE = {
  units: new Map([
    ["", 1],
    ["b", 1],
    ...["k", "m", "g"].flatMap((prefix, index) =>
      ["", "b", "ib"].map((suffix) => /** @type {const} */ ([prefix + suffix, 1024 ** (index + 1)])),
    ),
  ]),
  expected: "a size above 0, such as 1000000 (bytes) or 64M",
};
/** @type {Scale} */
const COUNT = { units: new Map([["", 1]]), expected: "a number above 0" };

/** @type {(flag: string, text: string | undefined, scale: Scale) => number | undefined} */
function quantity(flag, text, { units, expected }) {
  if (text === undefined) return undefined;
  const [, number, unit] = /^(\d*\.?\d+(?:e\d+)?) ?([a-z]*)$/.exec(text.toLowerCase()) ?? [];
  const value = Math.ceil(Number(number) * (units.get(unit) ?? Number.NaN));
  if (!(value > 0)) throw new UsageError(`--${flag} takes ${expected}, not "${text}".`);
  return value;
}

/** @type {(command: Command, token: { name: string, rawName: string, value?: string }, hint: string) => void} */
function checkFlag(command, { name, rawName, value }, hint) {
  const isGrant = name.startsWith("allow-");
  if (!Object.hasOwn(FLAGS, name)) throw new UsageError(`There is no option ${rawName}.${hint}`);
  if (isGrant && command.isDropIn) throw new UsageError(`${rawName} is for wren. Here a script may use any file.`);
  const mayTakePath = isGrant || name === "profile";
  if (mayTakePath && value === "") throw new UsageError(`${rawName}= needs a path.`);
  const takesValue = FLAGS[/** @type {keyof typeof FLAGS} */ (name)].type === "string";
  if (!mayTakePath && takesValue !== (value !== undefined)) {
    throw new UsageError(`${rawName} ${takesValue ? "needs a value" : "takes no value"}.`);
  }
}

/**
 * `--allow-read data a.wren` would run "data", and let it read everything.
 * @param {string[]} args
 * @param {number} index where the script's name is
 */
function rejectDetachedPath(args, index) {
  const [flag, name] = [args[index - 1] ?? "", args[index]];
  const isScript = (/** @type {string} */ word) => word.endsWith(".wren");
  if (/^--allow-(read|write)$/.test(flag) && name !== "-" && !isScript(name) && args.slice(index).some(isScript)) {
    throw new UsageError(`Did you mean ${flag}=${name}? If that is the script, put "--" before it.`);
  }
}

/**
 * Sorts a command line into the values of each flag, and the other words.
 * @param {Command} command
 * @param {string[]} args
 */
function split(command, args) {
  // Strict parsing would refuse code that starts with a minus sign, so the checks are made here.
  const { tokens } = parseArgs({ args, options: FLAGS, strict: false, tokens: true });
  /** @type {Map<string, Array<string | undefined>>} */
  const given = new Map();
  /** @type {string[]} */
  const words = [];
  for (const token of tokens) {
    if (token.kind === "option-terminator") return { given, words, rest: args.slice(token.index + 1) };
    if (token.kind === "option") {
      checkFlag(command, token, words.length > 0 ? ' If it is for the script, put "--" before it.' : "");
      given.set(token.name, [...(given.get(token.name) ?? []), token.value]);
      continue;
    }
    if (words.length === 0) rejectDetachedPath(args, token.index);
    words.push(token.value);
    if (command.isDropIn) return { given, words, rest: args.slice(token.index + 1) };
  }
  return { given, words, rest: [] };
}

/**
 * @param {Command} command
 * @param {string[]} args
 */
export function readOptions(command, args) {
  const { given, words, rest } = split(command, args);
  const code = given.get("eval")?.join("\n");
  const [check, watch, lint, format] = ["check", "watch", "lint", "format"].map((flag) => given.has(flag));
  if (code !== undefined && words.length > 0) {
    throw new UsageError('Give either a file or -e, not both. Arguments for the code go after "--".');
  }
  const scriptArguments = [...words, ...rest];
  const files = scriptArguments.splice(
    0,
    code !== undefined ? 0 : check || lint || format ? scriptArguments.length : 1,
  );
  if (watch && code === undefined && (files.length === 0 || files.includes("-"))) {
    throw new UsageError("--watch needs a file.");
  }
  if (given.has("lsp") && files.length > 0) throw new UsageError("--lsp takes no file. The editor names them.");
  for (const [flag, others] of Object.entries(EXCLUSIONS)) {
    const other = others.find((each) => given.has(flag) && given.has(each));
    if (other) throw new UsageError(`--${flag} does not go with --${other}.`);
  }

  /** @type {(flag: string, scale: Scale) => number | undefined} */
  const limit = (flag, scale) => quantity(flag, given.get(flag)?.at(-1), scale);
  /** @param {string} flag */
  const grant = (flag) => {
    const paths = given.get(flag) ?? [];
    return command.isDropIn || paths.includes(undefined) || /** @type {string[]} */ (paths);
  };
  return {
    command,
    help: given.has("help"),
    version: given.has("version"),
    check,
    lint,
    format,
    watch,
    lsp: given.has("lsp"),
    dap: given.has("dap"),
    /** For the script that an editor launches. */
    flags: [...given].flatMap(([name, values]) =>
      name === "dap" ? [] : values.map((value) => `--${name}${value === undefined ? "" : `=${value}`}`),
    ),
    profile: given.has("profile") ? { file: given.get("profile")?.at(-1) } : undefined,
    code,
    files,
    scriptArguments,
    allArguments: [command.name, ...args],
    allowRead: grant("allow-read"),
    allowWrite: grant("allow-write"),
    limits: {
      timeLimit: limit("time-limit", TIME),
      memoryLimit: limit("memory-limit", SIZE),
      maxCallDepth: limit("max-call-depth", COUNT),
    },
    jit: !given.has("no-jit"),
  };
}
