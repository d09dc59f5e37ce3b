// Bad links, files as people save them, and names.

import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { test } from "node:test";
import { deflateSync } from "node:zlib";
import { freeName, nameProblem, Refusal, resolveImport } from "../../playground/src/project/project.js";
import { readSourceFile } from "../../playground/src/project/read-file.js";
import { decodeShareLink, encodeShareLink } from "../../playground/src/project/share-link.js";

const projectOf = (source) => ({ title: "T", files: [{ name: "main.wren", source }] });
const linkTo = (content) => `#code=1.${deflateSync(content).toString("base64url")}`;
const refused = (promise, pattern) =>
  assert.rejects(promise, (error) => error instanceof Refusal && pattern.test(error.message));

test("a link keeps any text", async () => {
  const project = projectOf(`\0\r\n\ud800 \ufeff ${"🐦".repeat(50_000)}`);
  assert.deepEqual(await decodeShareLink(await encodeShareLink(project)), project);
});

test("a link cut short at any point is refused", async () => {
  const link = await encodeShareLink(projectOf("System.print(1)"));
  for (let end = "#code=".length; end < link.length; end++)
    await refused(decodeShareLink(link.slice(0, end)), /damaged/);
});

test("a link that holds no project is refused", async () => {
  const file = { name: "a.wren", source: "" };
  const badFiles = [[], [null], [file, file], [{ ...file, name: "a.js" }], [{ ...file, source: 1 }]];
  const many = Array.from({ length: 51 }, (_, i) => ({ ...file, name: `${i}.wren` }));
  const contents = ["", "null", "{", ...[...badFiles, many].map((files) => JSON.stringify({ title: "", files }))];
  for (const content of contents) await refused(decodeShareLink(linkTo(content)), /damaged/);
  await refused(decodeShareLink("#code=1.%%%"), /damaged/);
  await refused(decodeShareLink("#code=2.abc"), /newer version/);
});

test("expansion stops at the cap, before the rest is read", async () => {
  // The end is cut off, so reading that far would report damage instead.
  await refused(decodeShareLink(linkTo(Buffer.alloc(50_000_000, " ")).slice(0, -100)), /expands to over 1 MB/);
  await refused(decodeShareLink(`#code=1.${"A".repeat(200_000)}`), /too large/);
});

test("no link is made that could not be opened", async () => {
  await refused(encodeShareLink(projectOf(" ".repeat(1_000_000))), /too large/);
  await refused(encodeShareLink(projectOf(randomBytes(200_000).toString("base64"))), /too large/);
});

const read = (bytes) => readSourceFile(new File([bytes], "x.wren"));

test("files open the same in every Unicode encoding and with any line end", async () => {
  const source = 'System.print("é🐦")\n// end\n';
  for (const text of [source, `\ufeff${source}`, source.replaceAll("\n", "\r\n"), source.replaceAll("\n", "\r")]) {
    for (const bytes of [Buffer.from(text), Buffer.from(text, "utf16le"), Buffer.from(text, "utf16le").swap16()]) {
      assert.deepEqual(await read(bytes), { source, warning: undefined });
    }
  }
  assert.equal((await read("")).source, "");
});

test("other files get a warning or a refusal", async () => {
  const legacy = await read(Buffer.from("// café", "latin1"));
  assert.equal(legacy.source, "// café");
  assert.match(legacy.warning, /not UTF-8/);
  await refused(read("PNG\0\0"), /not a text file/);
  await refused(read(Buffer.from([0xff, 0xfe, 0x41])), /not valid UTF-16/);
  await refused(read(" ".repeat(1_000_001)), /too large/);
});

test("imports resolve against the importer", () => {
  const names = ["util", "util.wren", "./util", "../util"];
  assert.deepEqual(
    names.map((name) => resolveImport("lib/a", name)),
    ["util", "util", "lib/util", "util"],
  );
});

test("any name can be made usable", () => {
  for (const name of ["main.wren", "canvas.wren", ".wren", "..", "a\nb", "x".repeat(300)]) {
    assert.ok(nameProblem(name, ["main.wren"]), name);
    assert.equal(nameProblem(freeName(name, ["main.wren"]), ["main.wren"]), undefined);
  }
  assert.equal(freeName("main.wren", ["main.wren", "main-2.wren"]), "main-3.wren");
});
