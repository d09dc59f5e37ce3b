// Go programs import package core, and build it for WebAssembly without the Makefile's flags.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { InstanceProvider } from "../../../js/instance/provider.js";
import { bindProvider, VM } from "../../../js/wren.js";
import { newVM } from "../support.js";

test("the module links, and runs scripts, when built with no special flags", (t) => {
  const folder = mkdtempSync(join(tmpdir(), "wren-"));
  t.after(() => rmSync(folder, { recursive: true }));
  const path = join(folder, "plain.wasm");
  execFileSync("go", ["build", "-buildmode=c-shared", "-trimpath", "-o", path, "./wasm"], {
    cwd: new URL("../../..", import.meta.url),
    env: { ...process.env, GOOS: "wasip1", GOARCH: "wasm" },
  });

  const provider = new InstanceProvider(new WebAssembly.Module(readFileSync(path)));
  const vm = newVM({}, bindProvider(class extends VM {}, provider));
  vm.interpret("main", 'System.write([(1..1e6).map {|n| [n] }.toList.count, ("x" * 5e7).count])');
  assert.equal(vm.output, "[1000000, 50000000]");
});
