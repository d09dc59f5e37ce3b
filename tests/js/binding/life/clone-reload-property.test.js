// Generated programs, cloned and reloaded at random points, against the interpreter left alone.
// A long run: FIRST_SEED=1000 SEEDS=500 node tests/js/binding/life/clone-reload-property.test.js

import assert from "node:assert/strict";
import { test } from "node:test";
import { VM } from "../../../../js/index.js";
import { TEST_MODE } from "../../../../js/slots/config.js";
import { rawOf } from "../../../../js/wren.js";
import { generatedPrograms } from "../../programs.js";
import "../../support.js";
import { codeCounters, VERIFIED, WARM_UP } from "../../tiers.js";

const { FIRST_SEED = "300", SEEDS = "3" } = process.env;

const TIERS = {
  interpreted: { heat: 40, jit: false },
  default: { heat: 1500 },
  eager: { heat: 40, jit: "eager" },
  "low threshold": { heat: 100, hotThreshold: 10 },
  "interpreted, collecting always": { heat: 12, jit: false, collectAlways: true },
  "low threshold, collecting always": { heat: 12, hotThreshold: 3, collectAlways: true },
};

/** A point in the middle of a source: the host gets a call, and then the program is suspended. */
const PAUSE = `
  var Countdown = 0
  var Paused = null
  class Pause {
    foreign static visit()
    static now() {
      visit()
      Paused = Fiber.current
      Fiber.suspend()
    }
  }`;
const SEE = "static see(value) {\n    ";
const withPauses = (source) => source.replace(SEE, "$&if ((Countdown = Countdown - 1) == 0) Pause.now()\n");

/** The same program, but with fields that make every instance of a class move. */
const withFields = (source, count) =>
  source.replace(/^ {4}(?=_size = |_list = )/m, `$&${Array.from({ length: count }, (_, i) => `_pad${i} = `).join("")}`);

function randomFrom(seed) {
  let state = seed;
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}

/** A VM, and all that its host has seen of it. */
class Subject {
  static #byVM = new WeakMap();
  onVisit = () => {};

  constructor(makeVM, seen = []) {
    this.seen = [...seen];
    this.vm = makeVM({
      writeFn: (text) => this.seen.push(text),
      errorFn: (...report) => this.seen.push(report.join(" ")),
      bindForeignMethodFn: () => Subject.#visit,
    });
    Subject.#byVM.set(this.vm, this);
    rawOf(this.vm).invoke("check", rawOf(this.vm).exports.check_code, VERIFIED);
  }

  static #visit = (vm) => Subject.#byVM.get(vm).onVisit();

  static inTier({ heat, jit, hotThreshold, collectAlways }) {
    // The deepest of the program's recursions overflows. The time limit turns a hang into a failure.
    const limits = { maxCallDepth: Math.max(15 * heat, 100), timeLimit: 120_000 };
    return new Subject((config) => new VM({ ...config, ...limits, jit, [TEST_MODE]: { hotThreshold, collectAlways } }));
  }

  clone(overrides) {
    return new Subject((config) => this.vm.clone({ ...config, ...overrides }), this.seen);
  }

  take({ source }) {
    this.vm.interpret("main", source);
  }
}

/** Each source is followed by a step that resumes it, if it has paused. */
function stepsOf(program, heat, random) {
  assert.ok(program[0].includes(SEE));
  const resume = { source: "if (Paused) [Paused, Paused = null][0].transfer()" };
  return [
    { source: `${PAUSE}\n${WARM_UP}` },
    ...program.flatMap((source) => [
      { source: `Countdown = ${1 + random(random(2) ? heat : 4)}` },
      { source: withPauses(source), isOwn: true },
      resume,
    ]),
  ];
}

function checkClones(steps, tier, random, expected) {
  const original = Subject.inTier(tier);
  const forkAt = 1 + random(steps.length - 1);
  // One line of descent frees each original and changes its tier. The other is the first VM itself.
  let descendant;
  let whilePaused = 0;
  for (const [index, step] of steps.entries()) {
    if (index === forkAt) descendant = original.clone();
    else if (descendant && random(6) === 0) {
      const parent = descendant;
      descendant = parent.clone({ jit: random(3) === 0 ? false : (tier.jit ?? true) });
      parent.vm.free();
    }
    if (index > 0 && original.vm.eval("Paused != null")) {
      const rest = original.clone();
      rest.take(step);
      original.take(step);
      assert.deepEqual(rest.seen, original.seen);
      rest.vm.free();
      whilePaused++;
    } else {
      original.take(step);
    }
    descendant?.take(step);
    if (random(8) === 0) (descendant ?? original).vm.collectGarbage();
  }
  assert.ok(whilePaused > 0, "some clone had a suspended fiber");
  assert.deepEqual(original.seen, expected);
  assert.deepEqual(descendant.seen, expected);
  assert.equal(codeCounters(original.vm).entries > 0, tier.jit !== false);
  for (const { vm } of [original, descendant]) vm.free();
}

function checkReloads(steps, tier, random, expected, edit) {
  const subject = Subject.inTier(tier);
  const loaded = [];
  const reload = () => {
    // The first has the classes that are running, and the last may be running itself.
    for (const source of [loaded[0], loaded[random(loaded.length)], loaded.at(-1)]) subject.vm.reload(edit(source));
    if (random(2) === 0) subject.vm.collectGarbage();
  };
  subject.onVisit = reload;
  for (const step of steps) {
    if (step.isOwn) loaded.push(step.source);
    subject.take(step);
    if (loaded.length > 0 && random(10) === 0) reload();
  }
  assert.deepEqual(subject.seen, expected);
  subject.vm.free();
}

