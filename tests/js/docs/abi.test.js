import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { wasmModule } from "../support.js";

test("docs/wasm-abi.md names every export and import", () => {
  const page = readFileSync(new URL("../../../docs/wasm-abi.md", import.meta.url), "utf8");
  const names = [...WebAssembly.Module.exports(wasmModule), ...WebAssembly.Module.imports(wasmModule)];
  const missing = names.map(({ name }) => name).filter((name) => !new RegExp(`\`${name}[\`(]`).test(page));
  assert.deepEqual(missing, []);
});
