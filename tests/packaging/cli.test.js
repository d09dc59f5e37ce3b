import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { command, root, run, temporaryFolder } from "./support.js";

function wren(args, { files, input = "", cwd = temporaryFolder(files) } = {}) {
  return run(process.execPath, [command, ...args], { cwd, input });
}

const printed = (stdout) => ({ status: 0, stdout, stderr: "" });
const lines = (...texts) => `${texts.join("\n")}\n`;

test("runs a file, standard input or -e, and adds nothing to the output", () => {
  const source = 'System.print("héllo")\nSystem.write(1)';
  assert.deepEqual(wren(["a.wren"], { files: { "a.wren": source } }), printed("héllo\n1"));
  assert.deepEqual(wren([], { input: source }), printed("héllo\n1"));
  assert.deepEqual(wren(["-"], { input: source }), printed("héllo\n1"));
  assert.deepEqual(wren(["-e", source]), printed("héllo\n1"));
  assert.deepEqual(wren(["-e", "-1.abs", "--eval=System.print(2)"]), printed("2\n"));
});

test("--help and --version", () => {
  const { version } = JSON.parse(readFileSync(join(root, "package.json")));
  assert.deepEqual(wren(["--version"]), printed(`wren-wasm ${version} (Wren 0.4.0)\n`));
  const flags = wren(["--help"]).stdout.match(/--[a-z-]+/g);
  assert.ok(flags.includes("--time-limit"));
  const manual = readFileSync(join(root, "docs/cli.md"), "utf8");
  for (const flag of flags) assert.ok(manual.includes(flag), `docs/cli.md lacks ${flag}`);
});

test("imports resolve beside the importer, and a file is one module by any route", () => {
  const cwd = temporaryFolder({
    "app/main.wren":
      'import "lib/a"\nimport "./lib/b"\nimport "link/b.wren"\nimport "random" for Random\nimport "./random"',
    "app/lib/a.wren": 'import "b"\nimport "../../top"\nimport "../main"\nSystem.print("a")',
    "app/lib/b.wren": 'System.print("b")',
    "app/random.wren": 'System.print("own random")',
    "top.wren": 'System.print("top")',
  });
  symlinkSync("lib", join(cwd, "app/link"));
  assert.deepEqual(wren(["app/main.wren"], { cwd }), printed("b\ntop\na\nown random\n"));
  assert.deepEqual(wren(["-e", 'import "top"'], { cwd }), printed("top\n"));
});

test("a compile error shows its line and a caret, and exits 65", () => {
  const source = 'System.print("not run")\r\n\tvar a = "名" + * 2';
  const expected = lines(
    "a.wren:2:16: Error at '*': Expected expression.",
    '    2 |     var a = "名" + * 2',
    "      |                    ^",
  );
  for (const saved of [source, `\ufeff${source}`, Buffer.from(`\ufeff${source}`, "utf16le")]) {
    assert.deepEqual(wren(["a.wren"], { files: { "a.wren": saved } }), { status: 65, stdout: "", stderr: expected });
  }
});

test("a quoted line is cut to size and holds no control characters", () => {
  const { stderr } = wren([], { input: `var a = "${"x".repeat(5000)}\x1b[2J" + *` });
  const [, quoted, carets] = stderr.split("\n");
  assert.ok(quoted.length < 140 && !quoted.includes("\x1b"));
  assert.equal(quoted[carets.indexOf("^")], "*");
});

test("a runtime error shows its line and its trace, and exits 70", () => {
  const files = {
    "a.wren": 'import "lib/b" for B\nSystem.print("before")\nB.fail()',
    "lib/b.wren": "class B {\n  static fail() {\n    1.missing\n  }\n}",
  };
  assert.deepEqual(wren(["a.wren"], { files }), {
    status: 70,
    stdout: "before\n",
    stderr: lines(
      "Error: Num does not implement 'missing'.",
      "  at fail() (lib/b.wren:3)",
      "    3 |     1.missing",
      "      |     ^^^^^^^^^",
      "  at (script) (a.wren:3)",
    ),
  });
});

test("a failed import says why", () => {
  const missing = wren(["-e", 'import "gone"']);
  assert.equal(missing.status, 70);
  assert.match(missing.stderr, /Could not load module '\.\/gone'\. Cannot read gone\.wren: no such file/);
  const broken = wren(["-e", 'import "bad"'], { files: { "bad.wren": "var 1" } });
  assert.equal(broken.status, 70);
  assert.match(broken.stderr, /^bad\.wren:1:5: Error at '1'.*\n {4}1 \| var 1\n.*Could not compile module/s);
});

test("an unreadable file exits 66", () => {
  const stderr = "wren: cannot read gone.wren: no such file or directory\n";
  assert.deepEqual(wren(["gone.wren"]), { status: 66, stdout: "", stderr });
  assert.equal(wren(["."]).status, 66);
});

test("wrong usage exits 64", () => {
  for (const [args, message] of [
    [["--nope"], /no option --nope/],
    [["-e"], /-e needs a value/],
    [["--no-jit=1"], /takes no value/],
    [["--time-limit", "soon"], /--time-limit takes a time .* not "soon"/],
    [["--memory-limit=0"], /--memory-limit takes a size/],
    [["--memory-limit=1K", "-e", "1"], /memory limit must be at least/],
    [["a.wren", "b"], /Unexpected "b"/],
    [["a.wren", "-e", "1"], /not both/],
  ]) {
    const { status, stderr } = wren(args);
    assert.equal(status, 64);
    assert.match(stderr, message);
  }
});

test("the limits stop a script", () => {
  const recursion = "var f\nf = Fn.new {|n| n == 0 ? 0 : 1 + f.call(n - 1) }\nf.call(500)";
  const hoarding = "List.filled(2e6, 0)";
  for (const [flags, source, message] of [
    [["--time-limit", "0.1s"], "while (true) {}", /time limit/i],
    [["--memory-limit", "4M"], hoarding, /memory/],
    [["--max-call-depth", "100", "--no-jit"], recursion, /Stack overflow\./],
  ]) {
    const { status, stderr } = wren([...flags, "-e", source]);
    assert.equal(status, 70);
    assert.match(stderr, message);
  }
  assert.deepEqual(wren(["-e", recursion, "-e", hoarding]), printed(""));
});

test("long output arrives whole", () => {
  const expected = Array.from({ length: 200_000 }, (_, i) => `${i}\n`).join("");
  assert.ok(wren(["-e", "for (i in 0...200000) System.print(i)"]).stdout === expected);
});

test("output appears while a script is still busy", { timeout: 120_000 }, async (t) => {
  const child = spawn(process.execPath, [command, "-e", 'System.write("started")\nwhile (true) {}']);
  t.after(() => child.kill());
  assert.equal(String(await once(child.stdout, "data")), "started");
});

test("a closed pipe ends it quietly", { timeout: 120_000 }, async (t) => {
  const child = spawn(process.execPath, [command, "-e", 'while (true) Fiber.new { System.print("y") }.try()']);
  t.after(() => child.kill());
  const stderr = child.stderr.toArray();
  await once(child.stdout, "data");
  child.stdout.destroy();
  assert.deepEqual(await once(child, "close"), [0, null]);
  assert.deepEqual(await stderr, []);
});
