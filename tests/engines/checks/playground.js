// The playground's examples and debugger.

import { ENDINGS } from "../../playground/endings.js";
import { Playground, until } from "./playground-frame.js";
import { matches, same } from "./support.js";

/** What is checked of the examples that draw. */
const PICTURES = {
  fractal(app) {
    const colors = [app.pixel(210, 216), app.pixel(0, 0), app.pixel(599, 399)];
    if (new Set(colors.map(String)).size === 1) throw new Error(`The fractal is solid ${colors[0]}.`);
  },
  animation: (app) => app.pictureChanges(),
  paint(app) {
    // Only a real pointer can be captured.
    app.canvas.setPointerCapture = () => {};
    let step = 0;
    return app.pictureChanges(() => {
      const { x, y } = app.canvas.getBoundingClientRect();
      const at = { clientX: x + 50 + (step % 100), clientY: y + 50 };
      app.canvas.dispatchEvent(new PointerEvent(step++ === 0 ? "pointerdown" : "pointermove", at));
    });
  },
  game: (app) =>
    until("the paddle reaches the wall", () => {
      app.canvas.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowLeft", code: "ArrowLeft" }));
      return app.pixel(2, 450)[0] === 0x9a;
    }),
};

export default {
  async debugging() {
    const app = new Playground();
    await app.open();
    app.find("[data-example=game]").click();
    const says = (text) => until(`the status is "${text}"`, () => app.find("#status").textContent === text);
    const shows = (selector, pattern) =>
      until(`${selector} has ${pattern}`, () => pattern.test(app.find(selector)?.textContent));
    const press = (key) => app.find("body").dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
    const clickLine19 = () => {
      const number = [...app.find(".cm-lineNumbers").children].find((each) => each.textContent === "19");
      number.dispatchEvent(new MouseEvent("click", { bubbles: true, clientY: number.getBoundingClientRect().y + 5 }));
    };
    await shows(".cm-content", /class Game/);
    app.find("#profile").click();
    await PICTURES.game(app);

    clickLine19();
    await says("Paused at main.wren line 19");
    await shows("#variables", /_lives 3/);
    same(app.find(".current-line").textContent.trim(), "_paddle.update(seconds)");
    app.find("#expression").value = "_lives * 14";
    app.find("#expression-form").requestSubmit();
    await shows("#results-list", /42/);
    press("F11");
    await says("Paused at pieces.wren line 48");
    await shows("#call-stack", /^Paddle\.update\(_\).*Game\.update\(_\)/);
    app.find("#step-out").click();
    await says("Paused at main.wren line 22");

    app.find("#stop").click();
    await says("Stopped at main.wren line 22");
    await shows("#flames", /Game\.draw\(_\)/);
    same(app.problems, []);
  },

  async example({ input: id }) {
    const app = new Playground();
    await app.open();
    app.find(`[data-example=${id}]`).click();
    await until("the example opens", () => app.find(`[data-example=${id}][aria-current=true]`));
    app.find("#run").click();
    if (id in ENDINGS) {
      await app.reaches("finished", "failed");
      matches(app.find("#output").textContent, ENDINGS[id][1]);
      same(app.find("#status").textContent, ENDINGS[id][0]);
      PICTURES[id]?.(app);
    } else {
      await PICTURES[id](app);
      app.find("#stop").click();
      await app.reaches("stopped");
    }
    same(app.problems, []);
  },
};
