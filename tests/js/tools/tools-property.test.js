// Pausing, inspecting and profiling never change what a generated program does.
// A long run: FIRST_SEED=1000 SEEDS=500 node tests/js/tools/tools-property.test.js

import assert from "node:assert/strict";
import { test } from "node:test";
import { VM, WrenError } from "../../../js/index.js";
import { rawOf } from "../../../js/wren.js";
import { generatedPrograms } from "../programs.js";
import { newVM } from "../support.js";
import { VERIFIED, WARM_UP } from "../tiers.js";

const { FIRST_SEED = "700", SEEDS = "4" } = process.env;

const MODES = {
  default: { heat: 1000 },
  interpreted: { heat: 12, jit: false },
  eager: { heat: 40, jit: "eager" },
  collecting: { heat: 12, hotThreshold: 3, collectAlways: true },
};
const PAUSES_PER_SOURCE = 40;

function randomFrom(seed) {
  let state = seed;
  const below = (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
  return { below, pick: (choices) => choices[below(choices.length)] };
}

function machine({ heat, jit, ...testMode }) {
  const vm = newVM({ jit, maxCallDepth: Math.max(15 * heat, 100), [Symbol.for("wren-wasm.testMode")]: testMode }, VM);
  rawOf(vm).invoke("check", rawOf(vm).exports.check_code, VERIFIED);
  return vm;
}

async function outcome(vm, method, source) {
  vm.output = "";
  try {
    await vm[method](source);
    return { output: vm.output };
  } catch (error) {
    if (!(error instanceof WrenError)) throw error;
    return { output: vm.output, message: error.message, stack: error.wrenStack };
  }
}

/** Looks at a frame in every way that must leave no trace. */
function inspect(frame, { below, pick }) {
  const { locals, module } = frame.scopes();
  for (let view = pick(below(4) > 0 ? locals : module); view && below(4) > 0; view = pick(view.children(0, 5)));
  const local = pick(locals);
  if (local === undefined) return;
  assert.deepEqual(
    [...frame.variables.keys()],
    locals.map(({ name }) => name),
  );
  try {
    assert.equal(frame.inspect(local.name).text, local.text, local.name);
  } catch (error) {
    // There may be no depth left, and a subclass's field is shown but cannot be named.
    if (!/Stack overflow|no such field/.test(error.message)) throw error;
  }
}

/** Attaches a debugger that acts at random, and lets go after some pauses, so that code gets hot again. */
function meddle(vm, source, random, counts) {
  const { below, pick } = random;
  const lineCount = source.split("\n").length;
  let left = below(PAUSES_PER_SOURCE);
  const act = ({ reason, frames }) => {
    counts[reason]++;
    inspect(pick([frames[0], pick(frames)]), random);
    if (left-- === 0) return debug.detach();
    if (below(3) === 0 && debug.breakpoints.length > 0) debug.removeBreakpoint(pick(debug.breakpoints));
    if (below(4) === 0) debug.setBreakpoint("main", 1 + below(lineCount), { condition: pick([undefined, "1 < 2"]) });
    return pick(["stepIn", "stepIn", "stepOver", "stepOver", "stepOut", "continue"]);
  };
  const debug = vm.attachDebugger({
    pauseOnErrors: pick(["all", "uncaught"]),
    onPause: (pause) => (pause.canWait && below(2) === 0 ? Promise.resolve(pause).then(act) : act(pause)),
  });
  if (below(2) === 0) debug.pause();
  for (let i = below(4); i > 0; i--) debug.setBreakpoint("main", 1 + below(lineCount));
  return debug;
}

test("pausing, inspecting and profiling leave a program's output as it was", async () => {
  const counts = { breakpoint: 0, step: 0, pause: 0, error: 0, samples: 0 };
  for await (const { seed, programs } of generatedPrograms(FIRST_SEED, SEEDS, MODES)) {
    const random = randomFrom(seed);
    for (const [name, mode] of Object.entries(MODES)) {
      const [plain, watched] = [machine({ heat: mode.heat, jit: false }), machine(mode)];
      for (const [index, source] of [WARM_UP, ...programs[mode.heat]].entries()) {
        const [method, isProfiled] = [random.pick(["run", "runAsync"]), random.below(3) > 0];
        const debug = random.below(4) > 0 ? meddle(watched, source, random, counts) : undefined;
        if (isProfiled) watched.startProfile();
        try {
          assert.deepEqual(await outcome(watched, method, source), await outcome(plain, "run", source));
        } catch (cause) {
          throw new Error(`seed ${seed}, ${name}, source ${index}:\n${source}`, { cause });
        }
        if (isProfiled) counts.samples += watched.stopProfile().samples.length;
        debug?.detach();
      }
      plain.free();
      watched.free();
    }
  }
  for (const [kind, count] of Object.entries(counts)) assert.ok(count > 0, `there was no ${kind}`);
});
