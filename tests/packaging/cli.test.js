import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { command, installed, lines, printed, root, run, runnerOf, temporaryFolder } from "./support.js";

const [wren, wrenCli] = ["wren", "wren_cli"].map(runnerOf);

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
    [["a.wren", "-b"], /no option -b. If it is for the script, put "--" before it/],
    [["a.wren", "-e", "1"], /not both/],
    [["--allow-read=", "a.wren"], /--allow-read= needs a path/],
    [["--allow-read", "data", "a.wren"], /Did you mean --allow-read=data/],
    [["--watch"], /--watch needs a file/],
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
    assert.ok(stderr.includes(`\n${flags[0]} sets `), stderr);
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

test("by default, a script may have more memory and depth than a VM's defaults", () => {
  const deep = "class A {\nstatic f(n) { n == 0 ? 0 : 1 + f(n - 1) }\n}\nSystem.print(A.f(1.2e6))";
  assert.deepEqual(wren(["-e", deep, "-e", "System.print(List.filled(4e7, 0).count)"]), printed("1200000\n40000000\n"));
});

test("arguments follow the script, and options are the command's up to --", () => {
  const source = 'import "os" for Process\nSystem.print(Process.arguments.join("|"))';
  const cwd = temporaryFolder({ "a.wren": source });
  assert.deepEqual(wren(["a.wren", "é x", "--no-jit", "", "--", "--help", "--"], { cwd }), printed("é x||--help|--\n"));
  assert.deepEqual(wren(["--", "a.wren", "-1"], { cwd }), printed("-1\n"));
  assert.deepEqual(wren(["-e", source, "--", "b"], { cwd }), printed("b\n"));
  assert.deepEqual(wren(["-", "b"], { cwd, input: source }), printed("b\n"));
  assert.match(wren(["a.wren", "--help"], { cwd }).stdout, /^Usage: wren /);
});

test("a neighbouring file comes before wren_modules and the system modules, for its neighbours only", () => {
  const files = {
    "app/main.wren": 'import "io" for File\nimport "kit"\nimport "own"\nSystem.print(File)',
    "app/io.wren": 'var File = "own io"',
    "app/own.wren": 'System.print("neighbour")',
    "wren_modules/own/own.wren": 'System.print("package")',
    "wren_modules/kit/kit.wren": 'import "io" for File\nimport "kit/part"\nimport "./part"\nSystem.print(File)',
    "wren_modules/kit/part.wren": 'System.print("part")',
  };
  assert.deepEqual(wren(["app/main.wren"], { files }), printed(lines("part", "File", "neighbour", "own io")));
});

test("--check compiles each file and runs none", () => {
  const cwd = temporaryFolder({ "a.wren": 'import "gone"\nSystem.print(1)', "b.wren": "var 1", "c.wren": "\n)" });
  assert.deepEqual(wren(["--check", "a.wren", "a.wren"], { cwd }), printed(""));
  const { status, stdout, stderr } = wren(["--check", "b.wren", "a.wren", "c.wren"], { cwd });
  assert.deepEqual([status, stdout, stderr.match(/^\w\.wren:\d+/gm)], [65, "", ["b.wren:1", "c.wren:2"]]);
  assert.equal(wren(["--check"], { input: "var 1" }).status, 65);
  assert.equal(wren(["--check", "gone.wren"]).status, 66);
});

test("a compile error that the script survives is still shown", () => {
  const { status, stdout, stderr } = wren(["-e", 'import "meta" for Meta\nSystem.print(Meta.compile("var 1"))']);
  assert.deepEqual([status, stdout, stderr], [0, "null\n", "(eval):1: Error at '1': Expect variable name.\n"]);
});

test("an aborted object shows its toString, and a constructor has one frame", () => {
  const failing = (body) =>
    wren(["-e", `class E {\nconstruct new() { Fiber.abort(this) }\ntoString { ${body} }\n}\nE.new()`]).stderr;
  const withoutQuotes = (text) => text.split("\n").filter((line) => !line.includes(" | "));
  assert.deepEqual(withoutQuotes(failing('"No luck."')), [
    "Error: No luck.",
    "  at init new() ((eval):2)",
    "  at (script) ((eval):5)",
    "",
  ]);
  for (const body of ["1.missing", "\nwhile (true) {}\n"]) {
    assert.match(failing(body), /^Error: \[error object\]\n {2}at init new/);
  }
  assert.match(wren(["-e", 'Fiber.abort([404, "gone"])']).stderr, /^Error: \[404, gone\]\n/);
});

test("a missing method or variable gets a hint, if there is a good one", () => {
  const pet = "class Pet {\nconstruct new() {}\nfeed(food) {}\n}\n";
  for (const [source, hint] of [
    [`${pet}Pet.new().fede(1)`, "Did you mean 'feed(_)'?"],
    [`${pet}Pet.new().feed()`, "Did you mean 'feed(_)'?"],
    [`${pet}Pet.feed(1)`, "'feed(_)' is a method of its instances."],
    ["System.prnt(1)", "Did you mean 'print(_)'?"],
    ["[].length", "Did you mean 'count'?"],
    ["Fn.new {|total| totl }", "Did you mean 'total'?"],
    ["Sytem.print(1)", "Did you mean 'System'?"],
    ["Timer.sleep(1)", 'Did you mean to add: import "timer" for Timer'],
    ['import "io" for Fiel', "Did you mean 'File'?"],
    ["class A {\nstatic f(count) { 1..cuont }\n}\nA.f(1)", "Did you mean 'count'?"],
    ['Fiber.abort("Out of memory.")', undefined],
    ["var a = 1\nb", undefined],
    [`${pet}{\nclass Pet {\nconstruct new() {}\n}\nPet.new().feed(1)\n}`, undefined],
    [`${pet}Pet.new().juggle`, undefined],
  ]) {
    const last = wren(["-e", source]).stderr.trimEnd().split("\n").at(-1);
    assert.equal(last.startsWith(" ") ? undefined : last, hint, source);
  }
});

