import assert from "node:assert/strict";
import { readExamples } from "../../playground/examples/index.js";
import { ENDINGS } from "./endings.js";
import { browserTests } from "./support.js";

const test = browserTests();

const ends = (state, pattern) => async (app) => {
  await app.reaches("finished", "failed");
  assert.match(await app.log.textContent(), pattern);
  assert.equal(await app.page.locator("#status").textContent(), state);
};

const CHECKS = {
  ...Object.fromEntries(Object.entries(ENDINGS).map(([id, ending]) => [id, ends(...ending)])),
  async fractal(app) {
    await ends(...ENDINGS.fractal)(app);
    assert.notDeepEqual(await app.pixel(210, 216), await app.pixel(0, 0));
  },
  async animation(app) {
    await app.pictureChanges();
    await app.stop();
  },
  async paint(app) {
    await app.prints("Drag to draw");
    const { mouse } = app.page;
    const { x, y } = await app.page.locator("canvas").boundingBox();
    const before = await app.picture();
    await mouse.move(x + 50, y + 50);
    await mouse.down();
    for (let step = 1; (await app.picture()) === before; step++) {
      assert.ok(step < 300, "dragging draws nothing");
      await mouse.move(x + 50 + step, y + 50);
    }
    await mouse.up();
    await app.stop();
  },
  async game(app) {
    const { page } = app;
    const turns = (x, y, red) =>
      page.waitForFunction(
        ([x, y, red]) => document.querySelector("canvas").getContext("2d").getImageData(x, y, 1, 1).data[0] === red,
        [x, y, red],
      );
    await page.locator("canvas:focus").waitFor();
    await page.keyboard.down("ArrowLeft");
    await turns(2, 450, 0x9a); // The paddle reaches the wall.
    await page.keyboard.press("Space");
    await turns(110, 184, 0x17); // The serve breaks this brick.
    await app.stop();
  },
};

for (const { id, title } of await readExamples()) {
  test(`the example "${title}" works`, async (app) => {
    await app.open();
    await app.example(id);
    await app.click("Run");
    await CHECKS[id](app);
  });
}
