import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { chromiumPath, launchChromium } from "../../support/chromium.js";
import { comparison, heading } from "../report.js";

const TYPES = { html: "text/html", js: "text/javascript", mjs: "text/javascript", wasm: "application/wasm" };

/** Serves an empty page, and the files of some folders, given as URLs by name. */
async function serve(folders) {
  const server = createServer(async (request, response) => {
    const [, folder, file, extension = "html"] = request.url.match(/^\/(\w+)\/([\w.-]+\.(\w+))$/) ?? [];
    try {
      const body = request.url === "/" ? "<!doctype html>" : await readFile(new URL(file, folders[folder]));
      response.writeHead(200, { "Content-Type": TYPES[extension] }).end(body);
    } catch {
      response.writeHead(404).end();
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server;
}

/** A new context has a renderer process and caches of its own, so its first run is cold. */
async function inFreshContext(browser, origin, job) {
  const page = await browser.newPage();
  try {
    await page.goto(origin);
    return await page.evaluate(async (sent) => (await import("/bench/probes.js")).runProbe(sent), job);
  } finally {
    await page.close();
  }
}

export async function chromium(bench) {
  if (!chromiumPath) return heading("Chromium", "SKIPPED: no Chromium found. Install it, or set CHROMIUM to its path.");

  const browser = await launchChromium();
  const server = await serve({
    bench: new URL("../", import.meta.url),
    dist: new URL("../../../dist/", import.meta.url),
    peer: bench.peer?.module,
  });
  try {
    heading("Chromium", `The workloads in Chromium ${browser.version()}, each in one fresh browser context.`);
    const origin = `http://127.0.0.1:${server.address().port}/`;
    const run = (module, input) => inFreshContext(browser, origin, { engine: { module }, probe: "program", input });
    const results = [];
    for (const workload of bench.workloads) {
      const ours = await run("/dist/browser.js", workload);
      const theirs = bench.peer ? await run(`/peer/${bench.peer.module.split("/").at(-1)}`, workload) : {};
      results.push({ name: workload.name, ours, theirs });
    }
    comparison("Peer", results);
  } finally {
    server.close();
    await browser.close();
  }
}
