import assert from "node:assert/strict";
import {
  chmodSync,
  chownSync,
  cpSync,
  lstatSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { command, lines, printed, root, run, temporaryFolder } from "./support.js";

const wren = (args, cwd = temporaryFolder(), input = "") => run(process.execPath, [command, ...args], { cwd, input });

test("--lint follows imports and declarations, and runs nothing", () => {
  const cwd = temporaryFolder({
    "main.wren":
      'import "lib"\nimport "host" for Host\nimport "io" for File\nSystem.print(File.read(level))\nHost.pign()',
    "main.d.wren": "var level // String",
    "lib.wren": "[].addd(1)",
    "wren_modules/host/host.d.wren": "class Host {\n  foreign static ping()\n}",
  });
  const stdout = lines(
    "main.wren:5:6: Host metaclass does not implement 'pign()'. Did you mean 'ping'?",
    "    5 | Host.pign()",
    "      |      ^^^^",
    "lib.wren:1:4: List does not implement 'addd(_)'. Did you mean 'add'?",
    "    1 | [].addd(1)",
    "      |    ^^^^",
  );
  assert.deepEqual(wren(["--lint", "main.wren"], cwd), { status: 1, stdout, stderr: "" });
  assert.deepEqual(wren(["--lint"], cwd, "System.print(1)"), printed(""));
  assert.equal(wren(["--lint", "-"], cwd, "1 +").status, 65);
  assert.equal(wren(["--lint", "none.wren"], cwd).status, 66);
});

test("declarations in wren_modules serve the scripts of every folder", () => {
  const cwd = temporaryFolder({
    "scripts/main.wren": 'import "host" for Host\nimport "./foes/orc"',
    "scripts/foes/orc.wren": 'import "host" for Host\nHost.ping()',
    "wren_modules/host/host.d.wren": "class Host {\n  foreign static ping()\n}",
  });
  assert.deepEqual(wren(["--lint", "scripts"], cwd), printed(""));
});

test("--format keeps encodings, line ends and links, and leaves alone what does not compile", () => {
  const forms = (code) => ({
    "src/crlf.wren": Buffer.from(`\ufeff${code}\r\n"é"\r\n`),
    "src/deep/little.wren": Buffer.from(`\ufeff${code}\n`, "utf16le"),
    "src/big.wren": Buffer.from(`\ufeff${code}\n`, "utf16le").swap16(),
    "src/latin.wren": Buffer.from(`${code} // é\n`, "latin1"),
    "src/hosted.wren": Buffer.from(`level\n${code}`),
    [`src/${"n".repeat(250)}.wren`]: Buffer.from(code),
    "target.wren": Buffer.from(code),
  });
  const untouched = { "src/bad.wren": "1+nothing", "src/wren_modules/a.wren": "1+2", "src/hosted.d.wren": "var level" };
  const cwd = temporaryFolder({ ...forms("1+2"), ...untouched });
  symlinkSync("target.wren", join(cwd, "link.wren"));
  assert.deepEqual(wren(["--format", "--check", "link.wren"], cwd), {
    status: 1,
    stdout: "link.wren is not formatted.\n",
    stderr: "",
  });
  const { status, stderr } = wren(["--format", "src", "link.wren"], cwd);
  assert.equal(status, 65);
  assert.match(stderr, /^src.bad.wren:1:3: Error at 'nothing'/);
  for (const [name, bytes] of Object.entries({ ...forms("1 + 2"), ...untouched })) {
    assert.deepEqual(readFileSync(join(cwd, name)), Buffer.from(bytes), name);
  }
  assert.ok(lstatSync(join(cwd, "link.wren")).isSymbolicLink());
  assert.deepEqual(wren(["--format", "--check", "link.wren"], cwd), printed(""));
  assert.deepEqual(wren(["--format"], cwd, "1+2\n"), printed("1 + 2\n"));
});

test("a failed write loses nothing", { skip: process.platform === "win32" && "needs ulimit" }, () => {
  const source = "1+2\n".repeat(2000);
  const cwd = temporaryFolder({ "a.wren": source });
  const { status, stderr } = run(
    "sh",
    ["-c", 'ulimit -f 1; exec "$@"', "sh", process.execPath, command, "--format", "a.wren"],
    { cwd },
  );
  assert.equal(status, 74);
  assert.match(stderr, /cannot write a.wren, so it is as it was/);
  assert.equal(readFileSync(join(cwd, "a.wren"), "utf8"), source);
  assert.deepEqual(readdirSync(cwd), ["a.wren"]);
});

test("--format keeps a file's group, and goes on past what it may not use", {
  skip: process.getuid?.() !== 0 && "needs root, to become another user",
}, () => {
  const [user, team] = [65534, 2345];
  const cwd = temporaryFolder({ "closed/a.wren": "1+2", "fixed.wren": "1+2", "shared.wren": "1+2" });
  // The checkout may be closed to that user.
  const dist = join(temporaryFolder(), "dist");
  cpSync(join(root, "dist"), dist, { recursive: true });
  chmodSync(dirname(dist), 0o755);
  chownSync(join(cwd, "shared.wren"), 0, team);
  const modes = { ".": 0o777, closed: 0o700, "fixed.wren": 0o444, "shared.wren": 0o664 };
  for (const [name, mode] of Object.entries(modes)) chmodSync(join(cwd, name), mode);
  const become = join(dist, "become.cjs");
  writeFileSync(become, `process.setgroups([${team}]); process.setgid(${user}); process.setuid(${user});`);

  assert.deepEqual(run(process.execPath, ["-r", become, join(dist, "cli.cjs"), "--format", "."], { cwd }), {
    status: 74,
    stdout: "",
    stderr: lines(
      "wren: cannot read closed: permission denied",
      "wren: cannot write fixed.wren, so it is as it was: permission denied",
    ),
  });
  assert.equal(readFileSync(join(cwd, "fixed.wren"), "utf8"), "1+2");
  assert.equal(readFileSync(join(cwd, "shared.wren"), "utf8"), "1 + 2");
  const { gid, mode } = lstatSync(join(cwd, "shared.wren"));
  assert.deepEqual([gid, mode & 0o777], [team, 0o664]);
});

test("only the bundles of the language tools and of formatError have the parser", () => {
  const dist = join(root, "dist");
  const hasParser = (name) => /js$/.test(name) && readFileSync(join(dist, name), "utf8").includes("closes nothing");
  assert.deepEqual(readdirSync(dist).filter(hasParser).sort(), [
    "browser.js",
    "bundlers.cjs",
    "cli-language.cjs",
    "cli-lsp.cjs",
    "embedded.js",
    "errors.cjs",
    "instantiate.js",
    "language.cjs",
    "language.js",
  ]);
});
