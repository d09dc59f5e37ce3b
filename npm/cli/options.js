// The command line.

import { parseArgs } from "node:util";

export const HELP = `Usage: wren [options] [file]

Runs a Wren script: the file, or standard input if there is none or it is "-".
On a terminal with nothing to run, starts an interactive session.

Options:
  -e, --eval CODE         run CODE
      --time-limit TIME   stop after TIME: 500 or 500ms, 2s, 1min
      --memory-limit SIZE stop beyond SIZE: bytes, or 512K, 64M, 1G (default 256M)
      --max-call-depth N  fail with "Stack overflow." beyond N nested calls
      --no-jit            interpret only; do not compile hot code
  -h, --help              show this help
  -v, --version           show the version

Exit status: 0 success, 64 wrong usage, 65 compile error, 66 unreadable file,
70 runtime error or limit reached, 74 output could not be written.
`;

export class UsageError extends Error {}

const FLAGS = /** @type {const} */ ({
  eval: { type: "string", short: "e" },
  "time-limit": { type: "string" },
  "memory-limit": { type: "string" },
  "max-call-depth": { type: "string" },
  "no-jit": { type: "boolean" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
});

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

/** @param {string[]} args */
export function readOptions(args) {
  // Strict parsing would refuse code that starts with a minus sign, so the checks are made here.
  const { tokens, positionals } = parseArgs({ args, options: FLAGS, strict: false, tokens: true });
  /** @type {Map<string, string | undefined>} */
  const given = new Map();
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const { name, rawName, value } = token;
    if (!Object.hasOwn(FLAGS, name)) throw new UsageError(`There is no option ${rawName}.`);
    const takesValue = FLAGS[/** @type {keyof typeof FLAGS} */ (name)].type === "string";
    if (takesValue !== (value !== undefined)) {
      throw new UsageError(`${rawName} ${takesValue ? "needs a value" : "takes no value"}.`);
    }
    const earlier = name === "eval" && given.has(name) ? `${given.get(name)}\n` : "";
    given.set(name, takesValue ? earlier + value : undefined);
  }
  if (positionals.length > 1) throw new UsageError(`Unexpected "${positionals[1]}": a script takes no arguments.`);
  if (positionals.length > 0 && given.has("eval")) throw new UsageError("Give either a file or -e, not both.");

  /** @type {(flag: string, scale: Scale) => number | undefined} */
  const limit = (flag, scale) => quantity(flag, given.get(flag), scale);
  return {
    help: given.has("help"),
    version: given.has("version"),
    code: given.get("eval"),
    file: positionals.at(0),
    configuration: {
      timeLimit: limit("time-limit", TIME),
      memoryLimit: limit("memory-limit", SIZE),
      maxCallDepth: limit("max-call-depth", COUNT),
      jit: !given.has("no-jit"),
    },
  };
}
