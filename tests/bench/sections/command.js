// Jobs that are mostly input and output, from the start of the process to its end.

import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { duration, heading, ratio, table } from "../report.js";

const COMMAND = fileURLToPath(new URL("../../../dist/cli.cjs", import.meta.url));
const PEER_COMMAND = fileURLToPath(new URL("../peer-command.js", import.meta.url));
const LINES = 1_000_000;

const FILTER = `import "io" for Stdin
var number = 0
var line
while (line = Stdin.readLine()) {
  number = number + 1
  if (line.contains("77")) System.print("%(number): %(line)")
}`;

const numbers = (count) => Array.from({ length: count }, (_, i) => i + 1);

function filter(count) {
  const lineOf = (n) => `request ${n} took a while\n`;
  return {
    name: `Filter ${count.toLocaleString("en")} lines`,
    source: FILTER,
    input: numbers(count).map(lineOf).join(""),
    expected: numbers(count).flatMap((n) => (`${n}`.includes("77") ? `${n}: ${lineOf(n)}` : [])),
  };
}

function print(count) {
  return {
    name: `Print ${count.toLocaleString("en")} lines`,
    source: `for (n in 1..${count}) System.print("%(n) doubled is %(2 * n)")`,
    input: "",
    expected: numbers(count).map((n) => `${n} doubled is ${2 * n}\n`),
  };
}

function timeOnce(args, { name, input, expected }) {
  const start = performance.now();
  const { stdout, stderr } = spawnSync(process.execPath, args, { input, encoding: "utf8", maxBuffer: 1 << 30 });
  const elapsed = performance.now() - start;
  if (stdout !== expected.join("")) throw new Error(`${name} gave the wrong output in ${args[0]}.\n${stderr}`);
  return elapsed;
}

export function command(bench) {
  heading(
    "The command",
    "Whole processes, between two pipes. The peer runs in a small host that reads all input first and buffers output.",
  );
  const folder = mkdtempSync(join(tmpdir(), "wren-bench-"));
  const script = join(folder, "job.wren");
  const sides = [[COMMAND, script], ...(bench.peer ? [[PEER_COMMAND, bench.peer.module, script]] : [])];
  try {
    const rows = [filter(LINES / 4), filter(LINES), print(LINES)].map((job) => {
      writeFileSync(script, job.source);
      const rounds = Array.from({ length: bench.rounds }, () => sides.map((args) => timeOnce(args, job)));
      const [ours, theirs] = sides.map((_, side) => Math.min(...rounds.map((round) => round[side])));
      return [job.name, duration(ours), duration(theirs), ratio(ours / theirs)];
    });
    table(["Job", "`wren`", "The peer", "Ratio"], rows);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
