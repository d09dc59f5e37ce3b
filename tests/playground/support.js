// Builds the playground, serves it from a sub-path, and drives it as a person would.

import assert from "node:assert/strict";
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { after, before, test } from "node:test";
import { buildSite } from "../../playground/build.js";
import { encodeShareLink } from "../../playground/src/project/share-link.js";
import { launchChromium, skipWithoutChromium } from "../support/chromium.js";

const SUB_PATH = "/some/where/";
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };

export const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true };

export async function serveSite() {
  const folder = await buildSite(await mkdtemp(join(tmpdir(), "wren-playground-")));
  const server = createServer(async (request, response) => {
    const name = request.url.slice(SUB_PATH.length) || "index.html";
    const body = request.url.startsWith(SUB_PATH) && (await readFile(join(folder, name)).catch(() => false));
    response.writeHead(body ? 200 : 404, { "content-type": TYPES[extname(name)] ?? "application/octet-stream" });
    response.end(body || "");
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return {
    url: `http://127.0.0.1:${server.address().port}${SUB_PATH}`,
    async close() {
      server.close();
      await rm(folder, { recursive: true });
    },
  };
}

export class Playground {
  constructor(page, url) {
    this.page = page;
    this.url = url;
    this.editor = page.getByRole("textbox", { name: "Wren source" });
    this.log = page.getByRole("log");
    this.status = page.locator("#status");
    this.drafts = page.locator("#drafts .entry");
  }

  /** Loads the page afresh. */
  async open(fragment = "") {
    await this.page.goto("about:blank");
    await this.page.goto(this.url + fragment);
    await this.reaches("ready");
    return this;
  }

  async openFiles(sources, title = "Test") {
    const files = Object.entries(sources).map(([name, source]) => ({ name, source }));
    await this.open(await encodeShareLink({ title, files }));
    await this.notice("came from a link");
  }

  async reload() {
    // page.reload() can overtake a change of address that the page made a moment ago.
    await Promise.all([this.page.waitForEvent("load"), this.page.evaluate(() => location.reload())]);
    await this.reaches("ready");
  }

  /** Replaces the file's text. */
  async write(source) {
    await this.editor.click();
    await this.page.keyboard.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(source);
  }

  async source() {
    return (await this.page.locator(".cm-line").allTextContents()).join("\n");
  }

  click(name) {
    return this.page.getByRole("button", { name, exact: true }).click();
  }

  example(id) {
    return this.page.locator(`[data-example=${id}]`).click();
  }

  async fileAction(name) {
    await this.click("File");
    await this.click(name);
  }

  reaches(...states) {
    return this.page.waitForFunction((wanted) => wanted.includes(document.body.dataset.state), states);
  }

  notice(text) {
    return this.page.locator(".notice:visible", { hasText: text }).first().waitFor();
  }

  prints(text) {
    return this.log.filter({ hasText: text }).waitFor();
  }

  /** Runs to the end, and returns the output. */
  async run(source) {
    if (source !== undefined) await this.write(source);
    await this.click("Run");
    await this.reaches("finished", "failed");
    return this.log.textContent();
  }

  async stop() {
    await this.click("Stop");
    await this.reaches("stopped");
  }

  clickGutter(line) {
    return this.page.locator(".cm-lineNumbers .cm-gutterElement:visible", { hasText: new RegExp(`^${line}$`) }).click();
  }

  /** Waits for a pause, and for its variables. */
  async pausesAt(place) {
    await this.page.getByText(`Paused at ${place}`, { exact: true }).waitFor();
    await this.page.locator("#pause[aria-busy=false]").waitFor();
  }

  async pictureChanges() {
    await this.page.locator("canvas:visible").waitFor();
    const before = await this.picture();
    await this.page.waitForFunction((old) => document.querySelector("canvas").toDataURL() !== old, before);
  }

  pixel(x, y) {
    const read = (canvas, at) => [
      ...canvas
        .getContext("2d")
        .getImageData(...at, 1, 1)
        .data.slice(0, 3),
    ];
    return this.page.locator("canvas").evaluate(read, [x, y]);
  }

  picture() {
    return this.page.locator("canvas").evaluate((canvas) => canvas.toDataURL());
  }
}

/**
 * Returns a `test` whose body gets a playground that is not yet open, in a browser profile of its own.
 * Any console error, uncaught exception or request to another origin fails the test.
 */
export function browserTests() {
  let site;
  let browser;
  before(async () => {
    if (!skipWithoutChromium) [site, browser] = await Promise.all([serveSite(), launchChromium()]);
  });
  after(() => Promise.all([browser?.close(), site?.close()]));

  return (name, body, { allowedErrors, ...device } = {}) =>
    test(name, { skip: skipWithoutChromium }, async (t) => {
      const context = await browser.newContext({ viewport: { width: 1280, height: 900 }, ...device });
      t.after(() => context.close());
      const problems = [];
      context.on("console", (message) => message.type() === "error" && problems.push(message.text()));
      context.on("weberror", (error) => problems.push(error.error().stack));
      context.on("request", (request) => request.url().startsWith(site.url) || problems.push(request.url()));
      const newTab = async () => new Playground(await context.newPage(), site.url);
      await body(await newTab(), newTab);
      assert.deepEqual(
        problems.filter((problem) => !allowedErrors?.test(problem)),
        [],
      );
    });
}
