import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { comparison, heading } from "../report.js";

const WASMOON = { name: "wasmoon", module: "wasmoon" };

export function lua(bench) {
  const { version } = createRequire(import.meta.url)("wasmoon/package.json");
  heading("Lua", `Against wasmoon ${version}, on the workloads that tests/bench/lua has in Lua, with the same output.`);
  const results = bench.workloads.flatMap((workload) => {
    const file = new URL(`../lua/${workload.name}.lua`, import.meta.url);
    if (!existsSync(file)) return [];
    const [ours] = bench.measure([bench.ours], "program", workload);
    const [theirs] = bench.measure([WASMOON], "luaProgram", { ...workload, source: readFileSync(file, "utf8") });
    return [{ name: workload.name, ours, theirs }];
  });
  comparison("wasmoon", results);
}
