// "wren-wasm/system" in Chromium, through a bundler with no configuration.

import assert from "node:assert/strict";
import { test } from "node:test";
import { buildSync } from "esbuild";
import { launchChromium, skipWithoutChromium } from "../support/chromium.js";
import { project } from "./support.js";

const PAGE = `import { VM } from "wren-wasm";
  import { withSystem } from "wren-wasm/system";
  const vm = new VM(withSystem());
  globalThis.result = vm.runAsync(\`import "scheduler" for Scheduler
    import "timer" for Timer
    var log = []
    for (delay in [20, 0, 10]) Scheduler.add {
      Timer.sleep(delay)
      log.add(delay)
    }
    Timer.sleep(5)
    log.add(Fiber.new {
      import "io"
    }.try())\`).then(() => vm.get("log"));`;

test("timer and scheduler work in a browser", { skip: skipWithoutChromium }, async (t) => {
  const { outputFiles } = buildSync({ stdin: { contents: PAGE, resolveDir: project() }, bundle: true, write: false });
  const browser = await launchChromium();
  t.after(() => browser.close());
  const page = await browser.newPage();
  await page.addScriptTag({ content: outputFiles[0].text });
  assert.deepEqual(await page.evaluate("result"), [0, "Could not load module 'io'.", 10, 20]);
});
