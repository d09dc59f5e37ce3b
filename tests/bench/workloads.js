// The programs in workloads/. Each checks itself: its `// expect:` comments give its output.

import { readdirSync, readFileSync } from "node:fs";

const folder = new URL("workloads/", import.meta.url);

export function readProgram(url) {
  const source = readFileSync(url, "utf8");
  return { source, expected: Array.from(source.matchAll(/\/\/ expect: (.*)/g), (match) => match[1]) };
}

export const workloads = readdirSync(folder)
  .filter((file) => file.endsWith(".wren"))
  .sort()
  .map((file) => ({ name: file.replace(".wren", ""), ...readProgram(new URL(file, folder)) }));
