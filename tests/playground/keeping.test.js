// Drafts, links and files: nothing that was typed is lost.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { deflateSync } from "node:zlib";
import { browserTests } from "./support.js";

const { unzipSync } = createRequire(new URL("../../playground/", import.meta.url))("fflate");
const test = browserTests();

const storedSources = (app) =>
  app.page.evaluate(() =>
    Object.values(localStorage)
      .map((text) => JSON.parse(text).files[0].source)
      .sort(),
  );
const saved = (app, source) =>
  app.page.waitForFunction((text) => Object.values(localStorage).some((record) => record.includes(text)), source);

async function pick(app, open, files) {
  const [chooser] = await Promise.all([app.page.waitForEvent("filechooser"), open()]);
  await chooser.setFiles(Object.entries(files).map(([name, buffer]) => ({ name, buffer, mimeType: "text/plain" })));
}

test("a draft survives an immediate reload", async (app) => {
  await app.open("#example=tour");
  await app.write("// mine");
  await app.reload();
  assert.equal(await app.source(), "// mine");
});

test("a link carries every file, and runs only when asked", async (app, newTab) => {
  await app.open("#example=modules");
  await app.page.getByRole("tab", { name: "survey.wren" }).click();
  await app.write('var Place = "Łódź 🐦"\nvar Sightings = [["Wren", 1]]');
  await app.click("Share");
  const link = await app.page.getByRole("textbox", { name: "Link" }).inputValue();
  assert.equal(link, await app.page.evaluate(() => location.href));
  await app.page.evaluate(() => localStorage.clear());

  const other = await (await newTab()).open(new URL(link).hash);
  await other.notice("came from a link");
  assert.equal(await other.log.textContent(), "");
  assert.match(await other.run(), /^Birds seen at Łódź 🐦\n\nWren +■+ 1/);
});

test("opening and editing an example, a link or a file leaves earlier drafts alone", async (app) => {
  await app.open();
  await app.write("// 1");
  await app.example("tour");
  await app.write("// 2");
  const link = await readFile(new URL("fixtures/share-link-v1.txt", import.meta.url), "utf8");
  await app.page.goto(app.url + link.trim());
  await app.notice("came from a link");
  await app.write("// 3");
  await pick(app, () => app.click("Open files…"), { "main.wren": Buffer.from("// 4") });
  await saved(app, "// 4");
  assert.deepEqual(await storedSources(app), ["// 1", "// 2", "// 3", "// 4"]);

  await app.drafts.filter({ hasText: "Hello" }).click();
  assert.equal(await app.source(), "// 1");
  await app.click("Delete Hello");
  assert.deepEqual(await storedSources(app), ["// 2", "// 3", "// 4"]);
  await app.click("Undo");
  assert.deepEqual(await storedSources(app), ["// 1", "// 2", "// 3", "// 4"]);
});

test("Back and Forward go through the projects that were opened, edits included", async (app) => {
  await app.open();
  await app.example("tour");
  await app.example("tour");
  await app.example("fibers");
  await app.write("// mine");
  await app.click("New");
  await app.example("classes");
  await app.write("// la");
  await app.page.keyboard.insertText("test");
  const go = async (steps, title) => {
    await app.page.evaluate((delta) => history.go(delta), steps);
    await app.page.waitForFunction((wanted) => document.title.startsWith(wanted), title);
  };
  await go(-1, "Untitled");
  await go(-1, "Fibers");
  assert.equal(await app.source(), "// mine");
  await go(-1, "Language tour");
  await go(-1, "Hello");
  await go(4, "Classes");
  assert.equal(await app.source(), "// latest");
  assert.deepEqual(await storedSources(app), ["// latest", "// mine"]);
});

test("a bad link gets a message, and the draft stays open", async (app) => {
  await app.open();
  await app.write("// mine");
  const bomb = deflateSync(Buffer.alloc(50_000_000, " ")).toString("base64url");
  const links = {
    "#code=1.eJxLTEo": "damaged",
    [`#code=1.${bomb}`]: "expands to over",
    "#code=9.x": "newer version",
    "#example=<b>": "does not exist",
  };
  for (const [fragment, message] of Object.entries(links)) {
    await app.open(fragment);
    await app.notice(message);
    assert.equal(await app.source(), "// mine");
  }
});

test("two tabs that edit one draft both keep their work", async (first, newTab) => {
  await first.open();
  await first.write("// start");
  await saved(first, "// start");
  const second = await (await newTab()).open();
  await second.write("// second");
  await saved(first, "// second");
  await first.write("// first");
  await first.notice("Another tab changed this draft");
  assert.deepEqual(await storedSources(first), ["// first", "// second"]);
  await second.reload();
  assert.equal(await second.source(), "// second");
});

test("damaged drafts and those of a newer version are kept as they are", async (app) => {
  const records = {
    "wren-playground:draft:a": '{"version":1,"files":[{"so',
    "wren-playground:draft:b": '{"version":2}',
  };
  await app.open();
  await app.page.evaluate((entries) => Object.assign(localStorage, entries), records);
  await app.reload();
  await app.notice("cannot be opened");
  await app.write("// new");
  await saved(app, "// new");
  const stored = await app.page.evaluate(() => ({ ...localStorage }));
  for (const [key, value] of Object.entries(records)) assert.equal(stored[key], value);
  assert.equal(await app.drafts.filter({ hasText: "newer version" }).count(), 1);
  const [download] = await Promise.all([
    app.page.waitForEvent("download"),
    app.drafts.filter({ hasText: "Damaged" }).click(),
  ]);
  assert.equal(await readFile(await download.path(), "utf8"), records["wren-playground:draft:a"]);
});

