import assert from "node:assert/strict";
import { browserTests } from "./support.js";

const test = browserTests();

test("highlighting follows interpolation, raw strings, nested comments and attributes", async (app) => {
  await app.openFiles({
    "main.wren": '/* a /* b */\nc */ var s = "x\\n%(f(1) + "y%(_z)")w"\n"""r "%(q)"\n"""\n#!key\nclass A {}',
  });
  const tokens = (kind) => app.page.locator(`.cm-line .tok-${kind}`).allTextContents();
  assert.deepEqual(await tokens("comment"), ["/* a /* b */", "c */"]);
  assert.deepEqual(await tokens("string"), ['"x', '"y', '"', 'w"', '"""r "%(q)"', '"""']);
  assert.equal((await tokens("escape")).join(""), "\\n%(%())");
  assert.deepEqual(await tokens("keyword"), ["var", "class"]);
  assert.deepEqual(await tokens("field"), ["_z"]);
  assert.deepEqual(await tokens("attribute"), ["#!key"]);
});

test("typing indents blocks, and brackets match past those in strings", async (app) => {
  await app.open();
  await app.click("New");
  await app.page.keyboard.type('class A {\nf() {\nSystem.print(")")');
  assert.equal(await app.source(), 'class A {\n  f() {\n    System.print(")")\n  }\n}');
  assert.deepEqual(await app.page.locator(".cm-matchingBracket").allTextContents(), ["(", ")"]);
});

test("completion offers what fits the receiver", async (app) => {
  await app.openFiles({ "main.wren": "", "owl.wren": "class Owl {\n  construct new() {}\n  hoot(times) {}\n}" });
  const { keyboard } = app.page;
  const options = app.page.getByRole("option");
  const offered = async (source) => {
    await app.write(source.slice(0, -1));
    await keyboard.press("Escape");
    await keyboard.type(source.at(-1));
    await options.first().waitFor();
    return options.allTextContents();
  };
  assert.equal((await offered("Sys"))[0], "System");
  assert.equal((await offered("System."))[0], "print(value)");
  assert.equal((await offered('"text".'))[0], "bytes");
  assert.equal((await offered("var xs = [1]\nxs."))[0], "add(value)");
  assert.deepEqual(await offered('import "owl" for Owl\nvar o = Owl.new()\no.'), ["hoot(times)", "toString", "type"]);
  assert.deepEqual(await offered('import "ow'), ["owl"]);
  assert.ok((await offered("unknown.con")).includes("containsKey(key)"));

  await offered("xs.wher");
  await options.first().click();
  await keyboard.type("1");
  assert.equal(await app.source(), "xs.where {|item| 1 }");
});

test("a list typed key by key gets List's methods, and an unknown receiver the likeliest", async (app) => {
  await app.open();
  await app.click("New");
  const first = (text) => app.page.getByRole("option").first().filter({ hasText: text }).waitFor();
  await app.page.keyboard.type("var l = [1]\nl.", { delay: 120 });
  await first("add(value)");
  await app.page.keyboard.type("count.");
  await first("abs");
  await app.page.keyboard.type("abs\nFn.new {|what| what.");
  await first("add(value)");
});

test("a method's documentation shows under the pointer, and on F1", async (app) => {
  await app.openFiles({
    "main.wren": 'import "timer" for Timer\nimport "owl" for Owl\nvar m = {}\nm.remove(1)\nTimer.sleep(1)\nOwl.hoot()',
    "owl.wren": "class Owl {\n  // Says <b>who</b>.\n  static hoot() {}\n}",
  });
  const shows = (text) => app.page.locator(".cm-wren-documentation", { hasText: text }).waitFor();
  for (const [word, text] of [
    ["remove", /^Map\.remove\(key\)Takes out the key and returns its value, or null\.$/],
    ["hoot", "Owl.hoot()Says <b>who</b>."],
    ["Timer", 'class Timer, from "timer"'],
  ]) {
    await app.page.mouse.move(0, 0);
    await app.editor.getByText(word, { exact: true }).first().hover();
    await shows(text);
  }
  await app.page.mouse.move(0, 0);
  await app.editor.focus();
  for (const key of ["ControlOrMeta+End", "ArrowUp", "F1"]) await app.page.keyboard.press(key);
  await shows("Timer.sleep(milliseconds)Pauses this fiber");
  await app.page.keyboard.press("Escape");
  await app.page.locator(".cm-wren-documentation").waitFor({ state: "detached" });
});

test("compile errors are underlined as you type, and nothing runs", async (app) => {
  await app.open();
  await app.write('System.print("🐦")\nwhile (true) {}\nSystem.print("🐦" + missing)');
  const underline = app.page.locator(".cm-lintRange-error");
  assert.equal(await underline.textContent(), "missing");
  await underline.hover();
  assert.match(await app.page.locator(".cm-diagnostic").textContent(), /Variable is used but not defined/);
  await app.write("var fine = 1");
  await underline.waitFor({ state: "detached" });
  assert.equal(await app.log.textContent(), "");
});

