// One engine, and the server on loopback through which it is given checks to run.
// The engine asks for them itself, so no browser needs a driver.

import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { json } from "node:stream/consumers";
import { after, before, describe } from "node:test";
import { fileURLToPath } from "node:url";
import { ENGINES } from "./launch.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const PAGE =
  '<!doctype html><link rel="icon" href="data:,"><script type="module" src="/tests/engines/guest/main.js"></script>';
const TYPES = {
  ".css": "text/css",
  ".html": "text/html",
  ".js": "text/javascript",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};
/** Only a hang takes this long, however busy the machine. */
const PATIENCE_MS = Number(process.env.PATIENCE_MS ?? 300_000);

function deferred() {
  let resolve;
  const promise = new Promise((settle) => {
    resolve = settle;
  });
  return { promise, resolve };
}

/**
 * @param {string} engine a key of ENGINES
 * @param {object} [settings] the engine's `options`, and a folder to serve as `/site/`
 */
export async function openSession(engine, { options, site } = {}) {
  let job = deferred();
  let answer = deferred();

  async function respond(request, response) {
    const path = new URL(request.url, "http://localhost").pathname.replace(/\/$/, "/index.html");
    if (path === "/next") {
      const previous = await json(request);
      if (previous !== null) answer.resolve(previous);
      const next = await job.promise;
      job = deferred();
      return response.end(JSON.stringify(next));
    }
    const file = site && path.startsWith("/site/") ? join(site, path.slice("/site".length)) : join(ROOT, path);
    const isOwn = request.url.startsWith("/");
    const body = isOwn && (path === "/index.html" ? PAGE : await readFile(file).catch(() => false));
    response.writeHead(body ? 200 : 404, { "content-type": TYPES[extname(path)] ?? "text/plain" });
    response.end(body || "");
  }

  const server = createServer((request, response) => respond(request, response).catch(() => response.destroy()));
  // A connection that the server closed just as the engine reused it would lose an answer.
  server.keepAliveTimeout = 0;
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  const launched = await ENGINES[engine].launch(`http://127.0.0.1:${server.address().port}/`, options);
  const lost = deferred();
  launched.ended.then((log) => lost.resolve({ error: log }));

  return {
    /**
     * Calls an export of a module in checks/, and gives its result or throws its error.
     * @param {"main thread" | "worker"} place
     */
    async run(place, module, name, input) {
      answer = deferred();
      job.resolve({ place, module, name, input });
      const timer = setTimeout(lost.resolve, PATIENCE_MS, { error: `${engine} stopped answering in "${name}".` });
      const { result, error } = await Promise.race([lost.promise, answer.promise]);
      clearTimeout(timer);
      if (error !== undefined) throw new Error(error);
      return result;
    },

    async close() {
      await launched.close();
      server.close();
      server.closeAllConnections();
    },
  };
}

/** Declares tests that share one session, and gives them its `run`. */
export function inSession({ engine, name = engine, ...settings }, declare) {
  describe(name, { skip: ENGINES[engine].skip }, () => {
    let session;
    before(async () => {
      session = await openSession(engine, settings);
    });
    after(() => session?.close());
    declare((...job) => session.run(...job));
  });
}
