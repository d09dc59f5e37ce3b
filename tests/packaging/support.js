// Sets up projects outside the checkout, as a user of the package would have them.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const command = join(root, "dist/cli.cjs");

/** The path of a file in one of the tests' npm packages. */
export const tool = (path) => join(root, "tests/node_modules", path);

/** Where prepare.js has packed and installed the package for all the files of a run, if it has. */
const packed = process.env.WREN_PACKED;

// Reading extra certificates doubles the time that Node takes to start, and only npm may need them.
export const npmEnv = { ...process.env };
delete process.env.NODE_EXTRA_CA_CERTS;

const folders = [];
process.on("exit", () => {
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** A folder that lasts as long as this process. The space in its name is a trap for unescaped URLs. */
export function temporaryFolder(files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "wren test-")));
  folders.push(folder);
  return writeFiles(folder, files);
}

export function run(program, args, options = {}) {
  const result = spawnSync(program, args, { encoding: "utf8", timeout: 600_000, maxBuffer: 1 << 28, ...options });
  assert.ifError(result.error);
  return { status: result.status, stdout: result.stdout, stderr: result.stderr };
}

/** Runs a program that must succeed, and gives its output. */
export function output(program, args, options) {
  const { status, stdout, stderr } = run(program, args, options);
  assert.equal(status, 0, `${program} ${args.join(" ")} failed:\n${stdout}${stderr}`);
  return stdout;
}

/** Packs dist/ as it is, and gives the path of the tarball. */
export function pack() {
  if (packed) return join(packed, "package.tgz");
  const folder = temporaryFolder();
  const listing = output("npm", ["pack", "--ignore-scripts", "--json", "--pack-destination", folder], { cwd: root });
  return join(folder, Object.values(JSON.parse(listing))[0].filename);
}

/** A new project with the package installed from `source`, or else from what `pack` gives. */
export function project(source, files = {}) {
  const cwd = temporaryFolder({ "package.json": '{ "name": "host", "private": true, "type": "module" }', ...files });
  if (packed && source === undefined) {
    cpSync(join(packed, "node_modules"), join(cwd, "node_modules"), { recursive: true, verbatimSymlinks: true });
  } else {
    output("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", source ?? pack()], { cwd, env: npmEnv });
  }
  return cwd;
}

let installation;

/** The path of a command, as npm installs it. */
export function installed(name) {
  installation ??= project();
  return join(installation, "node_modules/.bin", name);
}

/** What a command that succeeds gives. */
export const printed = (stdout) => ({ status: 0, stdout, stderr: "" });
export const lines = (...texts) => `${texts.join("\n")}\n`;

/** A function that runs an installed command, in a folder of the given files. */
export const runnerOf =
  (name) =>
  (args, { files, input = "", cwd = temporaryFolder(files), ...options } = {}) =>
    run(installed(name), args, { cwd, input, ...options });

export const HELLO = `new Wren.VM().interpret("main", 'System.print("Hello")');`;
