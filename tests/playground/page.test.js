// Loading, themes, small screens, the panels, and the server.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { test as plainTest } from "node:test";
import { fileURLToPath } from "node:url";
import { browserTests, PHONE } from "./support.js";

const test = browserTests();

test("the page says that it is loading, and can be edited meanwhile", async (app) => {
  let release;
  const held = new Promise((resolve) => {
    release = resolve;
  });
  await app.page.route("**/wren.wasm", (route) => held.then(() => route.continue()));
  await app.page.goto(app.url);
  await app.write("System.print(1)");
  assert.equal(await app.page.locator("#status").textContent(), "Loading Wren…");
  assert.equal(await app.page.locator("#run").isDisabled(), true);
  release();
  assert.equal(await app.run(), "1\n");
});

for (const [file, response] of [
  ["wren.wasm", { status: 404 }],
  ["wren.wasm", { body: "<html>" }],
  ["worker.js", { status: 500 }],
  ["app.js", { status: 503 }],
]) {
  test(
    `${file} answered with ${response.status ?? "a web page"} gets a message and a way to retry`,
    async (app) => {
      const context = app.page.context();
      await context.route(`**/${file}`, (route) => route.fulfill(response));
      await app.page.goto(app.url);
      await app.notice("Wren could not be loaded");
      await context.unrouteAll();
      await app.click("Reload");
      assert.match(await app.run(), /Hello, world/);
    },
    { allowedErrors: /Failed to load resource/ },
  );
}

test(
  "the theme follows the system until it is switched, and the choice is remembered",
  async (app) => {
    const isDark = () =>
      app.page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)) < 128);
    await app.open();
    assert.equal(await isDark(), true);
    await app.click("Switch between light and dark");
    await app.reload();
    assert.equal(await isDark(), false);
  },
  { colorScheme: "dark" },
);

test(
  "on a phone, the controls, the editor and the canvas fit the screen",
  async (app) => {
    await app.open();
    await app.click("Examples and drafts");
    await app.example("game");
    await app.click("Run");
    await app.page.locator("canvas:visible").waitFor();
    for (const id of ["run", "stop", "share", "theme", "file-menu-button", "editor", "canvas", "output", "measures"]) {
      const { x, y, width, height } = await app.page.locator(`#${id}`).boundingBox();
      assert.ok(x >= 0 && y >= 0 && x + width <= PHONE.viewport.width && y + height <= PHONE.viewport.height, id);
      assert.ok(width > 30 && height > 10, id);
    }
  },
  PHONE,
);

test("the panels show the reference and the JavaScript behind the modules", async (app) => {
  await app.open();
  const panel = (name) => app.page.getByRole("tabpanel", { name }).textContent();
  await app.page.getByRole("tab", { name: "Output" }).press("ArrowRight");
  assert.match(await panel("Reference"), /List\.filled\(count, value\)/);
  await app.page.keyboard.press("ArrowRight");
  assert.match(await panel("JS bindings"), /defineModule\("canvas".*defineModule\("timer"/s);
});

test("the reference is searched by name, by class and by description", async (app) => {
  await app.open();
  await app.page.getByRole("tab", { name: "Reference" }).click();
  const search = async (query) => {
    await app.page.getByRole("searchbox").fill(query);
    return app.page.locator("#reference-panel dt:visible").allTextContents();
  };
  assert.deepEqual(await search("REMOVEAT"), [".removeAt(index)"]);
  assert.deepEqual(await search("list.where"), [".where {|item| }"]);
  assert.deepEqual(await search("root square"), [".sqrt"]);
  assert.deepEqual(await search("<b>("), []);
  assert.equal(await app.page.locator("#reference-count").textContent(), "No matches");
});

plainTest("serve.js serves the site on loopback, and explains a port that it cannot use", async (t) => {
  const serve = (PORT) => {
    const script = fileURLToPath(new URL("../../playground/serve.js", import.meta.url));
    const child = spawn(process.execPath, [script], { env: { ...process.env, PORT } });
    t.after(() => child.kill());
    return child;
  };
  const [url, port] = /http:\/\/127\.0\.0\.1:(\d+)\//.exec(await once(serve("0").stdout, "data"));
  assert.match(await (await fetch(url)).text(), /<title>Wren Playground/);
  assert.equal((await fetch(`${url}wren.wasm`)).headers.get("content-type"), "application/wasm");
  assert.equal((await fetch(`${url}..%2fpackage.json`)).status, 404);
  assert.match(String(await once(serve(port).stderr, "data")), /is in use/);
  assert.match(String(await once(serve("eighty").stderr, "data")), /PORT must be a number/);
});
