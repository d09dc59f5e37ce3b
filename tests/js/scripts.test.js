// Runs the script suites through the JavaScript binding, in each mode.
// tests/internal/script describes the expectation comments, and judges them the same way for Go.

import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { TEST_MODE } from "../../js/slots/config.js";
import { ErrorType, Result } from "../../js/wren.js";
import { newVM } from "./support.js";

const PREFIX = "./test/";
const SUITES = ["../scripts", "../../../shared/conformance", "../../../shared/reported"];
const MODES = {
  "jit: true": { jit: true },
  "jit: false": { jit: false },
  "jit: eager": { jit: "eager" },
  "a low threshold and collection forced": { [TEST_MODE]: { collectAlways: true, hotThreshold: 2 } },
};

/** These would take minutes or hours with a collection at every allocation. */
const HUGE = [
  "language/deeply_nested_gc",
  "language/many_reallocations",
  "random/sample_count_multiple",
  "random/sample_count_one",
];

const sortedSet = (numbers) => [...new Set(numbers)].sort((a, b) => a - b);

function expectationsOf(text) {
  const expected = { result: Result.SUCCESS, output: [], compileErrorLines: [], runtimeError: undefined };
  for (const [index, line] of text.split(/\r*\n/).entries()) {
    const output = line.match(/\/\/ expect: ?(.*)/s);
    const compileError = line.match(/\/\/ expect error(?: line (\d+))?/);
    const runtimeError = line.match(/\/\/ expect (handled )?runtime error: (.+)/);
    if (output) expected.output.push(output[1]);
    if (compileError) expected.compileErrorLines.push(Number(compileError[1] ?? index + 1));
    if (runtimeError) expected.runtimeError = { message: runtimeError[2], line: index + 1 };
    if (runtimeError && !runtimeError[1]) expected.result = Result.RUNTIME_ERROR;
  }
  expected.compileErrorLines = expected.runtimeError ? [] : sortedSet(expected.compileErrorLines);
  if (expected.compileErrorLines.length > 0) expected.result = Result.COMPILE_ERROR;
  return expected;
}

function outcomeOf(folder, name, source, config) {
  const vm = newVM({
    ...config,
    resolveModuleFn: (importer, name) =>
      /^\.\.?\//.test(name) ? `./${posix.join(posix.dirname(importer), name)}` : name,
    loadModuleFn(module) {
      const path = join(folder, `${module.slice(PREFIX.length)}.wren`);
      return module.startsWith(PREFIX) && existsSync(path) ? readFileSync(path) : null;
    },
  });
  const result = vm.interpret(PREFIX + name, source);
  vm.free();

  const ofType = (wanted) => vm.reports.filter(({ type }) => type === wanted);
  const [error] = ofType(ErrorType.RUNTIME);
  const frame = ofType(ErrorType.STACK_TRACE).find(({ module }) => module.startsWith(PREFIX));
  return {
    result,
    output: vm.output === "" ? [] : vm.output.replace(/\n$/, "").split("\n"),
    compileErrorLines: error ? [] : sortedSet(ofType(ErrorType.COMPILE).map(({ line }) => line)),
    runtimeError: error && { message: error.message, line: frame?.line },
  };
}

for (const suite of SUITES) {
  const folder = fileURLToPath(new URL(suite, import.meta.url));
  const skip = !existsSync(folder) && `${folder} is absent`;
  for (const [mode, config] of Object.entries(MODES)) {
    test(`${posix.basename(suite)} pass with ${mode}`, { skip }, () => {
      const files = readdirSync(folder, { recursive: true }).filter((file) => file.endsWith(".wren"));
      assert.notEqual(files.length, 0);
      for (const file of files) {
        const source = readFileSync(join(folder, file));
        if (source.includes("// nontest")) continue;
        const name = file.slice(0, -".wren".length).replaceAll("\\", "/");
        if (TEST_MODE in config && HUGE.includes(name)) continue;
        const outcome = outcomeOf(folder, name, source, config);
        assert.deepEqual({ [name]: outcome }, { [name]: expectationsOf(source.toString()) });
      }
    });
  }
}
