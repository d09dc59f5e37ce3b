import assert from "node:assert/strict";
import { test } from "node:test";
import { friendlyVM, inEveryMode } from "../../friendly.js";
import { codeCounters } from "../../tiers.js";

const lines = (...texts) => texts.join("\n");
const CONSTANTS = { constants: true };
const NOTHING = { applied: [], skipped: [] };
const brief = ({ applied, skipped }) =>
  [applied, skipped].map((changes) => changes.map(({ line, name }) => `${line} ${name}`.trim()));

const GAME = lines(
  'import "random" for Random',
  "var speed = 1",
  "var ships = []",
  "var twice = Fn.new {|n| n * 2 }",
  "class Ship {",
  "  construct new() { _fuel = 3 }",
  "  fuel { _fuel }",
  "  static fuel { 4 }",
  "  local() {",
  "    return Fn.new {",
  "      class Inner {",
  "        deep { 5 }",
  "      }",
  "    }",
  "  }",
  "}",
  "ships.add(Ship.new())",
  "ships.each {|ship| ship.fuel + 6 }",
);

/** What to replace, with what, and the applied and the skipped, and the first one's reason. */
const EDITS = [
  ["{ _fuel }", "{ _fuel + 1 }", ["7 Ship.fuel"], [], /has changed/],
  ["{ 4 }", "{ 0 }", ["8 Ship.fuel"], [], /has changed/],
  ["{ 5 }", "{ 0 }", ["9 Ship.local()"], [], /has changed/],
  ["static fuel", "static tank", ["8 Ship.tank", "0 Ship.fuel"], [], /is new/],
  ["  fuel {", "  construct old() { _age = 1 }\n  fuel {", ["7 Ship.old()"], [], /is new/],
  ["  fuel {", "  idle() {\n// Later.\n}\n  fuel {", ["7 Ship.idle()"], [], /is new/],
  ["{ 4 }", "{}", ["8 Ship.fuel"], [], /has changed/],
  ["{ _fuel = 3 }", "{\n}", [], ["6 Ship.new()"], /Only new instances/],
  ["class Ship", "#!fast\nclass Ship", ["6 Ship"], [], /has changed/],
  ["n * 2", "n * 3", ["4 twice"], [], /has changed/],
  ["var speed", "var fresh = [1]\nvar speed", ["2 fresh"], [], /is new/],
  ["var speed", 'import "meta"\nvar speed', ["2 meta"], [], /is new/],
  ["for Random", "for Random, Num as Number", ["1 Number"], [], /is new/],
  ["_fuel = 3", "_fuel = 9", [], ["6 Ship.new()"], /Only new instances/],
  ["speed = 1", "speed = 2", [], ["2 speed"], /constants is off/],
  ["ships = []", "ships = [1]", [], ["3 ships"], /keeps its value/],
  ["Fn.new {|n| n * 2 }", "2", [], ["4 twice"], /keeps its value/],
  ["ships = []", "ships = [\n1\n]", [], ["3 ships"], /keeps its value/],
  ["{|n| n * 2 }", "{|n|\nreturn n\n}", ["4 twice"], [], /has changed/],
  ["ships.each", "while (true) {\nspeed\n}\nships.each", [], ["18"], /does not run again/],
  ["ships.each", "for (i in [\n1]) {\nspeed\n}\nships.each", [], ["18"], /does not run again/],
  ["  fuel {", "  foreign static gone()\n  fuel {", ["7 Ship.gone()"], [], /is new/],
  ["ships.each", "{\nspeed\n}\nships.each", [], ["18"], /does not run again/],
  ["+ 6", "+ 7", [], ["18"], /does not run again/],
  ["ships.each", "ships.add(Ship.new())\nships.each", [], ["18"], /does not run again/],
  ["ships.add(Ship.new())\n", "", [], ["0"], /statement has been removed/],
  ["var speed = 1\n", "", [], ["0 speed"], /removed/],
];

for (const [from, to, applied, skipped, reason] of EDITS) {
  test(`the report of ${JSON.stringify(from)} to ${JSON.stringify(to)}, once, also in a clone`, () => {
    const original = friendlyVM({ bindForeignMethodFn: () => () => {} });
    original.run(GAME);
    original.collectGarbage();
    for (const vm of [original.clone(), original]) {
      const report = vm.reload(GAME.replace(from, to));
      assert.deepEqual(brief(report), [applied, skipped]);
      assert.match([...report.applied, ...report.skipped][0].reason, reason);
      assert.deepEqual(vm.reload(GAME.replace(from, to)), NOTHING);
    }
  });
}

