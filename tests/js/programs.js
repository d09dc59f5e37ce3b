// The programs of tests/internal/progen.

import { spawn } from "node:child_process";
import { createInterface } from "node:readline";

/** Yields `{ seed, programs }`, with a list of sources for the `heat` of each mode. */
export async function* generatedPrograms(firstSeed, count, modes) {
  const heats = new Set(Object.values(modes).map(({ heat }) => String(heat)));
  const generator = spawn("go", ["run", "./tests/internal/cmd/programs", firstSeed, count, ...heats], {
    cwd: new URL("../..", import.meta.url),
    stdio: ["ignore", "pipe", "inherit"],
  });
  try {
    for await (const line of createInterface({ input: generator.stdout })) yield JSON.parse(line);
  } finally {
    generator.stdout.destroy();
  }
}