test("neither cloning nor reloading changes what a program prints", async () => {
  let count = 0;
  for await (const { seed, programs } of generatedPrograms(FIRST_SEED, SEEDS, TIERS)) {
    for (const [name, tier] of Object.entries(TIERS)) {
      const random = randomFrom(seed);
      const steps = stepsOf(programs[tier.heat], tier.heat, random);
      const undisturbed = Subject.inTier({ heat: tier.heat, jit: false });
      for (const step of steps) undisturbed.take(step);
      undisturbed.vm.free();
      assert.notEqual(withFields(steps[2].source, 1), steps[2].source);
      try {
        checkClones(steps, tier, random, undisturbed.seen);
        checkReloads(steps, tier, random, undisturbed.seen, (source) => source);
        checkReloads(steps, tier, random, undisturbed.seen, (source) => withFields(source, random(4)));
      } catch (cause) {
        throw new Error(`seed ${seed}, ${name}`, { cause });
      }
    }
    count++;
  }
  assert.equal(count, Number(SEEDS));
});

/** Three classes, one on another, whose fields come and go. `slots` has a Map for each, from a field's name to a token. */
function hierarchy(slots) {
  const accessors = (level, name) => {
    const field = name.startsWith("s") ? `__${name}` : `_${name}`;
    return `${name}${level} { Fn.new {|value| value ? ${field} = value : ${field} } }\n`;
  };
  const classes = slots.map((fields, level) => {
    const body = Array.from(fields.keys(), (name) => accessors(level, name)).join("");
    return `class C${level} is ${level === 0 ? "Object" : `C${level - 1}`} {\nconstruct new() {}\n${body}}\n`;
  });
  return classes.join("");
}

test("fields follow their names through random edits, for old code, new code and the debugger", () => {
  const NAMES = ["a", "b", "c", "d", "e", "s", "ss"];
  for (const [index, tier] of Object.values(TIERS).entries()) {
    const random = randomFrom(Number(FIRST_SEED) + index);
    const pick = (choices) => choices[random(choices.length)];
    let subject = Subject.inTier(tier);
    let slots = [new Map(), new Map(), new Map()];
    const statics = new Map();
    const instances = [];
    const closures = [];
    subject.vm.run(`${hierarchy(slots)}var instances = List.filled(5, null)\nvar closures = List.filled(8, null)`);
    const actions = [
      function edit() {
        const names = () => NAMES.filter(() => random(3) > 0).sort(() => random(3) - 1);
        const edited = slots.map((old) => new Map(names().map((name) => [name, old.get(name) ?? {}])));
        if (random(4) === 0) {
          assert.throws(() => subject.vm.reload(`${hierarchy(edited)}var fails = null.none`), /does not implement/);
          return;
        }
        subject.vm.reload(hierarchy(edited));
        slots = edited;
      },
      function construct() {
        const [at, level] = [random(Math.min(instances.length + 1, 5)), random(3)];
        subject.vm.run(`instances[${at}] = C${level}.new()`);
        instances[at] = { at, level, values: new Map() };
      },
      function capture() {
        const instance = pick(instances);
        const level = random(instance.level + 1);
        const [name, slot] = pick([...slots[level]]) ?? [];
        if (name === undefined) return;
        const at = random(Math.min(closures.length + 1, 8));
        subject.vm.run(`closures[${at}] = instances[${instance.at}].${name}${level}`);
        closures[at] = { slot, values: name.startsWith("s") ? statics : instance.values };
      },
      function assign() {
        const [at, value] = [random(closures.length), random(1000)];
        closures[at]?.values.set(closures[at].slot, [value]);
        if (closures[at]) subject.vm.run(`closures[${at}].call([${value}])`);
      },
      function inspect() {
        const instance = pick(instances);
        const level = random(instance.level + 1);
        const [name, slot] = pick([...slots[level]].filter(([each]) => !each.startsWith("s"))) ?? [];
        if (name === undefined) return;
        const seen = [];
        const onPause = ({ frames: [frame] }) => {
          seen.push(frame.eval(`_${name} && _${name}[0]`), frame.variables.get(`_${name}`) !== null);
        };
        const debug = subject.vm.attachDebugger({ onPause });
        const lines = hierarchy(slots).split("\n");
        debug.setBreakpoint("main", 1 + lines.findIndex((line) => line.startsWith(`${name}${level} `)));
        subject.vm.run(`instances[${instance.at}].${name}${level}`);
        debug.detach();
        assert.deepEqual(seen, [instance.values.get(slot)?.[0] ?? null, instance.values.has(slot)]);
      },
      function clone() {
        const { vm } = subject;
        subject = subject.clone();
        vm.free();
      },
    ];
    actions[1]();
    for (let step = 0; step < 300; step++) {
      pick([...actions, actions[2], actions[3]])();
      assert.deepEqual(
        subject.vm.eval(`closures.take(${closures.length}).map {|each| each.call(null) }.toList`),
        closures.map(({ slot, values }) => values.get(slot) ?? null),
      );
    }
    subject.vm.free();
  }
});
