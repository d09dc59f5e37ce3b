import assert from "node:assert/strict";
import { test } from "node:test";
import { VM } from "../../../dist/node.js";
import { applied, projectOf } from "./support.js";

const found = (source, others = {}, wanted = "warning") =>
  projectOf({ "main.wren": source, ...others })
    .diagnostics("main.wren")
    .flatMap(({ severity, message }) => (severity === wanted ? message : []));

const CAT =
  "class Cat {\n construct new() { _lives = 9 }\n lives { _lives }\n feed(food) {}\n static tom { Cat.new() }\n}\n";

test("each rule finds its mistake", () => {
  const cases = {
    'import "dog"': "Could not find module 'dog'.",
    'import "cat" for Cta': "Module 'cat' has no variable 'Cta'. Did you mean 'Cat'?",
    'import "cat" for Cat as C\nC.tom.lives.flor': "Num does not implement 'flor'. Did you mean 'floor'?",
    [`${CAT}Cat.tom.feed()`]: "Cat does not implement 'feed()'. It has 'feed(_)'.",
    [`${CAT}Cat.tom.lives = 1`]: "Cat does not implement 'lives=(_)'. It has 'lives'.",
    [`${CAT}Cat.tom.tom`]: "Cat does not implement 'tom'. It is static: call it on Cat.",
    [`${CAT}Cat.feed(1)`]: "Cat metaclass does not implement 'feed(_)'. It is a method of its instances.",
    "[].count()": "List does not implement 'count()'. 'count' is a getter, without parentheses.",
    "[].push(1)": "List does not implement 'push(_)'. Did you mean 'add'?",
    '"a" - 1': "String does not implement '-(_)'.",
    "for (x in []) x.teleport": "No class implements 'teleport'.",
    "class A {\n f(x) { x.toLsit }\n}": "No class implements 'toLsit'. Did you mean 'toList'?",
    "class A {\n f { _size = _szie }\n}": "A reads '_szie' but never writes it, so it is null. Did you mean '_size'?",
    "class A {\n f(total) { totl }\n}": "A does not implement 'totl'. Did you mean 'total'?",
    "class A {\n construct new() { super(1) }\n}": "Object does not implement 'new(_)'.",
    "var n = 0\nn = n + 1\nn.count": "Num does not implement 'count'.",
  };
  for (const [source, message] of Object.entries(cases))
    assert.deepEqual(found(source, { "cat.wren": CAT }), [message]);
});

test("working code raises no alarm", () => {
  const sources = [
    'var x = 1\nx = "a"\nx.count',
    "var x = 1\nvar y = x\nx = y.toString\ny = x\ny.count",
    'var list = [1]\nlist.add("a")\nlist[1].count',
    "class A {\n f(x) { x.teleport }\n}",
    "class A {\n f { g }\n}\nclass B is A {\n construct new() {}\n g { 1 }\n}\nB.new().f",
    'class A {\n construct new() {}\n v { 1 }\n f { v.count }\n}\nclass B is A {\n v { "" }\n}',
    "class A {\n construct new() {}\n}\nclass B is A {\n construct new() { super() }\n}",
    "[].nothing // lint: ignore",
  ];
  for (const source of sources) assert.deepEqual(found(source), [], source);
});

test("an unused variable is a hint", () => {
  assert.deepEqual(found('import "random" for Random\n{\nvar a\n}', {}, "hint"), [
    "'Random' is never used.",
    "'a' is never used.",
  ]);
});

test("a fix mends its mistake", () => {
  const cases = { "[].cuont": "[].count", "[].count( )": "[].count", "[].clear": "[].clear()", Sytsem: "System" };
  for (const [source, mended] of Object.entries(cases)) {
    const [{ fixes }] = projectOf({ a: source }).diagnostics("a");
    assert.equal(applied(source, fixes[0].edits), mended);
  }
});

class Ship {
  constructor(name, crew = [1, 2]) {
    Object.assign(this, { name, crew });
  }
  move(x, /* , */ y = Math.max(1, 2)) {
    return x + y;
  }
  log(...lines) {
    return lines;
  }
}

test("declarations tell the tools what the host has", () => {
  const vm = new VM();
  vm.defineModule("game", { Ship, flagship: new Ship("a"), launch: (name) => new Ship(name) });
  const documentation = { "Ship.move": { about: "Sails.\nSlowly.", returns: "Num" }, launch: { returns: "Ship" } };
  const text = vm.declarations("game", documentation);
  assert.deepEqual(
    text.match(/#parameters.*/g),
    ["name, crew?", "x, y?", "...lines"].map((list) => `#parameters = "${list}"`),
  );
  assert.match(text, /var launch = Fn.new \{\|name\|\}/);
  assert.throws(() => vm.declarations("game", { "Ship.mvoe": "" }), /no Ship.mvoe to document/);

  const source = 'Ship.new(1, 2).log()\nflagship.move(1, 2).count\nlaunch.call("b").move()';
  const expected = ["Num does not implement 'count'.", "Ship does not implement 'move()'. It has 'move(_)'."];
  assert.deepEqual(found(`import "game" for Ship, flagship, launch\n${source}`, { "game.d.wren": text }), expected);
  const project = projectOf({ "main.wren": source, "main.d.wren": text }, { check: (code) => vm.check(code, "other") });
  assert.deepEqual(
    project.diagnostics("main.wren").map(({ message }) => message),
    expected,
  );
  assert.deepEqual(project.diagnostics("main.d.wren"), []);
  const [{ usage, documentation: about }] = project.hover("main.wren", source.indexOf("move")).descriptions;
  assert.deepEqual([usage, about], ["move(x, y?)", "Sails.\nSlowly."]);
  vm.free();
});

test("nothing is reported of an open module's members", () => {
  for (const variables of [{ Ship }, { Ship: () => 1 }]) {
    const vm = new VM();
    vm.defineModule("open", variables, { access: "all" });
    const source = 'import "open" for Ship\nfor (x in [Ship.call(1)]) x.cuont.anything';
    assert.deepEqual(found(source, { "open.d.wren": vm.declarations("open") }), []);
    vm.free();
  }
});