async function assertKeptInMemory(app) {
  await app.write("// precious and rather longer than what was there before");
  await app.notice("Not saved");
  await app.example("tour");
  await app.drafts.filter({ hasText: "Not saved" }).click();
  assert.match(await app.source(), /precious/);
}

test("with storage full, work is kept in the page and saved once there is room", async (app) => {
  await app.open();
  await app.write("// old");
  await saved(app, "// old");
  await app.page.evaluate(() => {
    for (let size = 1 << 23; size >= 1; size /= 2) {
      try {
        localStorage.setItem("filler", (localStorage.getItem("filler") ?? "") + "x".repeat(size));
      } catch {}
    }
  });
  await assertKeptInMemory(app);
  await app.page.evaluate(() => localStorage.removeItem("filler"));
  assert.deepEqual(await storedSources(app), ["// old"]);
  await app.write("// later");
  await app.page.locator("#storage-problem").waitFor({ state: "hidden" });
  assert.deepEqual(await storedSources(app), ["// later"]);
});

test("with storage denied, the page works and warns before closing", async (app) => {
  await app.page.addInitScript(() => {
    Object.defineProperty(window, "localStorage", {
      get() {
        throw new DOMException("Denied", "SecurityError");
      },
    });
  });
  await app.open();
  await assertKeptInMemory(app);
  const [dialog] = await Promise.all([app.page.waitForEvent("dialog"), app.page.close({ runBeforeUnload: true })]);
  assert.equal(dialog.type(), "beforeunload");
  await dialog.accept();
});

test("files open in any encoding, never replace a tab, and download again", async (app) => {
  await app.open();
  const main = 'import "a" for A\nSystem.print(A)';
  const files = {
    "a.wren": Buffer.from('\ufeffvar A = "é"\r\n', "utf16le"),
    "main.wren": Buffer.from(`\ufeff${main}`),
  };
  await pick(app, () => app.click("Open files…"), files);
  await app.page.getByRole("tab", { name: "a.wren" }).waitFor();
  assert.equal(await app.run(), "é\n");
  await pick(app, () => app.fileAction("Add files from disk…"), { "a.wren": Buffer.from("// other") });
  await app.notice("a.wren was opened as a-2.wren");

  const download = async (action) => {
    const [file] = await Promise.all([app.page.waitForEvent("download"), app.fileAction(action)]);
    return [file.suggestedFilename(), await readFile(await file.path())];
  };
  assert.deepEqual((await download("Download this file")).map(String), ["a-2.wren", "// other"]);
  const [, archive] = await download("Download all as .zip");
  assert.deepEqual(
    Object.entries(unzipSync(archive)).map(([name, bytes]) => [name, Buffer.from(bytes)]),
    [...Object.entries(files).reverse(), ["a-2.wren", Buffer.from("// other")]],
  );
});

test("a real double click, or a held key, deletes one draft", async (app) => {
  await app.open();
  for (const source of ["// 1", "// 2", "// 3"]) {
    await app.click("New");
    await app.page.keyboard.insertText(source);
  }
  const remove = app.page.locator("#drafts .quiet").first();
  await remove.dblclick();
  assert.deepEqual(await storedSources(app), ["// 1", "// 2"]);
  await remove.focus();
  for (let repeats = 0; repeats < 3; repeats++) await app.page.keyboard.down("Enter");
  assert.deepEqual(await storedSources(app), ["// 1"]);
});

const fileNames = (app) => app.page.locator("#files button").allTextContents();

test("Undo says so if the file's name has been taken since", async (app) => {
  await app.openFiles({ "util.wren": "// old", "main.wren": "" });
  await app.fileAction("Delete");
  await app.fileAction("Rename…");
  await app.page.getByRole("textbox", { name: "File name" }).fill("util");
  await app.click("OK");
  await app.click("Undo");
  assert.deepEqual(await fileNames(app), ["util-2.wren", "util.wren"]);
  await app.notice("util.wren is back as util-2.wren");
});

test("with storage denied, Undo brings back a draft and then its file", async (app) => {
  await app.page.addInitScript(() => Object.defineProperty(window, "localStorage", { value: null }));
  await app.openFiles({ "a.wren": "// precious", "b.wren": "" });
  await app.fileAction("Delete");
  await app.click("Delete Test");
  await app.click("Undo");
  await app.click("Undo");
  assert.deepEqual(await fileNames(app), ["a.wren", "b.wren"]);
  assert.equal(await app.source(), "// precious");
});

test("Undo makes a draft of a file whose own draft another tab has deleted", async (app) => {
  await app.openFiles({ "a.wren": "// precious", "b.wren": "" });
  await app.fileAction("Delete");
  await app.example("tour");
  await app.page.evaluate(() => localStorage.clear());
  await app.click("Undo");
  assert.deepEqual(await storedSources(app), ["// precious"]);
});