test("Tab indents while editing, and never traps the keyboard", async (app) => {
  await app.openFiles({ "main.wren": "x" });
  const { keyboard } = app.page;
  const hasFocus = () => app.editor.evaluate((editor) => editor === document.activeElement);
  await app.page.getByRole("button", { name: "File", exact: true }).focus();
  await keyboard.press("Tab");
  assert.equal(await hasFocus(), true);
  await keyboard.press("Tab");
  assert.equal(await hasFocus(), false);

  await keyboard.press("Shift+Tab");
  await keyboard.press("Home");
  await keyboard.press("Tab");
  assert.equal(await app.source(), "  x");
  await keyboard.press("Escape");
  await keyboard.press("Tab");
  assert.equal(await hasFocus(), false);
});

test("files can be added, imported, renamed, reordered, deleted and restored", async (app) => {
  await app.openFiles({ "main.wren": 'import "util" for X\nSystem.print(X)' });
  const { keyboard } = app.page;
  const names = () => app.page.locator("#files [role=tab]").allTextContents();
  const name = async (text) => {
    await app.page.getByRole("textbox", { name: "File name" }).fill(text);
    await keyboard.press("Enter");
  };
  await app.click("New file");
  await name("main");
  assert.match(await app.page.locator("#name-problem").textContent(), /already a file/);
  await name("utl");
  await keyboard.insertText('var X = 7\nSystem.write("util ")');
  assert.match(await app.run(), /Could not load module 'util'/);
  await app.fileAction("Rename…");
  await name("util");
  assert.equal(await app.run(), "util 7\n");

  await app.fileAction("Delete");
  assert.deepEqual(await names(), ["main.wren"]);
  await app.click("Undo");
  await app.fileAction("Make this the file that runs");
  assert.deepEqual(await names(), ["util.wren", "main.wren"]);
  assert.equal(await app.run(), "util ");

  await app.page.getByRole("tab", { name: "util.wren" }).press("ArrowRight");
  assert.match(await app.source(), /^import "util"/);
});

test("Enter ends the line and takes no completion that was not chosen", async (app) => {
  await app.openFiles({ "main.wren": "", "shapes.wren": "class Point {}\nclass Pointer {}\nvar Size = 1" });
  const { keyboard } = app.page;
  const options = app.page.getByRole("option");
  const typed = async (start, rest) => {
    await app.write(start);
    await keyboard.type(rest);
    await options.first().waitFor();
    // CodeMirror ignores a key that comes just as the list opens.
    await app.page.waitForTimeout(100);
  };
  for (const line of ['import "shapes" for Point', "node.id"]) {
    await typed(line.slice(0, -1), line.at(-1));
    await keyboard.press("Enter");
    assert.equal(await app.source(), `${line}\n`);
  }
  await typed('import "shapes" for ', "S");
  assert.deepEqual(await options.allTextContents(), ["Size"]);
  await keyboard.press("ArrowDown");
  await keyboard.press("Enter");
  assert.equal(await app.source(), 'import "shapes" for Size');

  await app.write("[1].(0)");
  for (let i = 0; i < 3; i++) await keyboard.press("ArrowLeft");
  await keyboard.type("removeA");
  await options.filter({ hasText: "removeAt" }).click();
  assert.equal(await app.source(), "[1].removeAt(0)");
});

test("the lint knows the modules and the other files, and Format says when it cannot", async (app) => {
  await app.openFiles({
    "main.wren": 'import "timer" for Timer\nimport "owl" for Owl\nTimer.slep(1+1)\nOwl.hoot()\nOwl.howl()',
    "owl.wren": "class Owl {\n  static hoot() {}\n}",
  });
  const marks = app.page.locator(".cm-lintRange-warning");
  await marks.first().waitFor();
  assert.deepEqual(await marks.allTextContents(), ["slep", "howl"]);
  await app.fileAction("Format");
  assert.match(await app.source(), /slep\(1 \+ 1\)/);
  await app.write("var  = 1+1");
  await app.fileAction("Format");
  await app.notice("not formatted");
  assert.equal(await app.source(), "var  = 1+1");
});

test("the reference has subscripts, other languages' names, and an outline with setters and operators", async (app) => {
  await app.openFiles({
    "main.wren": "class Vec {\n  // <b>Sets</b>.\n  x=(value) {}\n  +(other) {}\n  - {}\n  [i] {}\n}",
  });
  await app.page.getByRole("tab", { name: "Reference" }).click();
  const search = async (query, part = "dt") => {
    await app.page.getByRole("searchbox").fill(query);
    return app.page.locator(`#reference-panel ${part}:visible`).allTextContents();
  };
  assert.deepEqual(await search("vec main"), [".x=(value)", "+(other)", "-", "[i]"]);
  assert.deepEqual(await search("vec.x", "dd"), ["<b>Sets</b>."]);
  const names = {
    length: ".count",
    filter: ".where {|item| }",
    slice: "[index]",
    substring: "[index]",
    push: ".add(value)",
  };
  for (const [query, usage] of Object.entries(names)) assert.ok((await search(query)).includes(usage), query);
  assert.match((await search("list.sort()", "dd"))[0], /Strings do not/);
  assert.match((await search("map.contains(entry", "dd"))[0], /Use containsKey/);
});
