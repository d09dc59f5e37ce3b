import { duration, heading, pairs } from "../report.js";

export function embedding(bench) {
  heading(
    "Embedding",
    "Warm. The peer has only slots, so its side of `defineModule` is its foreign call, of `reference.call` its `call`, and of a list, a loop over slots.",
  );
  const both = (probe, peerProbe = probe) => {
    if (peerProbe === probe) return bench.measure([bench.ours, bench.peer], probe);
    return [...bench.measure([bench.ours], probe), ...bench.measure([bench.peer], peerProbe)];
  };
  const row = (name, results, target, figure = "each") => [name, ...results.map((each) => each[figure]), target];
  const lists = both("listByValue", "listBySlots");
  pairs(["Operation", "Ours", "Peer"], duration, [
    row("Foreign method call, two slot operations", both("foreignCall"), 0.25),
    row("`call`, four slot operations", both("call"), 0.35),
    row("New VM, one line run, freed", both("newVM"), 1),
    row("`defineModule` method call", both("definedMethodCall", "foreignCall"), 0.5),
    row('Method call under `"all"`', both("liveMethodCall", "foreignCall"), 0.5),
    row('Field read under `"all"`, a number', both("liveFieldRead", "foreignCall"), 0.5),
    row('Field read under `"all"`, an object', both("liveObjectRead", "foreignCall"), 0.5),
    row("`reference.call`", both("referenceCall", "call"), 1),
    row("100,000 numbers to Wren", lists, 0.2, "toWren"),
    row("100,000 numbers from Wren", lists, 0.2, "fromWren"),
  ]);
  const [{ buffer, list }] = bench.measure([bench.ours], "fillImage");
  pairs(["Operation", "Buffer", "List"], duration, [["Filling a 320 × 240 image, a byte at a time", buffer, list, 1]]);
}
