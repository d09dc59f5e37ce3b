// Counts the instructions of `json` and `text`, on their worst inputs and on ten times as much.

import assert from "node:assert/strict";
import { test } from "node:test";
import { withStd } from "../../../dist/std.js";
import { count, MeteredVM } from "./metered.js";

const keyed = '(0...n).reduce({}) {|map, i| (map["key %(i)"] = i) && map }';
const both = "Json.stringify(Json.parse(input))";

/** An input for a size `n`, the work to do on it, and perhaps the smaller size. */
const CASES = {
  "a long array": ['"[" + "1.5,true," * n + "0]"', both],
  "escapes and other scripts": ['"\\"" + "é\\\\n\\\\ud83d\\\\ude00" * n + "\\""', both],
  "many strings after a non-ASCII one": ['"[" + "\\"é\\"," * n + "0]"', both],
  // The larger map fills three fifths of its table, which is when its order does most harm.
  "a large object, in the order of a map's table": [`Json.stringify(${keyed})`, both, 8000],
  "a wide array, deep down": ['"[" * 40 + "[]," * n + "0" + "]" * 40', "Json.stringify(Json.parse(input), 1)"],
  "a long number": ['"0." + "0" * 300 + "17" * n + "e-10"', both],
  "an error at the end": ['" \\n" * n + "?"', "Fiber.new { Json.parse(input) }.try()"],
  "a cycle after much else": ["(0...n).toList", "Fiber.new { Json.stringify(input.add(input)) }.try()"],
  "case and reversal": ['"aÉ😀" * n', "Text.reverse(Text.lower(Text.upper(input)))"],
  "stray bytes": ['"\\x80" * n', "Text.reverse(Text.upper(input))"],
  "comparison and kinds": ['"é" * n', "[Text.compare(input, input), Text.isLetter(input)]"],
  padding: ['"é" * n', 'Text.padEnd(Text.padStart(input, 2 * n, "é."), 4 * n, input)'],
  digits: ['"0" * n', "[Text.group(input), Text.fromRadix(input, 7), Text.isDigit(input)]"],
};

function cost(input, work, n) {
  const vm = new MeteredVM(withStd({ jit: false }));
  vm.run(`import "json" for Json\nimport "text" for Text\nvar n = ${n}\nvar input = ${input}`);
  const before = count();
  vm.run(work);
  const spent = count() - before;
  vm.free();
  return spent;
}

for (const [name, [input, work, n = 2000]] of Object.entries(CASES)) {
  test(`${name} takes linear work`, () => {
    const growth = cost(input, work, 10 * n) / cost(input, work, n);
    assert.ok(growth > 1 && growth < 13, `Ten times the input takes ${growth} times the work.`);
  });
}
