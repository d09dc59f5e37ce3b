// The interactive session, on a pseudo-terminal.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { temporaryFolder, writeFiles } from "./support.js";
import { CTRL_C, CTRL_D, onTerminal, options } from "./terminal.js";

const UP = "\x1b[A";

async function startSession(t, cwd = temporaryFolder()) {
  const terminal = onTerminal(t, "", cwd);
  /** Types keys, and gives what is shown up to `awaited`, by default the next prompt. */
  const type = (keys, awaited = /\n[>|] $/) => terminal.type(keys, awaited);
  await type("");
  return {
    type,
    /** Enters a line, and gives what follows its echo. */
    enter: async (line) => (await type(`${line}\r`)).replace(/^.*\n/, ""),
    async leave() {
      terminal.send(CTRL_D);
      assert.deepEqual(await terminal.closed, [0, null]);
    },
  };
}

test("prints values and keeps variables", options, async (t) => {
  const { enter, leave } = await startSession(t, temporaryFolder({ "lib.wren": "var Answer = 42" }));
  assert.equal(await enter("var a = 20"), "> ");
  assert.equal(await enter("a = a + 1 // comment"), "21\n> ");
  assert.equal(await enter('"a is %(a)"'), '"a is 21"\n> ');
  assert.equal(await enter('{"k": [1..2, null]}'), '{"k": [1..2, null]}\n> ');
  assert.equal(await enter("// comment"), "> ");
  assert.equal(await enter("for (i in 1..2) System.write(i)"), "12\n> ");
  assert.equal(await enter('import "lib" for Answer'), "> ");
  assert.equal(await enter("Answer"), "42\n> ");
  await leave();
});

test("waits for the rest of an unfinished entry, and goes on after errors", options, async (t) => {
  const { enter, leave } = await startSession(t);
  for (const line of ["class A {", "  static fail() {", "    1.missing", "  }"]) assert.equal(await enter(line), "| ");
  assert.equal(await enter("}"), "> ");
  assert.match(await enter("A.fail()"), /^Error: Num does not implement 'missing'\.\n.*\n {4}3 \| {5}1\.missing\n/);
  assert.match(await enter("var 1"), /^\(repl\):7:5: Error at '1'.*\n {4}7 \| var 1\n {6}\| {5}\^\n> $/);
  for (const [first, second, shown] of [
    ["1 +", "2", "3"],
    ['"a', 'b"', '"a\\nb"'],
    ["{1: 2,", "}", "{1: 2}"],
    ["/*", "*/ 4", "4"],
  ]) {
    assert.equal(await enter(first), "| ");
    assert.equal(await enter(second), `${shown}\n> `);
  }
  await leave();
});

test("Ctrl+C stops a loop or drops an entry, and the session goes on", options, async (t) => {
  const { enter, type, leave } = await startSession(t);
  await enter("var a = 1");
  await type('while (true) if ((a = a + 1) == 2) System.print("go" * 2)\r', /gogo/);
  assert.match(await type(CTRL_C), /Interrupted\.\n> $/);
  await enter("[1,");
  await type(CTRL_C, /> $/);
  assert.equal(await enter("a > 1"), "true\n> ");
  await leave();
});

test("history lasts from one session to the next", options, async (t) => {
  const stored = "// wren history, version 1\n6 * 7\n";
  const home = temporaryFolder({ ".wren_history": stored });
  const first = await startSession(t, home);
  assert.equal(await first.enter(UP), "42\n> ");
  await first.enter("1 + 1");
  await first.leave();
  const second = await startSession(t, home);
  assert.equal(await second.enter(UP), "2\n> ");
  await second.leave();
});

test("a history file of another kind is left alone", options, async (t) => {
  const home = temporaryFolder({ ".wren_history": "someone else's\n" });
  const { enter, leave } = await startSession(t, home);
  assert.equal(await enter("1"), "1\n> ");
  await leave();
  assert.equal(readFileSync(join(home, ".wren_history"), "utf8"), "someone else's\n");
});

test("strings inside lists and maps show their quotes", options, async (t) => {
  const { enter, leave } = await startSession(t);
  assert.equal(await enter('["1", 1, ["a\\n"], {"k": "v"}, "\\xff"]'), '["1", 1, ["a\\n"], {"k": "v"}, "\\xff"]\n> ');
  await enter("var ring = [1]");
  assert.equal(await enter("[ring.add(ring), ring]"), "[[1, [...]], [1, [...]]]\n> ");
  await leave();
});

