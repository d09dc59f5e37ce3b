// Links and drafts are out in the world. The fixtures are never regenerated: a new format gets new ones.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { inflateSync } from "node:zlib";
import { Drafts } from "../../playground/src/project/drafts.js";
import { decodeShareLink, encodeShareLink } from "../../playground/src/project/share-link.js";

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), "utf8").trim();

const PROJECT = {
  title: "Nest ☂",
  files: [
    { name: "main.wren", source: 'import "eggs" for Count\nSystem.print("%(Count) œufs 🥚")\n' },
    { name: "eggs.wren", source: "var Count = 6\n" },
  ],
};

test("a version 1 link opens", async () => {
  assert.deepEqual(await decodeShareLink(fixture("share-link-v1.txt")), PROJECT);
});

test("a new link is in the documented format", async () => {
  const [, payload] = /^#code=1\.([\w-]+)$/.exec(await encodeShareLink({ ...PROJECT, extra: "left out" }));
  assert.deepEqual(JSON.parse(inflateSync(Buffer.from(payload, "base64url"))), PROJECT);
});

test("a version 1 draft opens", () => {
  const [key, value] = fixture("draft-v1.txt").split("\n");
  const storage = { length: 1, key: () => key, getItem: (asked) => (asked === key ? value : null) };
  const [draft] = new Drafts(storage).list();
  assert.deepEqual(draft.project, PROJECT);
  assert.equal(draft.savedAt, JSON.parse(value).savedAt);
});

test("a new draft is in the documented format", () => {
  const written = [];
  const { id, savedAt } = new Drafts({ setItem: (key, value) => written.push(key, JSON.parse(value)) }).save(PROJECT);
  assert.deepEqual(written, [`wren-playground:draft:${id}`, { version: 1, savedAt, ...PROJECT }]);
});
