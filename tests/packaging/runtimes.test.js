// The installed package in Node, Deno and Bun.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { findPackagedProgram, skipUnless } from "../support/installed.js";
import { HELLO, output, project, root, run, temporaryFolder, writeFiles } from "./support.js";

const cwd = project();

function node(name, source) {
  writeFiles(cwd, { [name]: source });
  return run(process.execPath, [name], { cwd });
}

test("import and require are ready at once, quietly, and share their classes", () => {
  const result = node(
    "shared.js",
    `import assert from "node:assert/strict";
     import { createRequire } from "node:module";
     import * as Wren from "wren-wasm";
     import * as wrenjs from "wren-wasm/wrenjs";
     import { instantiate } from "wren-wasm/instantiate";
     const require = createRequire(import.meta.url);
     assert.deepEqual({ ...require("wren-wasm") }, { ...Wren });
     assert.deepEqual({ ...require("wren-wasm/wrenjs") }, { ...wrenjs });
     assert.equal(require("wren-wasm/instantiate").instantiate, instantiate);
     assert.ok(new wrenjs.VM() instanceof Wren.VM);
     assert.equal(wrenjs.WrenError, Wren.WrenError);
     ${HELLO}`,
  );
  assert.deepEqual(result, { status: 0, stdout: "Hello\n", stderr: "" });
});

test("the entries share one instance, and instantiate makes others", () => {
  const result = node(
    "count.cjs",
    `const memories = new Set();
     const { get } = Object.getOwnPropertyDescriptor(WebAssembly.Instance.prototype, "exports");
     Object.defineProperty(WebAssembly.Instance.prototype, "exports", {
       get() {
         const exported = get.call(this);
         if (exported.vm_new) memories.add(exported.memory);
         return exported;
       },
     });
     (async () => {
       const { instantiate } = require("wren-wasm/instantiate");
       for (const name of ["wren-wasm", "wren-wasm/wrenjs"]) {
         new (require(name).VM)();
         new (await import(name)).VM();
       }
       console.log(memories.size);
       new (await instantiate(require.resolve("wren-wasm/wren.wasm"))).VM();
       console.log(memories.size);
     })();`,
  );
  assert.deepEqual(result, { status: 0, stdout: "1\n2\n", stderr: "" });
});

test("each entry works when it is the only one loaded", () => {
  assert.equal(node("alone.js", `import * as Wren from "wren-wasm/wrenjs"; ${HELLO}`).stdout, "Hello\n");
  assert.equal(node("alone.cjs", `const Wren = require("wren-wasm/wrenjs"); ${HELLO}`).stdout, "Hello\n");
});

test("a worker thread can use it", () => {
  const source = `import { isMainThread, Worker } from "node:worker_threads";
    import * as Wren from "wren-wasm";
    if (isMainThread) new Worker(new URL(import.meta.url));
    else ${HELLO}`;
  assert.equal(node("thread.js", source).stdout, "Hello\n");
});

test("a server bundled by esbuild needs no file beside it", () => {
  writeFiles(cwd, {
    "server.js": `import * as Wren from "wren-wasm"; ${HELLO}`,
    "server.cjs": `const Wren = require("wren-wasm"); ${HELLO}`,
  });
  const esbuild = join(root, "node_modules/.bin/esbuild");
  for (const entry of ["server.js", "server.cjs"]) {
    const bundle = join(temporaryFolder(), "bundle.cjs");
    output(esbuild, [entry, "--bundle", "--platform=node", `--outfile=${bundle}`], { cwd });
    assert.equal(output(process.execPath, [bundle]), "Hello\n");
  }
});

for (const page of ["package.md", "from-wrenjs.md"]) {
  test(`the examples in docs/${page} print what their comments say`, () => {
    const examples = [...readFileSync(join(root, "docs", page), "utf8").matchAll(/^```js\n(.*?)^```/gms)];
    assert.ok(examples.length > 0);
    for (const [, source] of examples) {
      const stdout = [...source.matchAll(/\/\/ prints (.*)/g)].map(([, line]) => `${line}\n`).join("");
      assert.deepEqual(node("example.js", source), { status: 0, stdout, stderr: "" });
    }
  });
}

const SMOKE_TEST = `import * as Wren from "wren-wasm";
  import * as wrenjs from "wren-wasm/wrenjs";
  import { instantiate } from "wren-wasm/instantiate";
  ${HELLO}
  console.log(String(new wrenjs.VM().interpret("main", "")));
  const separate = await instantiate(import.meta.resolve("wren-wasm/wren.wasm"));
  const vm = new separate.VM();
  console.log(String(await vm.runAsync("var sum = 0\\nfor (i in 1..1e6) sum = sum + i\\nreturn sum")));`;

for (const [name, scope, path, args] of [
  ["Deno", "@deno", "deno", ["run", "--allow-read"]],
  ["Bun", "@oven", "bin/bun", ["--no-install"]],
]) {
  const program = findPackagedProgram(scope, path);
  test(`${name} runs every entry`, { skip: skipUnless(program, `${name} has no build for this machine`) }, () => {
    writeFiles(cwd, { "smoke.js": SMOKE_TEST });
    const env = { HOME: temporaryFolder(), DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1" };
    assert.equal(output(program, [...args, "smoke.js"], { cwd, env }), "Hello\n0\n500000500000\n");
  });
}
