// What completion and hovering take an expression to be.

import assert from "node:assert/strict";
import { test } from "node:test";
import { readExamples } from "../../playground/examples/index.js";
import { codeOf, statementsIn } from "../../playground/src/project/source-text.js";
import { importSource } from "./published.js";

const { Inference } = await importSource("editor/inference.js");

const OTHER = {
  name: "owl.wren",
  source: `var Names = ["a"]
class Owl {
  construct hatch(name) { _prey = [] }
  prey { _prey }
  static all() {
    return [Owl.hatch("a")]
  }
}`,
};

/** The receiver ends at the ‸. */
function typeAt(marked) {
  const file = { name: "main.wren", source: marked.replace("‸", ".") };
  const position = marked.indexOf("‸");
  const type = new Inference([file, OTHER], file, position).typeBefore(position);
  return type && (type.isClass ? `class ${type.name}` : type.name);
}

for (const [source, expected] of [
  ["var l = [1]\nl‸", "List"],
  ["var l=[1] // a list\nl‸", "List"],
  ["var l = [\n  [1], [2]\n]\nl[0]‸", "List"],
  ["var l = [1]\nvar m = l\nSystem.print(m‸)", "List"],
  ['var l = [1]\nSystem.print("a %(l‸', "List"],
  ["var l = [1]\nl.count‸", "Num"],
  ["var l = [1]\nl[0..1]‸", "List"],
  ["var l = [1]\nif (l == null) {\n  var l = 2\n}\nl‸", "List"],
  ["var l = [1]\nFn.new {|l| l‸ }", undefined],
  ["var l = [1]\nclass A {\n  f(l) {\n    l‸\n  }\n}", undefined],
  ['var l = [1]\n/* l = 1 /* */ l = 2 */\n"l = 3"\nl‸', "List"],
  ["var l\nl = {}\nl‸", "Map"],
  ["var l = [1] + [2]\nl‸", "List"],
  ["var l = List.filled(3, 0)\nl‸", "List"],
  ['var s = "a %("b")" + 1.toString\ns‸', "String"],
  ['"a,b".split(",")[0]‸', "String"],
  ['(1..9).map {|n| "%(n)" }\n  .where {|s| s‸', "String"],
  ["(1..9).where {|n| n > 1 }.toList\n  ‸", "List"],
  ["for (i in 0...9) i‸", "Num"],
  ['for (entry in {"a": 1}) {\n  entry‸\n}', "MapEntry"],
  ["var x = (a * 2).sqrt > 1 ? 1.5 : 2\nx‸", "Num"],
  ["var x = unknown.toList\nx‸", "List"],
  ["var f = Fn.new {|a|\n  a\n}\nf‸", "Fn"],
  ["Fiber.current‸", "Fiber"],
  ['import "owl" for Owl as Bird\nBird‸', "class Owl"],
  ['import "owl" for Owl\nOwl.all()[0].prey‸', "List"],
  ['import "./owl" for Names\nNames[0]‸', "String"],
  ["class A {\n  f() { _b‸ }\n  construct new() {\n    _b = {}\n  }\n}", "Map"],
  ["class A {\n  f() {\n    this‸\n  }\n}", "A"],
  ["class A {\n  static f() {\n    if (true) {\n      this‸\n    }\n  }\n}", "class A"],
  ["var A = B\nvar B = A\nA‸", undefined],
  ["class A is A {}\nA.new().constructor‸", undefined],
]) {
  test(`${JSON.stringify(source)} is ${expected ?? "unknown"}`, () => assert.equal(typeAt(source), expected));
}

test("source that is cut off anywhere keeps its positions, and can be read", async () => {
  for (const { name, source } of (await readExamples()).flatMap(({ files }) => files)) {
    for (let end = 0; end <= source.length; end += 7) {
      const file = { name, source: source.slice(0, end) };
      assert.equal(codeOf(file.source).length, end);
      assert.ok(
        new Inference([file], file, end).membersOf(new Inference([file], file, end).typeBefore(end)).length > 0,
      );
    }
  }
});

test("a statement runs on through brackets, operators and leading dots", () => {
  const statements = ['a.b {\n  "}"\n}', "1 +\n  2", "list\n  .count", '"""\n"""'];
  const source = statements.join(" // (\n\n");
  assert.deepEqual(
    statementsIn(codeOf(source)).map(({ start, end }) => source.slice(start, end)),
    statements,
  );
});
