// A browser that runs each program in a fresh page, and the server on loopback from which the page takes its job.

import { EventEmitter, once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { ENGINES } from "../engines/launch.js";
import { launchChromium } from "../support/chromium.js";

const PAGE = '<!doctype html><link rel="icon" href="data:,"><script type="module" src="/bench/page.js"></script>';
const TYPES = { html: "text/html", js: "text/javascript", mjs: "text/javascript", wasm: "application/wasm" };

/** Browsers cache compiled code beside a response, and blunt the clock of a page that is not isolated. */
const HEADERS = {
  "Cache-Control": "no-store",
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};

/** A browser is busy for a while after it starts. */
const SETTLING_MS = 3000;
const PATIENCE_MS = 300_000;

/** Serves the page, and the files of some folders, given as URLs by name. */
async function serve(folders) {
  // A page that is closed rather than reloaded leaves its listener.
  const events = new EventEmitter().setMaxListeners(0);
  let job;

  async function bodyOf(request, [, folder, file]) {
    if (request.url === "/") return PAGE;
    if (request.url === "/job") return JSON.stringify(job);
    if (request.url !== "/answer") return readFile(new URL(file, folders[folder]));
    events.emit("answer", await json(request));
    await once(events, "reload");
  }

  const server = createServer(async (request, response) => {
    const parts = request.url.match(/^\/(\w+)\/([\w.-]+\.(\w+))$/) ?? [];
    try {
      const body = await bodyOf(request, parts);
      response.writeHead(200, { ...HEADERS, "Content-Type": TYPES[parts[3] ?? "html"] }).end(body);
    } catch {
      response.writeHead(404).end();
    }
  });
  server.keepAliveTimeout = 0;
  await once(server.listen(0, "127.0.0.1").unref(), "listening");

  return {
    url: `http://127.0.0.1:${server.address().port}/`,
    /** Sets the job for the next page, and gives that page's answer. */
    async offer(next) {
      job = next;
      return (await once(events, "answer", { signal: AbortSignal.timeout(PATIENCE_MS) }))[0];
    },
    reloadPage: () => events.emit("reload"),
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}

/** V8 shares compiled WebAssembly within a process, so a reload would not be cold. A new context has its own. */
async function inNewContexts(server) {
  const browser = await launchChromium();
  let page;
  return {
    async nextPage() {
      await page?.close();
      page = await browser.newPage();
      await page.goto(server.url, { waitUntil: "commit" });
    },
    ended: new Promise((resolve) => browser.once("disconnected", () => resolve("Chromium ended."))),
    close: () => browser.close(),
  };
}

async function byReloading(server, name) {
  return { ...(await ENGINES[name].launch(server.url)), nextPage: server.reloadPage };
}

/** @param {"Chromium" | "Firefox" | "WebKit"} name */
export async function openBrowser(name, peerModule) {
  const server = await serve({
    bench: new URL("./", import.meta.url),
    dist: new URL("../../dist/", import.meta.url),
    peer: peerModule,
  });
  const modules = { ours: "/dist/browser.js", peer: `/peer/${peerModule?.split("/").at(-1)}` };
  const offer = (side, input, probe = "program") => server.offer({ engine: { module: modules[side] }, probe, input });

  const greeting = offer("ours", { source: "", expected: [] });
  const driver = await (name === "Chromium" ? inNewContexts(server) : byReloading(server, name));
  const close = () => driver.close().finally(server.close);

  async function fromNextPage(answer, what) {
    await driver.nextPage();
    const { error, ...rest } = await Promise.race([answer, driver.ended.then((log) => ({ error: log }))]);
    if (error) throw new Error(`${what} failed in ${name}.\n${error}`);
    return rest;
  }

  try {
    const { userAgent } = await fromNextPage(greeting, "An empty program");
    await sleep(SETTLING_MS);
    return {
      // WebKit's user agent has a version that never changes.
      title: [name, ...(userAgent.match(/(?<=Chrome\/|Firefox\/)\d+/) ?? [])].join(" "),
      run: async (side, workload, probe) => (await fromNextPage(offer(side, workload, probe), workload.name)).figures,
      close,
    };
  } catch (error) {
    await close();
    throw error;
  }
}
