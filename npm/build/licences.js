// The licences that go with a bundle of other people's code.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/**
 * The licence of each package that went into a bundle. A package without one fails the build.
 * @type {(root: string, metafile: import("esbuild").Metafile) => string}
 */
export function licencesOf(root, { inputs }) {
  const folders = Object.keys(inputs).flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
  return [...new Set(folders)]
    .sort()
    .map((folder) => {
      const read = (/** @type {string} */ name) => readFileSync(join(root, folder, name), "utf8");
      const { name, version } = JSON.parse(read("package.json"));
      const file = readdirSync(join(root, folder)).find((each) => /^licen[cs]e/i.test(each));
      if (!file) throw new Error(`${name} has no licence to go with it.`);
      return `${name} ${version}\n\n${read(file).trim()}\n`;
    })
    .join("\n\n");
}
