// "Download as a project": what it gives is installed, edited, built and played.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { readArchive } from "../../playground/src/project/archive.js";
import { serve } from "../packaging/server.js";
import { npmEnv, output, temporaryFolder, tool, writeFiles } from "../packaging/support.js";
import { browserTests } from "./support.js";

const { unzipSync } = createRequire(new URL("../../playground/", import.meta.url))("fflate");
const test = browserTests();

const TITLE = "</title><b>$&%MODE%";
const FILES = {
  "play it.wren": `import "canvas" for Canvas, Keyboard
import "timer" for Timer
import "json" for Json
import "paint" for Paint
var canvas = Canvas.new(4, 4)
Timer.every(50) {
  if (Keyboard.wasPressed("left")) canvas.clear(Paint)
}
Timer.sleep(1)
System.print("<b>%(Json.stringify([1]))</b>")`,
  "paint.wren": 'var Paint = "#010203"',
};

test(
  "a downloaded project builds and runs, with bindings that can be edited",
  async (app) => {
    await app.openFiles(FILES, TITLE);
    const [download] = await Promise.all([app.page.waitForEvent("download"), app.fileAction("Download as a project")]);
    const archive = readFileSync(await download.path());
    const { title, files } = await readArchive(new File([archive], "x.zip"));
    assert.deepEqual([title, ...files.map(({ name }) => name)], [TITLE, ...Object.keys(FILES)]);

    const cwd = temporaryFolder(unzipSync(archive));
    // The tests have Vite already.
    output("npm", ["install", "--omit=dev", "--prefer-offline", "--no-audit", "--no-fund", "--no-package-lock"], {
      cwd,
      env: npmEnv,
    });
    output("npm", ["run", "lint"], { cwd, env: npmEnv });
    const read = (path) => readFileSync(join(cwd, path), "utf8");
    writeFiles(cwd, {
      "src/modules/canvas.js": read("src/modules/canvas.js").replace("stop() {", 'mine() { return "mine"; }\nstop() {'),
      "scripts/play it.wren": `${read("scripts/play it.wren")}\nSystem.print(canvas.mine())`,
    });
    output(process.execPath, [tool("vite/bin/vite.js"), "build"], { cwd });

    const site = await serve(join(cwd, "dist"));
    try {
      await app.page.goto(site.url);
      await app.page.locator("pre", { hasText: "<b>[1]</b>\nmine" }).waitFor();
      assert.equal(await app.page.title(), TITLE);
      await app.page.locator("canvas:focus").waitFor();
      await app.page.keyboard.press("ArrowLeft");
      await app.page.waitForFunction(
        () => document.querySelector("canvas").getContext("2d").getImageData(0, 0, 1, 1).data[2] === 3,
      );
    } finally {
      await site.close();
    }
  },
  { allowedErrors: /^http:\/\/127\.0\.0\.1:/ },
);

test("the file that runs gets a name that Vite can import", async (app) => {
  await app.openFiles({ "task #1?.wren": "// runs" });
  const [download] = await Promise.all([app.page.waitForEvent("download"), app.fileAction("Download as a project")]);
  const entries = unzipSync(readFileSync(await download.path()));
  assert.equal(String(Buffer.from(entries["scripts/task _1_.wren"])), "// runs");
  assert.match(String(Buffer.from(entries["src/main.js"])), /from "..\/scripts\/task _1_.wren"/);
  await app.notice("task #1?.wren is task _1_.wren");
});

test(
  "if the package cannot be loaded, the page says so",
  async (app) => {
    await app.open();
    await app.page.route("**/wren-wasm.tgz", (route) => route.fulfill({ status: 404 }));
    await app.fileAction("Download as a project");
    await app.notice("was not downloaded");
  },
  { allowedErrors: /Failed to load resource/ },
);
