// The playground loses no work, and its debugger and games tell the truth. Each check is named for its behaviour.

import { Playground, until } from "./playground-frame.js";
import { matches, same } from "./support.js";

const stored = () =>
  Object.values(localStorage)
    .map((text) => JSON.parse(text).files[0].source)
    .sort();
const bytesOf = async (blob) => [...new Uint8Array(await blob.arrayBuffer())];
const chooseTab = (app, name) =>
  app
    .all("#files button")
    .find(({ textContent }) => textContent === name)
    .click();

async function pausesAt(app, line) {
  await app.shows("#status", new RegExp(`^Paused at main.wren line ${line}\\b`));
  await until("the variables show", () => app.find("#pause").ariaBusy === "false");
}

async function prints(app, pattern) {
  app.click("#run");
  await app.reaches("finished", "failed");
  matches(app.find("#output").textContent, pattern);
}

const GAME = `import "canvas" for Canvas, Keyboard
var canvas = Canvas.new(9, 9)
canvas.onFrame {
  if (Keyboard.wasPressed("space")) {
    System.write("jump ")
  }
}`;

const TIMER = `import "timer" for Timer
var count = 0
Timer.every(20) {
  count = count + 1
}
System.print("begun")`;

const CHECKS = {
  async "a double click deletes one draft, and Undo outlasts other projects"(app) {
    await app.open();
    for (const source of ["// 1", "// 2", "// 3"]) {
      app.click("#new-project");
      app.write(source);
    }
    for (const detail of [1, 2]) app.click("#drafts .quiet", detail);
    same(stored().length, 2);
    app.click("#drafts .quiet");
    app.click("[data-example=modules]");
    const names = app.texts("#files button");
    chooseTab(app, names.at(-1));
    app.click("#delete-file");
    app.click("[data-example=tour]");
    app.click("#undo button");
    same(app.texts("#files button"), names);
    for (let left = 2; left > 0; left--) app.click("#undo button");
    same(
      stored().filter((source) => source.length === 4),
      ["// 1", "// 2", "// 3"],
    );
  },

  async "Back closes a dialog about the project before"(app) {
    await app.open();
    app.write("// mine");
    app.click("[data-example=tour]");
    app.click("#rename-file");
    app.window.history.back();
    await until("the draft is back", () => app.source === "// mine");
    same(app.all("dialog[open]").length, 0);
    app.find("#file-name").value = "other";
    app.find("#name-form").requestSubmit();
    same(app.texts("#files button"), ["main.wren"]);
  },

  async "one's own link opens as a copy, and a reload after sharing as the draft"(app) {
    await app.open();
    app.write("// original");
    app.click("#share");
    await until("the link shows", () => app.find("#share-dialog").open);
    const { hash } = app.window.location;
    await app.reload();
    same(app.find("#saved").textContent, "Saved");
    app.click("[data-example=tour]");
    app.window.location.hash = hash;
    await app.shows("#notices", /came from a link/);
    app.write("// copy");
    same(stored(), ["// copy", "// original"]);
  },

  async "a reload comes back to the project, the file and the cursor"(app) {
    await app.open();
    app.write("// a newer draft");
    app.click("[data-example=modules]");
    app.click("#new-project");
    await app.reload();
    same(app.find("#title").value, "Untitled");
    app.window.history.back();
    await until("the example is back", () => app.find("#title").value === "Modules");
    chooseTab(app, "text.wren");
    for (let column = 0; column < 3; column++) app.edit("ArrowRight");
    await app.reload();
    same(app.texts("#files [aria-selected=true]"), ["text.wren"]);
    app.paste("‸");
    same(app.source.indexOf("‸"), 3);
  },

  async "files keep their bytes and names, through a reload and through a zip"(app) {
    await app.open();
    const wide = new Uint8Array(Uint16Array.from('\ufeffvar Own = "é"\r\n', (unit) => unit.charCodeAt(0)).buffer);
    await app.pick({ "timer.wren": wide, "hello.wren.txt": 'import "timer" for Own\nSystem.print(Own)' });
    await app.shows("#notices", /hello.wren.txt was opened as hello.wren. A name must end/);
    await app.reload();
    await app.pick({ "renamed (1).zip": app.download("#download-all") });
    same([app.find("#title").value, ...app.texts("#files button")], ["hello", "hello.wren", "timer.wren"]);
    await prints(app, /^é\n$/);
    chooseTab(app, "timer.wren");
    same(await bytesOf(app.download("#download-file")), [...wide]);
  },

  async "the page asks which of several files should run"(app) {
    await app.open();
    await app.pick({ "a.wren": "", "<b>.wren": 'import "a"', "c.wren": 'import "./a"\nSystem.print("c")' });
    same(app.texts("#notices button"), ["<b>.wren", "c.wren", "×"]);
    app.all("#notices button")[1].click();
    await prints(app, /^c\n$/);
  },

  async "the editor completes, marks and formats"(app) {
    await app.openFiles({ "main.wren": 'import "timer" for Timer\nTimer.slep(1+1)' });
    await app.shows(".cm-lintRange-warning", /^slep$/);
    app.click("#format");
    matches(app.source, /slep\(1 \+ 1\)$/);
    app.write("node.id");
    app.edit(" ", { ctrlKey: true });
    await app.shows(".cm-tooltip-autocomplete", /isDone/);
    app.edit("Enter");
    same(app.source, "node.id\n");
  },

  async "a game gets the keyboard back after a pause, an edit and a profile"(app) {
    await app.openFiles({ "main.wren": GAME });
    const hasKeys = () => until("the game has the keyboard", () => app.window.document.activeElement === app.canvas);
    app.click("#run");
    await hasKeys();
    app.clickGutter(5);
    app.press(" ");
    await pausesAt(app, 5);
    app.clickGutter(5);
    app.find("#expression").focus();
    app.click("#continue");
    await hasKeys();

    app.find(".cm-content").focus();
    app.write(GAME.replace("jump", "leap"));
    app.click("#apply");
    await hasKeys();
    app.press(" ");
    await app.shows("#output", /^jump leap $/);

    app.click("#profile");
    app.click("#profile");
    await until("the profile shows", () => !app.find("#profile-panel").hidden);
    app.find("#output-tab").focus();
    app.click("#output-tab");
    await hasKeys();
  },

  async "frames, timers and a sleeping script each see every press once"(app) {
    const watch = (name) => `if (Keyboard.wasPressed("a")) System.write("${name}")`;
    await app.openFiles({
      "main.wren": `import "canvas" for Canvas, Keyboard
import "timer" for Timer
Canvas.new(9, 9).onFrame {\n${watch("f")}\n}
Timer.every(90) {\n${watch("t")}\n}
var again
again = Fn.new {\n${watch("a")}\nTimer.after(70, again)\n}
again.call()
while (true) {\n${watch("s")}\nTimer.sleep(110)\n}`,
    });
    app.click("#run");
    await until("the game has the keyboard", () => app.window.document.activeElement === app.canvas);
    for (let count = 1; count <= 4; count++) {
      app.press("a");
      await app.shows("#output", new RegExp(`^.{${4 * count}}`));
    }
    same([...app.find("#output").textContent].sort().join(""), "aaaaffffsssstttt");
  },

  async "breakpoints, pauses and Stop follow an edit that adds lines"(app) {
    await app.openFiles({ "main.wren": TIMER });
    app.click("#run");
    await app.shows("#output", /begun/);
    app.paste("// One\n// Two\n");
    app.click("#apply");
    await app.shows("#status", /applied|Applied|No edits/);
    app.clickGutter(6);
    await pausesAt(app, 6);
    app.paste("// Three\n");
    app.click("#apply");
    await app.shows("#status", /^Paused at main.wren line 7\. /);
    same(app.texts(".current-line"), ["  count = count + 1"]);
    app.click("#continue");
    await pausesAt(app, 7);
    app.click("#stop");
    await app.shows("#status", /^Stopped at main.wren line 7$/);
  },

  async "Apply says when the run cannot feel an edit"(app) {
    const script = (field, inMethod, atTop, note = "") => `import "timer" for Timer
class A {
  construct new() { _a = ${field} }
  static loop() {
    System.print("begun")
    while (true) Timer.sleep(${inMethod})
  }
}
while (true) [A.loop(), ${atTop}]${note}`;
    await app.openFiles({ "main.wren": script(1, 10, 0) });
    app.click("#run");
    await app.shows("#output", /begun/);
    for (const [source, status] of [
      [script(2, 10, 0), /^No effect so far from main.wren line 3$/],
      [script(2, 20, 0), /^No effect so far from main.wren line 4$/],
      [script(2, 20, 1), /^No effect so far from main.wren line 9$/],
      [script(2, 20, 1, " // A note"), /^No edits to apply$/],
    ]) {
      app.write(source);
      app.click("#apply");
      await app.shows("#status", status);
    }
  },

  async "a step clears stale results, and one past the end keeps the output"(app) {
    await app.openFiles({ "main.wren": "var a = 1\nSystem.print(a)" });
    app.press("F10");
    await pausesAt(app, 1);
    app.find("#expression").value = "6 * 7";
    app.find("#expression-form").requestSubmit();
    await app.shows("#results-list", /42/);
    app.press("F10");
    await pausesAt(app, 2);
    same(app.texts("#results-list > *"), []);
    app.press("F10");
    await app.reaches("finished");
    app.press("F10");
    same([app.find("body").dataset.state, app.find("#output").textContent], ["finished", "1\n"]);
  },

  async "Stop marks a statement, and a callback with too many parameters its line"(app) {
    await app.openFiles({ "main.wren": "" });
    for (const body of ["", "  n = n + 1\n"]) {
      for (const loop of ["while (true)", "for (i in 0..1e15)"]) {
        app.write(`var n = 0\nSystem.print("begun")\n${loop} {\n${body}}`);
        app.click("#run");
        await app.shows("#output", /begun/);
        app.click("#stop");
        await app.reaches("stopped");
        matches(app.find(".stopped-line").textContent, /while|for|n \+ 1/);
      }
    }
    app.write('import "canvas" for Canvas\n\nCanvas.new(1, 1).onFrame {|a, b| }');
    await prints(app, /at most 1 parameter, not 2.*\[main line 3\]/);
  },

  async "a moved line and its neighbour keep their breakpoints"(app) {
    const lines = (...order) => order.map((n) => `System.write(${n})`).join("\n");
    await app.openFiles({ "main.wren": lines(1, 2, 3, 4) });
    app.clickGutter(2);
    for (let moves = 0; moves < 2; moves++) app.edit("ArrowDown");
    const places = () => app.texts("#breakpoint-rows .link");
    app.edit("ArrowUp", { altKey: true });
    same([app.source, places()], [lines(1, 3, 2, 4), ["main.wren line 3"]]);
    app.edit("ArrowDown", { altKey: true });
    same([app.source, places()], [lines(1, 2, 3, 4), ["main.wren line 2"]]);

    // The run still has the lines in their old order.
    app.press("F10");
    await pausesAt(app, 1);
    app.edit("ArrowUp", { altKey: true });
    app.click("#continue");
    await pausesAt(app, 3);
    same(app.texts(".current-line"), ["System.write(2)"]);
    await app.shows("#output", /^1$/);
  },

  async "at 390 px the chosen tab shows, and the toolbar stays put"(app) {
    const others = ["first_long_name", "second_long_name", "third"].map((name) => [`${name}.wren`, ""]);
    await app.openFiles({ "main.wren": "System.print(1)", ...Object.fromEntries(others) }, 390);
    const box = (selector) => app.find(selector).getBoundingClientRect();
    const isWithin = (inner, outer) =>
      box(inner).left >= box(outer).left - 1 && box(inner).right <= box(outer).right + 1;
    chooseTab(app, "third.wren");
    same(isWithin("#files [aria-selected=true]", "#files"), true);
    const before = box("#step-over").toJSON();
    app.click("#step-over");
    await pausesAt(app, 1);
    same(box("#step-over").toJSON(), before);
    same(
      [
        isWithin("#files [aria-selected=true]", "#files"),
        isWithin("#profile", "body"),
        box("#profile-label").width > 30,
      ],
      [true, true, true],
    );
    app.click("#find");
    same(app.all(".cm-search").length, 1);
    app.click("#explain");
    await app.shows(".cm-wren-documentation", /^class System/);
  },
};

export default Object.fromEntries(
  Object.entries(CHECKS).map(([name, check]) => [
    name,
    async () => {
      const app = new Playground();
      await check(app);
      same(app.problems, []);
    },
  ]),
);
