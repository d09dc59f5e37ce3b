// Runs each construct just below, at and just above each of the VM's size constants, in every tier.
// With SWEEP=all, every construct meets every constant, and the sizes that take gigabytes are tried too.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { checkedVM, transcript, VERIFIED, WARM_UP } from "../tiers.js";
import { bounds, COST, otherConstants } from "./constants.js";
import { quantities } from "./quantities.js";
import { shapes } from "./shapes.js";

const SWEEPS_ALL = process.env.SWEEP === "all";
const GENERATOR = ["codegen", "codegen/analysis", "codegen/emit", "codegen/support"];
const TOOLS = ["clone", "debugger", "profiler", "reload"];
const STAGES = ["bytecode", "syntax", "compiler", "heap", "interp", ...TOOLS, ...GENERATOR];

const constants = JSON.parse(
  execFileSync("go", ["run", "./tests/internal/cmd/constants", ...STAGES], {
    cwd: new URL("../../..", import.meta.url),
  }),
);

const TIERS = {
  interpreter: { turns: 1, jit: false },
  default: { turns: 5000 },
  eager: { turns: 2, jit: "eager" },
  "low threshold": { turns: 25, hotThreshold: 2 },
  verified: { turns: 25, hotThreshold: 2, level: VERIFIED },
};
/** These two are slow, and make the same code as "low threshold". In a long row of sizes, they try one in a few. */
const SLOW_TIERS = ["default", "verified"];
const LONG_ROW = 20;
/** These generate a module for each new function or class. */
const HASTY_TIERS = ["eager", "low threshold", "verified"];

function inEachTier(run, without = []) {
  for (const [tier, { turns, ...mode }] of Object.entries(TIERS)) {
    if (without.includes(tier)) continue;
    const vm = checkedVM(mode);
    if (tier === "default") vm.interpret("warm", WARM_UP);
    run(vm, tier, turns);
    vm.free();
  }
}

/** The sizes at which to try a shape or a quantity. */
function sizesFor(name, { slack = 0, most }, below = slack) {
  const sizes = new Set();
  const around = (value, below) => {
    for (let n = Math.floor(value) - below - 1; n <= Math.ceil(value) + 1; n++) if (n >= 0 && n <= most) sizes.add(n);
  };
  for (const [constant, uses] of Object.entries(bounds)) {
    for (const [user, unit = 1] of uses.map((use) => [use].flat())) {
      if (user === name) around(constants[constant] / unit, below);
      else if (SWEEPS_ALL) around(constants[constant] / unit, 0);
    }
  }
  return [...sizes].sort((a, b) => a - b);
}

test("every constant of the VM is listed, once", () => {
  const others = Object.values(otherConstants).flatMap((names) => names.trim().split(/\s+/));
  const listed = [...Object.keys(bounds), ...others];
  const unlisted = Object.keys(constants).filter((name) => !listed.includes(name) && !COST.test(name));
  const surplus = listed.filter((name, index) => !(name in constants) || listed.indexOf(name) < index);
  assert.deepEqual(
    { unlisted, surplus },
    { unlisted: [], surplus: [] },
    `see size-bounds/constants.js: ${unlisted} ${surplus}`,
  );
  const used = Object.values(bounds).flatMap((uses) => uses.map((use) => [use].flat()[0]));
  assert.deepEqual(new Set(used), new Set(Object.keys({ ...shapes, ...quantities })));
});

for (const [name, shape] of Object.entries(shapes)) {
  test(name, () => {
    const sizes = sizesFor(name, shape);
    assert.ok(sizes.length >= 3);
    for (const n of sizes) {
      const { source, output, error } = shape.make(n);
      const isSampled = SWEEPS_ALL || sizes.length < LONG_ROW || n % 8 === 0;
      inEachTier(
        (vm, tier, turns) => {
          // Long code is beyond the generator's reach anyway.
          vm.interpret("main", `var Turns = ${Math.min(turns, n > 2000 ? 4 : (shape.turns ?? turns))}`);
          const seen = transcript(vm, source);
          if (error === undefined) assert.deepEqual(seen, { output, reports: [] }, `${n}, ${tier}`);
          else assert.ok(seen.reports[0]?.message.endsWith(error), `${n}, ${tier}: ${seen.reports[0]?.message}`);
        },
        shape.isManyFunctions && n > 100 ? HASTY_TIERS : isSampled ? [] : SLOW_TIERS,
      );
    }
  });
}

