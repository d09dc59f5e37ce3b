// Holds formatError to what the command shows.

import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import * as Wren from "../../dist/node.js";
import { CORE_CLASSES } from "../../npm/errors/near.js";
import { command, root, run, temporaryFolder } from "./support.js";

function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  assert.fail("Nothing was thrown.");
}

const SHIP = "class Ship {\n  construct new() {}\n  move(speed) { sped }\n  static dock() {}\n}\n";
const LIBRARIES = { lib: "var Answer = 42", broken: "var one = 1\nSystem.print(onee)" };
/** Each source, and how its text ends. */
const CASES = {
  "var total = 1\nSystem.print(totl)": "Did you mean 'total'?",
  "Sytem.print(1)": "Did you mean 'System'?",
  'var a = ("字" + ) )\nvar = 2': "^",
  "class A {\n\n": "^",
  "[].length": "Did you mean 'count'?",
  [`${SHIP}Ship.new().mvoe(1)`]: "Did you mean 'move(_)'?",
  [`${SHIP}Ship.new().move(1)`]: "Did you mean 'speed'?",
  [`${SHIP}Ship.new().dock()`]: "is a method of the class Ship itself.",
  'class Orc {\n  static type { Fiber.abort("Ran.") }\n  static spawn() {}\n}\nOrc.spwan()': "Did you mean 'spawn()'?",
  'import "lib" for Anser': "Did you mean 'Answer'?",
  'import "broken"': "^",
  'class A {\n  construct new() { Fiber.abort("No.") }\n}\nA.new()': "at (script) (main:4)",
};

for (const [main, ending] of Object.entries(CASES)) {
  test(`the text for ${JSON.stringify(main.split("\n").at(-1))} is the command's`, () => {
    const sources = { main, ...LIBRARIES };
    const vm = new Wren.VM({ loadModuleFn: (name) => sources[name] });
    const text = Wren.formatError(
      thrownBy(() => vm.run(main)),
      (module) => sources[module],
    );
    vm.free();
    const cwd = temporaryFolder(
      Object.fromEntries(Object.entries(sources).map(([name, source]) => [`${name}.wren`, source])),
    );
    const { stderr } = run(process.execPath, [command, "main.wren"], { cwd });
    assert.equal(`${text}\n`, stderr.replace(/\.wren|\.\//g, ""));
    assert.ok(text.endsWith(ending), text);
  });
}

test("it does with less when the source or the VM is gone, and checks its arguments", () => {
  const vm = new Wren.VM();
  const error = thrownBy(() => vm.run("1.sqtr"));
  const bare = "Error: Num does not implement 'sqtr'.\n  at (script) (main:1)";
  assert.equal(Wren.formatError(error), `${bare}\nDid you mean 'sqrt'?`);
  vm.free();
  assert.equal(
    Wren.formatError(error, () => null),
    bare,
  );
  const bytes = new TextEncoder().encode("1.sqtr");
  for (const source of [bytes, bytes.buffer, new DataView(bytes.buffer)]) {
    assert.equal(
      Wren.formatError(error, () => source),
      `${bare}\n    1 | 1.sqtr\n      | ^^^^^^`,
    );
  }
  assert.equal(Wren.formatError(new RangeError("Other.")), "RangeError: Other.");
  assert.equal(Wren.formatError(null), "null");
  assert.throws(() => Wren.formatError(error, "1.sqtr"), /sourceOf must be a function/);
  assert.throws(() => Wren.formatError(error, async () => ""), /sourceOf must return a string/);
});

test("a thrown value that cannot become a string still gives a text", () => {
  for (const value of [Object.create(null), { toString: () => assert.fail() }, [Symbol()]]) {
    assert.equal(Wren.formatError(value), "An error that cannot be shown as text.");
  }
});

test("it suggests only the listed methods of a host's class, and leaves the slots alone", () => {
  class Door {
    open() {}
    unlock() {}
  }
  const vm = new Wren.VM();
  vm.defineModule("main", { Door, door: new Door() }, { access: "listed", members: { Door: ["open()"] } });
  const [near, hidden] = ["door.opne()", "door.unlok()"].map((source) => thrownBy(() => vm.run(source)));
  vm.ensureSlots(1);
  vm.setSlotDouble(0, 7);
  assert.match(Wren.formatError(near), /Did you mean 'open\(\)'\?$/);
  assert.doesNotMatch(Wren.formatError(hidden), /unlock/);
  assert.equal(vm.getSlotDouble(0), 7);
  vm.free();
});

test("a limit, and thousands of compile errors, give a short text", () => {
  const vm = new Wren.VM({ maxCallDepth: 5000 });
  const textFor = (source) =>
    Wren.formatError(
      thrownBy(() => vm.run(source)),
      () => source,
    );
  const deep = textFor("class A {\n  static f() { f() + 1 }\n}\nA.f()");
  assert.match(deep, /^Error: Stack overflow\.\n {2}at f\(\) \(main:2\)\n {4}2 \|/);
  assert.match(deep, /\n {2}\.\.\./);
  assert.match(
    textFor(Array.from({ length: 3000 }, (_, n) => `Name${n}`).join("\n")),
    /^(.*\n){60}\.\.\. and \d+ more\.$/,
  );
  vm.free();
});

test("its list of core classes is the VM's", () => {
  const names = new Wren.VM().run('import "meta" for Meta\nreturn Meta.getModuleVariables("main")');
  assert.deepEqual(
    [...CORE_CLASSES, "Meta"],
    names.filter((name) => !name.includes(" ")),
  );
});

test("every entry has it", async () => {
  const error = thrownBy(() => new Wren.VM().run("1.sqtr"));
  for (const name of ["embedded", "wrenjs.embedded", "wrenjs.node", "instantiate", "instantiate.node"]) {
    const { formatError } = await import(pathToFileURL(join(root, `dist/${name}.js`)));
    assert.equal(formatError(error), Wren.formatError(error));
  }
});

for (const name of ["browser", "embedded", "wrenjs.browser", "instantiate"]) {
  test(`a bundle of ${name}.js has it only if it is called`, async () => {
    const hasIt = async (use) => {
      const stdin = { contents: `import * as Wren from "./dist/${name}.js"; console.log(${use});`, resolveDir: root };
      const { outputFiles } = await build({ stdin, bundle: true, format: "esm", write: false });
      return outputFiles[0].text.includes("closes nothing");
    };
    assert.equal(await hasIt(name === "instantiate" ? "Wren.instantiate" : "Wren.VM, Wren.default"), false);
    assert.equal(await hasIt("Wren.formatError"), true);
  });
}