inEveryMode((newVM) => {
  test("each kind of literal becomes each other", () => {
    const values = [1, -1.5, 0, -0, "", "1", "a\0long text ".repeat(9), true, false, null];
    const written = (value) => (Object.is(value, -0) ? "-0" : JSON.stringify(value));
    const vm = newVM();
    vm.run("var x");
    for (const value of values.flatMap((a) => values.flatMap((b) => [a, b]))) {
      const isNew = !Object.is(vm.get("x"), value);
      assert.deepEqual(brief(vm.reload(`var x = ${written(value)}`, CONSTANTS)), [isNew ? ["1 x"] : [], []]);
      assert.equal(vm.get("x"), value);
    }
  });

  test("importers follow a constant, unless they have changed it, and a failure undoes it all", () => {
    const sources = { a: 'var Size = "1"', b: 'import "a" for Size as B', c: 'import "a" for Size as C\nC = "own"' };
    const original = newVM({ loadModuleFn: (name) => sources[name] });
    original.run('import "b" for B\nimport "c" for C');
    for (const vm of [original.clone(), original]) {
      const seen = () => [vm.get("Size", "a"), vm.get("B", "b"), vm.get("B"), vm.get("C", "c")];
      const options = { module: "a", constants: true };
      assert.throws(() => vm.reload('var Size = "2"\nvar bad = Fiber.abort(Size)', options), { message: "2" });
      assert.deepEqual(seen(), ["1", "1", "1", "own"]);
      assert.deepEqual(brief(vm.reload('var Size = "2"', options)), [["1 Size"], []]);
      assert.deepEqual(seen(), ["2", "2", "2", "own"]);
    }
  });
});

test("comments, lines and order are no edits, and nor are a host's other sources", () => {
  const vm = friendlyVM();
  vm.run("var prelude = 1\nprelude + 1");
  vm.run(GAME);
  vm.run("var extra = 1");
  vm.run("ships.clear()");
  vm.set("given", 1);
  const moved = GAME.replace("  fuel { _fuel }\n", "").replace("  construct", "  fuel {\n return _fuel }\n  construct");
  assert.deepEqual(vm.reload(`// Ships\n\n${GAME.replace("var speed = 1\n", "")}\nvar speed  =  1.0`), NOTHING);
  assert.deepEqual(vm.reload(moved.replace("\n return _fuel", " _fuel")), NOTHING);
});

test("a module that is not loaded is run, and a failed reload is not the last loaded", () => {
  const vm = friendlyVM();
  assert.deepEqual(brief(vm.reload(GAME, "game")), [["1 game"], []]);
  const edited = GAME.replace("+ 6", "+ 7");
  assert.throws(() => vm.reload(`${edited}\nvar bad = 1.nothing`, "game"), /nothing/);
  assert.deepEqual(brief(vm.reload(edited, "game")), [[], ["18"]]);
  assert.throws(() => vm.reload(GAME, { constants: 1 }), /constants must be a boolean/);
  assert.throws(() => vm.reload(GAME, { constant: true }), /no option constant/);
});

test("a constant is judged by the literal that it was last given", () => {
  const vm = friendlyVM();
  vm.run('var a = 1\nvar b = 1\nvar c = "ab"\nvar d = 1 + 1\nb = 2\nc = "a" + "b"');
  const source = (a) => `var a = ${a}\nvar b = 5\nvar c = "x"\nvar d = 5\nb = 2\nc = "a" + "b"`;
  const report = vm.reload(source("3 * 3"), CONSTANTS);
  assert.deepEqual(brief(report), [["3 c"], ["1 a", "2 b", "4 d"]]);
  assert.match(report.skipped[1].reason, /script has changed/);
  assert.deepEqual(brief(vm.reload(source(4))), [[], ["1 a"]]);
  assert.deepEqual(brief(vm.reload(`var half = 0\n${source(4)}\nvar e = a / 2`, CONSTANTS))[0], [
    "1 half",
    "2 a",
    "8 e",
  ]);
  assert.deepEqual(vm.eval("[a, b, c, d, e]"), [4, 2, "x", 2, 2]);
});

