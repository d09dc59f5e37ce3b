// The json module against JavaScript's own JSON.

import { VM } from "../../../dist/node.js";
import { withStd } from "../../../dist/std.js";
import { newRandom } from "../../js/random.js";
import { duration, heading, pairs } from "../report.js";

const ROUNDS = 7;
const BYTES = 5e6;
const TARGET = 10;

const { below } = newRandom(1);
const WORDS = "the quick brown fox jumps over a lazy dog while wrens sing in every hedge café".split(" ");
const words = (count) => Array.from({ length: count }, () => WORDS[below(WORDS.length)]).join(" ");

/** What makes one item of each document. */
const DOCUMENTS = {
  Records: (id) => ({
    id,
    name: words(2),
    active: below(2) === 0,
    score: below(100_000) / 100,
    tags: [words(1), words(1)],
    place: { x: below(2000) - 1000, y: below(1e6) / 1000 },
    note: below(4) === 0 ? null : `${words(8)}${below(8) === 0 ? '\n"quoted"' : ""}`,
  }),
  "Numbers of 17 digits": () => [below(1e9) / 7e6, -below(1e9) / 3e7],
  Prose: () => `${words(60)}\n${words(60)}`,
};

function documentOf(newItem) {
  const items = [];
  for (let size = 0; size < BYTES; size += JSON.stringify(items.at(-1)).length + 1) items.push(newItem(items.length));
  return JSON.stringify(items);
}

function bestTime(action) {
  const times = Array.from({ length: ROUNDS }, () => {
    const start = process.cpuUsage();
    action();
    const { user, system } = process.cpuUsage(start);
    return (user + system) / 1000;
  });
  return Math.min(...times);
}

export function std() {
  heading("JSON", `Documents of 5 MB. Processor time, the best of ${ROUNDS} rounds in one process.`);
  const rows = Object.entries(DOCUMENTS).flatMap(([name, newItem]) => {
    const text = documentOf(newItem);
    const value = JSON.parse(text);
    const vm = new VM(withStd());
    vm.defineModule("main", { text });
    vm.run('import "json" for Json\nvar value = Json.parse(text)');
    if (vm.eval("Json.stringify(value)").length !== text.length) throw new Error(`${name} is printed wrongly.`);
    const parse = [bestTime(() => vm.run("Json.parse(text)")), bestTime(() => JSON.parse(text))];
    const print = [bestTime(() => vm.run("Json.stringify(value)")), bestTime(() => JSON.stringify(value))];
    vm.free();
    return [
      [`${name}: parse`, ...parse, TARGET],
      [`${name}: print`, ...print, TARGET],
    ];
  });
  pairs(["Document", "Json", "JavaScript"], duration, rows);
}
