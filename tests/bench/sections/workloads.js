// The sections that run the workloads in Node.

import { comparison, heading, megabytes, pairs } from "../report.js";
import { LUAJIT, V8 } from "../rivals.js";

/** These should run almost wholly in generated code. */
const COMPUTATION = ["recursion", "dispatch", "numeric", "physics"];
const ALLOCATION = ["trees", "lists", "closures", "number_maps", "string_maps", "strings", "json", "ray_tracer"];

/** The engines that each section compares. */
function enginesOf({ ours, peer, interpreter, limited }) {
  return {
    speed: [ours, peer],
    interpreter: [interpreter, peer],
    limits: [limited, ours],
    memory: [ours, peer],
    rivals: [ours, V8, LUAJIT],
  };
}

function compare(bench, section, targetOf, workloads = bench.workloads) {
  const engines = enginesOf(bench);
  const allEngines = new Set(bench.sections.flatMap((name) => engines[name] ?? []));
  return workloads.map((workload) => {
    // The later sections' engines take their turns now, or their times would be minutes apart from these.
    bench.measure([...allEngines], "program", workload);
    const [ours, theirs] = bench.measure(engines[section], "program", workload);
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
  comparison("Peer", compare(bench, "speed", targetOf), { cold: 0.14, warm: 0.07 });
}

export function interpreter(bench) {
  heading("Workloads, interpreter only", "With `jit: false`.");
  const results = compare(bench, "interpreter", () => 1.5);
  comparison("Peer", results, 1);
}

export function limits(bench) {
  heading(
    "Limit checks",
    "With `timeLimit`, `interruptFn` and `memoryLimit` set, against the defaults. Both count fuel, bytes and call depth.",
  );
  const results = compare(bench, "limits", () => undefined);
  comparison("Unset", results, 1.05);
}

export function memory(bench) {
  heading("Peak memory", "The most resident memory of the whole Node process, up to the end of the cold run.");
  const workloads = bench.workloads.filter(({ name }) => ALLOCATION.includes(name));
  const results = compare(bench, "memory", () => 1.5, workloads);
  const rows = results.map(({ name, ours, theirs, target }) => [name, ours.memory, theirs.memory, target]);
  pairs(["Program", "Ours", "Peer"], megabytes, rows);
}