test("a closed pipe does not hide a script's failure", async () => {
  for (const [ending, expected] of [
    ['Fiber.abort("failed")', 70],
    ['System.print("y" * 1e5)\nFiber.abort(["failed"])', 70],
    ["", 0],
  ]) {
    const child = spawn(process.execPath, [command, "-e", `System.print("working")\n${ending}`]);
    child.stdout.destroy();
    const [[status], stderr] = await Promise.all([once(child, "close"), child.stderr.toArray()]);
    // The command may notice the pipe before the script fails.
    assert.equal(status, stderr.length > 0 || !ending.includes("1e5") ? expected : 0, ending);
  }
});

test("a file that imports its own name gets another module, or an error", () => {
  const cwd = temporaryFolder({
    "timer.wren": 'import "timer" for Timer\nSystem.print(Timer)',
    "kit.wren": 'import "kit" for Kit\nSystem.print(Kit)',
    "wren_modules/kit/kit.wren": 'var Kit = "package"',
    "wren_modules/codec/codec.wren": 'import "codec" for Native\nvar Codec = Native',
  });
  for (const each of [wren, wrenCli]) {
    assert.deepEqual(each(["timer.wren"], { cwd }), printed("Timer\n"));
    assert.deepEqual(each(["kit.wren"], { cwd }), printed("package\n"));
    const { status, stderr } = each(["-e", 'import "codec"'], { cwd });
    assert.equal(status, 70);
    assert.match(stderr, /Could not load module 'codec'.*the importer itself/s);
  }
});

test("for wren_cli, a name with a leading slash is beside the importer, or else absolute", () => {
  const far = temporaryFolder({ "far.wren": 'System.print("far")' });
  const cwd = temporaryFolder({
    "app/main.wren": `import "/fmt"\nimport "./fmt"\nimport "/lib/a"\nimport "${far}/far"`,
    "app/fmt.wren": 'System.print("fmt")',
    "app/lib/a.wren": 'import "/fmt"',
    "app/lib/fmt.wren": 'System.print("lib/fmt")',
  });
  assert.deepEqual(wrenCli(["app/main.wren"], { cwd }), printed(lines("fmt", "lib/fmt", "far")));
  assert.match(wren(["app/main.wren"], { cwd }).stderr, /Could not load module/);
  const { stderr } = wrenCli(["-e", 'import "/gone"'], { cwd });
  assert.match(stderr, /^Could not load module '\/gone'\.\n.*\nThere is no gone\.wren and no \/gone\.wren\.\n$/);
});

test("under wren_cli, new files are private and Node takes none of a script's arguments", () => {
  const source = 'import "io" for File\nimport "os" for Process\nFile.create(Process.arguments[0]).close()';
  const cwd = temporaryFolder({ "a.wren": source });
  const umask = process.umask(0o022);
  const results = [wrenCli(["a.wren", "--env-file=x"], { cwd }), wren(["--allow-write", "a.wren", "y"], { cwd })];
  process.umask(umask);
  assert.deepEqual(results, [printed(""), printed("")]);
  assert.deepEqual(
    ["--env-file=x", "y"].map((name) => statSync(join(cwd, name)).mode & 0o777),
    [0o600, 0o644],
  );
});

test("a script runs from a working directory that has been removed", () => {
  const folder = temporaryFolder({ "a.wren": 'import "./b"\nimport "os"', "b.wren": 'System.print("b")' });
  for (const name of ["wren", "wren_cli"]) {
    const args = ["-c", 'rmdir "$PWD" && exec "$0" "$1"', installed(name), join(folder, "a.wren")];
    assert.deepEqual(run("sh", args, { cwd: temporaryFolder() }), printed("b\n"));
  }
});

/** Prints the depth that a method reaches, which has so many locals of a value, and stops by itself at `end`. */
function descent({ locals = 0, value = "n", call = "f(n + 1)", end }) {
  const declarations = Array.from({ length: locals }, (_, i) => `var v${i} = ${value}\n`).join("");
  return `var Depth = 0
    class A {
      static f(n) {
        Depth = n
        ${declarations}if (n < ${end}) ${call}
      }
    }
    Fiber.new { A.f(0) }.try()
    System.print(Depth)`;
}

test("a recursion may go a million deep, and an endless one ends before it has taken gigabytes", () => {
  for (const [shape, least, most, flags = []] of [
    [{}, 5e6, 1.2e7],
    [{}, 5e6, 1.2e7, ["--no-jit"]],
    [{ locals: 200 }, 1.5e5, 3e5],
    [{ locals: 1, value: "List.filled(24, n)" }, 1e6, 2e6],
    [{ call: "[1].each {|x| f(n + 1) }" }, 1e6, 3e6],
    [{ call: "Fiber.new { f(n + 1) }.call()" }, 1e6, 3e6],
  ]) {
    const depth = Number(wren([...flags, "-e", descent({ ...shape, end: most })]).stdout);
    assert.ok(depth >= least && depth < most, `${JSON.stringify(shape)} reached ${depth}`);
  }
});

test("either limit's flag lets a recursion go deeper", () => {
  for (const flag of ["--max-call-depth=2e7", "--memory-limit=1G"]) {
    assert.deepEqual(wren([flag, "-e", descent({ end: 1.2e7 })]), printed("12000000\n"));
  }
});
