// The script suites, the limits and the stack guard, in each engine.

import assert from "node:assert/strict";
import { test } from "node:test";
import { MODES } from "../support/script-judge.js";
import { readSuite, SUITES } from "../support/script-suites.js";
import limits from "./checks/limits.js";
import references from "./checks/references.js";
import stack from "./checks/stack.js";
import { inSession } from "./session.js";
import { AS_SHIPPED, VARIANTS } from "./setups.js";

/** Between them, the two places run every mode. */
const MODES_BY_PLACE = {
  "main thread": Object.keys(MODES).filter((_, i) => i % 2 === 0),
  worker: Object.keys(MODES).filter((_, i) => i % 2 === 1),
};

for (const setup of AS_SHIPPED) {
  inSession(setup, (run) => {
    for (const [place, modes] of Object.entries(MODES_BY_PLACE)) {
      // The stack comes first, while the engine still runs its hungriest code.
      for (const [module, checks] of Object.entries({ stack, limits, references })) {
        for (const name of Object.keys(checks)) test(`${place}: ${name}`, () => run(place, module, name));
      }
      // tests/js runs them in V8.
      for (const suite of setup.engine === "Chromium" ? [] : SUITES) {
        for (const mode of modes) {
          test(`${place}: ${suite.name} pass with ${mode}`, { skip: suite.skip }, async () => {
            const scripts = [...readSuite(suite)].map(([name, bytes]) => [name, bytes.toString("latin1")]);
            const { count, actual, expected } = await run(place, "scripts", "judge", { scripts, mode });
            assert.notEqual(count, 0);
            assert.deepEqual(actual, expected);
          });
        }
      }
    }
  });
}

for (const { place = "main thread", isStackSmall, ...setup } of VARIANTS) {
  inSession(setup, (run) => {
    for (const name of Object.keys(stack)) test(name, () => run(place, "stack", name, { isStackSmall }));
  });
}
