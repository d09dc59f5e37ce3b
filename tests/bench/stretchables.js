// Programs that run for as many rounds as they are asked.
// `roundTime` is roughly the milliseconds of a round with `jit: false`. It is a constant so that a length is the same
// work on every machine and at every commit.

import { readProgram } from "./workloads.js";

const upTo = (count) => Array.from({ length: count }, (_, index) => index);

/** A program in large/ reads `Rounds`, and prints a line a round. The lines go round its `// expect:` comments. */
function large(name, file, roundTime) {
  const { source, expected } = readProgram(new URL(`large/${file}`, import.meta.url));
  const withRounds = (rounds) => ({
    source: `var Rounds = ${rounds}\n${source}`,
    expected: upTo(rounds).map((round) => expected[round % expected.length]),
  });
  return { name, roundTime, withRounds };
}

const METHODS = 200;

/** Every method grows warm at the same moment, and none grows hot: the worst case for a policy that counts calls. */
function warmMethods(rounds) {
  const methods = upTo(METHODS).map(
    (index) => `
      post${index}(day) {
        var entry = [day, "account", ${index}]
        if (day % 6 == ${index % 6}) _latest["day %(day % 4)"] = entry
        if (_recent.count == 7) _recent.clear()
        _recent.add(entry[0] + entry[2])
        return _recent.count + _recent[-1] % 3
      }`,
  );
  const source = `
    class Ledger {
      construct new() {
        _latest = {}
        _recent = []
      }
      ${methods.join("")}
    }
    var ledger = Ledger.new()
    var total = 0
    for (day in 0...${rounds}) {
      ${upTo(METHODS)
        .map((index) => `total = total + ledger.post${index}(day)`)
        .join("\n")}
    }
    System.print(total)`;

  let total = 0;
  for (let day = 0; day < rounds; day++) {
    for (let index = 0; index < METHODS; index++) total += ((day * METHODS + index) % 7) + 1 + ((day + index) % 3);
  }
  return { source, expected: [`${total}`] };
}

function plainLoop(rounds) {
  const turns = rounds * 1000;
  const source = `
    var sum = 0
    for (i in 0...${turns}) sum = sum + (i & 1) + 2
    System.print(sum)`;
  return { source, expected: [`${turns * 2.5}`] };
}

export const stretchables = [
  large("linter", "linter.wren", 2),
  // Plain "interpreter" is the name of a section.
  large("tree_walker", "interpreter.wren", 2.5),
  large("game", "game.wren", 2),
  { name: "warm_methods", roundTime: 0.15, withRounds: warmMethods },
  { name: "plain_loop", roundTime: 0.04, withRounds: plainLoop },
];
