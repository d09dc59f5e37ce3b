import assert from "node:assert/strict";
import { browserTests } from "./support.js";

const test = browserTests();

test("Ctrl+Enter runs without editing, and the run's time and memory are shown", async (app) => {
  await app.open();
  await app.write('System.write("a")\nSystem.print(6 * 7)');
  await app.page.keyboard.press("ControlOrMeta+Enter");
  await app.reaches("finished");
  assert.equal(await app.log.textContent(), "a42\n");
  assert.equal(await app.source(), 'System.write("a")\nSystem.print(6 * 7)');
  assert.match(await app.page.locator("#measures").textContent(), /^[\d.]+ m?s · [1-9][\d.]* [KM]B$/);
});

test("a script can import json and text", async (app) => {
  await app.open();
  await app.write('import "json" for Json\nimport "text" for Text\nSystem.print(Text.upper(Json.stringify([true])))');
  await app.click("Run");
  await app.reaches("finished");
  assert.equal(await app.log.textContent(), "[TRUE]\n");
});

test("output streams from an endless loop, which Stop ends wherever it is", async (app) => {
  await app.open();
  const loop = 'System.print("looping")\nwhile (true) Fiber.new {\nwhile (true) {}\n}.try()';
  for (const source of [
    loop,
    `import "canvas" for Canvas\nCanvas.new(9, 9).onFrame {\n${loop}\n}`,
    `import "timer" for Timer\nTimer.after(0) {\n${loop}\n}`,
  ]) {
    await app.write(source);
    await app.click("Run");
    await app.prints("looping");
    await app.stop();
  }
  assert.equal(await app.run("System.print(1)"), "1\n");
});

test("endless printing keeps the start and the latest lines, and can be stopped", async (app) => {
  await app.open();
  for (const statement of ["System.print(n = n + 1)", 'System.write("1\\n2" + "x" * 1000000)']) {
    await app.write(`var n = 0\nwhile (true) ${statement}`);
    await app.click("Run");
    await app.prints("characters omitted");
    await app.stop();
    const text = await app.log.textContent();
    assert.ok(text.startsWith("1\n2") && text.length < 111_000, `${text.length} characters`);
  }
  assert.match(
    await app.run("for (n in 1..50000) System.print(n)"),
    /\n2000\n[\d,]+ characters omitted49801\n.*50000\n$/s,
  );
  assert.equal(await app.run("for (n in 1..2100) System.print(0)"), "0\n".repeat(2100));
});

test("a flood of drawing or of timers is harmless", async (app) => {
  await app.open();
  await app.write(`import "canvas" for Canvas
var canvas = Canvas.new(2048, 2048)
System.print("flooding")
while (true) canvas.circle(1000, 1000, 2000, "#f008")`);
  await app.click("Run");
  await app.prints("flooding");
  await app.stop();
  assert.match(await app.run('import "timer" for Timer\nwhile (true) Timer.every(0) {}'), /At most 10000 timers/);
});

test("runaway recursion and allocation end in errors", async (app) => {
  await app.open();
  assert.match(await app.run("class A {\n  static f() { f() + 1 }\n}\nA.f()"), /^Stack overflow/);
  assert.match(await app.run('var s = "x"\nwhile (true) s = s + s'), /memory/i);
});

test("stack trace lines and compile errors jump to their source", async (app) => {
  await app.openFiles({
    "main.wren": 'import "./lib/a" for A\nA.fail()',
    "lib/a.wren": "class A {\n  static fail() {\n    null.missing\n  }\n}",
  });
  assert.match(await app.run(), /^Null does not implement 'missing'\./);
  const activeLine = () => app.page.locator(".cm-focused .cm-activeLine").textContent();
  await app.click("[lib/a line 3] in fail()");
  assert.equal(await activeLine(), "    null.missing");
  await app.click("[main line 2] in (script)");
  assert.equal(await activeLine(), "A.fail()");

  await app.page.getByRole("tab", { name: "lib/a.wren" }).click();
  assert.match(await app.run("\nvar = 1\n\n"), /Could not compile module 'lib\/a'/);
  await app.log.getByRole("button", { name: "[lib/a line 2] Error at '='" }).first().click();
  assert.equal(await activeLine(), "var = 1");
});

