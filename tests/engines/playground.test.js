// The playground's examples and debugger in Firefox and WebKit. tests/playground has Chromium.

import { test } from "node:test";
import { buildSite } from "../../playground/build.js";
import { readExamples } from "../../playground/examples/index.js";
import { temporaryFolder } from "../packaging/support.js";
import { inSession } from "./session.js";

const site = await buildSite(temporaryFolder());
const examples = await readExamples();

for (const engine of ["Firefox", "WebKit"]) {
  inSession({ engine, name: `the playground in ${engine}`, site }, (run) => {
    test("a game is debugged and profiled", () => run("main thread", "playground", "debugging"));
    for (const { id, title } of examples) {
      test(`the example "${title}" works`, () => run("main thread", "playground", "example", id));
    }
  });
}
