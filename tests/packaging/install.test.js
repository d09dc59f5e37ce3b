import assert from "node:assert/strict";
import { cpSync, readFileSync } from "node:fs";
import { basename, join, relative } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { HELLO, output, pack, project, root, temporaryFolder } from "./support.js";

const FILES = {
  "import.js": `import * as Wren from "wren-wasm"; ${HELLO}`,
  "require.cjs": `const Wren = require("wren-wasm"); ${HELLO}`,
  "hello.wren": 'System.print("Hello")',
};

function assertWorks(cwd) {
  // With only Node on the PATH, neither Go nor anything else can be at work.
  const bin = temporaryFolder();
  output("ln", ["-s", process.execPath, join(bin, "node")]);
  const options = { cwd, env: { PATH: bin } };
  assert.equal(output(process.execPath, ["import.js"], options), "Hello\n");
  assert.equal(output(process.execPath, ["require.cjs"], options), "Hello\n");
  assert.equal(output(join(cwd, "node_modules/.bin/wren"), ["hello.wren"], options), "Hello\n");
}

test("installs from a tarball, which has no dependencies and nothing to build", () => {
  const folder = project(pack(), FILES);
  assertWorks(folder);
  const { packages } = JSON.parse(readFileSync(join(folder, "package-lock.json")));
  assert.deepEqual(Object.keys(packages), ["", "node_modules/wren-wasm"]);
  assert.equal(packages["node_modules/wren-wasm"].hasInstallScript, undefined);
  // npm counts `prepare` among the install scripts of a tarball, and warns of it.
  const { scripts } = JSON.parse(readFileSync(join(folder, "node_modules/wren-wasm/package.json")));
  assert.doesNotMatch(Object.keys(scripts).join(" "), /install|\bprepare/);
});

test("installs from a git URL, building itself on the way", () => {
  const cwd = temporaryFolder();
  const isSource = (path) => basename(path) !== "node_modules" && !/^(\.git|build|dist)$/.test(relative(root, path));
  cpSync(root, cwd, { recursive: true, filter: isSource });
  const identity = ["-c", "user.name=test", "-c", "user.email=test@localhost", "-c", "commit.gpgsign=false"];
  output("git", ["init", "--quiet"], { cwd });
  output("git", ["add", "."], { cwd });
  output("git", [...identity, "commit", "--quiet", "--message=Snapshot"], { cwd });
  assertWorks(project(`git+${pathToFileURL(cwd)}`, FILES));
});

test("make run's example host plays to the end", () => {
  assert.match(output(process.execPath, ["npm/example/host.js"], { cwd: root }), /^( *o\n)+The ball landed at .*\n$/);
});
