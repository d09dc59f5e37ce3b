import assert from "node:assert/strict";
import { Session } from "node:inspector/promises";
import { test } from "node:test";
import { largeProject } from "../../support/large-project.js";
import { applied, atCursor, projectOf } from "./support.js";

const PETS = {
  "pets.wren": `// A pet.
class Pet {
  construct new() {}
  // Gives it food.
  feed(food, amount) { this }
  feed(food) { feed(food, 1) }
}
class Cat is Pet {
  construct new() { super() }
  feed(food) { super }
}
var Count = 2`,
};
const IMPORT = 'import "pets" for Pet, Cat\n';
const offered = (source) => atCursor(source, PETS)("completions").items.map(({ name, suffix }) => name + suffix);

test("completion knows the receiver, also in unfinished code", () => {
  const sources = [
    "Cat.new().‸",
    "Cat.new().‸\nvar next = 1",
    "System.print(Cat.new().f‸",
    '"%(Cat.new().‸)"',
    "[Cat.new()].each {|cat| cat.‸",
    "class A {\n  f {\n    if (true) {\n      _cat.‸\n  }\n  construct new() { _cat = Cat.new() }\n}",
  ];
  for (const source of sources) {
    assert.deepEqual(offered(IMPORT + source), ["feed(food)", "feed(food, amount)", "toString", "type"], source);
  }
  assert.ok(offered("[].m‸").includes("map {|item| }"));
  assert.ok(offered("[].a‸(1)").includes("add"));
});

test("completion knows the place", () => {
  assert.deepEqual(offered('import "pets" for Pet, ‸'), ["Cat", "Count"]);
  assert.deepEqual(offered('import "‸"'), ["meta", "random", "json", "text", "pets"]);
  for (const source of ["// a‸", '"a‸"', "var a‸", "1‸"]) assert.deepEqual(offered(source), [], source);
  const names = offered("var low\nclass A {\n f(mine) {\n _x = 1\n ‸\n }\n g(other) {}\n}");
  const expected = ["mine", "_x", "g(other)", "A", "List", "while"];
  assert.deepEqual(
    [...expected, "low", "other"].filter((name) => names.includes(name)),
    expected,
  );
});

test("an element is taken to be of the class that its file stores, which is no ground for a finding", () => {
  const sources = [
    "var all = []\nall.add(Cat.new())\nfor (cat in all) cat.‸",
    "var all = {}\nall[1] = Cat.new()\nall[2].‸",
    "class A {\n construct new() { _all = [] }\n f { _all.each {|cat| cat.‸ } }\n g { _all.add(Cat.new()) }\n}",
  ];
  for (const source of sources) {
    assert.deepEqual(offered(IMPORT + source), ["feed(food)", "feed(food, amount)", "toString", "type"], source);
  }
  const text = "var all = []\nall.add(1)\nall.add(all[0])\nall[0].count\nall.cuont";
  assert.deepEqual(
    projectOf({ a: text })
      .diagnostics("a")
      .map(({ code, line }) => [code, line]),
    [["missing-method", 5]],
  );
});

test("between methods, completion offers what can be overridden", () => {
  for (const typed of ["", "fe"]) {
    const names = offered(`${IMPORT}class Lion is Cat {\n  feed(food) {}\n  ${typed}‸\n}`);
    assert.deepEqual(names, ["feed(food, amount)", "toString", "type", "construct", "static", "foreign"]);
  }
});

test("an undefined variable can be imported from a module that has it", () => {
  const fixed = (text) => {
    const found = projectOf({ ...PETS, "a/main.wren": text }).diagnostics("a/main.wren");
    return applied(text, found.find(({ code }) => code === "undefined").fixes[0].edits);
  };
  assert.equal(fixed("\ufeff#!/bin/wren\r\nCat"), '\ufeff#!/bin/wren\r\nimport "pets" for Cat\r\nCat');
  assert.equal(fixed('import "../pets" for Pet as P // a\nCat'), 'import "../pets" for Pet as P, Cat // a\nCat');
  assert.equal(fixed('import "meta" // a\r\nRandom'), 'import "meta" // a\r\nimport "random" for Random\r\nRandom');

  const project = projectOf({ "a/main.wren": "Whale" });
  const titles = () => project.diagnostics("a/main.wren")[0].fixes.map(({ title }) => title);
  assert.deepEqual(titles(), []);
  project.set("a/sea.wren", "class Whale {}");
  assert.deepEqual(titles(), ["Import 'Whale' from './sea'"]);
});

test("files with Windows's paths are offered as imports, if they are Wren files", () => {
  const files = { "C:\\game\\ai\\bat.wren": 'import ""', "C:\\game\\my lib\\vec.wren": "", "C:\\game\\notes": "" };
  const { items } = projectOf(files).completions("C:\\game\\ai\\bat.wren", 8);
  const names = items.map(({ name }) => name).filter((name) => /vec|notes/.test(name));
  assert.deepEqual(names, ["../my lib/vec"]);
});

test("signature help ends where a block begins", () => {
  const usage = (source) => atCursor(source)("signatureHelp")?.signatures[0].usage;
  assert.equal(usage("[].add(Fn.new {\n  ‸\n})"), undefined);
  for (const source of ["[].add({1: ‸})", "[].add(Fn.new {}‸)"]) assert.equal(usage(source), "add(value)");
});

