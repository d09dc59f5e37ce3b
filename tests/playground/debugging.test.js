// Breakpoints, steps, variables, marked errors, Stop and the profile.

import assert from "node:assert/strict";
import { browserTests, PHONE } from "./support.js";

const test = browserTests();

const NEST = {
  "main.wren": `import "nest" for Nest
var nest = Nest.new()

for (n in 1..3) {
  nest.lay(n)
  System.print("laid %(n)")
}`,
  "nest.wren": `class Nest {
  construct new() { _eggs = [] }
  lay(size) {
    var egg = {"size": size}
    _eggs.add(egg)
  }
  toString { Fiber.abort("Looking must run no code.") }
}`,
};

const texts = (app, selector) => app.page.locator(selector).allTextContents();
const variables = (app) => texts(app, "#variables .variable:visible");

async function evaluate(app, expression) {
  await app.page.getByRole("textbox", { name: "Expression" }).fill(expression);
  await app.page.keyboard.press("Enter");
  const value = app.page.locator("#results-list > :last-child span").first();
  await value.filter({ hasNotText: /^…$/ }).waitFor();
  return value.textContent();
}

test("a click in the gutter sets a breakpoint, and buttons step through files", async (app) => {
  await app.openFiles(NEST);
  await app.clickGutter(5);
  await app.click("Run");
  await app.pausesAt("main.wren line 5");
  assert.deepEqual(await texts(app, ".current-line"), ["  nest.lay(n)"]);
  await app.click("Step in");
  await app.pausesAt("nest.wren line 4");
  await app.click("Step over");
  await app.pausesAt("nest.wren line 5");
  assert.deepEqual(await texts(app, ".current-line"), ["    _eggs.add(egg)"]);
  assert.deepEqual(await texts(app, "#call-stack button"), ["Nest.lay(_)nest.wren line 5", "(script)main.wren line 5"]);
  assert.ok((await variables(app)).includes("size 1"));

  await app.page.locator("#variables summary", { hasText: /^egg/ }).click();
  await app.page.locator("#variables .children .variable", { hasText: '"size" 1' }).waitFor();
  assert.equal(await evaluate(app, "size + _eggs.count + 41"), "42");
  assert.match(await evaluate(app, "size.missing"), /Num does not implement 'missing'/);
  assert.match(await evaluate(app, "1 +"), /Expected expression/);

  await app.page.locator("#call-stack button").last().click();
  assert.deepEqual(await texts(app, ".caller-line"), ["  nest.lay(n)"]);
  assert.equal(await evaluate(app, "n * 7"), "7");
  await app.click("Step out");
  await app.pausesAt("main.wren line 6");
  await app.click("Continue");
  await app.pausesAt("main.wren line 5");
  assert.equal(await app.log.textContent(), "laid 1\n");
  await app.clickGutter(5);
  await app.click("Continue");
  await app.reaches("finished");
  assert.equal(await app.log.textContent(), "laid 1\nlaid 2\nlaid 3\n");
  assert.equal(await app.page.locator(".current-line, #pause:visible").count(), 0);
});

test("keys do it all, and breakpoints move to code, take conditions and follow edits", async (app) => {
  await app.openFiles(NEST);
  const { keyboard } = app.page;
  await app.editor.focus();
  for (const key of ["ArrowDown", "ArrowDown", "F9", "ControlOrMeta+Enter"]) await keyboard.press(key);
  await app.pausesAt("main.wren line 4");
  assert.match(await app.page.locator("#breakpoint-news").textContent(), /line 3 .* moved to line 4/);
  assert.deepEqual(await texts(app, ".cm-lineNumbers .breakpoint"), ["4"]);
  for (const [key, place] of [
    ["F10", "main.wren line 5"],
    ["F11", "nest.wren line 4"],
    ["Shift+F11", "main.wren line 6"],
  ]) {
    await keyboard.press(key);
    await app.pausesAt(place);
  }

  // The VM still counts lines in the old text.
  await app.editor.press("ControlOrMeta+Home");
  await keyboard.insertText("// One\n// Two\n");
  assert.deepEqual(await texts(app, ".cm-lineNumbers .breakpoint"), ["6"]);
  await app.clickGutter(6);
  await app.clickGutter(8);
  await app.page.locator("#breakpoints-summary").press("Enter");
  await app.page.getByRole("textbox", { name: "Condition for main.wren line 8" }).fill("n == 3");
  await keyboard.press("F8");
  await app.prints("laid 2");
  await app.pausesAt("main.wren line 8");
  assert.deepEqual(await texts(app, ".current-line"), ['  System.print("laid %(n)")']);
  assert.equal(await evaluate(app, "n"), "3");
});

