// What only a real browser can show, under a strict content security policy.

import assert from "node:assert/strict";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { test } from "node:test";
import { launchChromium, skipWithoutChromium } from "../../support/chromium.js";

const POLICY = "script-src 'self' 'wasm-unsafe-eval'";
const OPTIONS = { skip: skipWithoutChromium, timeout: 120_000 };

const BUSY_LOOPS = `
  export async function cancelBusyLoops() {
    const Wren = await import("/browser.js");
    const vm = new Wren.VM();
    vm.defineModule("main", { settled: async () => 1 });
    const outcomes = [];
    for (const body of ["", "settled.call()"]) {
      const controller = new AbortController();
      const abort = () => setTimeout(() => controller.abort(), 20);
      // A page must also get to draw.
      globalThis.document ? requestAnimationFrame(abort) : abort();
      const run = vm.runAsync("while (true) {" + body + "}", { signal: controller.signal });
      outcomes.push(await run.catch((error) => error.name));
    }
    return outcomes;
  }
  if (!globalThis.document) cancelBusyLoops().then(postMessage, (error) => postMessage(String(error)));`;

async function respond({ url }, response) {
  const send = (type, body) =>
    response.writeHead(200, { "content-type": type, "content-security-policy": POLICY }).end(body);
  if (url === "/") return send("text/html", "<!doctype html>");
  if (url === "/busy.js") return send("text/javascript", BUSY_LOOPS);
  if (!/^\/\w+\.(js|wasm)$/.test(url)) return response.writeHead(404).end();
  const file = await readFile(new URL(`../../../dist${url}`, import.meta.url));
  return send(url.endsWith(".js") ? "text/javascript" : "application/wasm", file);
}

async function openPage(t) {
  const server = createServer(respond).listen(0, "127.0.0.1");
  t.after(() => server.close());
  await once(server, "listening");
  const browser = await launchChromium();
  t.after(() => browser.close());
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  return page;
}

test("hot code runs as generated code unless jit is false", OPTIONS, async (t) => {
  const page = await openPage(t);
  const outcomes = await page.evaluate(async () => {
    const Wren = await import("/browser.js");
    let entries = 0;
    const { Instance } = WebAssembly;
    WebAssembly.Instance = function counting(module, imports) {
      const { exports } = new Instance(module, imports);
      const enter = () => {
        entries++;
        exports.enter();
      };
      return { exports: { ...exports, enter } };
    };
    return [true, false, "eager"].map((jit) => {
      entries = 0;
      const vm = new Wren.VM({ jit });
      return [vm.run("var sum = 0\nfor (i in 1..1e6) sum = sum + i\nreturn sum"), entries > 0];
    });
  });
  const sum = 500000500000;
  assert.deepEqual(outcomes, [
    [sum, true],
    [sum, false],
    [sum, true],
  ]);
});

test("a timer cancels a busy run in a page and in a worker", OPTIONS, async (t) => {
  const page = await openPage(t);
  const inPage = await page.evaluate(async () => (await import("/busy.js")).cancelBusyLoops());
  assert.deepEqual(inPage, ["AbortError", "AbortError"]);
  const inWorker = await page.evaluate(
    () =>
      new Promise((resolve) => {
        new Worker("/busy.js", { type: "module" }).onmessage = ({ data }) => resolve(data);
      }),
  );
  assert.deepEqual(inWorker, ["AbortError", "AbortError"]);
});
