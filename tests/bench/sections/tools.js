// What the debugger and the profiler cost.

import { pathToFileURL } from "node:url";
import { comparison, heading } from "../report.js";

export function tools(bench) {
  const { ours, workloads } = bench;
  const attached = { ...ours, name: "wren-wasm with a debugger", tool: "debugger" };
  const profiled = { ...ours, name: "wren-wasm with a profiler", tool: "profiler" };
  const { BASELINE } = process.env;
  const baseline = BASELINE && { name: "the baseline", module: pathToFileURL(BASELINE).href };
  for (const workload of workloads) bench.measure([ours, attached, profiled, baseline], "program", workload);
  const compare = (...engines) =>
    workloads.map((workload) => {
      const [first, second] = bench.measure(engines, "program", workload);
      return { name: workload.name, ours: first, theirs: second };
    });

  heading("Profiling", "From `startProfile` on, against a VM that uses no tool.");
  comparison("No tool", compare(profiled, ours), 1.1);
  heading(
    "An idle debugger",
    "Attached, with no breakpoint. That takes every branch that the tools have added, and so bounds what they cost a VM without one.",
  );
  comparison("No tool", compare(attached, ours), 1.02);
  if (!baseline) return;
  heading("No tool in use", "Against the build whose dist/node.js is `BASELINE`.");
  comparison("Baseline", compare(ours, baseline), 1.02);
}
