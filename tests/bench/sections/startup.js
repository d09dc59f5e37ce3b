// What a host pays before any long script runs.

import { comparison, duration, heading, pairs } from "../report.js";

/** Times this short are noisy, and cheap to repeat. */
const EXTRA_ROUNDS = 3;

const SHORT_SCRIPTS = [
  { name: "hello", source: 'System.print("Hello")', expected: ["Hello"] },
  {
    name: "a class and a map",
    source: `
      class Pet {
        construct new(name) { _name = name }
        toString { "Pet %(_name)" }
      }
      var pets = {}
      for (name in ["Ada", "Bo", "Cy"]) pets[name] = Pet.new(name)
      System.print(pets["Bo"])`,
    expected: ["Pet Bo"],
  },
  {
    name: "a sequence of 200",
    source: "System.print((1..200).where {|n| n % 2 == 0 }.map {|n| n * n }.reduce {|a, b| a + b })",
    expected: ["1353400"],
  },
  ...[1000, 20_000].map((count) => ({
    name: `a loop of ${count.toLocaleString("en")}`,
    source: `var sum = 0\nfor (i in 1..${count}) sum = sum + i\nSystem.print(sum)`,
    expected: [`${(count * (count + 1)) / 2}`],
  })),
];

const BROWSER_TARGET = 3;

/** The best of some fresh pages, as a row of the table, or nothing if the browser is absent. */
async function inBrowser(bench, name) {
  // The drivers load late, as in browsers.js.
  const { skip } = (await import("../../engines/launch.js")).ENGINES[name];
  if (skip) {
    console.log(`SKIPPED: ${skip}.\n`);
    return [];
  }
  const browser = await (await import("../browser.js")).openBrowser(name, bench.peer?.module);
  try {
    const times = { ours: [], peer: [] };
    for (let round = 0; round < bench.rounds * EXTRA_ROUNDS; round++) {
      for (const side of bench.peer ? ["ours", "peer"] : ["ours"]) {
        times[side].push((await browser.run(side, { name: "Hello" }, "firstOutput")).each);
      }
    }
    const peer = bench.peer && Math.min(...times.peer);
    return [[`The peer, in ${browser.title}`, Math.min(...times.ours), peer, BROWSER_TARGET]];
  } finally {
    await browser.close();
  }
}

export async function startup(bench) {
  heading("Start-up", "From `import` to the first output, in a fresh process or page.");
  const engines = [bench.ours, bench.peer, bench.interpreter];
  const [ours, peer, interpreter] = bench.measure(engines, "firstOutput", {}, bench.rounds * EXTRA_ROUNDS * 2);
  pairs(["Against", "Ours", "Theirs"], duration, [
    ["The peer, in Node", ours.each, peer.each, 1.2],
    ["`jit: false`, in Node", ours.each, interpreter.each, 1.05],
    ...(await inBrowser(bench, "Chromium")),
    ...(await inBrowser(bench, "Firefox")),
    ...(await inBrowser(bench, "WebKit")),
  ]);
}

export function short(bench) {
  heading("Short scripts", "The default against `jit: false`, timed as the workloads are.");
  const results = SHORT_SCRIPTS.map((script) => {
    const [ours, theirs] = bench.measure(
      [bench.ours, bench.interpreter],
      "program",
      script,
      bench.rounds * EXTRA_ROUNDS,
    );
    return { name: script.name, ours, theirs };
  });
  comparison("No JIT", results, 1.05);
}
