// run.cjs PORT RUNS: runs a port several times. Prints a line a run: milliseconds, then each output line, between tabs.

const { readFileSync } = require("node:fs");

const [port, runs] = process.argv.slice(2);
const source = readFileSync(port, "utf8");
require("./support.cjs");

for (let run = 0; run < Number(runs); run++) {
  const lines = [];
  const start = performance.now();
  // The comment keeps V8 from reusing an earlier run's code, which a new Wren VM cannot do either.
  const program = new Function("require", "console", `"use strict";${source}// ${run}`);
  program(require, { log: (value) => lines.push(value) });
  console.log([performance.now() - start, ...lines].join("\t"));
}
