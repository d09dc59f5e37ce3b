// Programs whose split of time is known. The clock is the processor time of this process, which other
// programs do not disturb, plus what a test says has passed.

import assert from "node:assert/strict";
import { test } from "node:test";
import { VM } from "../../../js/index.js";
import { JIT_MODES, newVM } from "../support.js";
import { count, INSTRUCTIONS_PER_MILLISECOND, MeteredVM } from "../work/metered.js";

let passed = 0;
const pass = (milliseconds) => {
  passed += milliseconds;
};
performance.now = () => {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000 + passed;
};

const lines = (...texts) => texts.join("\n");

/** Profiles calls of `round`, once it is warm, for so much processor time. */
function profileOf(vm, round, milliseconds = 400) {
  const repeat = (time) => {
    for (const end = performance.now() - passed + time; performance.now() - passed < end; ) round();
  };
  repeat(150);
  vm.startProfile();
  repeat(milliseconds);
  return checked(vm.stopProfile());
}

/** Asserts that a profile is well formed, and adds the means to ask it questions. */
function checked(profile) {
  const { nodes, samples, timeDeltas, startTime, endTime } = profile;
  assert.deepEqual(JSON.parse(JSON.stringify(profile)), profile);
  assert.ok(Array.isArray(profile.lines) && !("lines" in JSON.parse(JSON.stringify(profile))));
  assert.equal(nodes[0].callFrame.functionName, "(root)");
  assert.deepEqual(
    nodes.flatMap(({ children }) => children).sort((a, b) => a - b),
    nodes.slice(1).map(({ id }) => id),
  );
  assert.equal(samples.length, timeDeltas.length);
  assert.ok(startTime + timeDeltas.reduce((sum, delta) => sum + delta, 0) <= endTime);
  for (const { id, hitCount, positionTicks } of nodes) {
    assert.equal(hitCount, samples.filter((each) => each === id).length);
    if (positionTicks)
      assert.equal(
        positionTicks.reduce((sum, { ticks }) => sum + ticks, 0),
        hitCount,
      );
  }

  const parents = new Map(nodes.flatMap((node) => node.children.map((id) => [id, node])));
  const pathOf = (node) =>
    parents.has(node.id) ? `${pathOf(parents.get(node.id))} > ${node.callFrame.functionName}` : "";
  const paths = new Map(nodes.map((node) => [node.id, pathOf(node)]));
  /** Milliseconds in the functions whose chain of callers ends so. */
  const timeIn = (ending) =>
    samples.reduce((sum, id, i) => sum + (paths.get(id).endsWith(ending) ? timeDeltas[i] : 0), 0) / 1000;
  const busy = timeIn("") - timeIn("(idle)");
  return {
    timeIn,
    shareOf: (ending) => timeIn(ending) / busy,
    lineShare: (line) => profile.lines.find((each) => each.line === line)?.share ?? 0,
    frameOf: (name) => nodes.find(({ callFrame }) => callFrame.functionName === name).callFrame,
  };
}

function near(actual, expected, tolerance) {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not within ${tolerance} of ${expected}`);
}

const LOOP = "for (i in 0...n) s = (s + i * 3) % 1001";

for (const jit of JIT_MODES) {
  test(`the same loop, three times as long, has three times the share (jit: ${jit})`, () => {
    const vm = newVM({ jit }, VM);
    const round = vm.run(
      lines(
        "class Work {",
        "  static long(n, s) {",
        `    ${LOOP}`,
        "  }",
        "  static short(n, s) {",
        `    ${LOOP}`,
        "  }",
        "  static both() {",
        "    for (k in 1..20) [long(30000, 0), short(10000, 0)]",
        "  }",
        "}",
        "return Fn.new { Work.both() }",
      ),
    );
    const profile = profileOf(vm, round);
    near(profile.shareOf("Work.both() > Work.long(_,_)"), 0.75, 0.15);
    near(profile.shareOf("Work.both() > Work.short(_,_)"), 0.25, 0.15);
    near(profile.lineShare(3), 0.75, 0.15);
    const { url, lineNumber } = profile.frameOf("Work.short(_,_)");
    assert.deepEqual([url, lineNumber], ["main", 4]);
  });

  test(`small methods with no loop, which are inlined, have their own names (jit: ${jit})`, () => {
    const vm = newVM({ jit }, VM);
    const round = vm.run(`class Work {
      static heavy(x) { (((x * 3 + 1) % 1001 * 7 + 5) % 977 * 3 + 2) % 911 }
      static light(x) { x + 1 }
      static run(s) {
        for (i in 0..200000) s = light(heavy(s))
      }
    }
    return Fn.new { Work.run(0) }`);
    const { shareOf } = profileOf(vm, round);
    assert.ok(shareOf("Work.run(_) > Work.heavy(_)") > 0.3);
    assert.ok(shareOf("Work.run(_) > Work.light(_)") > 0.01);
    assert.ok(shareOf("Work.heavy(_)") > 2 * shareOf("Work.light(_)"));
  });

  test(`a slow built-in is shown apart, under its caller (jit: ${jit})`, () => {
    const vm = newVM({ jit }, VM);
    const round = vm.run(`var list = (0..100000).toList
    class Work {
      static search(list) { list.indexOf(-1) }
    }
    return Fn.new {
      for (i in 1..50) Work.search(list)
    }`);
    const profile = profileOf(vm, round, 200);
    assert.ok(profile.shareOf("Work.search(_) > List.indexOf(_)") > 0.75);
    assert.ok(profile.lineShare(3) > 0.75);
    assert.equal(profile.frameOf("List.indexOf(_)").url, "(built-in)");
  });

  test(`a host's methods, its callbacks and its idle time are told apart (jit: ${jit})`, () => {
    const vm = newVM({ jit, writeFn: () => pass(100) }, VM);
    class Host {
      slow() {
        pass(3000);
      }
      around(fn) {
        pass(1000);
        fn();
      }
    }
    vm.defineModule("host", { Host, host: new Host() });
    vm.startProfile();
    const round = vm.run(`import "host" for host as Host
    class Work {
      static all() {
        Host.slow()
        Host.around { Host.slow() }
        System.write("x")
      }
    }
    return Fn.new { Work.all() }`);
    for (let i = 0; i < 20; i++) pass(round() ?? 5000);
    const { timeIn, frameOf } = checked(vm.stopProfile());
    near(timeIn("Work.all() > Host.slow()"), 60_000, 300);
    near(timeIn("Host.slow()"), 120_000, 300);
    near(timeIn("Work.all() > Host.around(_)"), 20_000, 300);
    near(timeIn("System.writeString_(_)"), 2000, 300);
    near(timeIn("(idle)"), 100_000, 300);
    assert.equal(frameOf("Host.slow()").url, "(host)");
  });
}

