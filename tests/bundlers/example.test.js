// npm/example/vite, as someone who has copied it and installed the package would use it.

import assert from "node:assert/strict";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { serve } from "../packaging/server.js";
import { command, output, project, root, tool, writeFiles } from "../packaging/support.js";
import { launchChromium, skipWithoutChromium } from "../support/chromium.js";

const example = join(root, "npm/example/vite");
const cwd = project();
cpSync(example, cwd, { recursive: true, filter: (path) => !/^.(node_modules|dist)$/.test(path.slice(example.length)) });
const node = (...args) => output(process.execPath, args, { cwd });

test("its declarations are current, its scripts pass the lint, and its JavaScript has types", () => {
  node("declare.js");
  const declarationsIn = (folder) => readFileSync(join(folder, "scripts/host.d.wren"), "utf8");
  assert.equal(declarationsIn(example), declarationsIn(cwd));
  node(command, "--lint", "scripts");
  writeFiles(cwd, {
    "src/typed.js": `import game from "../scripts/game.wren";
      // @ts-expect-error
      game.run("not a VM");`,
  });
  node(join(root, "node_modules/typescript/bin/tsc"), "--project", "jsconfig.json");
});

test("it builds, and can be played", { skip: skipWithoutChromium }, async (t) => {
  writeFiles(cwd, {
    "index.html": readFileSync(join(cwd, "index.html"), "utf8").replace(
      "</body>",
      `<script type="module">
        new Worker(new URL("./worker.js", import.meta.url)).onmessage = ({ data }) => (window.inWorker = data);
      </script></body>`,
    ),
    "worker.js": 'import game from "./scripts/game.wren";\npostMessage(game.module);',
  });
  node(tool("vite/bin/vite.js"), "build");
  const site = await serve(join(cwd, "dist"));
  t.after(() => site.close());
  const browser = await launchChromium();
  t.after(() => browser.close());
  const page = await browser.newPage();
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  await page.goto(site.url);

  // The first seed falls above the basket.
  await page.getByText("Score: 1").waitFor();
  await page.keyboard.down("ArrowLeft");
  await page.waitForFunction(() => {
    const [red, green, blue] = document.querySelector("canvas").getContext("2d").getImageData(1, 295, 1, 1).data;
    return red === 0x8a && green === 0x5a && blue === 0x2b;
  });
  assert.deepEqual([await page.evaluate(() => window.inWorker), errors], ["./scripts/game", []]);
});
