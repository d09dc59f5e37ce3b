// The programs in workloads/. Each checks itself: its `// expect:` comments give its output.

import { readdirSync, readFileSync } from "node:fs";

const folder = new URL("workloads/", import.meta.url);

export const workloads = readdirSync(folder)
  .filter((file) => file.endsWith(".wren"))
  .sort()
  .map((file) => {
    const source = readFileSync(new URL(file, folder), "utf8");
    const expected = Array.from(source.matchAll(/\/\/ expect: (.*)/g), (match) => match[1]);
    return { name: file.replace(".wren", ""), source, expected };
  });
