// What "wren-wasm/instantiate" and "wren-wasm/wrenjs" add, and the loading idioms.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { instantiate } from "../../dist/instantiate.node.js";
import * as Wren from "../../dist/node.js";
import * as wrenjs from "../../dist/wrenjs.node.js";
import { serve } from "./server.js";
import { root } from "./support.js";

const path = join(root, "dist/wren.wasm");
const bytes = readFileSync(path);
const site = await serve(join(root, "dist"));
after(() => site.close());

const SOURCES = {
  "a path": () => path,
  "a file URL": () => pathToFileURL(path),
  "a file URL as a string": () => pathToFileURL(path).href,
  "an HTTP URL": () => `${site.url}wren.wasm`,
  "a promise of a response": () => fetch(`${site.url}wren.wasm`),
  "a response of the wrong content type": () => new Response(bytes),
  "an ArrayBuffer": () => new Uint8Array(bytes).buffer,
  "a view into a larger buffer": () => Buffer.concat([Buffer.alloc(3), bytes]).subarray(3),
  "a module": () => new WebAssembly.Module(bytes),
};

for (const [kind, source] of Object.entries(SOURCES)) {
  test(`instantiate takes ${kind}`, async () => {
    const separate = await instantiate(source());
    const vm = new separate.VM();
    assert.notEqual(separate.VM, Wren.VM);
    assert.equal(vm.eval("6 * 7"), 42);
    assert.throws(() => vm.eval("null.missing"), Wren.WrenError);
  });
}

test("instantiate says what is wrong with a source", async () => {
  await assert.rejects(instantiate(), { name: "TypeError", message: /a URL, a Response, bytes or .* not undefined/ });
  await assert.rejects(instantiate("missing.wasm"), /from missing\.wasm: ENOENT/);
  await assert.rejects(instantiate(`${site.url}missing.wasm`), /missing\.wasm: the server answered 404/);
  await assert.rejects(instantiate(`${site.url}core.js`), /core\.js: it is not a WebAssembly file/);
  await assert.rejects(instantiate(bytes.subarray(0, 8)), /not wren\.wasm/);
});

for (const [name, entry] of Object.entries({ main: Wren, wrenjs })) {
  test(`${name}: every way of waiting for the module gives the API`, async () => {
    const ways = [entry.default, entry.default(), entry.default({}), entry.load(), entry.ready, entry.ready()];
    ways.push(entry.default.load(), entry.default.ready, new Promise((resolve) => entry.ready(resolve)));
    for (const api of await Promise.all(ways)) {
      assert.equal(api.VM, entry.VM);
      assert.equal(api.Result, entry.Result);
    }
  });
}

test("wrenjs: results are numbers", () => {
  const vm = new wrenjs.VM({ errorFn() {} });
  assert.deepEqual({ ...wrenjs.Result }, { SUCCESS: 0, COMPILE_ERROR: 1, RUNTIME_ERROR: 2 });
  assert.deepEqual(
    ["1", "var", "1.missing"].map((source) => vm.interpret("main", source)),
    [0, 1, 2],
  );
  vm.ensureSlots(1);
  vm.setSlotDouble(0, 4);
  assert.deepEqual(
    ["sqrt", "missing"].map((signature) => vm.call(vm.makeCallHandle(signature))),
    [0, 2],
  );
  assert.equal(vm.eval("[1, 2].count"), 2);
});

test("wrenjs: a write of just a newline is dropped, and callbacks keep their this", () => {
  class Host {
    written = [];
    writeFn(text) {
      this.written.push(text);
    }
  }
  const host = new Host();
  new wrenjs.VM(host).interpret("main", 'System.print("a\\nb")\nSystem.print()\nSystem.write("c")');
  assert.deepEqual(host.written, ["a\nb", "c"]);
});

test("wrenjs: allocate and finalize get the VM", () => {
  const given = [];
  const vm = new wrenjs.VM({
    bindForeignClassFn: () => ({
      allocate(vm) {
        given.push(vm);
        vm.setSlotNewForeign(0, 0, {});
      },
      finalize: (vm) => given.push(vm),
    }),
  });
  vm.interpret("main", "foreign class File {\nconstruct new() {}\n}\nFile.new()");
  vm.free();
  assert.deepEqual(
    given.map((argument) => argument === vm),
    [true, true],
  );
});

test("wrenjs: a script does not wait for an async foreign method", () => {
  const vm = new wrenjs.VM({ bindForeignMethodFn: () => async (vm) => vm.setSlotDouble(0, 7) });
  assert.equal(vm.run("class Net {\nforeign static send()\n}\nreturn Net.send()"), 7);
});
