// Bad links, files as people save them, and names.

import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { test } from "node:test";
import { deflateSync } from "node:zlib";
import { diskEntries, readArchive, writeArchive } from "../../playground/src/project/archive.js";
import { freeName, nameOnOpening, nameProblem, Refusal, resolveImport } from "../../playground/src/project/project.js";
import { readSourceFile, writeSourceFile } from "../../playground/src/project/read-file.js";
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
      const { disk, ...rest } = await read(bytes);
      assert.deepEqual(rest, { source, warning: undefined });
      assert.deepEqual(Buffer.from(writeSourceFile({ name: "x.wren", source, disk }).bytes), bytes);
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

test("mixed line ends and Windows-1252 are written back, or the change is told", async () => {
  const bytes = Buffer.from("// caf\xe9 \x80\r\n1\n2\r", "latin1");
  const file = { name: "x.wren", ...(await read(bytes)) };
  assert.deepEqual(writeSourceFile(file), { bytes: new Uint8Array(bytes), warning: undefined });
  const edited = writeSourceFile({ ...file, source: "🐦\n" });
  assert.equal(String(Buffer.from(edited.bytes)), "🐦\r\n");
  assert.match(edited.warning, /mixed line ends.*saved as UTF-8/);
});

test("a file from disk keeps its name, or is told why not", () => {
  for (const name of ["timer.wren", "Main.wren", "lib/a.wren"])
    assert.deepEqual(nameOnOpening(name, []), { name, reason: undefined });
  assert.deepEqual(nameOnOpening("hello.wren.txt", []), { name: "hello.wren", reason: "A name must end in .wren." });
  assert.match(nameOnOpening("Main.wren", ["main.wren"]).reason, /ignore case/);
});

const zipOf = (project, entries = diskEntries(project.files).entries) =>
  new File([writeArchive(project, entries)], "x.zip");

test("a zip has paths that any disk takes, and gives back the names that it was made from", async () => {
  const names = ["z.wren", "Z.wren", "../up.wren", "lib/a:b.wren", "node_modules/é.wren"];
  const project = { title: "a/b ☂", files: names.map((name) => ({ name, source: `// ${name}` })) };
  const { entries, warnings } = diskEntries(project.files);
  assert.deepEqual([...entries.keys()], ["z.wren", "Z-2.wren", "_/up.wren", "lib/a_b.wren", names[4]]);
  assert.equal(warnings.length, 3);
  const { title, files } = await readArchive(zipOf(project));
  const opened = await Promise.all(files.map(async (file) => ({ name: file.name, source: await file.text() })));
  assert.deepEqual({ title, files: opened }, project);
});

test("another tool's zip gives its Wren files, and a bad one is refused", async () => {
  const zip = (files) =>
    zipOf({ title: "", files: [] }, new Map(Object.entries(files).map(([path, text]) => [path, Buffer.from(text)])));
  const { title, files, skipped } = await readArchive(
    zip({ "p/lib/a.wren": "", "p/b.wren": "", "p/c.md": "", "__MACOSX/p/._b.wren": "" }),
  );
  assert.deepEqual([title, files.map(({ name }) => name), skipped], [undefined, ["lib/a.wren", "b.wren"], 1]);
  await refused(readArchive(zip({ "a.wren": " ".repeat(1_000_001) })), /too large/);
  await refused(readArchive(zip({ "a.md": "" })), /no \.wren files/);
  await refused(
    readArchive(zip(Object.fromEntries(Array.from({ length: 500 }, (_, i) => [`${i}.wren`, ""])))),
    /at most 50/,
  );
  for (const end of [0, 10, 60])
    await refused(readArchive(new File([zip({ "a.wren": "1" }).slice(0, end)], "x.zip")), /damaged/);
});

test("a zip that another tool has changed opens as it now is, though its comment is the old one", async () => {
  const project = { title: "T", files: ["z.wren", "a.wren"].map((name) => ({ name, source: "" })) };
  const open = async (...paths) => {
    const { title, files } = await readArchive(zipOf(project, new Map(paths.map((path) => [path, Buffer.from(path)]))));
    return [title, ...(await Promise.all(files.map(async (file) => `${file.name} ${await file.text()}`)))];
  };
  const unchanged = ["z.wren z.wren", "a.wren a.wren"];
  assert.deepEqual(await open("z.wren", "a.wren", "new.wren"), [undefined, ...unchanged, "new.wren new.wren"]);
  assert.deepEqual(await open("z.wren", "data.wren"), [undefined, unchanged[0], "data.wren data.wren"]);
  assert.deepEqual(await open("a.wren", "z.wren"), ["T", ...unchanged]);

  const app = ["scripts/z.wren", "scripts/a.wren", "scripts/timer.d.wren", "wren-wasm.tgz", "node_modules/x/json.wren"];
  const scripts = ["z.wren scripts/z.wren", "a.wren scripts/a.wren"];
  assert.deepEqual(await open(...app), ["T", ...scripts]);
  assert.deepEqual(await open(...app, "scripts/new.wren"), [undefined, ...scripts, "new.wren scripts/new.wren"]);
});

test("a zip with Windows' backslashes has folders", async () => {
  const entries = new Map(["game\\main.wren", "game\\lib\\a.wren"].map((path) => [path, Buffer.from("")]));
  const { files } = await readArchive(zipOf({ title: "", files: [] }, entries));
  assert.deepEqual(
    files.map(({ name }) => name),
    ["main.wren", "lib/a.wren"],
  );
});
