// The interactive session, on a pseudo-terminal made by util-linux's `script`.

import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { stripVTControlCharacters } from "node:util";
import { command, temporaryFolder } from "./support.js";

const hasScript = spawnSync("script", ["--version"], { encoding: "utf8" }).stdout?.includes("util-linux");
const options = { skip: !hasScript && "needs util-linux's script", timeout: 120_000 };

const [CTRL_C, CTRL_D, UP] = ["\x03", "\x04", "\x1b[A"];

async function startSession(t, cwd = temporaryFolder()) {
  const env = { PATH: process.env.PATH, HOME: cwd, TERM: "xterm", NODE: process.execPath, WREN: command };
  const child = spawn("script", ["--quiet", "--return", "--command", 'exec "$NODE" "$WREN"', "/dev/null"], {
    cwd,
    env,
  });
  t.after(() => child.kill());
  const closed = once(child, "close");
  let screen = "";
  child.stdout.setEncoding("utf8").on("data", (text) => {
    screen += text;
  });

  /** Types keys, and gives what is shown up to `awaited`, by default the next prompt. */
  async function type(keys, awaited = /\n[>|] $/) {
    screen = "";
    child.stdin.write(keys);
    const shown = () => stripVTControlCharacters(screen).replaceAll("\r", "");
    while (!awaited.test(shown())) await once(child.stdout, "data");
    return shown();
  }

  await type("");
  return {
    type,
    /** Enters a line, and gives what follows its echo. */
    enter: async (line) => (await type(`${line}\r`)).replace(/^.*\n/, ""),
    async leave() {
      child.stdin.write(CTRL_D);
      assert.deepEqual(await closed, [0, null]);
    },
  };
}

test("prints values and keeps variables", options, async (t) => {
  const { enter, leave } = await startSession(t, temporaryFolder({ "lib.wren": "var Answer = 42" }));
  assert.equal(await enter("var a = 20"), "> ");
  assert.equal(await enter("a = a + 1 // comment"), "21\n> ");
  assert.equal(await enter('"a is %(a)"'), '"a is 21"\n> ');
  assert.equal(await enter('{"k": [1..2, null]}'), "{k: [1..2, null]}\n> ");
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