test("what the top level has yet to reach is skipped, and applied by a later reload", async () => {
  const vm = friendlyVM();
  vm.defineModule("host", { Host: { wait: async () => {} } });
  const source = (n) => `import "host" for Host\nHost.wait()\nvar late = ${n}\nclass A {\n  static f { ${n} }\n}`;
  const run = vm.runAsync(source(1));
  assert.deepEqual(brief(vm.reload(source(2), CONSTANTS)), [[], ["3 late", "4 A"]]);
  await run;
  assert.deepEqual(brief(vm.reload(source(2), CONSTANTS)), [["3 late", "4 A"], []]);
  assert.deepEqual(vm.eval("[late, A.f]"), [2, 2]);
});

test("a new declaration that may need what the top level still waits for is left to a later reload", async () => {
  const vm = friendlyVM({
    loadModuleFn: () => 'import "host" for Host\nHost.wait()\nvar S = 1\nvar T = 5\nclass Base {}',
  });
  vm.defineModule("host", { Host: { wait: async () => {} } });
  const run = vm.runAsync('import "slow" for S, Base');
  const source = lines(
    'import "slow" for S, Base, T',
    "var Same = S",
    "var Next = Same + 1",
    "class Heir is Base {}",
    "class Reader { static s { S } }",
    "var Read = Reader.s",
    "var Mapped = [1].map {|n| n + S }.toList",
    "var later = Fn.new { S }",
    "var Free = List.filled(1, 7)",
  );
  const held = ["1 T", "2 Same", "3 Next", "4 Heir", "6 Read", "7 Mapped"];
  assert.deepEqual(brief(vm.reload(source)), [["5 Reader", "8 later", "9 Free"], held]);
  await run;
  assert.deepEqual(brief(vm.reload(source)), [held, []]);
  assert.deepEqual(vm.eval("[T, Same, Next, Heir.supertype.name, Read, Mapped]"), [5, 1, 2, "Base", 1, [2]]);
});

test("generated code has the new constant, even in the middle of a loop", () => {
  const vm = friendlyVM({ jit: "eager" });
  const source = (step) =>
    lines(
      'import "host" for Host',
      `var Step = ${step}`,
      "var sum = Fn.new {",
      "  var total = 0",
      "  for (i in 1..2000) {",
      "    if (i == 1001) Host.edit()",
      "    total = total + Step",
      "  }",
      "  return total",
      "}",
    );
  let step = 1;
  vm.defineModule("host", { Host: { edit: () => void vm.reload(source(step), CONSTANTS) } });
  vm.run(source(step));
  assert.equal(vm.eval("sum.call()"), 2000);
  step = 0.5;
  assert.equal(vm.eval("sum.call()"), 1500);
  assert.ok(codeCounters(vm).entries > 0);
});

test("a limit that ends a reload restores its constants", () => {
  const vm = friendlyVM({ memoryLimit: 2e6 });
  vm.run("var size = 1");
  assert.throws(() => vm.reload("var size = 1e7\nvar all = List.filled(size, 0)", CONSTANTS), { kind: "limit" });
  assert.equal(vm.get("size"), 1);
});

test("outlines do not pile up, with reloads, commands or redefinitions", () => {
  const vm = friendlyVM();
  vm.run(GAME);
  vm.run("", "session");
  vm.allowRedefinition("session");
  const usageAfter = (rounds) => {
    for (let i = 0; i < rounds; i++) {
      vm.reload(GAME.replace("+ 6", `+ ${i}`));
      vm.run(`speed = ${i}`);
      vm.run(`var x = ${i}`, "session");
    }
    vm.collectGarbage();
    return vm.memoryUsage;
  };
  assert.ok(usageAfter(50) + 20_000 > usageAfter(500));
});

test("a report has every one of many edits", () => {
  const vm = friendlyVM();
  const source = (n) => Array.from({ length: 10_000 }, (_, i) => `var v${i} = ${n}\nv${i} + ${n}`).join("\n");
  vm.run(source(1));
  const { applied, skipped } = vm.reload(source(2), CONSTANTS);
  assert.deepEqual([applied.length, skipped.length, skipped.at(-1).line], [10_000, 10_000, 20_000]);
});
