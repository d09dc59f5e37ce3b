// wren-cli's own test scripts, if they are in ../shared, against the installed wren_cli.

import assert from "node:assert/strict";
import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { test } from "node:test";
import { installed, output, root, run, temporaryFolder } from "./support.js";

const suite = resolve(root, "../shared/cli-conformance");

function expectationsOf(source) {
  const all = (pattern) => Array.from(source.matchAll(pattern), ([, text]) => text);
  const errorLine = source.split("\n").findIndex((line) => line.includes("// expect runtime error: ")) + 1;
  return {
    input: all(/\/\/ stdin: (.*)/g).join("\n"),
    stdout: all(/\/\/ expect: ?(.*)/g)
      .map((line) => `${line}\n`)
      .join(""),
    error: all(/\/\/ expect runtime error: (.*)/g)[0],
    errorLine,
  };
}

test("wren-cli's test scripts pass", { skip: !existsSync(suite) && `there is no ${suite}` }, async (t) => {
  const command = installed("wren_cli");
  const cwd = temporaryFolder();
  cpSync(suite, cwd, { recursive: true });
  output("chmod", ["-R", "u+w", cwd]);
  const scripts = readdirSync(cwd, { recursive: true }).filter((name) => name.endsWith(".wren"));
  assert.ok(scripts.length > 0);

  for (const script of scripts) {
    const source = readFileSync(join(cwd, script), "utf8");
    // Those that their authors skip pass too, so only modules are left out.
    if (source.includes("// nontest")) continue;
    await t.test(script, () => {
      const { input, stdout, error, errorLine } = expectationsOf(source);
      // One script takes a child's id to be above its parent's. The system's ids wrap around, so it needs a young parent.
      const result = source.includes("Process.ppid")
        ? run("sh", ["-c", '"$0" "$1"; exit $?', command, script], { cwd, input })
        : run(command, [script], { cwd, input });
      const [message, frame] = result.stderr.split("\n");
      assert.deepEqual([result.stdout, message, result.status], [stdout, error ?? "", error ? 70 : 0]);
      if (error) assert.ok(frame.startsWith(`[./${script.replace(/\.wren$/, "")} line `), frame);
      if (error) assert.match(frame, new RegExp(` line ${errorLine}\\] in `));
    });
  }
});
