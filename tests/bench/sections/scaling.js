import { duration, heading, megabytes, ratio, table, verdict } from "../report.js";

/** Ten times the work may cost this much more: room for n log n and for caches, where n² would cost 100. */
const GROWTH_TARGET = 20;

/** Below this, a process's peak says more about the engine's own compilers than about the script. */
const MEMORY_FLOOR = 2e6;

/** Each job is a name, its usual size, and a program for a size, which prints that size. */
const JOBS = [
  [
    "Compile classes",
    1000,
    (size) => {
      const classes = Array.from(
        { length: size },
        (_, index) => `
          class C${index} {
            construct new(start) { _total = start }
            add(items) {
              for (item in items) if (item is Num && item > 0) _total = _total + item
              return _total
            }
            toString { "C${index} at %(_total)" }
          }`,
      );
      return `${classes.join("")}\nSystem.print(C${size - 1}.new(0).add([${size}]))`;
    },
  ],
  ["Compile statements", 10_000, (size) => `var n = 0\n${"if (n >= 0) n = n + 1\n".repeat(size)}System.print(n)`],
  [
    "Strings: join, replace, split",
    50_000,
    (size) => `
      var text = (1..${size}).map {|n| "word %(n)" }.join(", ")
      System.print(text.replace("word", "ord").split(", ").count {|part| part.startsWith("ord") })`,
  ],
  [
    "Lists: add, sort, remove",
    50_000,
    (size) => `
      var list = []
      for (n in 0...${size}) list.add(n * 7919 % 100003)
      list = list.sort() + list
      while (list.count > ${size}) list.removeAt(-1)
      System.print(list.count)`,
  ],
  [
    "Maps: fill, look up",
    100_000,
    (size) => `
      var map = {}
      for (n in 0...${size}) map[n % 2 == 0 ? n : "key %(n)"] = n
      System.print(map.keys.count {|key| map[key] >= 0 })`,
  ],
  [
    "Maps: insert and remove churn",
    30_000,
    (size) => `
      var map = {}
      for (n in 0...${size * 10}) {
        map[n] = n
        map.remove(n - ${size})
      }
      System.print(map.count)`,
  ],
  [
    "Collection: garbage beside a live chain",
    100_000,
    (size) => `
      var chain = [null, 0]
      for (n in 1..${size}) {
        for (wasted in 1..5) chain = [chain[0], chain[1]]
        chain = [chain, chain[1] + 1]
      }
      System.gc()
      System.print(chain[1])`,
  ],
];

export function scaling(bench) {
  heading(
    "Scaling",
    "Each job at its usual size and at ten times that: warm time, and the rise in peak memory during the cold run, " +
      `taken as at least ${megabytes(MEMORY_FLOOR)}. Growth of 10 is linear, and 100 is quadratic.`,
  );
  const rows = JOBS.map(([name, usualSize, program]) => {
    const [small, large] = [usualSize, usualSize * 10].map((size) => {
      const input = { name, source: program(size), expected: [`${size}`] };
      const [{ warm, memoryGrowth }] = bench.measure([bench.ours], "program", input, 1);
      return { time: warm, memory: Math.max(memoryGrowth, MEMORY_FLOOR) };
    });
    const growth = (figure) => large[figure] / small[figure];
    const cells = (figure, format) => [format(small[figure]), format(large[figure]), ratio(growth(figure))];
    const judged = verdict(GROWTH_TARGET, growth("time"), growth("memory"));
    return [name, usualSize.toLocaleString("en"), ...cells("time", duration), ...cells("memory", megabytes), judged];
  });
  table(["Job", "Size", "Time", "× 10", "Growth", "Memory", "× 10", "Growth", "Target"], rows);
}
