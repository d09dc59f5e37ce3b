// The stand-ins for what some hosts lack.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { FallbackDecoder, FallbackEncoder } from "../../../js/instance/utf8-fallback.js";
import { decodeBase64 } from "../../../npm/entries/base64.js";
import { EXPECTED } from "../../engines/hosts/everyday.js";

/** Every sequence of up to `length` of the items. */
function sequences(items, length) {
  if (length === 0) return [[]];
  return [[], ...sequences(items, length - 1).flatMap((rest) => items.map((item) => [item, ...rest]))];
}

test("the decoder agrees with the platform's at every edge of UTF-8, whole and a byte at a time", () => {
  const edges = [0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc1, 0xc2, 0xdf, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5];
  const [own, native] = [new FallbackDecoder(), new TextDecoder("utf-8", { ignoreBOM: true })];
  for (const bytes of [...sequences(edges, 4), [...Buffer.from("\ufeffé😀".repeat(500))]]) {
    const expected = native.decode(Uint8Array.from(bytes));
    assert.equal(own.decode(Uint8Array.from(bytes)), expected);
    const streamed = bytes.map((byte) => own.decode(Uint8Array.of(byte), { stream: true }));
    assert.equal(streamed.join("") + own.decode(), expected);
  }
});

test("the encoder agrees with the platform's, on lone surrogates too", () => {
  const edges = [0, 0x7f, 0x80, 0x7ff, 0x800, 0xd7ff, 0xd800, 0xdbff, 0xdc00, 0xdfff, 0xe000, 0xffff];
  for (const units of sequences(edges, 3)) {
    const text = String.fromCharCode(...units);
    assert.deepEqual(new FallbackEncoder().encode(text), new TextEncoder().encode(text));
  }
});

test("base64 decodes with each amount of padding", () => {
  for (const bytes of sequences([0, 0x3f, 0xfb, 0xff], 4)) {
    assert.deepEqual([...decodeBase64(Buffer.from(bytes).toString("base64"))], bytes);
  }
});

const href = (path) => JSON.stringify(new URL(path, import.meta.url).href);

/** Runs source in a Node of its own, with wren.wasm on its standard input. */
function runWithModule(source) {
  const input = readFileSync(new URL("../../../build/wren.wasm", import.meta.url));
  const args = ["--no-warnings", "--input-type=module", "--eval", source];
  return execFileSync(process.execPath, args, { input, encoding: "utf8", timeout: 120_000 });
}

for (const [name, keep] of [
  ["the language's own globals, less weak references", []],
  ["those, with timeouts as its only means to wait", ["setTimeout"]],
]) {
  test(`the library works with only ${name}`, () => {
    const source = `import { readFileSync } from "node:fs";
      import { runInNewContext } from "node:vm";
      const { stdout } = process;
      const kept = new Set([...runInNewContext("Object.getOwnPropertyNames(globalThis)"), ...${JSON.stringify(keep)}]);
      for (const name of ["WeakRef", "FinalizationRegistry", "SharedArrayBuffer", "console"]) kept.delete(name);
      for (const name of Object.getOwnPropertyNames(globalThis)) if (!kept.has(name)) delete globalThis[name];
      const { instantiate } = await import(${href("../../../npm/entries/instantiate.js")});
      const { useEveryday } = await import(${href("../../engines/hosts/everyday.js")});
      const Wren = await instantiate(readFileSync(0));
      new Wren.VM().run("System.print(1)");
      stdout.write(JSON.stringify(await useEveryday(Wren)));`;
    assert.deepEqual(JSON.parse(runWithModule(source)), EXPECTED);
  });
}

test("a library that was loaded under fake timers still gives real ones their turn", () => {
  const source = `import { readFileSync } from "node:fs";
    import { mock } from "node:test";
    mock.timers.enable();
    const { instantiate } = await import(${href("../../../npm/entries/core.node.js")});
    mock.timers.reset();
    const vm = new (await instantiate.instantiate(readFileSync(0))).VM();
    console.log(await vm.runAsync("while (true) {}", { signal: AbortSignal.timeout(50) }).catch(({ name }) => name));`;
  assert.equal(runWithModule(source), "TimeoutError\n");
});

test("polyfills of the text codecs that lack something are passed over", () => {
  const source = `import { readFileSync } from "node:fs";
    globalThis.TextEncoder = class { encode() {} };
    globalThis.TextDecoder = class { decode() {} };
    const { instantiate } = await import(${href("../../../npm/entries/instantiate.js")});
    console.log(new (await instantiate(readFileSync(0))).VM().eval('"é"'));`;
  assert.equal(runWithModule(source), "é\n");
});
