// The sections that run the workloads in Node.

import { comparison, heading, megabytes, pairs } from "../report.js";

/** These should run almost wholly in generated code. */
const COMPUTATION = ["recursion", "dispatch", "numeric", "physics"];
const ALLOCATION = ["trees", "lists", "closures", "number_maps", "string_maps", "strings", "json", "ray_tracer"];

function compare(bench, engines, targetOf, workloads = bench.workloads) {
  return workloads.map((workload) => {
    const [ours, theirs] = bench.measure(engines, "program", workload);
    return { name: workload.name, ours, theirs, target: targetOf(workload.name) };
  });
}

export function speed(bench) {
  heading(
    "Workloads",
    "The time of `interpret`, with its output checked. Cold is the first run in a fresh process, once a VM exists; " +
      `warm is the best later run, each in a new VM. Best of ${bench.rounds} processes.`,
  );
  const targetOf = (name) => (COMPUTATION.includes(name) ? 0.2 : 1);
  comparison("Peer", compare(bench, [bench.ours, bench.peer], targetOf), 0.33);
}

export function interpreter(bench) {
  heading("Workloads, interpreter only", "With `jit: false`.");
  const results = compare(bench, [bench.interpreter, bench.peer], () => 1.5);
  comparison("Peer", results, 1);
}

export function limits(bench) {
  heading(
    "Limit checks",
    "With `timeLimit`, `interruptFn` and `memoryLimit` set, against the defaults. Both count fuel, bytes and call depth.",
  );
  const results = compare(bench, [bench.limited, bench.ours], () => undefined);
  comparison("Unset", results, 1.05);
}

export function memory(bench) {
  heading("Peak memory", "The most resident memory of the whole Node process, up to the end of the cold run.");
  const workloads = bench.workloads.filter(({ name }) => ALLOCATION.includes(name));
  const results = compare(bench, [bench.ours, bench.peer], () => 1.5, workloads);
  const rows = results.map(({ name, ours, theirs, target }) => [name, ours.memory, theirs.memory, target]);
  pairs(["Program", "Ours", "Peer"], megabytes, rows);
}