test("a pause in another file takes the focus, so that typing does not land there", async (app) => {
  await app.openFiles(NEST);
  await app.clickGutter(5);
  await app.page.getByRole("tab", { name: "nest.wren" }).click();
  await app.editor.press("ControlOrMeta+Enter");
  await app.pausesAt("main.wren line 5");
  await app.page.keyboard.type("typed");
  assert.equal(await app.source(), NEST["main.wren"]);
});

test("a game pauses in a frame, stands still, and goes on", async (app) => {
  await app.openFiles({
    "main.wren": `import "canvas" for Canvas
import "timer" for Timer
var frames = (0...250).toList
Timer.every(1) { frames.add(0) }
Canvas.new(9, 9).onFrame {
  frames.add(0)
}`,
  });
  await app.click("Run");
  await app.page.locator("canvas:visible").waitFor();
  await app.clickGutter(6);
  await app.pausesAt("main.wren line 6");
  const count = await evaluate(app, "frames.count");
  assert.match(await evaluate(app, "Timer.sleep(1)"), /cannot be used in the expression box/);
  await app.page.locator("#variables summary", { hasText: /^frames/ }).click();
  await app.page.getByRole("button", { name: /^Show more/ }).click();
  await app.page.locator("#variables .variable", { hasText: "199 199" }).waitFor();
  assert.equal(await evaluate(app, "frames.count"), count);

  await app.clickGutter(6);
  await app.click("Step over");
  await app.page.locator("#pause[aria-busy=false]").waitFor();
  assert.equal(await evaluate(app, "frames.count - 1"), count, "a step goes on into the next callback");
  await app.click("Continue");
  await app.click("Pause");
  await app.reaches("paused");
  assert.ok(Number(await evaluate(app, "frames.count")) > Number(count));
  await app.stop();
  assert.match(await app.status.textContent(), /^Stopped at main.wren line [46]$/);
});

