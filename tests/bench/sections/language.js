// What the language tools take on a large project.

import { Project } from "../../../dist/language.js";
import { largeProject } from "../../support/large-project.js";
import { duration, heading, pairs } from "../report.js";

const ROUNDS = 5;

function bestTimes(lines) {
  const best = {};
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, action] of Object.entries(largeProject(new Project(), lines))) {
      const start = performance.now();
      action();
      best[name] = Math.min(best[name] ?? Infinity, performance.now() - start);
    }
  }
  return best;
}

export function language() {
  const large = bestTimes(50_000);
  const small = bestTimes(5000);
  heading("Language tools", `A project of 50,000 lines in 100 files. The best of ${ROUNDS} rounds in one process.`);
  pairs(["Work", "Time", "Against"], duration, [
    ["An edit and its diagnostics, against analysing it all", large.edit, large.analyse, 0.1],
    ["An edit and a completion, against analysing it all", large.complete, large.analyse, 0.1],
    ["Analysing it all, against a tenth of it", large.analyse, small.analyse, 13],
  ]);
}
