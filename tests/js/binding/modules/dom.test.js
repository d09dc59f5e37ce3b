// The DOM of a real browser, bound with `access: "all"` and no glue.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";
import { launchChromium, skipWithoutChromium } from "../../../support/chromium.js";

const OPTIONS = { skip: skipWithoutChromium, timeout: 120_000 };
const PAGE = '<!doctype html><canvas width="8" height="8"></canvas><button>Go</button><input><ul><li>a<li>b</ul>';

/** A page whose global `vm` has the DOM in its main module. Its requests are answered here, and reach no network. */
async function openPage(t) {
  const browser = await launchChromium();
  t.after(() => browser.close());
  const page = await browser.newPage();
  await page.route("**/*", async (route) => {
    const { pathname } = new URL(route.request().url());
    if (!/^\/[\w.]+\.(js|wasm)$/.test(pathname)) return route.fulfill({ contentType: "text/html", body: PAGE });
    const contentType = pathname.endsWith(".js") ? "text/javascript" : "application/wasm";
    return route.fulfill({
      contentType,
      body: await readFile(new URL(`../../../../dist${pathname}`, import.meta.url)),
    });
  });
  await page.goto("http://localhost/");
  await page.evaluate(async () => {
    const Wren = await import("/browser.js");
    globalThis.vm = new Wren.VM();
    vm.defineModule("main", { window, document, CustomEvent, HTMLElement, Path2D }, { access: "all" });
  });
  return page;
}

test("a script draws on a canvas and hears of events", OPTIONS, async (t) => {
  const page = await openPage(t);
  const run = (source) => page.evaluate((source) => vm.runAsync(source), source);

  const pixels = await run(`
    var canvas = document.querySelector("canvas")
    var context = canvas.getContext("2d", {"willReadFrequently": true})
    context.fillStyle = "red"
    context.fillRect(0, 0, canvas.width, 4)
    var path = Path2D.new()
    path.rect(0, 4, 4, 4)
    var gradient = context.createLinearGradient(0, 0, 8, 0)
    for (stop in 0..1) gradient.addColorStop(stop, "blue")
    context.fillStyle = gradient
    context.fill(path)
    var image = context.createImageData(1, 1)
    for (i in [1, 3]) image.data[i] = 255
    context.putImageData(image, 7, 7)
    return [0, 6].map {|y| context.getImageData(0, y, 1, 1).data.toList }.toList + [context.getImageData(7, 7, 1, 1).data.toList]`);
  assert.deepEqual(pixels, [
    [255, 0, 0, 255],
    [0, 0, 255, 255],
    [0, 255, 0, 255],
  ]);

  await run(`
    var heard = []
    var button = document.querySelector("button")
    var onClick
    onClick = Fn.new {|event|
      heard.add([event.type, event.isTrusted, event.target == button, event.target is HTMLElement])
      button.textContent = "Done"
      button.classList.add("pressed")
      button.style.color = "green"
      button.dataset.count = heard.count
      button.dispatchEvent(CustomEvent.new("score", {"detail": {"points": 3}, "bubbles": true}))
      button.removeEventListener("click", onClick)
    }
    button.addEventListener("click", onClick)
    document.addEventListener("score") {|event| heard.add(event.detail.points) }
    document.querySelector("input").onkeydown = Fn.new {|event|
      heard.add(event.key)
      event.preventDefault()
    }`);
  await page.click("button");
  await page.click("button");
  await page.press("input", "w");
  assert.deepEqual(await run("return heard"), [["click", true, true, true], 3, "w"]);
  assert.equal(await page.inputValue("input"), "");
  assert.equal(await page.locator('button.pressed[data-count="1"][style*=green]').textContent(), "Done");

  const items = await run(`
    var texts = []
    for (item in document.querySelectorAll("li")) texts.add(item.textContent)
    var list = document.querySelector("ul")
    window.Promise.new {|resolve| window.requestAnimationFrame(resolve) }.await
    return [texts, list.children[-1].textContent, list.children.count, list.contains(list.firstChild), window.fetch("/").status]`);
  assert.deepEqual(items, [["a", "b"], "b", 2, true, 200]);
  await assert.rejects(run("window.Function"), /cannot reach/);
});
