// wren-wasm/codemirror in a page of its own: the example in the docs, as it is written there.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test as plainTest } from "node:test";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { browserTests } from "./support.js";

const path = (name) => fileURLToPath(new URL(`../../${name}`, import.meta.url));
const [, example] = /^## An editor in your page$.*?^```js\n(.*?)^```$/ms.exec(
  readFileSync(path("docs/language-tools.md"), "utf8"),
);
const test = browserTests();

async function openExample({ page, url }) {
  const [script] = buildSync({
    stdin: { contents: example, resolveDir: path(".") },
    nodePaths: [path("playground/node_modules")],
    bundle: true,
    format: "esm",
    write: false,
  }).outputFiles;
  await page.route(url, (route) =>
    route.fulfill({ contentType: "text/html", body: '<meta charset="utf-8"><body style="margin-top: 99px">' }),
  );
  await page.goto(url);
  await page.addScriptTag({ type: "module", content: script.text });
  await page.getByRole("textbox").click();
  await page.keyboard.press("ControlOrMeta+End");
}

const lastLine = ({ page }) => page.locator(".cm-line").last().textContent();

test("a host's method is completed, and its signature follows the cursor", async (app) => {
  await openExample(app);
  const { page } = app;
  await page.keyboard.type("ship.mo");
  await page.getByRole("option", { name: "move" }).waitFor();
  // CodeMirror ignores a key that comes just as the list opens.
  await page.waitForTimeout(100);
  await page.keyboard.press("Tab");
  await page.locator(".cm-wren-signature", { hasText: "move(x, y)Sails to a place." }).waitFor();
  await page.keyboard.type("1, 2");
  await page.locator(".cm-wren-signature b", { hasText: "y" }).waitFor();
  assert.equal(await lastLine(app), "ship.move(1, 2)");
  await page.keyboard.press("End");
  await page.locator(".cm-wren-signature").waitFor({ state: "detached" });
});

test("a fix far from its mark lands in the right place after further typing", async (app) => {
  await openExample(app);
  const { page } = app;
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText("Ship.new()");
  const mark = page.locator(".cm-lintRange-error");
  await mark.waitFor();
  await page.keyboard.press("Home");
  await page.keyboard.insertText("var a = ");
  await mark.hover();
  await page.getByRole("button", { name: "Import 'Ship' from 'game'" }).click();
  assert.deepEqual(await page.locator(".cm-line").allTextContents(), ['import "game" for Ship', "var a = Ship.new()"]);
});

test("a misspelt method is marked and mended, and the text is formatted", async (app) => {
  await openExample(app);
  const { page } = app;
  await page.keyboard.insertText("ship.mvoe(1+2,3)");
  await page.locator(".cm-lintRange-warning").hover();
  await page.getByRole("button", { name: "Change to 'move'" }).click();
  await page.keyboard.press("Shift+Alt+KeyF");
  assert.equal(await lastLine(app), "ship.move(1 + 2, 3)");
  await page.keyboard.press("End");
  await page.keyboard.insertText(" +");
  await page.locator(".cm-lintRange-error").hover();
  assert.match(await page.locator(".cm-diagnostic").textContent(), /Expected expression/);
});

plainTest("it can be required, and refuses options of the wrong type", () => {
  const program = `
    const { wren } = require("wren-wasm/codemirror");
    console.log(wren().language.name);
    for (const options of [{ declarations: "class A {}" }, { check: true }]) {
      try { wren(options); } catch (error) { console.log(String(error)); }
    }`;
  const env = { ...process.env, NODE_PATH: path("playground/node_modules") };
  const printed = execFileSync(process.execPath, ["--input-type=commonjs", "-e", program], {
    cwd: path("."),
    env,
    encoding: "utf8",
  });
  assert.match(
    printed,
    /^wren\nTypeError: wren: declarations must be an object.*\nTypeError: wren: check must be a function/,
  );
});