test("hover, signature help and definition follow imports", () => {
  const ask = atCursor(`${IMPORT}Cat.new().fe‸ed(1, 2)`, PETS);
  assert.equal(ask("hover").descriptions[0].documentation, "Gives it food.");
  const start = PETS["pets.wren"].indexOf("feed");
  assert.deepEqual(ask("definition"), [{ file: "pets.wren", start, end: start + 4 }]);
  assert.equal(atCursor(`${IMPORT}Pe‸t`, PETS)("hover").descriptions[0].documentation, "A pet.");
  assert.equal(atCursor('"a"‸[0]')("hover").descriptions[0].usage, "[index]");
  const { signatures, activeSignature, activeParameter } = atCursor(
    `${IMPORT}Pet.new().feed([1, 2], ‸`,
    PETS,
  )("signatureHelp");
  assert.deepEqual([signatures[activeSignature].usage, activeParameter], ["feed(food, amount)", 1]);
});

test("symbols have setters and operators", () => {
  const [{ children }] = projectOf({ a: "class A {\n x=(v) {}\n -(o) {}\n [i, j]=(v) {}\n}" }).symbols("a");
  assert.deepEqual(
    children.map(({ usage }) => usage),
    ["x=(v)", "-(o)", "[i, j]=(v)"],
  );
});

function renamed(marked, name) {
  const { edits, unsure, refusal } = atCursor(marked, PETS)("rename", name);
  const edited = (text, file) =>
    applied(
      text,
      edits.filter((edit) => edit.file === file),
    );
  return {
    main: edited(marked.replace("‸", ""), "main.wren"),
    pets: edited(PETS["pets.wren"], "pets.wren"),
    unsure,
    refusal,
  };
}

test("a rename crosses files, and leaves aliases and namesakes alone", () => {
  const ofClass = renamed('import "pets" for C‸at as C\nC.new()', "Lion");
  assert.equal(ofClass.main, 'import "pets" for Lion as C\nC.new()');
  assert.equal(ofClass.pets, PETS["pets.wren"].replace("Cat", "Lion"));
  assert.equal(renamed("var a = 1\n{\nvar a‸ = a\na\n}", "b").main, "var a = 1\n{\nvar b = a\nb\n}");

  const other = "class Fire {\n feed(wood) { wood.feed(1) }\n}\n";
  const ofMethod = renamed(`${IMPORT}${other}Cat.new().f‸eed(1)`, "treat");
  assert.equal(ofMethod.main, `${IMPORT}${other}Cat.new().treat(1)`);
  assert.equal(ofMethod.pets, PETS["pets.wren"].replaceAll("feed", "treat"));
  assert.deepEqual(
    ofMethod.unsure.map(({ start }) => start),
    [IMPORT.length + other.indexOf("feed(1)")],
  );
});

test("a rename names the uses that a syntax error hides", () => {
  const { main, unsure } = renamed("var a‸ = 1\n1 2 + a\na", "b");
  assert.equal(main, "var b = 1\n1 2 + a\nb");
  assert.deepEqual(unsure, [{ file: "main.wren", start: 16, end: 17 }]);
  assert.match(renamed("class A {\n  toStr‸ing { 1 }\n}", "text").refusal, /belongs to Wren/);
});

test("a rename that would change the program is refused", () => {
  const cases = [
    ["var a\n{\nvar b‸\na\n}", "a"],
    ["var Size‸\nclass A {\n f { Size }\n}", "size"],
    ["var a‸", "List"],
    ["var a‸", "if"],
    ["[].co‸unt", "size"],
    ["Sys‸tem", "Other"],
    [`${IMPORT}Cat.new().f‸eed(1)`, "toString"],
    ["class A {\n f { _a‸ = _b }\n}", "_b"],
  ];
  for (const [source, name] of cases) assert.ok(renamed(source, name).refusal, source);
});

test("diagnostics follow the files that they rest on, and no others", () => {
  const project = projectOf({ ...PETS, "main.wren": `${IMPORT}Cat.new().purr`, "other.wren": "1.abs" });
  const codes = () => project.diagnostics("main.wren").flatMap(({ code }) => (code === "unused" ? [] : code));
  const before = project.diagnostics("other.wren");
  assert.deepEqual(codes(), ["missing-method"]);
  project.set("pets.wren", PETS["pets.wren"].replace("feed(food) { super }", "purr {}"));
  assert.deepEqual(codes(), []);
  project.delete("pets.wren");
  assert.deepEqual(codes(), ["missing-module"]);
  project.set("pets.d.wren", "class Pet {}");
  assert.deepEqual(codes(), ["missing-variable"]);
  assert.equal(project.diagnostics("other.wren"), before);
});

test("work grows with the project, and an edit's does not", async () => {
  const session = new Session();
  session.connect();
  await session.post("Profiler.enable");
  await session.post("Profiler.startPreciseCoverage", { callCount: true, detailed: true });
  const { Project } = await import("../../../dist/language.js?counted");
  /** How many blocks of the tools' code run. */
  const workOf = async (action) => {
    await session.post("Profiler.takePreciseCoverage");
    action();
    const { result } = await session.post("Profiler.takePreciseCoverage");
    const { functions } = result.find(({ url }) => url.endsWith("?counted"));
    return functions.flatMap(({ ranges }) => ranges).reduce((sum, { count }) => sum + count, 0);
  };
  const measure = async (lines) => {
    const { analyse, edit, complete } = largeProject(new Project(), lines);
    return { all: await workOf(analyse), edit: await workOf(edit), completion: await workOf(complete) };
  };
  const [small, large] = [await measure(5000), await measure(50_000)];
  session.disconnect();
  const figures = JSON.stringify({ small, large });
  assert.ok(large.all < 11 * small.all, figures);
  for (const part of ["edit", "completion"])
    assert.ok(large[part] < Math.min(1.2 * small[part], large.all / 10), figures);
});
