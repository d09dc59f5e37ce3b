import { readFileSync } from "node:fs";
import { duration, geometricMean, heading, pairs } from "../report.js";

const TARGET = 0.3;
const LOOSE_TARGET = 1;
const LOOSE_MARK = "~ ";

const read = (name) => readFileSync(new URL(`../built-ins/${name}`, import.meta.url), "utf8");

/** The lines of methods.txt. METHODS, a regular expression, chooses among them. */
function readMethods() {
  const wanted = new RegExp(process.env.METHODS ?? "");
  const lines = read("methods.txt").split("\n");
  return lines
    .filter((line) => /^[A-Z]/.test(line) && wanted.test(line))
    .map((line) => {
      const [name, text] = line.split("  ");
      const statement = text.replace(LOOSE_MARK, "").replaceAll(";", "\n");
      return { name, statement, target: text.startsWith(LOOSE_MARK) ? LOOSE_TARGET : TARGET };
    });
}

/** Each job is a name, a target, and a program with what it prints. */
const JOBS = [
  [
    "A chain of 3,000 fibers",
    0.25,
    `var last = Fiber.new {
      while (true) Fiber.yield(1)
    }
    for (i in 0...3000) {
      var from = last
      last = Fiber.new {
        while (true) Fiber.yield(from.call() + 1)
      }
    }
    System.print((1..2000).reduce(0) {|sum, i| sum + last.call() })`,
    "6002000",
  ],
  [
    "Making and running 100,000 fibers",
    0.25,
    `var sum = 0
    var fibers = (0...100000).map {|i| Fiber.new { sum = sum + i } }.toList
    for (fiber in fibers) fiber.call()
    System.print(sum)`,
    "4999950000",
  ],
  [
    "A map of 2,000,000 whole numbers",
    0.25,
    `var map = {}
    for (i in 1..2000000) map[i] = i
    var sum = 0
    for (i in 1..2000000) sum = sum + map[i]
    for (i in 1..2000000) map.remove(i)
    System.print(sum)`,
    "2000001000000",
  ],
  [
    "A map that keeps emptying",
    0.3,
    `var map = {}
    for (i in 0...3000000) {
      map[i] = 1
      map.remove(i)
    }
    System.print(map.count)`,
    "0",
  ],
  [
    "A queue of 20,000",
    0.3,
    `var queue = (1..20000).toList
    for (i in 1..20000) queue.add(queue.removeAt(0))
    System.print(queue[0])`,
    "1",
  ],
  [
    "Scanning 3,000 bytes by `text[1..-1]`",
    0.3,
    `var text = "ab " * 1000
    var blanks = 0
    while (text.count > 0) {
      if (text[0] == " ") blanks = blanks + 1
      text = text[1..-1]
    }
    System.print(blanks)`,
    "1000",
  ],
  [
    "`indexOf` among 2,000 strings",
    0.3,
    `var words = (0..2000).map {|i| "word number %(i)" }.toList
    System.print((0...100000).reduce(0) {|sum, i| sum + words.indexOf("word number %(i % 2000)") })`,
    "99950000",
  ],
];

function sweep(bench) {
  const methods = readMethods();
  const input = { operands: read("operands.wren"), statements: methods.map(({ statement }) => statement) };
  const [ours, peer] = bench.measure([bench.ours, bench.peer], "statements", input);
  const rows = methods.map(({ name, statement, target }, index) => {
    const digest = `digest ${index}`;
    if (bench.peer && ours[digest] !== peer[digest]) throw new Error(`The engines disagree about ${statement}.`);
    const shown = statement.replace("Result = ", "").replaceAll("\n", "; ").replaceAll("|", "\\|");
    return [`${name}: \`${shown}\``.replace(".|", ".\\|"), ours[index], peer[index], target];
  });
  const mean = (column) => geometricMean(rows.map((row) => row[column]));
  pairs(["Method", "Ours", "Peer"], duration, [...rows, ["**Geometric mean**", mean(1), mean(2), TARGET]]);
}

export function builtins(bench) {
  heading("Built-ins", "Every method of the core library and its modules, warm, for each turn of a loop.");
  sweep(bench);
}

export function collections(bench) {
  heading("Maps, queues and fibers", "The first run, and a warm VM's `interpret` of one short line.");
  const engines = [bench.ours, bench.peer];
  const rows = JOBS.map(([name, target, source, printed]) => {
    const results = bench.measure(engines, "firstRun", { name, source, expected: [printed] });
    return [name, ...results.map(({ cold }) => cold), target];
  });
  const tiny = bench.measure(engines, "tinyInterpret").map(({ each }) => each);
  pairs(["Job", "Ours", "Peer"], duration, [...rows, ["A tiny `interpret`", ...tiny, LOOSE_TARGET]]);
}
