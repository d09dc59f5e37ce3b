import assert from "node:assert/strict";
import { browserTests } from "./support.js";

const test = browserTests();

const main = ({ color = '"#010000"', more = "" } = {}) => `import "canvas" for Canvas
import "walker" for Walker, Green
var canvas = Canvas.new(3, 1)
var walker = Walker.new()
var frames = 0
canvas.onFrame {
  frames = frames + 1
  canvas.pixel(0, 0, ${color})
  canvas.pixel(1, 0, Green)
  walker.step(canvas, frames)
}
System.print("started")${more}`;

const walker = (blue, green = "#000100") => `var Green = "${green}"
class Walker {
  construct new() { _steps = 0 }
  step(canvas, frames) {
    _steps = _steps + 1
    canvas.pixel(2, 0, _steps == frames ? ${blue} : "white")
  }
}`;

async function start(app) {
  await app.openFiles({ "main.wren": main(), "walker.wren": walker('"#000001"') });
  await app.click("Run");
  await turns(app, 2, [0, 0, 1]);
}

const turns = (app, x, color) =>
  app.page.waitForFunction(
    ([x, color]) =>
      String(document.querySelector("canvas").getContext("2d").getImageData(x, 0, 1, 1).data.slice(0, 3)) === color,
    [x, String(color)],
  );
const says = (app, text) => app.status.filter({ hasText: text }).waitFor();

test("methods, the frame block and constants change live, and the state stays", async (app) => {
  await start(app);
  await app.write(main({ color: '"#020000"' }));
  await app.page.getByRole("tab", { name: "walker.wren" }).click();
  await app.write(walker('"#000002"', "#000200"));
  assert.deepEqual(await app.pixel(2, 0), [0, 0, 1]);
  await app.click("Apply");
  await turns(app, 0, [2, 0, 0]);
  await turns(app, 1, [0, 2, 0]);
  await turns(app, 2, [0, 0, 2]);

  await app.write(walker('"#000003"'));
  await app.page.keyboard.press("ControlOrMeta+Shift+Enter");
  await turns(app, 2, [0, 0, 3]);
  assert.equal(await app.log.textContent(), "started\n");
});

test("what cannot apply is marked, and an error leaves the run going", async (app) => {
  await start(app);
  const marked = (kind) => app.page.locator(`.${kind}-line`).allTextContents();
  await app.write(main({ color: '"#020000" +' }));
  await app.click("Apply");
  await says(app, "Not applied");
  assert.deepEqual(await marked("error"), ['  canvas.pixel(0, 0, "#020000" +)']);

  await app.write(main({ color: "1.missing" }));
  await app.click("Apply");
  await says(app, "Still running, with an error");
  assert.deepEqual(await marked("error"), ["  canvas.pixel(0, 0, 1.missing)"]);
  assert.deepEqual(await app.page.locator(".failure strong").allTextContents(), ["Num does not implement 'missing'."]);

  await app.write(main({ color: '"#030000"', more: '\nSystem.print("again")' }).replace("frames = 0", "frames = 5"));
  await app.click("Apply");
  await turns(app, 0, [3, 0, 0]);
  assert.deepEqual(await marked("stopped"), ["var frames = 5", 'System.print("again")']);
  assert.deepEqual(await marked("error"), []);
  assert.equal(await app.log.textContent(), "started\n");
});

test("edits in a pause wait for their declaration, survive a rename, and compute from new constants", async (app) => {
  const script = (version, variables) =>
    `System.write("")\nclass A {\n  static f { ${version} }\n}\n${variables}\nSystem.write("")\nSystem.print([A.f, size])`;
  const apply = async (source, status) => {
    await app.write(source);
    await app.click("Apply");
    await says(app, status);
  };
  await app.openFiles({ "main.wren": script(1, "var size = 10") });
  await app.click("Step over");
  await app.pausesAt("main.wren line 1");
  await apply(script(2, "var size = 10"), "Not applied");
  await app.prints("has yet to declare A");
  await apply(script(1, "var size = 10"), "No edits");
  for (const line of [2, 5, 6]) {
    await app.click("Step over");
    await app.pausesAt(`main.wren line ${line}`);
  }

  await app.fileAction("Rename…");
  await app.page.getByRole("textbox", { name: "File name" }).fill("other");
  await app.page.keyboard.press("Enter");
  await apply(script(2, "var size = 10 * 2"), "Applied, except other.wren line 5");
  await apply(script("Half", "var size = 40\nvar Half = size / 2"), "Edits applied");
  await app.click("Step over");
  await app.page.locator("#pause-error", { hasText: "run the old code" }).waitFor();
  await app.click("Continue");
  await app.reaches("finished");
  assert.equal(await app.log.textContent(), "[20, 40]\n");
});