test("a runtime error is marked in each file until its line is edited, and can pause", async (app) => {
  await app.open("#example=errors");
  await app.run();
  assert.deepEqual(await texts(app, ".error-line"), ["nest.lay()"]);
  assert.equal(await app.page.locator(".error-line").getAttribute("data-note"), "The nest is full.");
  await app.page.getByRole("tab", { name: "nest.wren" }).click();
  await app.page.locator(".error-line", { hasText: "Fiber.abort" }).click();
  await app.page.keyboard.press("End");
  await app.page.keyboard.type(" ");
  assert.deepEqual(await texts(app, ".error-line"), []);
  assert.match(await app.source(), /full\."\) \n/);

  await app.page.locator("#breakpoints-summary").click();
  await app.page.getByLabel("If uncaught").check();
  await app.click("Run");
  await app.pausesAt("nest.wren line 13");
  assert.match(await app.page.locator("#pause-error").textContent(), /The nest is full/);
  await app.click("Continue");
  await app.reaches("failed");
});

test("Stop says where the script was", async (app) => {
  await app.open();
  const start = 'import "canvas" for Canvas\nimport "timer" for Timer\nSystem.print("begun")\n';
  for (const [source, status, marked] of [
    ["class A {\n  static spin() {\n    while (true) {}\n  }\n}\nA.spin()", "at main.wren line 6", "while (true) {}"],
    ["\nTimer.sleep(1e6)", "at main.wren line 5", "Timer.sleep(1e6)"],
    ["Canvas.new(9, 9).onFrame {\n  Timer.now\n}", "between frames, before main.wren line 5"],
    ["Timer.after(1e6) {}", "while waiting for a timer"],
  ]) {
    await app.write(start + source);
    await app.click("Run");
    await app.prints("begun");
    await app.stop();
    assert.equal(await app.status.textContent(), `Stopped ${status}`);
    assert.equal((await texts(app, ".stopped-line"))[0]?.trim(), marked);
  }
});

test("Stop ends a worker that cannot answer", async (app) => {
  await app.openFiles({ "main.wren": "var spin = Fn.new {\n  while (true) {}\n}\nSystem.print(1)" });
  await app.clickGutter(4);
  await app.click("Run");
  await app.pausesAt("main.wren line 4");
  await app.page.getByRole("textbox", { name: "Expression" }).fill("spin.call()");
  await app.page.keyboard.press("Enter");
  await app.stop();
  assert.equal(await app.run("System.print(2)"), "2\n");
});

const BUSY = `class Work {
  static heavy() {
    for (i in 1..3e6) i.sin.cos.tan
  }
  static light() { 1 }
}
for (round in 1..3) [Work.heavy(), Work.light()]`;

test("Profile shows a flame graph, and each line's share", async (app) => {
  await app.openFiles({ "main.wren": BUSY });
  await app.click("Profile");
  await app.reaches("finished");
  assert.match(await app.page.locator("#busiest-lines button").first().textContent(), /^\d+%main.wren line 3for \(i/);
  const share = await app.page
    .locator(".line-share", { hasText: /^\d\d+%/ })
    .first()
    .boundingBox();
  const line = await app.page.locator(".cm-line").nth(2).boundingBox();
  assert.ok(Math.abs(share.y - line.y) < 3);

  await app.page.getByRole("button", { name: "All, 100%" }).focus();
  for (const key of ["ArrowDown", "ArrowDown", "Enter"]) await app.page.keyboard.press(key);
  assert.match(await app.page.locator("#flame-detail").textContent(), /^Work\.heavy\(\) .* main.wren line 2$/);
  assert.equal(
    (await app.page.locator("#flames :focus").boundingBox()).width,
    (await app.page.locator("#flames").boundingBox()).width,
  );
  await app.run("System.print(1)");
  assert.equal(await app.page.locator(".line-share, #profile-tab:visible").count(), 0);
});

test("an animation is profiled while it runs", async (app) => {
  await app.open("#example=animation");
  await app.click("Run");
  await app.prints("Press on the sky");
  await app.click("Profile");
  for (let frames = 0; frames < 5; frames++) await app.pictureChanges();
  await app.click("End profile");
  await app.page.getByRole("button", { name: /^Bird\.follow\(_,_\), / }).waitFor();
  await app.reaches("running");
});

test("markup stays text in every pane of the debugger and the profiler", async (app) => {
  const markup = "<img src=x onerror=alert(1)>";
  await app.openFiles({
    [`${markup}.wren`]: `// ${markup}\nvar map = {"${markup}": "${markup}"}\nfor (i in 1..3e6) i.sin // ${markup}\nFiber.abort("${markup}")`,
  });
  await app.clickGutter(4);
  await app.click("Profile");
  await app.pausesAt(`${markup}.wren line 4`);
  await app.page.locator("#variables summary").click();
  await app.page.locator(".children .variable", { hasText: `"${markup}" "${markup}"` }).waitFor();
  assert.equal(await evaluate(app, `"${markup}"`), `"${markup}"`);
  assert.equal(await evaluate(app, `Fiber.abort("${markup}")`), markup);
  assert.equal(await app.page.locator("img[onerror]").count(), 0);
  await app.click("Continue");
  await app.reaches("failed");
  assert.equal(await app.page.locator(".error-line").getAttribute("data-note"), markup);
  for (const selector of ["#busiest-lines", "#breakpoint-rows"]) {
    assert.ok((await app.page.locator(selector).textContent()).includes(markup), selector);
  }
  assert.equal(await app.page.locator("img[onerror]").count(), 0);
});

test(
  "on a phone, a tap sets a breakpoint, and the debugger fits the screen",
  async (app) => {
    await app.openFiles(NEST);
    await app.click("Dismiss");
    await app.page.locator(".cm-lineNumbers").getByText("5", { exact: true }).tap();
    await app.click("Run");
    await app.pausesAt("main.wren line 5");
    const parts = [
      "#continue",
      "#step-out",
      "#apply",
      "#profile",
      "#variables",
      "#call-stack",
      "#expression",
      "#output",
    ];
    for (const selector of [...parts, ".current-line", "#status"]) {
      const { x, y, width, height } = await app.page.locator(selector).boundingBox();
      assert.ok(x >= 0 && y >= 0 && x + width <= PHONE.viewport.width && y + height <= PHONE.viewport.height, selector);
      assert.ok(width > 30 && height > 10, selector);
    }
  },
  PHONE,
);

test(
  "on a phone, whose pause hides the canvas, going on gives the game real keys",
  async (app) => {
    await app.openFiles({
      "main.wren": `import "canvas" for Canvas, Keyboard
Canvas.new(9, 9).onFrame {
  if (Keyboard.wasPressed("space")) {
    System.write("jump ")
  }
}`,
    });
    await app.clickGutter(4);
    await app.click("Run");
    for (const output of ["jump", "jump jump"]) {
      await app.page.locator("canvas:focus").waitFor();
      await app.page.keyboard.press("Space");
      await app.pausesAt("main.wren line 4");
      await evaluate(app, "1");
      await app.click("Continue");
      await app.prints(output);
    }
  },
  PHONE,
);
