// The links and pictures of the README and the manual, in a checkout and as npm installs them.

import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { project, root, temporaryFolder } from "./support.js";

const FENCED_CODE = /^ *```.*?^ *```$/gms;
const INLINE_CODE = /`[^`\n]*`/g;
const HEADING = /^#+ (.*)$/gm;
const LOCAL_LINK = /\]\((?![a-z]+:)([^)]+)\)/g;

const proseOf = (path) => readFileSync(path, "utf8").replace(FENCED_CODE, "");

/** The anchor that GitHub and npm give to a heading. */
const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N}_ -]/gu, "")
    .replaceAll(" ", "-");

const anchorsOf = (path) => Array.from(proseOf(path).matchAll(HEADING), ([, heading]) => anchorOf(heading));
const linksOf = (path) => Array.from(proseOf(path).replace(INLINE_CODE, "").matchAll(LOCAL_LINK), ([, link]) => link);

const pagesOf = (folder) =>
  readdirSync(join(folder, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`);

function leadsSomewhere(link, from) {
  const [file, anchor] = link.split("#");
  const target = file === "" ? from : join(dirname(from), file);
  return existsSync(target) && (anchor === undefined || anchorsOf(target).includes(anchor));
}

function brokenLinks(folder) {
  return ["README.md", ...pagesOf(folder)].flatMap((page) => {
    const path = join(folder, page);
    return linksOf(path)
      .filter((link) => !leadsSomewhere(link, path))
      .map((link) => `${page}: ${link}`);
  });
}

test("a missing file or heading counts as a broken link, and code is neither link nor heading", () => {
  const folder = temporaryFolder({
    "README.md": "![a](docs/a.png) [b](docs/b.md#vmrunsource) [c](docs/b.md#comment) [d](https://wren.io) `[_](x)`",
    "docs/b.md": "# `vm.run(source)`\n```sh\n# comment\n```\n[e](#vmrunsource) [f](#gone) [g](../README.md)",
  });
  assert.deepEqual(brokenLinks(folder), ["README.md: docs/a.png", "README.md: docs/b.md#comment", "docs/b.md: #gone"]);
});

test("every link works in a checkout", () => {
  assert.deepEqual(brokenLinks(root), []);
});

test("the README leads to every page", () => {
  const links = linksOf(join(root, "README.md"));
  const unlisted = pagesOf(root).filter((page) => !links.includes(page));
  assert.deepEqual(unlisted, []);
});

test("every link and picture works in the installed package", () => {
  assert.deepEqual(brokenLinks(join(project(), "node_modules/wren-wasm")), []);
});
