// Engines that run a port of each workload. Each port is written as its language's users would write it.

import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { findProgram } from "../support/installed.js";

const RUNS = 4;

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));

/** Gives what the `program` probe gives for Wren. `portsOf` lists where a workload's port may be. */
function rival({ name, version, program, folder, runner, portsOf }) {
  function runPort({ name: workload, expected }) {
    const port = portsOf(workload).map(pathOf).find(existsSync);
    if (!port) throw new Error(`${workload} has no port for ${name}.`);
    const child = spawnSync(program, [runner, port, RUNS], { cwd: pathOf(folder), encoding: "utf8" });
    if (child.status !== 0) throw new Error(`${workload} failed on ${name}.\n${child.error ?? child.stderr}`);

    const timeOf = (line) => {
      const [time, ...output] = line.split("\t");
      if (output.join("\n") !== expected.join("\n")) throw new Error(`${workload} printed ${output} on ${name}.`);
      return Number(time);
    };
    const [cold, ...later] = child.stdout.trimEnd().split("\n").map(timeOf);
    return { cold, warm: Math.min(...later) };
  }
  return { name, version, runPort };
}

export const V8 = rival({
  name: "V8",
  version: () => process.versions.v8,
  program: process.execPath,
  folder: "javascript",
  runner: "run.cjs",
  portsOf: (workload) => [`javascript/${workload}.cjs`],
});

const luajit = findProgram("luajit");

/** Undefined where LuaJIT is not installed. */
export const LUAJIT =
  luajit &&
  rival({
    name: "LuaJIT",
    version: () => spawnSync(luajit, ["-v"], { encoding: "utf8" }).stdout.split(" ")[1],
    program: luajit,
    folder: "luajit",
    runner: "run.lua",
    portsOf: (workload) => [`luajit/${workload}.lua`, `lua/${workload}.lua`],
  });
