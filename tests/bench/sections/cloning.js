import { duration, heading, ratio, table, verdict } from "../report.js";

const CLONE_TARGET = 0.1;
/** Ten times the live heap may cost this much more, which leaves room for caches. */
const GROWTH_TARGET = 20;

/** Twenty lines. */
const libraryClass = (index, version) => `class Account${index} {
  construct new(owner, balance) {
    _owner = owner
    _entries = [balance]
    __opened = (__opened || 0) + 1
  }
  balance { _entries.reduce(0) {|sum, entry| sum + entry } + ${version} }
  deposit${index}(amount) {
    if (!(amount is Num) || amount <= 0) Fiber.abort("Account ${index} cannot take %(amount).")
    _entries.add(amount)
    return this
  }
  largest(count) {
    var found = []
    for (entry in _entries) if (entry > ${index} && found.count < count) found.add(entry)
    return found.sort {|a, b| a > b }
  }
  toString { "%(_owner): %(balance)" }
}
var Sample${index} = {"account": Account${index}.new("owner ${index}", ${index}), "tags": ["a", "b"]}
`;

const library = (version) => Array.from({ length: 250 }, (_, index) => libraryClass(index, version)).join("");
const liveHeap = (count) => `var all = (1..${count}).map {|n| [n, "item %(n)"] }.toList`;

export function cloning(bench) {
  heading("Cloning and reloading", "Warm times. Loading is a new VM, a run of the source and `free`.");
  const measure = (probe, input) => bench.measure([bench.ours], probe, input)[0];
  const check = { expression: 'Sample249["account"].toString', expected: "owner 249: 249" };
  const { load, clone } = measure("clone", { source: library(0), ...check });
  const { reload } = measure("reload", { sources: [library(1), library(0)], ...check });
  const [small, large] = [20_000, 200_000].map(
    (count) => measure("clone", { source: liveHeap(count), expression: "all.count", expected: count }).clone,
  );
  const row = (name, time, base, target) => {
    return [name, duration(time), duration(base), ratio(time / base), target ? verdict(target, time / base) : ""];
  };
  table(
    ["Job", "Time", "Against", "Ratio", "Target"],
    [
      row("Clone and free a 5,000-line library, against loading it", clone, load, CLONE_TARGET),
      row("Clone and free 400,000 objects, against 40,000", large, small, GROWTH_TARGET),
      row("Reload the library, against loading it", reload, load),
    ],
  );
}
