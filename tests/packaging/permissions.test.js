// What --allow-read and --allow-write, and the options behind them, let a script touch.

import assert from "node:assert/strict";
import { existsSync, lstatSync, readFileSync, realpathSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { VM } from "../../dist/node.js";
import { withSystem } from "../../dist/system.node.js";
import { installed, printed, run, runnerOf, temporaryFolder } from "./support.js";

const wren = runnerOf("wren");
const REFUSED = /^Not allowed to /;

/** A folder "open", with links of every kind, and with or without things outside it. */
function newTree(hasOutside = true) {
  const outside = { "secret/key": "secret", "open-not/key": "secret" };
  const top = temporaryFolder({ "open/a": "a", "open/sub/b": "b", ...(hasOutside && outside) });
  const links = {
    in: "sub",
    up: "..",
    out: "../secret",
    key: join(top, "secret/key"),
    dangling: "../made",
    loop: "loop",
  };
  for (const [name, target] of Object.entries(links)) symlinkSync(target, join(top, "open", name));
  return top;
}

/** Gives a function that evaluates an expression about `path`, to its text or its error. */
function prober(options) {
  const vm = new VM(withSystem({}, options));
  vm.run('import "io" for Directory, File, FileFlags, Stat');
  return (expression, path) => vm.eval(`Fn.new {|path| Fiber.new { "ok %(${expression})" }.try() }`)(path);
}

const READS = ["File.read(path)", "File.exists(path)", "File.size(path)", "File.realPath(path)", "File.open(path)"];
READS.push("Directory.exists(path)", "Directory.list(path)", "Stat.path(path).isFile");
READS.push("File.openWithFlags(path, 0)", "File.openWithFlags(path, FileFlags.readWrite)");
const WRITES = ["File.create(path)", "File.delete(path)", "Directory.create(path)", "Directory.delete(path)"];
for (const flag of ["writeOnly", "readWrite", "create", "truncate"]) {
  WRITES.push(`File.openWithFlags(path, FileFlags.readOnly | FileFlags.${flag})`);
}

test("wren allows no file by default, and a refusal names the flag", () => {
  const cwd = newTree();
  const attempt = (flags, code) => wren([...flags, "-e", `import "io" for File\nSystem.print(${code})`], { cwd });
  const read = 'File.read("open/a")';
  const write = 'File.create("open/new") {|file| file.writeBytes("x") }';
  for (const flags of [[], ["--allow-write"], ["--allow-read=secret"]]) {
    const { status, stderr } = attempt(flags, read);
    assert.equal(status, 70);
    assert.match(stderr, /^Error: Not allowed to read 'open\/a'\. Run with --allow-read/);
  }
  assert.match(attempt(["--allow-read"], write).stderr, /^Error: Not allowed to write .* --allow-write/);
  assert.ok(!existsSync(join(cwd, "open/new")));
  assert.deepEqual(attempt(["--allow-read"], read), printed("a\n"));
  assert.deepEqual(attempt(["--allow-read=open", "--allow-read=secret"], read), printed("a\n"));
  assert.deepEqual(attempt(["--allow-write=open/new"], write), printed("null\n"));
  assert.equal(readFileSync(join(cwd, "open/new"), "utf8"), "x");
});

test("reading and writing are allowed apart", () => {
  const top = newTree();
  const [reader, writer] = [prober({ allowRead: true }), prober({ allowWrite: true })];
  for (const expression of READS) assert.match(writer(expression, `${top}/open/a`), REFUSED, expression);
  for (const expression of WRITES) assert.match(reader(expression, `${top}/open/a`), REFUSED, expression);
});

test("no operation gets out through links or ..", () => {
  const top = newTree();
  const probe = prober({ allowRead: [`${top}/open`], allowWrite: [`${top}/open`] });
  const escapes = ["../secret/key", "../open-not/key", "out/key", "out/new", "up/secret", "up/new", "in/../../new"];
  escapes.push("..", "../secret/../open/a", "out/../open/a", "sub/../../secret/key");
  for (const expression of [...READS, ...WRITES]) {
    for (const path of escapes)
      assert.match(probe(expression, `${top}/open/${path}`), REFUSED, `${expression} ${path}`);
    if (/delete|Directory.create/.test(expression)) continue;
    for (const link of ["key", "dangling"]) assert.match(probe(expression, `${top}/open/${link}`), REFUSED, expression);
  }
  const exclusive = "File.openWithFlags(path, FileFlags.writeOnly | FileFlags.create | FileFlags.exclusive)";
  for (const path of ["dangling", "dangling/", "out/", "key/"]) {
    for (const expression of [exclusive, "Directory.create(path)", "Directory.delete(path)"]) {
      assert.doesNotMatch(probe(expression, `${top}/open/${path}`), /^ok/, `${expression} ${path}`);
    }
  }
  assert.equal(probe("File.delete(path)", `${top}/open/key`), "ok null");
  assert.equal(lstatSync(`${top}/open/key`, { throwIfNoEntry: false }), undefined);
  assert.equal(readFileSync(`${top}/secret/key`, "utf8"), "secret");
  assert.ok(!existsSync(`${top}/made`) && !existsSync(`${top}/new`) && !existsSync(`${top}/secret/new`));
});

test("a grant may be a link, or a folder that is yet to be made", () => {
  const top = newTree();
  const probe = prober({ allowRead: [`${top}/open/in/`], allowWrite: [`${top}/build`] });
  for (const path of ["open/in/b", "open/sub/b"]) assert.equal(probe("File.read(path)", `${top}/${path}`), "ok b");
  assert.match(probe("File.read(path)", `${top}/open/a`), REFUSED);
  assert.equal(probe("Directory.create(path)", `${top}/build`), "ok null");
  assert.equal(probe("File.create(path).close()", `${top}/build/é`), "ok null");
  assert.ok(existsSync(`${top}/build/é`));
});

test("for every short path, the answer is the system's or a refusal, and tells nothing of what is outside", () => {
  const names = ["a", "sub", "gone", "in", "up", "out", "key", "dangling", "loop", "open", "secret", "..", ".", ""];
  const paths = names.flatMap((a) => [
    a,
    ...names.flatMap((b) => [`${a}/${b}`, ...names.map((c) => `${a}/${b}/${c}`)]),
  ]);
  const [full, bare] = [newTree(true), newTree(false)];
  const answerer = (top, allowRead) => {
    const vm = new VM(withSystem({}, { allowRead }));
    const ask = vm.run('import "io" for File\nreturn Fn.new {|path| Fiber.new { File.realPath(path) }.try() }');
    return (path) => ask(`${top}/open/${path}`).replaceAll(top, "TOP");
  };
  const [inFull, inBare] = [full, bare].map((top) => answerer(top, [`${top}/open`]));
  const unlimited = answerer(full, true);
  let allowed = 0;
  for (const path of paths) {
    const answer = inFull(path);
    assert.equal(answer, inBare(path), path);
    if (REFUSED.test(answer)) continue;
    assert.equal(answer, unlimited(path), path);
    if (!answer.startsWith("TOP")) continue;
    assert.ok(`${realpathSync.native(`${full}/open/${path}`)}/`.startsWith(`${full}/open/`), path);
    allowed++;
  }
  assert.ok(allowed > 50);
});

test("a pipe can be allowed by its name in /dev", () => {
  const source = 'import "io" for File\nSystem.write(File.read("/dev/stdin"))';
  const line = 'echo piped | "$0" --allow-read=/dev/stdin -e "$1"';
  assert.deepEqual(run("sh", ["-c", line, installed("wren"), source]), printed("piped\n"));
});
