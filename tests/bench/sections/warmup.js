// Whether generating code pays for itself, however short the run.

import { duration, heading, ratio, table, verdict } from "../report.js";

/** Roughly the milliseconds that the rounds take with `jit: false`. Compiling the source comes on top. */
const LENGTHS = [3, 10, 30, 60, 120, 300, 1000, 3000];
const LONGEST_FOR_PEER = 300;

const INTERPRETER_TARGET = 1.15;
const PEER_TARGET = 1.2;
const isShortRun = (milliseconds) => milliseconds >= 50 && milliseconds <= 200;

/** Short times are noisy, and cheap to repeat. */
const processesFor = (length, rounds) => (length <= 120 ? rounds * 2 : rounds);

function measure(bench, { name, roundTime, withRounds }, length) {
  const rounds = Math.ceil(length / roundTime);
  const engines = [bench.ours, bench.interpreter, length <= LONGEST_FOR_PEER ? bench.peer : undefined];
  const results = bench.measure(
    engines,
    "firstRun",
    { name, ...withRounds(rounds) },
    processesFor(length, bench.rounds),
  );
  const [ours, interpreter, peer] = results.map(({ cold }) => cold);
  const meetsPeer = peer !== undefined && [ours, interpreter, peer].some(isShortRun);
  return { name, rounds, ours, interpreter, peer, meetsPeer };
}

function worstRow(title, runs, rival, target) {
  const ratioOf = (run) => run.ours / run[rival];
  const [worst] = runs.toSorted((a, b) => ratioOf(b) - ratioOf(a));
  if (!worst) return [];
  const where = `${worst.name}, ${worst.rounds.toLocaleString("en")} rounds`;
  return [[title, where, ratio(ratioOf(worst)), verdict(target, ratioOf(worst))]];
}

export function warmup(bench) {
  heading(
    "Warm-up",
    "The first `interpret` in a fresh process, at several lengths of each program. " +
      "The target against the peer holds where any of the three takes 50 to 200 ms.",
  );
  const runs = bench.stretchables.flatMap((program) => LENGTHS.map((length) => measure(bench, program, length)));
  const rows = runs.map(({ name, rounds, ours, interpreter, peer, meetsPeer }) => [
    name,
    rounds.toLocaleString("en"),
    duration(ours),
    ...[duration(interpreter), ratio(ours / interpreter), verdict(INTERPRETER_TARGET, ours / interpreter)],
    ...[duration(peer), ratio(ours / peer), meetsPeer ? verdict(PEER_TARGET, ours / peer) : ""],
  ]);
  table(["Program", "Rounds", "Default", "No JIT", "Ratio", "Target", "Peer", "Ratio", "Target"], rows);

  const shortRuns = runs.filter(({ meetsPeer }) => meetsPeer);
  console.log();
  table(
    ["Against", "Worst run", "Ratio", "Target"],
    [
      ...worstRow("`jit: false`", runs, "interpreter", INTERPRETER_TARGET),
      ...worstRow("The peer, 50 to 200 ms", shortRuns, "peer", PEER_TARGET),
    ],
  );
}
