// Reads the script suites. ./script-judge.js runs them.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";

export const SUITES = ["../scripts", "../../../shared/conformance", "../../../shared/reported"].map((path) => {
  const folder = fileURLToPath(new URL(path, import.meta.url));
  return { name: basename(folder), folder, skip: !existsSync(folder) && `${folder} is absent` };
});

/** The bytes of each script, by its path without the extension. */
export function readSuite({ folder }) {
  const files = readdirSync(folder, { recursive: true }).filter((file) => file.endsWith(".wren"));
  return new Map(
    files.map((file) => [file.slice(0, -".wren".length).replaceAll("\\", "/"), readFileSync(join(folder, file))]),
  );
}
