// The package in hosts that lack globals, mix realms or forbid compiling.

import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { buildSync } from "esbuild";
import { project, root, run, temporaryFolder, tool } from "../packaging/support.js";
import { findPackagedProgram, skipUnless } from "../support/installed.js";
import { inSession } from "./session.js";

/** Bundles one of the files in hosts/, leaving its imports of the package as they are. */
function bundle(contents, format, external) {
  const stdin = { contents, resolveDir: join(root, "tests/engines/hosts") };
  return buildSync({ stdin, format, external, bundle: true, write: false, platform: "neutral" }).outputFiles[0].text;
}

function assertPasses(program, args, cwd, summary) {
  const { status, stdout, stderr } = run(program, args, {
    cwd,
    env: { ...process.env, NO_COLOR: "1", FORCE_COLOR: undefined },
  });
  assert.equal(status, 0, stdout + stderr);
  assert.match(stdout + stderr, summary);
}

const jsdomTests = (runner, format) =>
  bundle(`import { declareTests } from "./jsdom.js"; declareTests(globalThis, ${runner});`, format, [
    "wren-wasm",
    "node:*",
  ]);
const installed = project(undefined, {
  "jest.test.cjs": jsdomTests("jest", "cjs"),
  "vitest.test.js": jsdomTests("vi", "esm"),
});

test("Jest with jsdom", () => {
  const config = {
    testEnvironment: tool("jest-environment-jsdom"),
    testRegex: "jest\\.test\\.cjs$",
    testTimeout: 120_000,
    cacheDirectory: temporaryFolder(),
    watchman: false,
  };
  const args = [tool("jest/bin/jest.js"), "--runInBand", "--config", JSON.stringify(config)];
  assertPasses(process.execPath, args, installed, /Tests: +4 passed/);
});

test("Vitest with jsdom", () => {
  const args = ["run", "vitest.test.js", "--environment=jsdom", "--globals", "--testTimeout=120000"];
  assertPasses(process.execPath, [tool("vitest/vitest.mjs"), ...args], installed, /Tests +4 passed/);
});

const workerd = findPackagedProgram("@cloudflare", "bin/workerd");
const skip = skipUnless(workerd, "workerd has no build for this machine");

for (const [name, flags] of [
  ["workerd", ["expose_global_message_channel"]],
  ["workerd with nodejs_compat", ["expose_global_message_channel", "nodejs_compat"]],
]) {
  test(name, { skip }, () => {
    const scripts = ["instantiate.js", "embedded.js", "core.js"];
    const cwd = temporaryFolder({
      "main.js": bundle(
        'export * from "./workerd.js";',
        "esm",
        [...scripts, "wren.wasm"].map((file) => `./${file}`),
      ),
      "config.capnp": `using Workerd = import "/workerd/workerd.capnp";
        const config :Workerd.Config = (services = [(name = "main", worker = (
          compatibilityDate = "2025-06-01",
          compatibilityFlags = ${JSON.stringify(flags)},
          modules = [
            ${["main.js", ...scripts].map((file) => `(name = "${file}", esModule = embed "${file}"),`).join("\n")}
            (name = "wren.wasm", wasm = embed "wren.wasm"),
          ],
        ))]);`,
    });
    for (const file of [...scripts, "wren.wasm"]) cpSync(join(root, "dist", file), join(cwd, file));
    assertPasses(workerd, ["test", "config.capnp"], cwd, /(\[ PASS \].*){4}/s);
  });
}

for (const engine of ["Chromium", "Firefox", "WebKit"]) {
  inSession({ engine, name: `an audio worklet in ${engine}` }, (run) => {
    test("computes samples, and does what a page can", () => run("main thread", "worklet", "render"));
  });
}
