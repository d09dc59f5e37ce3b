// The workloads against the same programs in other languages, compiled to machine code.

import { comparison, heading } from "../report.js";
import { LUAJIT, V8 } from "../rivals.js";

const TARGET = 2;

function against(bench, rival, title, ports) {
  heading(
    title,
    `The workloads against ${ports}, on ${rival.name} ${rival.version()}, with the same output. ` +
      "Every run compiles its source anew, on both sides.",
  );
  const results = bench.workloads.map((workload) => {
    const [ours, theirs] = bench.measure([bench.ours, rival], "program", workload);
    return { name: workload.name, ours, theirs, target: TARGET };
  });
  comparison(rival.name, results, TARGET);
}

export function rivals(bench) {
  against(bench, V8, "Plain JavaScript", "the ports in tests/bench/javascript");
  if (LUAJIT) against(bench, LUAJIT, "LuaJIT", "the ports in tests/bench/luajit and tests/bench/lua");
  else heading("LuaJIT", "SKIPPED: no `luajit` found. Debian's package has that name.");
}