/** Up to here every size is tried, which also covers the bounds that have no name. */
const DENSE = 300;
/** The most that an object's header and a page's add to its size, in bytes. */
const HEADERS = 160;

for (const [name, quantity] of Object.entries(quantities)) {
  test(name, () => {
    const { most, declarations = "", body, result } = quantity;
    const dense = Array.from({ length: Math.min(DENSE, most) + 1 }, (_, n) => n);
    const withHeaders = sizesFor(
      name,
      { most: Math.min(most, 9000) },
      name.startsWith("bytes") ? HEADERS : HEADERS / 8,
    );
    const sizes = new Set([...dense, ...withHeaders, ...sizesFor(name, quantity)]);
    inEachTier((vm, tier) => {
      vm.interpret("main", `${declarations}\nvar f = Fn.new {|n|\n${body}\n}\nfor (n in 0..600) f.call(n % 9)`);
      for (const n of sizes) {
        const output = `[${result(n).join(", ")}]\n`;
        assert.deepEqual(transcript(vm, `System.print(f.call(${n}))`), { output, reports: [] }, `${n}, ${tier}`);
      }
    });
  });
}

const firstMessage = (vm, source) => transcript(vm, source).reports[0]?.message;

test("frames of a stack trace", () => {
  const { "interp.longestTrace": longest, "interp.innermostKept": inner, "interp.outermostKept": outer } = constants;
  inEachTier((vm, tier) => {
    vm.interpret("main", "class Deep {\n static dive(n) { n == 2 ? null.fail : dive(n - 1) + 1 }\n}");
    for (const frames of [longest - 1, longest, longest + 1]) {
      const { reports } = transcript(vm, `Deep.dive(${frames})`);
      assert.equal(reports.length - 1, frames > longest ? inner + 1 + outer : frames, tier);
    }
  });
});

test("numbers too large to convert to an integer", () => {
  const edge = constants["interp.wholeRange"];
  inEachTier((vm, tier) => {
    vm.interpret("main", "var f = Fn.new {|n| [n | 0, -n | 0, n % 1000] }\nfor (n in 0..5000) f.call(n)");
    for (const n of [edge - 512, edge, edge + 1024]) {
      const expected = `[${n >>> 0}, ${-n >>> 0}, ${n % 1000}]\n`;
      assert.equal(transcript(vm, `System.print(f.call(${BigInt(n)}))`).output, expected, tier);
    }
  });
});

test("classes alive at once", () => {
  const source = `var all = []
    var make = Fn.new {\nclass Made {\nconstruct new() {}\nn { 1 }\n}\nreturn Made\n}
    while (true) all.add(make.call().new())`;
  inEachTier((vm, tier) => {
    assert.equal(firstMessage(vm, source), "Out of memory.", tier);
    // Each class has a metaclass, and the core library has some of both.
    const missing = constants["heap.MaxClasses"] / 2 - Number(transcript(vm, "System.print(all.count)").output);
    assert.ok(missing > 0 && missing < 50, `${tier}: ${missing}`);
    assert.equal(transcript(vm, "System.print(all[-1].n)\nall = null\nSystem.print(make.call())").output, "1\nMade\n");
  }, HASTY_TIERS);
});

test("the longest list and string", () => {
  const largest = { "List.filled(n, 0).count": "heap.maxListLength", '("x" * n).bytes.count': "heap.maxStringLength" };
  for (const [expression, constant] of Object.entries(largest)) {
    const vm = checkedVM({ memoryLimit: 2 ** 32 });
    const source = (n) => `System.print(Fn.new {|n| ${expression} }.call(${n}))`;
    const bound = constants[constant];
    assert.equal(firstMessage(vm, source(bound + 1)), "Out of memory.");
    if (SWEEPS_ALL) for (const n of [bound - 1, bound]) assert.equal(transcript(vm, source(n)).output, `${n}\n`);
    vm.free();
  }
});
