// Holds the documentation of the core library to the VM's real classes and methods.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { Project } from "../../../dist/language.js";
import { VM } from "../../../dist/node.js";
import { withStd } from "../../../dist/std.js";

const vm = new VM(withStd());
after(() => vm.free());
vm.run('import "meta" for Meta\nimport "random" for Random\nimport "json" for Json\nimport "text" for Text');
const project = new Project();
const classes = ["core", "meta", "random", "json", "text"].flatMap((name) => project.symbols(`wren:${name}`));

function signaturesOf({ usage }) {
  if (usage === "call(...arguments)") return Array.from({ length: 17 }, (_, n) => `call(${Array(n).fill("_")})`);
  const withFunction = usage.replace(/\) \{.*/, ", fn)").replace(/ \{.*/, "(fn)");
  return withFunction.replace(/(?<=[([ ])\w+/g, "_").replaceAll(" ", "");
}

function documented(name, ofClass = false) {
  const { usage, children } = classes.find((each) => each.name === name);
  const own = children.filter(({ isStatic }) => isStatic === ofClass).flatMap(signaturesOf);
  const parent = ofClass ? "Class" : (usage.split(" is ")[1] ?? "Object");
  return [...new Set([...own, ...(name === "Object" && !ofClass ? [] : documented(parent))])].sort();
}

const real = (expression) => vm.methodsOf(vm.eval(expression)).filter((each) => !/^init |^\w*_(\(|=|$)/.test(each));

test("every class is documented", () => {
  const names = vm.eval('Meta.getModuleVariables("main")').filter((name) => !name.includes(" "));
  assert.deepEqual(classes.map(({ name }) => name).sort(), names.sort());
});

for (const { name, documentation, children } of classes) {
  test(`the methods of ${name} are the real ones, and each has its text`, () => {
    assert.deepEqual(documented(name), real(name));
    assert.deepEqual(documented(name, true), real(`${name}.type`));
    assert.ok(documentation && children.every((member) => member.documentation));
  });
}
