// The extension, installed from its .vsix into VS Code (as code-server), and used through a browser.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { on, once } from "node:events";
import { readFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { after, before, describe, test } from "node:test";
import { unzipSync } from "fflate";
import { KEYWORDS } from "../../npm/language/syntax/lexer.js";
import { chromiumPath, launchChromium } from "../support/chromium.js";
import { findEditor } from "../support/editors.js";
import { output, root, temporaryFolder, writeFiles } from "./support.js";

const { path: codeServer, skip } = findEditor("code-server");
const home = temporaryFolder();
const vsix = join(home, "wren.vsix");
output(process.execPath, [join(root, "npm/build/vsix.js"), vsix]);

test("the .vsix has the files that its manifest names, and the licences of what it bundles", () => {
  const files = unzipSync(readFileSync(vsix));
  const read = (path) => Buffer.from(files[join("extension", path)]).toString();
  const { main, contributes } = JSON.parse(read("package.json"));
  assert.match(read(main), /--lsp/);
  assert.equal(JSON.parse(read(contributes.languages[0].configuration)).comments.lineComment, "//");
  assert.match(read("extension.cjs.LICENSE.txt"), /^vscode-languageclient /m);
  assert.match(read("dist/cli-lsp.cjs.LICENSE.txt"), /^vscode-languageserver /m);

  const rules = JSON.parse(read(contributes.grammars[0].path)).repository.code.patterns;
  const coloured = rules.flatMap(({ match }) => /^\\b\(?([a-z|]+)\)?\\b$/.exec(match)?.[1].split("|") ?? []);
  assert.deepEqual(new Set(coloured), KEYWORDS);
});

/** Nothing here changes how the extension works: it keeps VS Code from the network, and from asking questions. */
const SETTINGS = {
  "chat.disableAIFeatures": true,
  "extensions.autoCheckUpdates": false,
  "extensions.ignoreRecommendations": true,
  "files.autoSave": "off",
  "git.enabled": false,
  "remote.autoForwardPorts": false,
  "workbench.enableExperiments": false,
  "workbench.startupEditor": "none",
};

const HOST = `
import { readFileSync } from "node:fs";
import { VM } from "wren-wasm";
import { listen } from "wren-wasm/dap";
const [folder] = process.argv.slice(1);
const vm = new VM();
const server = await listen(vm, { folder, port: 0 });
console.log(server.port);
await server.waitForEditor();
vm.interpret("ship", readFileSync(folder + "/ship.wren", "utf8"));
vm.interpret("host", 'import "ship" for Ship\\nSystem.print(Ship.new().move(500))');
`;

/** Gives the first match in the lines that a process prints from now on. */
async function printed(lines, pattern) {
  for await (const [line] of on(lines, "line", { close: ["close"] })) if (pattern.test(line)) return pattern.exec(line);
  assert.fail(`The process ended without printing ${pattern}.`);
}

// One session, since VS Code is slow to start: each test goes on from the one before.
describe("in VS Code", { skip: skip || (!chromiumPath && "no Chromium found") }, () => {
  const folder = temporaryFolder({
    "ship.wren": "class Ship {\n  construct new() {}\n  // Sails far.\n  move(miles) {\n    return miles * 2\n  }\n}\n",
    "main.wren": '\ufeffimport "./ship" for Ship\r\nvar ship = Ship.new()\r\nSystem.print("😀 %(ship.mvoe(21))")\r\n',
    "colours.wren": '/* a /* b */ c */ var d = "e%((1) + 2)f" // g\nvar h = """i\\"""\nvar j',
  });
  let [server, browser, page] = [];

  before(async () => {
    writeFiles(home, { "data/User/settings.json": JSON.stringify(SETTINGS) });
    // Relative paths, since conda-forge's launcher splits its arguments at spaces.
    const places = ["--user-data-dir", "data", "--extensions-dir", "extensions"];
    const password = randomUUID();
    const PATH = [dirname(codeServer), process.env.PATH].join(delimiter);
    const options = { cwd: home, env: { HOME: home, PATH, PASSWORD: password, EXTENSIONS_GALLERY: "{}" } };
    output(codeServer, [...places, "--install-extension", "wren.vsix"], options);
    const quiet = ["--disable-telemetry", "--disable-update-check", "--disable-workspace-trust"];
    server = spawn(codeServer, [...places, ...quiet, "--bind-addr", "127.0.0.1:0"], { ...options, detached: true });
    const [url] = await printed(createInterface(server.stdout), /http:\/\/127\.0\.0\.1:\d+/);
    browser = await launchChromium(["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]);
    page = await browser.newPage({ viewport: { width: 1280, height: 800 }, reducedMotion: "reduce" });
    page.setDefaultTimeout(90_000);
    await page.request.post(`${url}/login`, { form: { password } });
    await page.goto(`${url}/?folder=${encodeURIComponent(folder)}`);
  });
  after(async () => {
    await browser?.close();
    if (server) process.kill(-server.pid, "SIGKILL");
  });

  const sees = (selector, hasText) => page.locator(`${selector}:visible`, { hasText }).first().waitFor();
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  async function open(name, firstWords) {
    await page.locator(".explorer-folders-view").getByRole("treeitem", { name }).dblclick();
    await page.locator(".view-line", { hasText: firstWords }).first().click();
  }
  const goTo = (line, column) =>
    press("Control+Home", ...Array(line - 1).fill("ArrowDown"), ...Array(column - 1).fill("ArrowRight"));

  test("the grammar follows nested comments, interpolations and raw strings", async () => {
    await open("colours.wren", "/* a");
    await sees(".view-line span span", /^var$/);
    const pieces = await page
      .locator(".view-line span span")
      .evaluateAll((spans) => spans.map((span) => [span.textContent, getComputedStyle(span).color]));
    const colourOf = (letter) => pieces.find(([text]) => text.includes(letter))[1];
    const kinds = ["acg", "efi", "dhj", "12"].map((letters) => [...new Set([...letters].map(colourOf))]);
    assert.equal(kinds.flat().length, kinds.length);
    assert.equal(new Set(kinds.flat()).size, kinds.length);
  });

  test("a mistake is marked and mended, and a name is explained, completed and renamed", async () => {
    await open("main.wren", "import");
    await sees(".squiggly-warning");
    await goTo(3, 25);
    await sees(".lightBulbWidget");
    await press("Control+.");
    await sees(".action-widget", "Change to 'move'");
    await press("Enter");
    await sees(".view-line", "ship.move(21)");
    await goTo(3, 25);
    await press("Control+k", "Control+i");
    await sees(".monaco-hover", "Sails far.");
    await press("Escape", "Control+End");
    await page.keyboard.type("ship.mo");
    await sees(".suggest-widget .monaco-list-row.focused", "move(miles)");
    await press("Tab");
    await sees(".view-line", "ship.move(miles)");
    await page.keyboard.type("1");
    await sees(".view-line", "ship.move(1)");
    await press("Escape");
    await goTo(2, 6);
    await press("F2");
    // The box shows before it has the focus and the old name.
    await page.waitForFunction(() => document.activeElement?.closest(".rename-box") && document.activeElement.value);
    await page.locator(".rename-box input").fill("boat");
    await page.locator(".rename-box input").press("Enter");
    await sees(".view-line", "boat.move(1)");
    await goTo(3, 10);
    await press("F12");
    await sees(".tab.active", "core.wren");
  });

  test("F5 runs the open file, and stops at a breakpoint in another", async () => {
    await open("ship.wren", "class");
    await goTo(5, 1);
    await press("F9");
    await sees(".codicon-debug-breakpoint");
    await open("main.wren", "import");
    await press("F5");
    await sees(".debug-variables", /miles\s*=\s*21/);
    await press("F5");
    await sees(".debug-variables", /miles\s*=\s*1/);
    await press("F5");
    await sees(".repl", "😀 42");
    await page.locator(".debug-toolbar").waitFor({ state: "hidden" });
  });

  test("an attach configuration pauses a host, which runs on when the editor detaches", async (t) => {
    const host = spawn(process.execPath, ["--input-type=module", "-e", HOST, folder], { cwd: root });
    t.after(() => host.kill());
    const lines = createInterface(host.stdout);
    const [port] = await once(lines, "line");
    const configurations = [{ type: "wren", request: "attach", name: "The game", port: Number(port) }];
    writeFiles(folder, { ".vscode/launch.json": JSON.stringify({ configurations }) });
    await press("Control+Shift+d");
    await sees(".start-debug-action-item", "The game");
    await press("F5");
    await sees(".debug-variables", /miles\s*=\s*500/);
    await Promise.all([printed(lines, /^1000$/), press("Shift+F5")]);
  });
});
