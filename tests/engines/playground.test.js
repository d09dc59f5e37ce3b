// The playground in Firefox and WebKit. tests/playground has Chromium, apart from the checks that all three share.

import { test } from "node:test";
import { buildSite } from "../../playground/build.js";
import { readExamples } from "../../playground/examples/index.js";
import { temporaryFolder } from "../packaging/support.js";
import shared from "./checks/playground-work.js";
import { inSession } from "./session.js";

const site = await buildSite(temporaryFolder());
const examples = await readExamples();

for (const engine of ["Chromium", "Firefox", "WebKit"]) {
  inSession({ engine, name: `the playground in ${engine}`, site }, (run) => {
    for (const name of Object.keys(shared)) test(name, () => run("main thread", "playground-work", name));
    if (engine === "Chromium") return;
    test("a game is debugged and profiled", () => run("main thread", "playground", "debugging"));
    for (const { id, title } of examples) {
      test(`the example "${title}" works`, () => run("main thread", "playground", "example", id));
    }
  });
}
