// The installed commands with standard input, terminals, signals and files that change.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { installed, lines, output, printed, runnerOf, temporaryFolder, writeFiles } from "./support.js";
import { CTRL_C, CTRL_D, onTerminal, options, watchText } from "./terminal.js";

const [wren, wrenCli] = ["wren", "wren_cli"].map(runnerOf);
const IO = 'import "io" for File, Stdin, Stdout\nimport "scheduler" for Scheduler\nimport "timer" for Timer\n';
const ECHO_LINES = `${IO}var line\nwhile (line = Stdin.readLine()) System.print("<%(line)>")`;
const timeout = 120_000;

function start(t, args, cwd, stdin = "pipe") {
  const child = spawn(installed("wren"), args, { cwd, stdio: [stdin, "pipe", "pipe"] });
  t.after(() => child.kill("SIGKILL"));
  return { child, closed: once(child, "close"), stdout: watchText(child.stdout), stderr: watchText(child.stderr) };
}

test("lines come from a pipe or a file, with CRLF and without a last newline", () => {
  const input = "a\r\n\nb\rc\né";
  const expected = printed(lines("<a>", "<>", "<b\rc>", "<é>"));
  assert.deepEqual(wren(["-e", ECHO_LINES], { input }), expected);
  assert.deepEqual(wren(["-e", ECHO_LINES], { input: `${input}\n` }), expected);
  const file = openSync(join(temporaryFolder({ input }), "input"));
  assert.deepEqual(wren(["-e", ECHO_LINES], { input: null, stdio: [file, "pipe", "pipe"] }), expected);
  closeSync(file);
  assert.deepEqual(wren(["-e", ECHO_LINES], { input: null, stdio: ["ignore", "pipe", "pipe"] }), printed(""));
});

test("many lines and long ones arrive whole", () => {
  const all = [...Array.from({ length: 100_000 }, (_, i) => `é${i}`), "x".repeat(3e6), "end"];
  const { stdout } = wren(["-e", ECHO_LINES], { input: all.join("\r\n") });
  assert.ok(stdout === all.map((line) => `<${line}>\n`).join(""));
});

test("the streams carry exact bytes, but without io a write ends at a NUL", () => {
  const input = Buffer.from(Array.from({ length: 512 }, (_, i) => i % 256));
  const copy = `${IO}var byte\nwhile (byte = Stdin.readByte()) System.write(String.fromByte(byte))`;
  assert.deepEqual(wren(["-e", copy], { input, encoding: "buffer" }).stdout, input);
  assert.equal(wren(["-e", 'System.print("\\xffa\\0b")'], { encoding: "latin1" }).stdout, "\xffa\n");
});

test("a prompt shows before its read, other fibers run meanwhile, and open input does not keep the command alive", {
  timeout,
}, async (t) => {
  const source = `${IO}Scheduler.add {\nTimer.sleep(1)\nSystem.write("...")\n}\nSystem.write("Name? ")\nSystem.print(Stdin.readLine())`;
  const { child, closed, stdout } = start(t, ["-e", source]);
  await stdout.until(/^Name\? \.\.\.$/);
  child.stdin.write("Ada\n");
  await stdout.until(/Ada\n$/);
  assert.deepEqual(await closed, [0, null]);
});

test("a terminal gives lines, or in raw mode keys without echo", options, async (t) => {
  const source = `${IO}System.write("%(Stdin.isTerminal)? ")
    System.print("<%(Stdin.readLine())>")
    Stdin.isRaw = true
    System.print("raw")
    for (i in 1..2) System.print(Stdin.readByte())
    Stdin.isRaw = false
    System.print("cooked")
    System.print(Stdin.readLine())`;
  const { type, closed } = onTerminal(t, "a.wren", temporaryFolder({ "a.wren": source }));
  await type("", /true\? $/);
  assert.match(await type("Adx\x7fa\r", /raw\n/), /<Ada>\nraw\n$/);
  assert.equal(await type("q", /\n/), "113\n");
  assert.equal(await type(CTRL_C, /cooked\n/), "3\ncooked\n");
  assert.equal(await type(CTRL_D, /\n/), "null\n");
  assert.deepEqual(await closed, [0, null]);
});

for (const stuck of ["while (true) {}", "Timer.sleep(1e9)", "Stdin.readLine()"]) {
  test(`Ctrl+C shows that a script was in ${stuck}`, { timeout }, async (t) => {
    const source = `${IO}class A {\nstatic go() {\nSystem.print("started")\n${stuck}\n}\n}\nA.go()`;
    const { child, closed, stdout, stderr } = start(t, ["a.wren"], temporaryFolder({ "a.wren": source }));
    await stdout.until(/started/);
    child.kill("SIGINT");
    assert.deepEqual(await closed, [null, "SIGINT"]);
    assert.match(
      await stderr.until(/./),
      /^Interrupted\.\n {2}at go\(\) \(a\.wren:7\)\n.*\n.*\n {2}at \(script\) \(a\.wren:10\)\n$/,
    );
  });
}

test("--watch starts again for the script, an import, and an import that was missing", { timeout }, async (t) => {
  const cwd = temporaryFolder({ "a.wren": 'import "b"', "b.wren": 'System.print("one")' });
  const { stdout, stderr } = start(t, ["--watch", "a.wren"], cwd);
  await stderr.until(/Finished/);
  writeFiles(cwd, { "b.wren": 'System.print("two")\nwhile (true) {}' });
  await stdout.until(/two\n/);
  writeFiles(cwd, { saved: 'import "c"' });
  renameSync(join(cwd, "saved"), join(cwd, "a.wren"));
  await stderr.until(/Failed with status 70/);
  writeFiles(cwd, { "c.wren": 'System.print("three")' });
  assert.equal(await stdout.until(/three\n/), lines("one", "two", "three"));
});

