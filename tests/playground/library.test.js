// Holds the declarations of the playground's modules to the real ones, and its examples to the declarations.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import * as Wren from "../../dist/node.js";
import { readExamples } from "../../playground/examples/index.js";
import { defineCanvas } from "../../playground/src/modules/canvas.js";
import { defineTimer } from "../../playground/src/modules/timer.js";
import { projectOf } from "../js/language/support.js";

const written = (module) =>
  readFileSync(new URL(`../../playground/src/modules/${module}.d.wren`, import.meta.url), "utf8");

function signaturesIn(declarations) {
  const members = projectOf({ "a.d.wren": declarations })
    .symbols("a.d.wren")
    .flatMap(({ children }) => children);
  const signature = ({ owner, isStatic, name, kind, usage }) => {
    const arity = (/\((.+)\)/.exec(usage)?.[1].split(",").length ?? 0) + Number(usage.includes("{"));
    return `${owner} ${isStatic} ${name} ${kind === "getter" ? "" : arity}`;
  };
  return members
    .filter(({ name }) => name !== "toString")
    .map(signature)
    .sort();
}

for (const [module, define] of Object.entries({ canvas: defineCanvas, timer: defineTimer })) {
  test(`the members declared for ${module} are the real ones`, (t) => {
    const vm = new Wren.VM();
    t.after(() => vm.free());
    define(vm, {});
    assert.deepEqual(signaturesIn(written(module)), signaturesIn(vm.declarations(module)));
  });
}

test("the examples have no lint marks", async () => {
  for (const { files } of await readExamples()) {
    const project = projectOf({ "canvas.d.wren": written("canvas"), "timer.d.wren": written("timer") });
    for (const { name, source } of files) project.set(name, source);
    assert.deepEqual(
      files.flatMap(({ name }) => project.diagnostics(name)),
      [],
    );
  }
});
