// How hosts and the commands reach `json` and `text`. tests/js/std has what the modules do.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { test } from "node:test";
import { Project } from "../../dist/language.js";
import { VM } from "../../dist/node.js";
import { withStd } from "../../dist/std.js";
import { withSystem } from "../../dist/system.node.js";
import { command, lines, printed, root, run, temporaryFolder } from "./support.js";

const IMPORTS = 'import "json" for Json\nimport "text" for Text\n';
const USE = 'Text.upper(Json.stringify(Json.parse("[true]")))';

function newVM(t, configuration) {
  const vm = new VM(withStd(configuration));
  t.after(() => vm.free());
  vm.run(IMPORTS);
  return vm;
}

test("a host has the modules only if it asks", (t) => {
  assert.throws(() => new VM().run(IMPORTS), /Could not load module 'json'/);
  assert.equal(newVM(t).eval(USE), "[TRUE]");
  assert.equal(
    new VM(createRequire(join(root, "package.json"))("wren-wasm/std").withStd()).run(`${IMPORTS}return ${USE}`),
    "[TRUE]",
  );
  assert.throws(() => withStd("json"), { name: "TypeError", message: "withStd: the configuration must be an object." });
});

test("only the entry and the commands hold the modules", () => {
  const dist = join(root, "dist");
  const holds = (name) => /\.c?js$/.test(name) && readFileSync(join(dist, name), "utf8").includes("class JsonReader_");
  assert.deepEqual(readdirSync(dist).filter(holds).sort(), ["cli.cjs", "std.cjs", "std.js", "wren_cli.cjs"]);
});

