// `wren --profile`.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { command, lines, run, temporaryFolder } from "./support.js";

const cwd = temporaryFolder({
  "main.wren": lines('import "./work" for Work', "Work.spin(0.5)", 'System.print("done")'),
  "fails.wren": lines('import "./work" for Work', "Work.spin(0.5)", "Work.nope"),
  "endless.wren": lines('import "./work" for Work', 'System.print("started")', "Work.spin(1e9)"),
  "work.wren": lines(
    "class Work {",
    "  static spin(seconds) {",
    "    var end = System.clock + seconds",
    "    while (System.clock < end) {",
    "      for (i in 0..100000) i * i % 7",
    "    }",
    "  }",
    "}",
  ),
});
const wren = (...args) => run(process.execPath, [command, ...args], { cwd, input: "" });

test("it lists the busiest methods and lines on standard error", () => {
  const { status, stdout, stderr } = wren("--profile", "main.wren");
  assert.deepEqual([status, stdout], [0, "done\n"]);
  assert.match(stderr, /^Profile: \d+ ms of running.\n\n +Self +Total +Method\n/);
  assert.match(stderr, /\n +[\d.]+% +[\d.]+% +Work.spin\(_\) +work.wren:2\n/);
  assert.match(stderr, /\n +Time +Line\n +[\d.]+% +work.wren:5 +for \(i in 0..100000\) i \* i % 7\n/);
});

test("with a file it writes that, also after an error", () => {
  const { status, stderr } = wren("--profile=out.cpuprofile", "fails.wren");
  assert.equal(status, 70);
  assert.doesNotMatch(stderr, /Profile/);
  const { nodes } = JSON.parse(readFileSync(join(cwd, "out.cpuprofile"), "utf8"));
  const { callFrame } = nodes.find((node) => node.callFrame.functionName === "Work.spin(_)");
  assert.deepEqual([callFrame.url, callFrame.lineNumber], [pathToFileURL(join(cwd, "work.wren")).href, 1]);
});

test("Ctrl+C gives the profile so far", async () => {
  const child = spawn(process.execPath, [command, "--profile", "endless.wren"], { cwd });
  let stderr = "";
  child.stderr.on("data", (chunk) => {
    stderr += chunk;
  });
  await once(child.stdout, "data");
  child.kill("SIGINT");
  await once(child, "close");
  assert.match(stderr, /Interrupted.*Profile: /s);
});

test("a file that cannot be written, and wrong usage, are reported", () => {
  const { status, stderr } = wren("--profile=no/such/folder", "-e", "1");
  assert.equal(status, 74);
  assert.match(stderr, /Cannot write the profile to no\/such\/folder/);
  assert.equal(wren("--profile=", "main.wren").status, 64);
  assert.equal(wren("--profile", "--check", "main.wren").status, 64);
});
