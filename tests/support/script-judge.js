// Runs a suite of scripts and judges each by its comments, in any engine.
// tests/internal/script describes the expectation comments, and judges them the same way for Go.

import { TEST_MODE } from "../../js/slots/config.js";
import { ErrorType, Result } from "../../js/wren.js";

const PREFIX = "./test/";

export const MODES = {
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

function resolve(importer, name) {
  if (!/^\.\.?\//.test(name)) return name;
  return `.${new URL(name.replace(/\/+/g, "/"), new URL(importer, "file:///")).pathname}`;
}

function outcomeOf(newVM, scripts, name, config) {
  let output = "";
  const reports = [];
  const vm = newVM({
    ...config,
    writeFn: (text) => {
      output += text;
    },
    errorFn: (type, module, line, message) => reports.push({ type, module, line, message }),
    resolveModuleFn: resolve,
    loadModuleFn: (module) => (module.startsWith(PREFIX) ? scripts.get(module.slice(PREFIX.length)) : null),
  });
  const result = vm.interpret(PREFIX + name, scripts.get(name));
  vm.free();

  const ofType = (wanted) => reports.filter(({ type }) => type === wanted);
  const [error] = ofType(ErrorType.RUNTIME);
  const frame = ofType(ErrorType.STACK_TRACE).find(({ module }) => module.startsWith(PREFIX));
  return {
    result,
    output: output === "" ? [] : output.replace(/\n$/, "").split("\n"),
    compileErrorLines: error ? [] : sortedSet(ofType(ErrorType.COMPILE).map(({ line }) => line)),
    runtimeError: error && { message: error.message, line: frame?.line },
  };
}

/**
 * @param {(config: object) => object} newVM
 * @param {Map<string, Uint8Array>} scripts
 * @param {string} mode a key of MODES
 * @returns how many scripts ran, and of those that failed, what each did and should have done
 */
export function judgeSuite(newVM, scripts, mode) {
  const config = MODES[mode];
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  const verdict = { count: 0, actual: {}, expected: {} };
  for (const [name, source] of scripts) {
    const text = decoder.decode(source);
    if (text.includes("// nontest") || (TEST_MODE in config && HUGE.includes(name))) continue;
    verdict.count++;
    const [actual, expected] = [outcomeOf(newVM, scripts, name, config), expectationsOf(text)];
    if (JSON.stringify(actual) === JSON.stringify(expected)) continue;
    verdict.actual[name] = actual;
    verdict.expected[name] = expected;
  }
  return verdict;
}
