// Runs probes in fresh processes, on each of the engines to compare.

import { spawnSync } from "node:child_process";
import { fileURLToPath, pathToFileURL } from "node:url";

const CHILD = fileURLToPath(new URL("child.js", import.meta.url));
const PACKAGE = new URL("../../dist/node.js", import.meta.url);

/** Keeps the lowest of each figure. Whatever else the machine does only ever adds to one. */
function best(samples) {
  return Object.fromEntries(Object.keys(samples[0]).map((key) => [key, Math.min(...samples.map((each) => each[key]))]));
}

function inFreshProcess(engine, probe, input) {
  if (engine.runPort) return engine.runPort(input);
  const child = spawnSync(process.execPath, [CHILD], {
    input: JSON.stringify({ engine, probe, input }),
    encoding: "utf8",
  });
  if (child.status !== 0) throw new Error(`${input.name ?? probe} failed on ${engine.name}.\n${child.stderr}`);
  return JSON.parse(child.stdout);
}

export class Bench {
  #results = new Map();

  ours = { name: "wren-wasm", module: PACKAGE.href };
  interpreter = { ...this.ours, name: "wren-wasm with jit: false", config: { jit: false } };
  limited = { ...this.ours, name: "wren-wasm with limits", hasLimits: true };

  constructor({ peer, rounds, sections, workloads, stretchables }) {
    this.peer = peer && { name: "the peer", module: pathToFileURL(peer).href };
    this.rounds = rounds;
    this.sections = sections;
    this.workloads = workloads;
    this.stretchables = stretchables;
  }

  /**
   * Returns a probe's best figures for each engine, and `{}` for an engine that is absent.
   * Engines take turns, so that a slow spell of the machine touches them alike. Sections share results.
   */
  measure(engines, probe, input = {}, rounds = this.rounds) {
    const keyOf = (engine) => JSON.stringify([engine, probe, input]);
    const pending = engines.filter((engine) => engine && !this.#results.has(keyOf(engine)));
    const samples = Array.from({ length: rounds }, () => pending.map((engine) => inFreshProcess(engine, probe, input)));
    for (const [index, engine] of pending.entries()) {
      this.#results.set(keyOf(engine), best(samples.map((round) => round[index])));
    }
    return engines.map((engine) => this.#results.get(keyOf(engine)) ?? {});
  }
}
