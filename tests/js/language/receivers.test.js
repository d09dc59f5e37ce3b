// What completion and hovering take an expression to be.

import assert from "node:assert/strict";
import { test } from "node:test";
import { atCursor } from "./support.js";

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

/** The class whose members are offered after a dot at the ‸. */
function typeAt(marked) {
  const { items } = atCursor(marked.replace("‸", ".‸"), { [OTHER.name]: OTHER.source })("completions");
  const isUnknown = ["abs", "containsKey"].every((name) => items.some((item) => item.name === name));
  return isUnknown ? undefined : `${items[0].isStatic ? "class " : ""}${items[0].owner}`;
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
  ["(1..9).where {|n| n > 1 }.toList\n  ‸", "List"],
  ["for (i in 0...9) i‸", "Num"],
  ['for (entry in {"a": 1}) {\n  entry‸\n}', "MapEntry"],
  ["var x = (a * 2).sqrt > 1 ? 1.5 : 2\nx‸", "Num"],
  ["var f = Fn.new {|a|\n  a\n}\nf‸", "Fn"],
  ['(1..9).map {|n| "%(n)" }\n  .where {|s| s‸', "String"],
  ["var unknown\nvar x = unknown.toList\nx‸", "List"],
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
