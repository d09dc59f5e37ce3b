// Asynchronous runs must leave room for timers and rendering, which only a real browser can show.

import assert from "node:assert/strict";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { test } from "node:test";
import { launchChromium, skipWithoutChromium } from "../support/chromium.js";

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
  const send = (type, body) => response.writeHead(200, { "content-type": type }).end(body);
  if (url === "/") return send("text/html", "<!doctype html>");
  if (url === "/busy.js") return send("text/javascript", BUSY_LOOPS);
  if (!/^\/\w+\.(js|wasm)$/.test(url)) return response.writeHead(404).end();
  const file = await readFile(new URL(`../../dist${url}`, import.meta.url));
  return send(url.endsWith(".js") ? "text/javascript" : "application/wasm", file);
}

test("a timer cancels a busy run in a page and in a worker", {
  skip: skipWithoutChromium,
  timeout: 120_000,
}, async (t) => {
  const server = createServer(respond).listen(0, "127.0.0.1");
  t.after(() => server.close());
  await once(server, "listening");
  const browser = await launchChromium();
  t.after(() => browser.close());
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${server.address().port}/`);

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
