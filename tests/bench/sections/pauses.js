import { pathToFileURL } from "node:url";
import { duration, heading, pairs, ratio, table, verdict } from "../report.js";

const PAUSE_TARGET = 0.2;
const MEDIAN_TARGET = 1.2;
const MARKING_TARGET = 0.5;
const FRAMES = 3000;

/** 400,000 entities, of which 3,000 get a new position in each frame. */
const game = (setUp = "", alsoEachFrame = "") => `
  class Entity {
    construct new(i) {
      _position = [i, i]
      _name = "e%(i)"
    }
    move() { _position = [_position[0] + 1, _position[1]] }
  }
  var All = (0...400000).map {|i| Entity.new(i) }.toList
  ${setUp}
  class Game {
    static start() { __at = __frame = 0 }
    static update() {
      for (i in 0...3000) {
        __at = (__at + 7919) % All.count
        All[__at].move()
      }
      ${alsoEachFrame}
      return __frame = __frame + 1
    }
  }
  Game.start()`;

const BEHAVIOURS = `
  var Behaviours = All.take(2000).map {|entity| Fiber.new {
    while (true) Fiber.yield(entity.move())
  } }.toList`;

const GAMES = [
  { name: "Frame loop", source: game() },
  {
    name: "with 2,000 fibers that run in each frame",
    source: game(BEHAVIOURS, "for (each in Behaviours) each.call()"),
  },
  { name: "with 1 ms to spare after each frame", source: game(), spareTime: 1 },
];

const TREE = `
  class Tree {
    construct new(depth) {
      if (depth == 0) return
      _left = Tree.new(depth - 1)
      _right = Tree.new(depth - 1)
    }
  }
  var tree = Tree.new(19)`;

export function pauses(bench) {
  heading(
    "Pauses",
    `${FRAMES.toLocaleString("en")} frames with 36 MB live, which is about seven collections. The slowest frame is ` +
      "judged against one whole collection, and the median against that of BASELINE.",
  );
  const baseline = process.env.BASELINE && { name: "the baseline", module: pathToFileURL(process.env.BASELINE).href };
  const rows = GAMES.map((input) => {
    const engines = [bench.ours, input.spareTime ? undefined : baseline];
    const [{ median, third, slowest, whole }, before] = bench.measure(engines, "frames", { ...input, frames: FRAMES });
    const judged = (target, value) => [ratio(value), verdict(target, value)];
    return [
      input.name,
      ...[third, slowest, whole].map(duration),
      ...judged(PAUSE_TARGET, slowest / whole),
      ...[median, before.median].map(duration),
      ...judged(MEDIAN_TARGET, median / before.median),
    ];
  });
  table(
    ["Game", "Third slowest", "Slowest", "Collection", "Ratio", "Target", "Median", "Baseline", "Ratio", "Target"],
    rows,
  );
  const [ours, peer] = bench.measure([bench.ours, bench.peer], "collection", { name: "A live tree", source: TREE });
  pairs(["A whole collection", "Ours", "Peer"], duration, [
    ["A live tree of a million instances", ours.each, peer.each, MARKING_TARGET],
  ]);
}
