// wren-wasm/files

import assert from "node:assert/strict";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { withFiles } from "../../dist/files.js";
import { VM } from "../../dist/node.js";
import { withStd } from "../../dist/std.js";
import { withSystem } from "../../dist/system.node.js";
import { command, output, temporaryFolder, writeFiles } from "../packaging/support.js";

const outer = temporaryFolder({
  "secret.wren": "var A = 0",
  "scripts-2/a.wren": "var A = 0",
  "wren_modules/above/above.wren": "var A = 0",
  "bare/a.wren": "",
  "scripts/main.wren": `import "lib/a" for A\nimport "./lib/../alias" for A as B\nimport "pack" for P
    import "timer" for Own\nimport "random" for Random\nSystem.print([A == B, A.name, P, Own])`,
  "scripts/lib/a.wren": 'import "name" for Name\nclass A {\n  static name { Name }\n}',
  "scripts/lib/name.wren": Buffer.from('\ufeffvar Name = "é"\r\n', "utf16le"),
  "scripts/lib/wrong.wren": 'import "./main"',
  "scripts/timer.wren": 'import "timer" for Timer\nvar Own = Timer',
  "scripts/scheduler.wren": 'Fiber.abort("not the system\'s")',
  "scripts/wren_modules/pack/pack.wren": "var P = 1",
  "scripts/folder.wren/a": "",
});
const folder = join(outer, "scripts");
symlinkSync("lib/a.wren", join(folder, "alias.wren"));
symlinkSync("../secret.wren", join(folder, "leak.wren"));
symlinkSync("../nothing.wren", join(folder, "dangling.wren"));
symlinkSync("..", join(folder, "up"));
symlinkSync("loop.wren", join(folder, "loop.wren"));
symlinkSync("scripts", join(outer, "link"));

test("imports find what the command finds, however the folder is named", () => {
  for (const named of [folder, join(outer, "link"), pathToFileURL(folder)]) {
    let printed = "";
    const vm = new VM(withFiles(withSystem({ writeFn: (text) => (printed += text) }), named));
    vm.clone().run('import "./main"');
    assert.equal(printed, "[true, é, 1, Timer]\n");
  }
});

test("the command agrees on names", () => {
  const cwd = temporaryFolder({ "main.wren": 'import "lib/a"', "lib/a.wren": 'import "../b"', "b.wren": "null.x" });
  const vm = new VM(withFiles({}, cwd));
  const stackOf = () => {
    try {
      vm.run('import "main"', "host");
    } catch (error) {
      return error.wrenStack.map(({ module }) => module);
    }
  };
  assert.deepEqual(stackOf(), ["./b", "./lib/a", "./main", "host"]);
  const program = 'System.print(Fiber.new {\nimport "./lib/a" for Missing\n}.try())';
  writeFiles(cwd, { "b.wren": "" });
  assert.match(output(process.execPath, [command, "-e", program], { cwd }), /in module '\.\/lib\/a'/);
});

test("what is outside is as if it did not exist", () => {
  const vm = new VM(withFiles({}, folder));
  const names = ["../secret", "./../secret", "lib/../../secret", "../scripts-2/a", join(outer, "secret")];
  names.push("./leak", "leak", "./dangling", "./up/secret", "./loop", "./folder", "a".repeat(5000));
  for (const name of names) {
    assert.throws(() => vm.run(`import "${name}"`), { message: `Could not load module '${name}'.` }, name);
  }
  assert.throws(() => vm.run('import "./lib/a\\0"'), /Could not load/);
  assert.throws(() => new VM(withFiles({}, join(outer, "bare"))).run('import "above"'), /Could not load/);
});

test("a missing neighbour is not taken from the top of the folder", () => {
  const vm = new VM(withFiles(withSystem(), folder));
  assert.throws(() => vm.run('import "lib/wrong"'), { message: "Could not load module './lib/main'." });
});

test("the host's callbacks serve the rest, and all that their modules import", async () => {
  const sources = { "host:b": 'import "pack" for P\nvar B = P', "host:pack": "var P = 2" };
  const configuration = { resolveModuleFn: (_, name) => `host:${name}`, loadModuleFn: async (name) => sources[name] };
  const vm = new VM(withFiles(configuration, folder));
  assert.deepEqual(await vm.runAsync('import "b" for B\nimport "pack" for P\nreturn [B, P]'), [2, 1]);
});

test("a file comes before the standard module of its name", () => {
  const own = temporaryFolder({ "text.wren": 'var Text = "own"' });
  const vm = new VM(withFiles(withStd(), own));
  assert.equal(vm.run('import "json" for Json\nimport "text" for Text\nreturn Json.stringify([Text])'), '["own"]');
});

test("a file is read when it is imported, so a later one is found", () => {
  const later = temporaryFolder();
  const vm = new VM(withFiles(undefined, later));
  assert.throws(() => vm.run('import "a"'), /Could not load/);
  writeFiles(later, { "a.wren": "var A = 1" });
  assert.equal(vm.run('import "a" for A\nreturn A'), 1);
});

test("wrong arguments get clear errors", () => {
  assert.throws(() => withFiles(folder), /withFiles: the configuration must be an object/);
  assert.throws(() => withFiles({}), /withFiles: the folder must be a path or a file URL/);
  assert.throws(() => withFiles({}, join(outer, "gone")), /cannot read the folder .*gone': no such file/);
  assert.throws(() => withFiles({}, join(outer, "secret.wren")), /not a directory/);
});
