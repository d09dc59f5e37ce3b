// Vite's development server, with files saved while a page in Chromium or a server's module uses them.

import assert from "node:assert/strict";
import { renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { after, before, describe, test } from "node:test";
import * as vite from "vite";
import { VM } from "../../dist/node.js";
import { root, temporaryFolder, writeFiles } from "../packaging/support.js";
import { launchChromium, skipWithoutChromium } from "../support/chromium.js";
import { linkedProject, pluginFor, until } from "./support.js";

async function serve(t, folder) {
  const server = await vite.createServer({
    root: folder,
    logLevel: "silent",
    plugins: [pluginFor("vite")],
    optimizeDeps: { noDiscovery: true },
    server: { host: "127.0.0.1", port: 0, fs: { allow: [folder, join(root, "dist")] } },
  });
  t.after(() => server.close());
  await server.listen();
  return server;
}

/** The watcher drops a change that comes within 50 ms of the last one to that file. */
async function save(folder, files) {
  await new Promise((resolve) => setTimeout(resolve, 60));
  writeFiles(folder, files);
}

const counter = (step, more = "") => `${more}
class Counter {
  static step { ${step} }
  static next() { __count = (__count || 0) + step }
}`;

describe("in Chromium", { skip: skipWithoutChromium }, () => {
  let browser;
  before(async () => {
    browser = await launchChromium(["--js-flags=--expose-gc"]);
  });
  after(() => browser?.close());

  /** A page whose `vm` has run game.wren and menu.wren, which share counter.wren. */
  async function open(t, files = {}) {
    const outer = linkedProject({
      "app/index.html": '<!doctype html><link rel="icon" href="data:,"><script type="module" src="/main.js"></script>',
      "app/main.js": `import { VM } from "wren-wasm";
        import game from "./s/game.wren";
        import menu from "./s/menu.wren";
        const vm = new VM();
        game.run(vm);
        menu.run(vm);
        Object.assign(window, { VM, vm, game });`,
      "app/s/game.wren": 'import "./counter" for Counter\nvar Speed = 1',
      "app/s/menu.wren": 'import "./counter" for Counter',
      "app/s/counter.wren": counter(1),
      ...files,
    });
    const folder = join(outer, "app");
    const server = await serve(t, folder);
    const page = await browser.newPage();
    t.after(() => page.close());
    const logged = [];
    page.on("console", (message) => logged.push(message.text()));
    await page.goto(server.resolvedUrls.local[0]);
    await until(() => logged.includes("[vite] connected."));
    const overlay = () =>
      page.evaluate(
        () => document.querySelector("vite-error-overlay")?.shadowRoot.querySelector(".window").textContent,
      );
    return {
      page,
      folder,
      overlay,
      said: () => logged.filter((line) => line.startsWith("[wren]")),
      wren: (expression) => page.evaluate((source) => vm.eval(source, game.module), expression),
      shows: (pattern) => until(async () => pattern.test(await overlay())),
    };
  }

  test("a save reaches every VM and clone that has the file, with its state, and keeps none alive", async (t) => {
    const { page, folder, wren, said, overlay } = await open(t);
    await page.evaluate(() => {
      const ran = (vm) => game.run(vm) ?? vm;
      vm.eval("Counter.next()", game.module);
      Object.assign(window, { clone: vm.clone(), other: ran(new VM()), freed: ran(new VM()), stranger: new VM() });
      freed.free();
      window.dropped = [new WeakRef(ran(new VM())), new WeakRef(vm.clone())];
    });
    await save(folder, { "s/counter.wren": counter(10) });
    await until(async () => (await wren("Counter.step")) === 10);
    const counts = await page.evaluate(() => {
      window.later = new VM();
      game.run(later);
      return [vm, clone, other, later].map((each) => each.eval("Counter.next()", game.module));
    });
    assert.deepEqual(counts, [11, 11, 10, 10]);
    assert.equal(await page.evaluate(() => stranger.hasModule("./s/counter")), false);
    assert.deepEqual([said(), await overlay()], [[], undefined]);

    await save(folder, { "s/game.wren": 'import "./counter" for Counter\nvar Speed = 2\nCounter.next()' });
    await until(async () => (await wren("Speed")) === 2);
    await until(() => said().length > 0);
    assert.equal(said().length, 1);
    assert.match(said()[0], /^\[wren\] \.\/s\/game:3: \w/);
    await save(folder, { "s/game.wren": 'import "./counter" for Counter\nCounter.next()' });
    await until(() => said().length > 1);
    assert.match(said()[1], /^\[wren\] \.\/s\/game: Speed: \w/);

    await until(() => page.evaluate(() => gc() ?? dropped.every((each) => each.deref() === undefined)));
    await page.reload();
    assert.equal(await wren("Counter.next()"), 20);
  });

  test("an error shows in the overlay until it is mended, and the old code runs on", async (t) => {
    const { folder, wren, shows, overlay, said } = await open(t);
    await wren("Counter.next()");
    await save(folder, { "s/counter.wren": counter("1 + * 2") });
    await shows(/s\/counter\.wren:3:21: Error at '\*'/);
    assert.equal(await wren("Counter.next()"), 2);

    await save(folder, { "s/counter.wren": counter(5, 'var Fresh = Fiber.abort("not yet")') });
    await shows(/s\/counter\.wren:1: .*not yet/);
    assert.equal(said().length, 1);
    assert.equal(await wren("Counter.next()"), 3);

    await save(folder, { "s/counter.wren": counter(10) });
    await until(async () => (await wren("Counter.step")) === 10);
    assert.deepEqual([await wren("Counter.next()"), await overlay()], [13, undefined]);
  });

  test("files come, move and go, also outside the root", async (t) => {
    const { folder, wren, shows, overlay } = await open(t, { "lib/other.wren": "" });
    const stepIs = (step) => until(async () => (await wren("Counter.step")) === step);
    await wren("Counter.next()");
    await save(folder, { "s/counter.wren": counter("Step", 'import "../../lib/step" for Step') });
    await shows(/Cannot read \.\.\/lib\/step\.wren/);
    await save(folder, { "../lib/step.wren": "var Step = 2" });
    await stepIs(2);
    await save(folder, { "../lib/step.wren": "var Step = 3" });
    await stepIs(3);

    renameSync(join(folder, "../lib/step.wren"), join(folder, "s/step.wren"));
    await shows(/Cannot read/);
    await save(folder, { "s/counter.wren": counter("Step + 1", 'import "step" for Step') });
    await stepIs(4);

    rmSync(join(folder, "s/game.wren"));
    await shows(/Cannot read s\/game\.wren/);
    await save(folder, { "s/game.wren": 'import "./counter" for Counter\nvar Speed = 7' });
    await until(async () => (await wren("Speed")) === 7);
    assert.deepEqual([await wren("Counter.next()"), await overlay()], [5, undefined]);
  });

  test("a reload that failed for want of another file's save follows that save", async (t) => {
    const { folder, wren, shows, overlay } = await open(t);
    await save(folder, { "s/game.wren": 'import "./counter" for Counter, Extra\nvar Speed = Extra\nvar New = Extra' });
    await shows(/Could not find a variable named 'Extra'/);
    await save(folder, { "s/counter.wren": counter(2, "var Extra = 9") });
    await until(async () => (await wren("Counter.step")) === 2);
    assert.deepEqual([await wren("New"), await overlay()], [9, undefined]);
  });

  test("a page that could not start does so once the file is mended", async (t) => {
    const { page, folder, wren, shows } = await open(t, { "app/s/counter.wren": "class {" });
    await shows(/s\/counter\.wren:1:7/);
    await page.keyboard.press("Escape");
    await save(folder, { "s/counter.wren": counter(1) });
    await page.waitForFunction(() => window.vm);
    assert.equal(await wren("Counter.next()"), 1);
  });

  test("a worker's VM is reloaded too", async (t) => {
    const { page, folder } = await open(t, {
      "app/worker.js": `import { VM } from "wren-wasm";
        import game from "./s/game.wren";
        const vm = new VM();
        game.run(vm);
        setInterval(() => postMessage(vm.eval("Counter.step", game.module)), 20);`,
    });
    await page.evaluate(() => {
      new Worker("/worker.js", { type: "module" }).onmessage = ({ data }) => Object.assign(window, { data });
    });
    await page.waitForFunction(() => window.data === 1);
    await save(folder, { "s/counter.wren": counter(2) });
    await page.waitForFunction(() => window.data === 2);
  });
});

test("on the server, a module runner's VMs are reloaded, and ssrLoadModule gives the new file", async (t) => {
  const folder = linkedProject({ "entry.js": 'export { default } from "./a.wren";', "a.wren": counter(1) });
  const server = await serve(t, folder);
  const { default: script } = await server.environments.ssr.runner.import("/entry.js");
  const vm = new VM();
  script.run(vm);
  vm.eval("Counter.next()", "./a");
  const loadedStep = async () => {
    const fresh = new VM();
    (await server.ssrLoadModule("/entry.js")).default.run(fresh);
    return fresh.eval("Counter.step", "./a");
  };
  assert.equal(await loadedStep(), 1);

  await save(folder, { "a.wren": counter(10) });
  await until(() => vm.eval("Counter.step", "./a") === 10);
  assert.deepEqual([vm.eval("Counter.next()", "./a"), await loadedStep()], [11, 10]);
});

test("a reload keeps the variables that the host has defined, and follows their declarations", async (t) => {
  const folder = linkedProject({ "a.wren": counter("Level"), "a.d.wren": "var Level" });
  const { default: script } = await (await serve(t, folder)).environments.ssr.runner.import("/a.wren");
  const vm = new VM();
  vm.defineModule(script.module, { Level: 2, Bonus: 3 });
  script.run(vm);
  await save(folder, { "a.wren": counter("Level + Bonus") });
  await save(folder, { "a.d.wren": "var Level\nvar Bonus" });
  await until(() => vm.eval("Counter.step", script.module) === 5);
});

test("a file that the host's loader gave first is reloaded too", async (t) => {
  const folder = linkedProject({ "a.wren": 'import "./b" for Counter', "b.wren": counter(1) });
  const { default: script } = await (await serve(t, folder)).environments.ssr.runner.import("/a.wren");
  const vm = new VM({ loadModuleFn: () => counter(1) });
  vm.run('import "./b" for Counter\nCounter.next()');
  script.run(vm);
  await save(folder, { "b.wren": counter(10) });
  await until(() => vm.eval("Counter.step") === 10);
  assert.equal(vm.eval("Counter.next()"), 11);
});

test("files that import each other are both reloaded, whichever needs the other's edit", async (t) => {
  const folder = linkedProject({
    "a.wren": 'var A = 1\nimport "./b" for B',
    "b.wren": 'import "./a" for A\nvar B = 2',
  });
  const { default: script } = await (await serve(t, folder)).environments.ssr.runner.import("/a.wren");
  const vm = new VM({ errorFn() {} });
  script.run(vm);
  const said = t.mock.method(console, "error", () => {}).mock;
  await save(folder, { "b.wren": 'import "./a" for A, More\nvar B = 2' });
  await until(() => said.callCount() > 0);
  assert.match(said.calls[0].arguments[0], /\.\/b was not reloaded.*'More'/);

  said.resetCalls();
  await save(folder, { "a.wren": 'var A = 1\nvar More = 3\nimport "./b" for B' });
  await until(() => vm.hasVariable("./a", "More"));
  assert.deepEqual([vm.get("More", "./b"), said.callCount()], [3, 0]);
});

test("the server gives no .wren file that its fs.allow leaves out", async (t) => {
  const elsewhere = temporaryFolder({ "private.wren": '"not served"' });
  const server = await serve(t, linkedProject({ "public.wren": '"is served"' }));
  const textAt = async (path) => (await fetch(`${server.resolvedUrls.local[0]}${path}?import`)).text();
  assert.match(await textAt("public.wren"), /liveScript.*is served/s);
  assert.doesNotMatch(await textAt(`@fs${elsewhere}/private.wren`), /not served/);
});
