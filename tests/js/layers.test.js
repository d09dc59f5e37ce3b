// The layers of js/ depend on each other in one direction only.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { posix, sep } from "node:path";
import { test } from "node:test";

const ROOT = new URL("../../js/", import.meta.url);
/** Lowest first. */
const LAYERS = ["instance", "slots", "wren.js", "binding", "index.js"];

const files = readdirSync(ROOT, { recursive: true })
  .map((path) => path.replaceAll(sep, "/"))
  .filter((path) => path.endsWith(".js"));

const layerOf = (path) => LAYERS.indexOf(path.split("/")[0]);

/** A file without its comments. The types that those name do not count as imports. */
const codeOf = (path) => readFileSync(new URL(path, ROOT), "utf8").replace(/\/\*.*?\*\/|^\s*\/\/.*?$/gms, "");

test("every file belongs to a layer", () => {
  assert.deepEqual(new Set(files.map((path) => path.split("/")[0])), new Set(LAYERS));
});

const imports = files.flatMap((path) =>
  [...codeOf(path).matchAll(/\b(?:from|import)\s*\(?"([^"\n]+\.js|node:[\w/]+)"/g)].map(([, specifier]) => [
    path,
    specifier.startsWith(".") ? posix.join(posix.dirname(path), specifier) : specifier,
  ]),
);

test("no file imports itself by way of others", () => {
  // What imports nothing that is left cannot be in a circle.
  const left = new Set(files);
  for (let size = -1; size !== left.size; ) {
    size = left.size;
    for (const file of left) if (!imports.some(([from, to]) => from === file && left.has(to))) left.delete(file);
  }
  assert.deepEqual([...left], []);
});

test("a file imports only from its own layer and those below it", () => {
  assert.ok(imports.length > files.length);
  assert.deepEqual(
    imports.filter(([from, to]) => layerOf(to) < 0 || layerOf(to) > layerOf(from)),
    [],
  );
});
