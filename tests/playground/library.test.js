// Holds what completion and the reference panel offer to what the VM really has.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { after, test } from "node:test";
import * as Wren from "../../dist/node.js";
import { defineCanvas } from "../../playground/src/modules/canvas.js";
import { defineTimer } from "../../playground/src/modules/timer.js";
import { importSource } from "./published.js";

const { LIBRARY } = await importSource("editor/library.js");

const vm = new Wren.VM();
after(() => vm.free());
defineCanvas(vm, { open() {} });
defineTimer(vm, { hold: () => () => {} });
for (const { name, module } of LIBRARY) if (module) vm.run(`import "${module}" for ${name}`);
vm.run(`
  class AnObject { construct new() {} }
  class ASequence is Sequence { construct new() {} }
  var timer = Timer.after(1000) {}
  timer.cancel()`);

const INSTANCES = {
  Object: "AnObject.new()",
  Bool: "true",
  Null: "null",
  Class: "Class",
  Num: "1",
  Sequence: "ASequence.new()",
  String: '""',
  List: "[]",
  Map: "{}",
  MapEntry: "MapEntry.new(1, 2)",
  Range: "1..2",
  Fn: "Fn.new {}",
  Fiber: "Fiber.current",
  Random: "Random.new()",
  Canvas: "Canvas.new(1, 1)",
  Color: "Color.rgb(0, 0, 0)",
  Timer: "timer",
};

/** The VM cannot list methods, so it is asked about every word in the sources that define them. */
function candidateSignatures() {
  const folders = ["core/internal/corelib/", "core/internal/interp/", "playground/src/modules/"];
  const words = new Set();
  for (const folder of folders.map((path) => new URL(`../../${path}`, import.meta.url))) {
    for (const name of readdirSync(folder).filter((name) => /\.(go|js)$/.test(name))) {
      for (const [word] of readFileSync(new URL(name, folder), "utf8").matchAll(/\b[a-z][A-Za-z\d]*\b/g))
        words.add(word);
    }
  }
  // Left out of the library on purpose: the protocol that `for` calls, and an operator.
  for (const word of ["iterate", "iteratorValue", "is"]) words.delete(word);
  return [...words].flatMap((word) => [word, ...[0, 1, 2, 3, 4, 5, 6].map((arity) => signature(word, arity))]);
}

const signature = (name, arity) => `${name}(${Array(arity).fill("_")})`;

function signatureOf(usage) {
  const [, name, parameters, block] = /^(\w+)(?:\((.*?)\))?( \{.*\})?$/.exec(usage);
  if (parameters?.startsWith("...")) return [0, 1].map((arity) => signature(name, arity));
  if (parameters === undefined && !block) return name;
  return signature(name, (parameters ? parameters.split(",").length : 0) + (block ? 1 : 0));
}

function listedMethods(className) {
  const { methods = {}, parent = "Object" } = LIBRARY.find(({ name }) => name === className);
  return [...Object.keys(methods), ...(className === "Object" ? [] : listedMethods(parent))];
}

const CANDIDATES = candidateSignatures();
let receivers = 0;

function assertHasExactly(expression, usages) {
  const variable = `receiver${receivers++}`;
  vm.run(`var ${variable} = ${expression}`);
  vm.ensureSlots(1);
  vm.getVariable("main", variable, 0);
  // One entry stands for all of Fn's arities.
  const real = CANDIDATES.filter((candidate) => !candidate.startsWith("call(_,") && vm.getSlotHasMethod(0, candidate));
  assert.deepEqual([...new Set(usages.flatMap(signatureOf))].sort(), real.sort());
}

for (const { name, statics = {}, methods } of LIBRARY) {
  test(`the members listed for ${name} are the real ones`, () => {
    assertHasExactly(name, [...Object.keys(statics), ...listedMethods("Class")]);
    if (methods || INSTANCES[name]) assertHasExactly(INSTANCES[name], listedMethods(name));
  });
}