test("a var, class or import can be entered again, also after it failed", options, async (t) => {
  const cwd = temporaryFolder({ "lib.wren": "var A = 1.missing" });
  const { enter, leave } = await startSession(t, cwd);
  assert.match(await enter("var a = 1.missing"), /does not implement/);
  for (const line of ["var a = 1", "var get = Fn.new { a }", "var a = a + 1"]) assert.equal(await enter(line), "> ");
  assert.equal(await enter("get.call()"), "2\n> ");
  assert.match(await enter("class C is Num {}"), /cannot inherit/);
  for (const value of [1, 2]) {
    for (const line of ["class C {", `static v { ${value} }`, "}"]) await enter(line);
    assert.equal(await enter("C.v"), `${value}\n> `);
  }
  for (const line of ["class P {", "construct new() { _a = 1 }", "}", "var p = P.new()"]) await enter(line);
  for (const line of ["class P {", "both { [_b, _a] }", "}"]) await enter(line);
  assert.equal(await enter("p.both"), "[null, 1]\n> ");
  assert.match(await enter("var List = 1"), /already defined/);

  for (let i = 0; i < 2; i++) assert.match(await enter('import "lib" for A'), /does not implement 'missing'/);
  writeFiles(cwd, { "lib.wren": 'var A = System.print("loaded")' });
  assert.equal(await enter('import "lib" for A'), "loaded\n> ");
  assert.equal(await enter('import "lib" for A'), "> ");
  assert.match(await enter('import "lib" for B'), /Could not find a variable/);
  writeFiles(cwd, { "lib.wren": "var B = 5" });
  await enter('import "lib" for B');
  assert.equal(await enter("[A, B]"), '["loaded", 5]\n> ');
  writeFiles(cwd, { "outer.wren": 'import "lib" for B' });
  await enter('import "outer" for B');
  writeFiles(cwd, { "lib.wren": "var B = 66" });
  await enter('import "outer" for B');
  assert.equal(await enter("B"), "66\n> ");
  await leave();
});

test(".help and .load", options, async (t) => {
  const files = {
    "my lib/a.wren": 'import "b" for B\r\nvar fail = Fn.new { B.missing }',
    "my lib/b.wren": "var B = 7",
    "bad.wren": "\nvar 1",
    "old.wren": Buffer.from('\nvar e = "é"', "latin1"),
  };
  const { enter, leave } = await startSession(t, temporaryFolder(files));
  assert.match(await enter(".help"), /\.load FILE/);
  for (let i = 0; i < 2; i++) assert.equal(await enter(".load my lib/a.wren"), "> ");
  assert.equal(await enter("B"), "7\n> ");
  assert.match(await enter("fail.call()"), /\(my lib\/a\.wren:2\)\n {4}2 \| var fail/);
  assert.equal(await enter(".load gone.wren"), "Cannot read gone.wren: no such file or directory.\n> ");
  await enter(".load old.wren");
  assert.equal(await enter("e"), '"\\xe9"\n> ');
  assert.match(await enter(".load bad.wren"), /^bad\.wren:2:5: Error at '1'/);
  assert.match(await enter(".lod"), /no command \.lod/);
  await leave();
});

test("Tab completes variables and the receiver's own methods, and runs none", options, async (t) => {
  const source = `class Pet {
    construct new() {}
    static adopt() { "adopted" }
    speak() { "woof" }
    next { __calls = 1 }
    type { __calls = 2 }
    static type { __calls = 3 }
    static name { __calls = 4 }
    static calls { __calls }
  }
  var pets = [Pet.new()]`;
  const { enter, type, leave } = await startSession(t, temporaryFolder({ "pet.wren": source }));
  await enter(".load pet.wren");
  async function completed(start, whole) {
    await type(start, (shown) => shown.endsWith(start));
    await type("\t", (shown) => shown.endsWith(whole.slice(start.length)));
    return enter("");
  }
  assert.equal(await completed("1 + pets.cou", "1 + pets.count"), "2\n> ");
  assert.equal(await completed("pets[0].sp", "pets[0].speak()"), '"woof"\n> ');
  assert.equal(await completed("Pet.ad", "Pet.adopt()"), '"adopted"\n> ');
  assert.equal(await completed('"a b".isE', '"a b".isEmpty'), "false\n> ");
  assert.equal(await completed("(1..3).isI", "(1..3).isInclusive"), "true\n> ");
  assert.equal(await completed("1.5.flo", "1.5.floor"), "1\n> ");
  assert.equal(await completed("pe", "pets"), "[instance of Pet]\n> ");
  await type("pets[0].next.ab", /ab$/);
  await type(`\t${CTRL_C}`, /> $/);
  assert.equal(await enter("Pet.calls"), "null\n> ");
  await leave();
});

test("an entry can read the keyboard, and be interrupted there", options, async (t) => {
  const { enter, type, leave } = await startSession(t);
  await enter('import "io" for Stdin');
  // Only a call of Stdin hands the terminal over, so the prompt waits for one.
  const ask = '[Stdin.isTerminal, System.write("?" * 2), Stdin.readLine()][2]\r';
  await type(ask, /\?\?$/);
  assert.equal(await type("Ada\r"), 'Ada\n"Ada"\n> ');
  await type(ask, /\?\?$/);
  assert.match(await type(CTRL_D), /null\n> $/);
  await type(ask, /\?\?$/);
  assert.match(await type(CTRL_C), /Interrupted\.\n> $/);
  assert.equal(await enter("1 + 1"), "2\n> ");
  await leave();
});