test("markup stays text in output, errors, titles, file names and notices", async (app) => {
  const markup = "<img src=x onerror=alert(1)>";
  await app.openFiles(
    { [`${markup}.wren`]: `System.print("${markup}")\nFiber.abort("${markup}")`, "b.wren": "" },
    markup,
  );
  assert.equal(await app.run(), `${markup}\n${markup}[${markup} line 2] in (script)`);
  assert.equal(await app.page.getByRole("tab").first().textContent(), `${markup}.wren`);
  await app.fileAction("Delete");
  await app.notice(`Deleted ${markup}.wren.`);
  assert.equal(await app.drafts.locator("span").textContent(), markup);
  assert.equal(await app.page.locator("img[onerror]").count(), 0);
});

test("the canvas draws what it is told, and explains bad arguments", async (app) => {
  await app.open();
  const start = 'import "canvas" for Canvas, Color\nvar c = Canvas.new(100, 50)\n';
  const printed = await app.run(`${start}c.clear("white")
c.pixel(0, 0, Color.rgb(1, 2, 3))
c.rect(10, 0, 10, 10, "#f00")
c.circle(35, 5, 5, Color.hsl(120, 100, 50))
c.line(50, 5, 60, 5, 4, "blue")
c.polygon([[70, 0], [90, 0], [70, 20]], Color.rgb(0, 0, 0).fade(0.8))
c.text("█", 0, 20, 30, "black")
System.print([c.width, c.height, c.textWidth("ab", 9) > c.textWidth("a", 9)])`);
  assert.equal(printed, "[100, 50, true]\n");
  const points = {
    "0,0": "1,2,3",
    "1,0": "255,255,255",
    "15,5": "255,0,0",
    "35,5": "0,255,0",
    "55,5": "0,0,255",
    "75,5": "51,51,51",
    "8,35": "0,0,0",
  };
  for (const [at, color] of Object.entries(points))
    assert.equal(String(await app.pixel(...at.split(",").map(Number))), color, at);

  const attempts = [
    'c.clear("blurple")',
    'c.pixel("1", 1, "red")',
    "Canvas.new(1e9, 1)",
    'c.polygon([1], "red")',
    "c.onFrame(1)",
  ];
  const errors = await app.run(start + attempts.map((call) => `System.print(Fiber.new { ${call} }.try())`).join("\n"));
  assert.deepEqual(errors.trim().split("\n"), [
    '"blurple" is not a color.',
    "X must be a number.",
    "Width must be a number from 1 to 2048.",
    "Points must be a list of up to 10000 [x, y] lists.",
    "Callback must be a function.",
  ]);
});

test("frames see keys and the pointer, and the run ends when they stop", async (app) => {
  await app.open();
  await app.write(`import "canvas" for Canvas, Keyboard, Pointer
var canvas = Canvas.new(10, 10)
canvas.onFrame {
  if (Keyboard.wasPressed("left")) System.print("left")
  if (Pointer.wasPressed) System.print([Pointer.x.floor, Pointer.y.floor])
  if (Keyboard.isDown("q")) canvas.stop()
}`);
  await app.click("Run");
  await app.page.locator("canvas:focus").waitFor();
  await app.page.keyboard.press("ArrowLeft");
  await app.prints("left");
  const { x, y, width, height } = await app.page.locator("canvas").boundingBox();
  await app.page.mouse.click(x + width * 0.25, y + height * 0.75);
  await app.prints("[2, 7]");
  await app.page.keyboard.down("Q");
  await app.reaches("finished");
  assert.equal(await app.log.textContent(), "left\n[2, 7]\n");
});

test("a callback waits for busy code, runs during a sleep, and ends the run if it fails", async (app) => {
  await app.open();
  const printed = await app.run(`import "timer" for Timer
Timer.after(0) { System.print("timer") }
Timer.after(0) { System.print("cancelled") }.cancel()
while (Timer.now < 200) {}
System.print("busy")
Timer.sleep(100)
System.print("slept")
Timer.every(1) { Fiber.abort("late") }`);
  assert.match(printed, /^busy\ntimer\nslept\nlate\[main line 8\]/);
});