test("wren_cli gives a script every argument and every file", () => {
  const source = `${IO}import "os" for Process
    System.print(Process.allArguments)
    File.create("../out") {|file| file.writeBytes(Process.arguments.join()) }
    System.print(File.read("../out"))`;
  const cwd = join(temporaryFolder({ "in/a.wren": source }), "in");
  const expected = lines("[wren_cli, --no-jit, a.wren, --help, --, -e]", "--help---e");
  assert.deepEqual(wrenCli(["--no-jit", "a.wren", "--help", "--", "-e"], { cwd }), printed(expected));
});

test("wren_cli has wren-cli's errors and exit statuses", () => {
  const cwd = temporaryFolder({ "a.wren": "\nvar 1", "b.wren": 'import "lib/c"', "lib/c.wren": "\n[].cuont" });
  const failure = (status, ...stderr) => ({ status, stdout: "", stderr: lines(...stderr) });
  assert.deepEqual(wrenCli(["a.wren"], { cwd }), failure(65, "[./a line 2] Error at '1': Expect variable name."));
  assert.deepEqual(wrenCli(["gone.wren"], { cwd }), failure(66, 'Could not find file "gone.wren".'));
  const trace = ["[./lib/c line 2] in (script)", "[./b line 1] in (script)"];
  assert.deepEqual(
    wrenCli(["b.wren"], { cwd }),
    failure(70, "List does not implement 'cuont'.", ...trace, "Did you mean 'count'?"),
  );
  assert.deepEqual(wrenCli(["--version"]), printed("wren 0.4.0\n"));
});

test("for wren_cli, a neighbour comes after wren_modules and the system modules", () => {
  const files = {
    "a.wren": 'import "io" for File\nimport "own"\nSystem.print(File)',
    "io.wren": 'var File = "own io"',
    "own.wren": 'System.print("neighbour")',
    "wren_modules/own/own.wren": 'System.print("package")',
  };
  assert.deepEqual(wrenCli(["a.wren"], { files }), printed("package\nFile\n"));
});

test("Ctrl+C ends a script whose reader has stalled", { timeout }, async (t) => {
  const child = spawn(installed("wren"), ["-e", 'while (true) System.print("y" * 1e7)']);
  await once(child.stdout, "readable");
  // One that comes just before the stall is noticed can be lost.
  const pressing = setInterval(() => child.kill("SIGINT"), 200);
  t.after(() => {
    clearInterval(pressing);
    child.kill("SIGKILL");
  });
  assert.deepEqual(await once(child, "exit"), [null, "SIGINT"]);
});

test("an error ends the command while other fibers wait on named pipes", () => {
  const cwd = temporaryFolder();
  output("mkfifo", ["lonely", "silent"], { cwd });
  const source = `${IO}for (name in ["lonely", "silent"]) Scheduler.add { File.read(name) }
    var writer = File.create("silent")
    Timer.sleep(20)
    Fiber.abort("boom")`;
  const { status, stderr } = wrenCli(["-e", source], { cwd, timeout });
  assert.deepEqual([status, stderr.split("\n")[0]], [70, "boom"]);
});

test("/dev/stdout keeps its place among printed lines, also in a file", () => {
  const source = `${IO}System.print("one")
    File.create("/dev/stdout") {|file| file.writeBytes("two\\n") }
    System.print("three")`;
  const args = ["--allow-write=/dev/stdout", "-e", source];
  assert.deepEqual(wren(args), printed(lines("one", "two", "three")));
  const path = join(temporaryFolder({ log: "zero\n" }), "log");
  const log = openSync(path, "a");
  wren(args, { stdio: ["pipe", log, "pipe"] });
  closeSync(log);
  assert.equal(readFileSync(path, "utf8"), lines("zero", "one", "two", "three"));
});

for (const kind of ["pipe", "file"]) {
  test(`--watch gives each run a ${kind}'s input from its start`, { timeout }, async (t) => {
    const input = "line\n".repeat(50_000);
    const counting = (label) => `${IO}var n = 0\nwhile (Stdin.readLine()) n = n + 1\nSystem.print("${label} %(n)")`;
    const cwd = temporaryFolder({ "a.wren": counting("first"), input });
    const file = openSync(join(cwd, "input"));
    const { child, stdout } = start(t, ["--watch", "a.wren"], cwd, kind === "file" ? file : "pipe");
    closeSync(file);
    child.stdin?.end(input);
    await stdout.until(/first.*\n/);
    writeFiles(cwd, { "a.wren": counting("second") });
    assert.equal(await stdout.until(/second.*\n/), lines("first 50000", "second 50000"));
  });
}

test("under --watch, Ctrl+D ends only one run's input", options, async (t) => {
  const asking = (prompt) => `${IO}System.write("${prompt}? ")\nSystem.print("<%(Stdin.readLine())>")`;
  const cwd = temporaryFolder({ "a.wren": asking("one") });
  const { type } = onTerminal(t, "--watch a.wren", cwd);
  await type("", /one\? /);
  await type(CTRL_D, /<null>\n.*Finished/);
  writeFiles(cwd, { "a.wren": asking("two") });
  await type("", /two\? /);
  assert.match(await type("Ada\r", />/), /<Ada>/);
});
