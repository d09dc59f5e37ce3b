// Runs `json` and `text` in the built package, and in wrenjs too if PEER names it.

import { resolve } from "node:path";
import { describe } from "node:test";
import { pathToFileURL } from "node:url";
import { VM } from "../../../dist/node.js";
import { withStd } from "../../../dist/std.js";

export const IMPORTS = 'import "json" for Json\nimport "text" for Text\n';

const ENGINES = { "generated code": [VM, { jit: true }], interpreter: [VM, { jit: false }] };
if (process.env.PEER) ENGINES.wrenjs = [(await import(pathToFileURL(resolve(process.env.PEER)))).VM, {}];

/** A Wren string literal, in ASCII, for text or for bytes. */
export function literal(text) {
  const escaped = (byte) => `\\x${byte.charCodeAt(0).toString(16).padStart(2, "0")}`;
  return `"${Buffer.from(text)
    .toString("latin1")
    .replace(/[^ -~]|["%\\]/g, escaped)}"`;
}

/** A Wren expression for exactly this number, whatever reads its literals. */
export function exactly(number) {
  const view = new DataView(new ArrayBuffer(8));
  view.setFloat64(0, number);
  const bits = view.getBigUint64(0);
  const exponent = Number((bits >> 52n) & 0x7ffn);
  const whole = (bits & (2n ** 52n - 1n)) + (exponent ? 2n ** 52n : 0n);
  return `Exact.of(${bits >> 63n ? "-" : ""}${whole}, ${Math.max(exponent, 1) - 1075})`;
}

const PRELUDE = `${IMPORTS}
class Exact {
  static of(whole, twos) {
    for (i in 0...(twos.abs / 30).floor) whole = twos < 0 ? whole / 1073741824 : whole * 1073741824
    return twos < 0 ? whole / (1 << (-twos % 30)) : whole * (1 << (twos % 30))
  }
}
var Show = Fn.new {|fn| System.write("%(Fiber.new(fn).try())<end>") }
`;

/**
 * Declares a suite for each engine. It is given a function from Wren expressions, and source to run first, to the
 * text of their values or errors.
 */
export function inEveryEngine(suite) {
  for (const [name, [Engine, options]] of Object.entries(ENGINES)) {
    const evaluate = (expressions, declarations = "") => {
      let output = "";
      const writeFn = (text) => {
        output += text;
      };
      const errors = [];
      const vm = new Engine(withStd({ ...options, writeFn, errorFn: (...report) => errors.push(report.join(" ")) }));
      vm.interpret("main", PRELUDE + declarations);
      // wrenjs passes source on its small stack.
      for (const expression of expressions) vm.interpret("main", `Show.call { ${expression} }`);
      vm.free();
      if (errors.length > 0) throw new Error(errors.join("\n"));
      return output.split("<end>").slice(0, -1);
    };
    describe(name, () => suite(evaluate, name));
  }
}

/** The rows of [expression, expected] that give something else, with what they give. */
export function mismatches(evaluate, rows, declarations) {
  const results = evaluate(
    rows.map(([expression]) => expression),
    declarations,
  );
  return rows
    .map((row, at) => [...row, results[at]])
    .filter(([, expected, actual]) => `${expected}` !== actual)
    .slice(0, 5);
}

/** Doubles of every size, short decimals, and the neighbours of powers of two and ten. */
export function hardNumbers({ below }, count) {
  const view = new DataView(new ArrayBuffer(8));
  const around = (number) =>
    [-1n, 0n, 1n].map((step) => {
      view.setFloat64(0, number);
      view.setBigUint64(0, view.getBigUint64(0) + step);
      return view.getFloat64(0);
    });
  const fraction = () => (below(2 ** 26) * 2 ** 27 + below(2 ** 27)) / 2 ** 53;
  const kinds = [
    () => (1 + fraction()) * 2 ** (below(2097) - 1073),
    () => fraction() * 10 ** (below(30) - 8),
    () => fraction() * 10 ** (below(17) - 1),
    () => -Number(fraction().toPrecision(1 + below(16))) * 10 ** below(8),
    () => Number(`${below(1e9)}e${below(40) - 25}`),
    () => (2 ** 52 + below(1e9)) / 2 ** below(12),
    () => around(2 ** (below(2096) - 1072))[below(3)],
    () => around(2 ** (below(90) - 25))[below(3)],
    () => around(Number(`1e${below(630) - 322}`))[below(3)],
    () => around(Number(`1e${below(32) - 9}`))[below(3)],
  ];
  const named = [0, 0.1 + 0.2, 5e-324, Number.MAX_VALUE, 1e21, 1e23, 2 ** 53, 2 ** -44, 1.005, 2.5, 999999.9999999];
  return [...named, ...around(2 ** -1022), ...Array.from({ length: count }, (_, at) => kinds[at % kinds.length]())];
}

/** How many times more cases to generate. */
export const SCALE = Number(process.env.STD_SCALE ?? 1);