test("the collector and the compiler are shown apart", () => {
  const vm = newVM({}, VM);
  vm.run("var kept = (0..200000).map {|i| [i] }.toList");
  assert.ok(profileOf(vm, () => vm.run("System.gc()"), 100).shareOf("(garbage collector)") > 0.7);
  const source = `if (false) {\n${"kept[1] = kept[2] + 3\n".repeat(1000)}}`;
  assert.ok(profileOf(vm, () => vm.check(source), 100).shareOf("(compiler)") > 0.5);
});

test("short frames with idle time between them are sampled from start to end", () => {
  const vm = newVM({ jit: false }, VM);
  const frame = vm.run(lines("return Fn.new {|n, s|", `  ${LOOP}`, `  ${LOOP}`, "}"));
  const profile = profileOf(vm, () => pass(frame(2000, 0) ?? 16));
  near(profile.lineShare(2), 0.5, 0.2);
  near(profile.lineShare(3), 0.5, 0.2);
});

test("the end of a short run or fiber attracts no samples", (t) => {
  // The process's time includes the engine's compilers, which would decide between two lines this short.
  const { now } = performance;
  performance.now = () => count() / INSTRUCTIONS_PER_MILLISECOND + passed;
  t.after(() => {
    performance.now = now;
  });
  const vm = newVM({ jit: false }, MeteredVM);
  const body = ["  var s = 0", `  ${LOOP.replace("...n", "...8")}`, `  ${LOOP.replace("...n", "...8")}`, "  return s"];
  const [short, fibers] = vm.run(
    lines(
      "var short = Fn.new {",
      ...body,
      "}",
      "return [short, Fn.new {",
      "for (i in 1..100) Fiber.new(short).call()",
      "}]",
    ),
  );
  const calls = () => {
    for (let i = 0; i < 100; i++) short();
  };
  for (const round of [calls, fibers]) {
    const { lineShare, shareOf } = profileOf(vm, round);
    near(lineShare(3), lineShare(4), 0.25);
    assert.ok(lineShare(2) + lineShare(5) + shareOf("(program)") < 0.25);
  }
});

test("a stack goes on through fibers, and a very deep one is cut", () => {
  const vm = newVM({}, VM);
  const round = vm.run(`class Work {
    static down(depth) { depth == 0 ? Fiber.new { spin(200000, 0) }.call() : down(depth - 1) }
    static spin(n, s) {
      ${LOOP}
    }
  }
  return Fn.new {|depth| Work.down(depth) }`);
  assert.ok(profileOf(vm, () => round(0), 50).shareOf("Work.down(_) > new(_) block argument > Work.spin(_,_)") > 0.5);
  assert.ok(profileOf(vm, () => round(5000), 50).frameOf("(outer frames)"));
});

test("a script can start and stop a profile, and a pause counts as idle", () => {
  const vm = newVM({}, VM);
  let profile;
  vm.set("start", () => vm.startProfile());
  vm.set("stop", () => {
    profile = checked(vm.stopProfile());
  });
  const debug = vm.attachDebugger({ onPause: () => pass(50_000) });
  debug.setBreakpoint("main", 2);
  vm.run(lines("start.call()", "var n = 1e6", "var s = 0", LOOP, "stop.call()"));
  near(profile.timeIn("(idle)"), 50_000, 300);
  assert.ok(profile.lineShare(4) > 0.5);
});

test("a profile is started and stopped once at a time", () => {
  const vm = newVM({}, VM);
  assert.throws(() => vm.stopProfile(), /not being profiled/);
  vm.startProfile();
  assert.throws(() => vm.startProfile(), /already being profiled/);
  assert.equal(vm.clone().eval("1.abs"), 1);
  checked(vm.stopProfile());
  vm.free();
  assert.throws(() => vm.startProfile(), /has been freed/);
});
