// Runs each JavaScript or Wren example in the guides as a program of its own, against the built package.
//
// A JavaScript example without an import gets `Wren`, and a `vm` if it declares none.
// A comment after a call of console.log or System.print is a line that it must print.

import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { describe, test } from "node:test";
import { promisify } from "node:util";

const root = new URL("../../../", import.meta.url);

const PAGES = [
  "README.md",
  "docs/tour.md",
  "docs/embedding.md",
  "docs/values.md",
  "docs/modules.md",
  "docs/api.md",
  "docs/limits.md",
  "docs/clone-and-reload.md",
  "docs/debugging.md",
  "docs/std.md",
];
const EXAMPLE = /^```(js|wren)\n(.*?)^```$/gms;
const EXPECTATION = /(?:console\.log|System\.print)\(.*\s\/\/ (.*)$/gm;

function programFor(language, example) {
  if (language === "wren") {
    const imports = 'import { VM } from "wren-wasm";\nimport { withStd } from "wren-wasm/std";';
    return programFor("js", `${imports}\nnew VM(withStd()).run(${JSON.stringify(example)});`);
  }
  if (/\brequire\(/.test(example)) return ["--input-type=commonjs", "-e", example];
  // The tests have the libraries, and the root has the package.
  example = example.replace(/(?<=^import .* from ")three(?=")/m, import.meta.resolve("three"));
  const imports = /^import .* from "/m.test(example) ? "" : 'import * as Wren from "wren-wasm";';
  const vm = imports === "" || /\b(const|let|using) vm\b/.test(example) ? "" : "const vm = new Wren.VM();";
  return ["--input-type=module", "-e", imports + vm + example];
}

for (const page of PAGES.filter((page) => page !== "README.md" || existsSync(new URL(page, root)))) {
  describe(page, { concurrency: 2 }, () => {
    const text = readFileSync(new URL(page, root), "utf8");
    const examples = [...text.matchAll(EXAMPLE)];
    test("has examples", () => assert.notEqual(examples.length, 0));

    for (const { 1: language, 2: example, index } of examples) {
      test(`the example at line ${text.slice(0, index).split("\n").length}`, async () => {
        const options = { cwd: root, timeout: 60_000 };
        const { stdout, stderr } = await promisify(execFile)(process.execPath, programFor(language, example), options);
        assert.equal(stderr, "");
        const expected = Array.from(example.matchAll(EXPECTATION), (match) => `${match[1]}\n`).join("");
        if (expected !== "") assert.equal(stdout, expected);
      });
    }
  });
}
