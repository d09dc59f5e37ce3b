// Runs the script suites through the JavaScript binding, in each mode.

import assert from "node:assert/strict";
import { test } from "node:test";
import { judgeSuite, MODES } from "../../support/script-judge.js";
import { readSuite, SUITES } from "../../support/script-suites.js";
import { newVM } from "../support.js";

for (const suite of SUITES) {
  for (const mode of Object.keys(MODES)) {
    test(`${suite.name} pass with ${mode}`, { skip: suite.skip }, () => {
      const { count, actual, expected } = judgeSuite(newVM, readSuite(suite), mode);
      assert.notEqual(count, 0);
      assert.deepEqual(actual, expected);
    });
  }
}
