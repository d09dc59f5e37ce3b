// The benchmark. It prints Markdown; docs/performance.md has its method and the means.

import { existsSync } from "node:fs";
import { arch, cpus, loadavg, platform, totalmem } from "node:os";
import { parseArgs } from "node:util";
import { Bench } from "./bench.js";
import { browsers, chromium } from "./sections/browsers.js";
import { builtins, collections } from "./sections/built-ins.js";
import { cloning } from "./sections/cloning.js";
import { command } from "./sections/command.js";
import { embedding } from "./sections/embedding.js";
import { language } from "./sections/language.js";
import { lua } from "./sections/lua.js";
import { pauses } from "./sections/pauses.js";
import { rivals } from "./sections/rivals.js";
import { scaling } from "./sections/scaling.js";
import { size } from "./sections/size.js";
import { short, startup } from "./sections/startup.js";
import { std } from "./sections/std.js";
import { tools } from "./sections/tools.js";
import { warmup } from "./sections/warmup.js";
import { interpreter, limits, memory, speed } from "./sections/workloads.js";
import { stretchables } from "./stretchables.js";
import { workloads } from "./workloads.js";

const SECTIONS = {
  speed,
  warmup,
  interpreter,
  limits,
  memory,
  pauses,
  builtins,
  collections,
  embedding,
  cloning,
  tools,
  command,
  language,
  std,
  startup,
  short,
  size,
  scaling,
  rivals,
  lua,
  chromium,
  browsers,
};

const namesOf = (programs) => programs.map(({ name }) => name);

const USAGE = `Usage: [PEER=path/to/wrenjs.mjs] node tests/bench/main.js [--rounds N] [SECTION...] [PROGRAM...]

Run \`make build\` first. With no names, everything runs.

Sections:   ${Object.keys(SECTIONS).join(" ")}
Programs:   ${namesOf(workloads).join(" ")}
            Named without a section, these run in the speed section,
            and these in warmup: ${namesOf(stretchables).join(" ")}
--rounds N  Fresh processes for each figure, of which the best counts (default 2).
BASELINE    The dist/node.js of another build, for the tools and pauses sections to compare with.
METHODS     A regular expression for the lines of built-ins/methods.txt that the builtins section times.
PEER        The module of ppvk/wrenjs. Without it there are no ratios against it.`;

function readArguments() {
  const { values, positionals } = parseArgs({
    options: { rounds: { type: "string", default: "2" }, help: { type: "boolean", short: "h" } },
    allowPositionals: true,
  });
  const rounds = Number(values.rounds);
  if (!Number.isInteger(rounds) || rounds < 1) throw new Error("--rounds takes a whole number above 0.");
  const peer = process.env.PEER || undefined;
  if (peer && !existsSync(peer)) throw new Error(`PEER: there is no file ${peer}.`);

  const sections = positionals.filter((name) => Object.hasOwn(SECTIONS, name));
  const known = [...sections, ...namesOf(workloads), ...namesOf(stretchables)];
  const unknown = positionals.find((name) => !known.includes(name));
  if (unknown) throw new Error(`There is no section or program "${unknown}". Try --help.`);

  const named = (programs) => programs.filter(({ name }) => positionals.includes(name));
  const chosen = (programs) => (named(programs).length > 0 ? named(programs) : programs);
  if (sections.length === 0) {
    if (named(workloads).length > 0) sections.push("speed");
    if (named(stretchables).length > 0) sections.push("warmup");
    if (positionals.length === 0) sections.push(...Object.keys(SECTIONS));
  }
  const programs = { workloads: chosen(workloads), stretchables: chosen(stretchables) };
  return { help: values.help, rounds, peer, sections, ...programs };
}

async function main() {
  const { help, ...options } = readArguments();
  if (help) return console.log(USAGE);

  const bench = new Bench(options);
  const machine = `${cpus()[0]?.model.trim()}, ${cpus().length} cores, ${Math.round(totalmem() / 2 ** 30)} GiB`;
  console.log(`${machine}, ${platform()} ${arch()}, load ${loadavg()[0].toFixed(1)}.`);
  console.log(`Node ${process.versions.node}, V8 ${process.versions.v8}. Ratios are ours ÷ theirs: lower is better.`);
  for (const name of options.sections) await SECTIONS[name](bench);
}

try {
  await main();
} catch (error) {
  console.error(`bench: ${error.message}`);
  process.exitCode = 1;
}
