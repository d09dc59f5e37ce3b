// The installed package in Chromium: unbundled, and through each bundler with no configuration.

import assert from "node:assert/strict";
import { cpSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { after, before, describe, test } from "node:test";
import * as vite from "vite";
import webpack from "webpack";
import { launchChromium, skipWithoutChromium } from "../support/chromium.js";
import { serve } from "./server.js";
import { HELLO, project, root, run, temporaryFolder, writeFiles } from "./support.js";

const STRICT_POLICY = { "content-security-policy": "script-src 'self' 'wasm-unsafe-eval'" };

const html = (script) => `<!doctype html><link rel="icon" href="data:,"><script ${script}></script>`;

/** A page that uses both entries, and a worker that is sent a message before it has loaded. */
function application({ main = "wren-wasm", wrenjs = "wren-wasm/wrenjs", worker }) {
  return {
    "src/index.js": `import * as Wren from "${main}";
      import * as wrenjs from "${wrenjs}";
      ${HELLO}
      console.log("wrenjs", new wrenjs.VM().interpret("main", ""), new wrenjs.VM() instanceof Wren.VM);
      const worker = ${worker ?? 'new Worker(new URL("./worker.js", import.meta.url), { type: "module" })'};
      worker.onmessage = ({ data }) => console.log("done", data);
      worker.onerror = (event) => console.error("worker failed", event.message);
      worker.postMessage("var sum = 0\\nfor (i in 1..1e6) sum = sum + i\\nreturn sum");`,
    "src/worker.js": `import * as Wren from "${main}";
      onmessage = async ({ data }) => postMessage(await new Wren.VM().runAsync(data));`,
  };
}
const APPLICATION_OUTPUT = ["Hello", "wrenjs 0 true", "done 500000500000"];

describe("in Chromium", { skip: skipWithoutChromium }, () => {
  let browser;
  before(async () => {
    browser = await launchChromium();
  });
  after(() => browser?.close());

  /** What a page logs, up to a line that starts with "done" or the first error. */
  async function visit(url) {
    const page = await browser.newPage();
    const lines = [];
    let timer;
    const finished = new Promise((resolve) => {
      timer = setTimeout(resolve, 120_000);
      page.on("console", (message) => {
        if (message.type() !== "debug") lines.push(message.text());
        if (message.text().startsWith("done") || message.type() === "error") resolve();
      });
      page.on("pageerror", (error) => resolve(lines.push(error.message)));
    });
    await page.goto(url, { waitUntil: "commit" });
    await finished;
    clearTimeout(timer);
    await page.close();
    return lines;
  }

  async function visitFolder(folder, page = "") {
    const site = await serve(folder, STRICT_POLICY);
    return visit(site.url + page).finally(() => site.close());
  }

  const UNBUNDLED = "/node_modules/wren-wasm/dist";

  test("a module script, under a strict content security policy", async () => {
    const folder = project(undefined, {
      ...application({ main: `${UNBUNDLED}/browser.js`, wrenjs: `${UNBUNDLED}/wrenjs.browser.js` }),
      "index.html": html('type="module" src="src/index.js"'),
    });
    assert.deepEqual(await visitFolder(folder), APPLICATION_OUTPUT);
  });

  test("a module script says so when the .wasm file is lost", async () => {
    const folder = temporaryFolder({
      "index.html": html('type="module" src="index.js"'),
      "index.js": 'import("./browser.js").catch((error) => console.log("done", error.message));',
      "wren.wasm": "<!doctype html>",
    });
    for (const name of ["browser.js", "core.js"]) cpSync(join(root, "dist", name), join(folder, name));
    assert.match((await visitFolder(folder)).join(), /^done Could not load wren\.wasm from http:.*\/wren\.wasm: /);
  });

  test("Vite's build, with the .wasm as a file for instantiate", async () => {
    const folder = project(undefined, {
      "index.html": html('type="module" src="/index.js"'),
      "index.js": `import url from "wren-wasm/wren.wasm?url";
        import { instantiate } from "wren-wasm/instantiate";
        instantiate(url).then((Wren) => console.log("done", new Wren.VM().eval("6 * 7")));`,
    });
    await vite.build({ root: folder, logLevel: "silent" });
    assert.deepEqual(await visitFolder(join(folder, "dist")), ["done 42"]);
    const assets = join(folder, "dist/assets");
    const script = readdirSync(assets).find((name) => name.endsWith(".js"));
    assert.ok(statSync(join(assets, script)).size < 200_000, "the script does not embed the module");
  });

  const viteProject = () =>
    project(undefined, { ...application({}), "index.html": html('type="module" src="/src/index.js"') });

  test("Vite's build", async () => {
    const folder = viteProject();
    await vite.build({ root: folder, logLevel: "silent" });
    assert.deepEqual(await visitFolder(join(folder, "dist")), APPLICATION_OUTPUT);
  });

  test("Vite's development server", async (t) => {
    // Building has set it to "production".
    process.env.NODE_ENV = "development";
    const server = await vite.createServer({ root: viteProject(), logLevel: "silent", server: { host: "127.0.0.1" } });
    t.after(() => server.close());
    await server.listen();
    assert.deepEqual(await visit(server.resolvedUrls.local[0]), APPLICATION_OUTPUT);
  });

  async function bundleWithWebpack(files) {
    const folder = project(undefined, files);
    const stats = await new Promise((resolve, reject) => {
      const options = { context: folder, mode: "production", output: { path: join(folder, "dist") } };
      webpack(options, (error, stats) => (error ? reject(error) : resolve(stats)));
    });
    const { errors, warnings } = stats.toJson({ all: false, errors: true, warnings: true });
    assert.deepEqual([...errors, ...warnings.filter(({ message }) => !/size limit|performance/.test(message))], []);
    return writeFiles(join(folder, "dist"), { "index.html": html('src="main.js"') });
  }

  test("webpack, which carries the .wasm as a file", async () => {
    const folder = await bundleWithWebpack(application({}));
    assert.equal(readdirSync(folder).filter((name) => name.endsWith(".wasm")).length, 1);
    assert.deepEqual(await visitFolder(folder), APPLICATION_OUTPUT);
  });

  test("webpack, by require", async () => {
    const folder = await bundleWithWebpack({
      "src/index.js": 'import "./host.cjs";',
      "src/host.cjs": `const Wren = require("wren-wasm"); ${HELLO} console.log("done");`,
    });
    assert.deepEqual(await visitFolder(folder), ["Hello", "done"]);
  });

  for (const flags of [[], ["--format=esm", "--minify"]]) {
    test(`esbuild ${flags.join(" ") || "with its defaults"}`, async () => {
      const cwd = project(undefined, {
        ...application({ worker: 'new Worker("worker.js")' }),
        "dist/index.html": html(`${flags.length > 0 ? 'type="module"' : ""} src="index.js"`),
      });
      const args = ["src/index.js", "src/worker.js", "--bundle", "--outdir=dist", "--log-level=warning", ...flags];
      assert.deepEqual(run(join(root, "node_modules/.bin/esbuild"), args, { cwd }), {
        status: 0,
        stdout: "",
        stderr: "",
      });
      assert.deepEqual(await visitFolder(join(cwd, "dist")), APPLICATION_OUTPUT);
    });
  }
});