const ORDERS = { outside: (host) => withStd(withSystem(host)), inside: (host) => withSystem(withStd(host)) };
for (const [order, configure] of Object.entries(ORDERS)) {
  for (const [kind, deliver] of Object.entries({ synchronous: (text) => text, asynchronous: async (text) => text })) {
    test(`it works ${order} withSystem, with a host's resolver and ${kind} loader`, async () => {
      class Host {
        #files = { "lib/own": `${IMPORTS}import "os" for Platform\nvar Own = ${USE}` };
        #output = "";
        resolveModuleFn = (_, name) => `lib/${name}`;
        loadModuleFn(name) {
          return deliver(this.#files[name]);
        }
        writeFn(text) {
          this.#output += text;
        }
        output = () => this.#output;
      }
      const host = new Host();
      const vm = new VM(configure(host));
      // These never wait for the host's loader.
      vm.run(IMPORTS);
      await vm.runAsync('import "own" for Own\nimport "timer" for Timer\nTimer.sleep(0)\nSystem.write(Own)');
      assert.equal(host.output(), "[TRUE]");
      await assert.rejects(vm.runAsync('import "other"'), /Could not load module 'lib\/other'/);
      vm.free();
    });
  }
}

test("withFiles can put a folder's files first", () => {
  const { withFiles } = createRequire(join(root, "package.json"))("wren-wasm/files");
  const folder = temporaryFolder({ "text.wren": `import "json" for Json\nvar Text = Json.stringify("own")` });
  assert.equal(new VM(withFiles(withStd(), folder)).run(`${IMPORTS}return Text`), '"own"');
  assert.equal(new VM(withStd(withFiles({}, folder))).run(`${IMPORTS}return ${USE}`), "[TRUE]");
});

test("limits stop the modules, which then work again", (t) => {
  let polls = Number.POSITIVE_INFINITY;
  const vm = newVM(t, { memoryLimit: 8e6, maxCallDepth: 100, interruptFn: () => polls-- < 0 });
  const limitOf = (source) => {
    try {
      vm.run(source);
    } catch (error) {
      polls = Number.POSITIVE_INFINITY;
      assert.equal(vm.eval(USE), "[TRUE]");
      return error.message;
    }
  };
  vm.run("var bomb = (1..60).reduce([]) {|inner, n| n > 30 ? inner : [inner, inner] }");
  for (const source of [
    'Json.parse("[" + "[[]]," * 5e5 + "0]")',
    "Json.stringify(bomb)",
    'Text.padEnd("", 1e15, "😀")',
  ]) {
    assert.match(`${limitOf(source)}`, /Out of memory/);
    polls = 1;
    assert.match(`${limitOf(source)}`, /interrupted/i);
  }
  assert.match(`${limitOf('Json.parse("[" * 500)')}`, /Stack overflow/);
});

test("a clone can import the modules, or go on from the middle of a call", (t) => {
  assert.equal(new VM(withStd()).clone().run(`${IMPORTS}return ${USE}`), "[TRUE]");
  const vm = newVM(t);
  vm.run(`class Later {
    static toJson { Fiber.yield() }
  }
  var writing = Fiber.new { Json.stringify([1, Later, Text.upper("é")]) }
  writing.call()`);
  const clone = vm.clone();
  assert.equal(clone.eval("writing.call([2])"), '[1,[2],"É"]');
  assert.equal(vm.eval("writing.call(3)"), '[1,3,"É"]');
  clone.free();
});

test("a reload can add the imports, and change a toJson", (t) => {
  const source = (value) => `class Point {\n construct new() {}\n toJson { ${value} }\n}\nvar point = Point.new()`;
  const vm = new VM(withStd());
  t.after(() => vm.free());
  vm.run(source(1));
  for (const places of [1, 2]) {
    vm.reload(IMPORTS + source(`Text.fixed(1, ${places})`));
    assert.equal(vm.eval("Json.stringify([point])"), `["${(1).toFixed(places)}"]`);
  }
});

test("the debugger pauses in a toJson, and can use the modules there", (t) => {
  const vm = newVM(t);
  const seen = [];
  const onPause = ({ frames }) => {
    seen.push(frames[0].name, frames[0].eval("Json.stringify([n])"));
    return "continue";
  };
  vm.attachDebugger({ onPause }).setBreakpoint("shape", 5);
  vm.run('import "json" for Json\nclass Shape {\n static toJson {\n var n = 4\n return n\n }\n}', "shape");
  assert.equal(vm.eval('Json.stringify({"a": [Shape]})', "shape"), '{"a":[4]}');
  assert.deepEqual(seen, ["toJson", "[4]"]);
});

const wren = (args, cwd, program = command) => run(process.execPath, [program, ...args], { cwd });

for (const name of ["cli.cjs", "wren_cli.cjs"]) {
  test(`${name} finds the modules after the user's files`, () => {
    const main = { "main.wren": `${IMPORTS}System.print(${USE})` };
    const outcome = (files) => wren(["main.wren"], temporaryFolder({ ...main, ...files }), join(root, "dist", name));
    const wrapper = 'import "text" for Text as Std\nclass Text {\n static upper(text) { Std.reverse(text) }\n}';
    assert.deepEqual(outcome(), printed("[TRUE]\n"));
    assert.deepEqual(outcome({ "text.wren": wrapper }), printed("]eurt[\n"));
    assert.deepEqual(outcome({ "wren_modules/text/text.wren": wrapper }), printed("]eurt[\n"));
  });
}

test("the command shows an error at the script's line, and hints at the import", () => {
  const cwd = temporaryFolder({ "main.wren": `${IMPORTS}Json.parse("[")`, "bare.wren": "Json.parse(1)" });
  const stderr = lines(
    "Error: Invalid JSON at line 1, column 2: expected a value but found the end of the text.",
    "  at (script) (main.wren:3)",
    '    3 | Json.parse("[")',
    "      | ^^^^^^^^^^^^^^^",
  );
  assert.deepEqual(wren(["main.wren"], cwd), { status: 70, stdout: "", stderr });
  assert.match(wren(["bare.wren"], cwd).stderr, /Did you mean to add: import "json" for Json/);
});

test("--lint and a project know the modules, after the user's files", () => {
  const main = `${IMPORTS}Json.stringify(1).cuont\nText.own()\nText.uper("")`;
  const own = "class Text {\n  static own() {}\n}";
  const unknown = (report) => Array.from(report.matchAll(/does not implement '(\w+)/g), (match) => match[1]);
  assert.deepEqual(unknown(wren(["--lint", "main.wren"], temporaryFolder({ "main.wren": main })).stdout), [
    "cuont",
    "own",
    "uper",
  ]);
  const cwd = temporaryFolder({ "main.wren": main, "text.wren": own });
  assert.deepEqual(unknown(wren(["--lint", "main.wren"], cwd).stdout), ["cuont", "uper"]);

  const project = new Project();
  const found = () => unknown(JSON.stringify(project.diagnostics("main.wren")));
  project.set("main.wren", main);
  assert.deepEqual(found(), ["cuont", "own", "uper"]);
  project.set("text.wren", own);
  assert.deepEqual(found(), ["cuont", "uper"]);
});
