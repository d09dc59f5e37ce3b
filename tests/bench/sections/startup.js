// What a host pays before any long script runs.

import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { comparison, duration, heading, pairs, table, verdict } from "../report.js";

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

export function startup(bench) {
  heading("Start-up", "From `import` to the first output, in a fresh process.");
  const engines = [bench.ours, bench.peer, bench.interpreter];
  const [ours, peer, interpreter] = bench.measure(engines, "firstOutput", {}, bench.rounds * EXTRA_ROUNDS * 2);
  pairs(["Against", "Ours", "Theirs"], duration, [
    ["The peer", ours.each, peer.each, 2],
    ["`jit: false`", ours.each, interpreter.each, 1.05],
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

export function size() {
  heading("Size", "In KB of 1,000 bytes, with gzip at its default level.");
  const module = readFileSync(new URL("../../../build/wren.wasm", import.meta.url));
  const [plain, gzipped] = [module, gzipSync(module)].map((bytes) => Math.ceil(bytes.length / 1000));
  table(["File", "Plain", "Gzipped", "Target"], [["wren.wasm", `${plain}`, `${gzipped}`, verdict(850, gzipped)]]);
}
