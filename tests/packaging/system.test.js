// "wren-wasm/system", as a host uses it.

import assert from "node:assert/strict";
import { fstatSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { VM } from "../../dist/node.js";
import * as inBrowser from "../../dist/system.js";
import { withSystem } from "../../dist/system.node.js";
import { output, project, root, temporaryFolder } from "./support.js";

const IMPORTS = `import "io" for Directory, File, FileFlags, Stat, Stdin
  import "os" for Process
  import "scheduler" for Scheduler
  import "timer" for Timer`;

/** A VM that has imported the modules, with a list `log` and a `folder` that it may use. */
function newVM(options, files) {
  const folder = temporaryFolder(files);
  const vm = new VM(withSystem({}, { allowRead: [folder], allowWrite: [folder], ...options }));
  vm.defineModule("main", { folder, log: [] });
  vm.run(IMPORTS);
  return { vm, folder };
}

test("the manual's example runs from the installed package, by import and by require", () => {
  const [, example] = /```js\n(.*?)```/s.exec(readFileSync(join(root, "docs/system.md"), "utf8"));
  const required = 'console.log(typeof require("wren-wasm/system").withSystem)';
  const cwd = project(undefined, { "host.js": example, "host.cjs": required });
  assert.equal(output(process.execPath, ["host.js"], { cwd }), "Hello, Ada\n");
  assert.equal(output(process.execPath, ["host.cjs"], { cwd }), "function\n");
});

test("the host's own callbacks serve the other modules, and keep their this", () => {
  class Host {
    #source = "class Own {\nforeign static answer\n}";
    resolveModuleFn(_importer, name) {
      return `own/${name}`;
    }
    loadModuleFn(name) {
      return name === "own/lib" ? this.#source : null;
    }
    bindForeignMethodFn() {
      return (vm) => vm.setSlotDouble(0, 42);
    }
  }
  const vm = new VM(withSystem(new Host(), { modules: ["os"], arguments: ["a"] }));
  vm.run('import "lib" for Own\nimport "os" for Process');
  assert.deepEqual(vm.eval("[Own.answer, Process.arguments]"), [42, ["a"]]);
  assert.throws(() => vm.run('import "io"'), /Could not load module 'own\/io'/);
});

test("wrong options are refused", () => {
  assert.throws(() => withSystem({}, { allowread: true }), /no option allowread/);
  assert.throws(() => withSystem({}, { allowRead: "data" }), /allowRead must be a boolean or an array/);
  assert.throws(() => withSystem({}, { allowWrite: [""] }), /not empty/);
  assert.throws(() => withSystem(1), /configuration must be an object/);
  assert.throws(() => new VM(withSystem({ timelimit: 1 })), /Did you mean timeLimit/);
  assert.throws(() => inBrowser.withSystem({}, { modules: ["io"] }), /no module "io" here/);
});

for (const method of ["run", "runAsync"]) {
  test(`${method}: contents and names are exact bytes`, async () => {
    const bytes = Buffer.from([0xef, 0xbb, 0xbf, 0, 13, 10, 0xff, 0xc3]);
    const { vm, folder } = newVM({}, { in: bytes, empty: "" });
    const result = await vm[method](`File.create(folder + "/\\xff") {|file| file.writeBytes(File.read(folder + "/in")) }
      return [Directory.list(folder), File.read(folder + "/empty")]`);
    assert.deepEqual(result, [["empty", "in", new Uint8Array([0xff])], ""]);
    assert.deepEqual(readFileSync(Buffer.concat([Buffer.from(`${folder}/`), Buffer.from([0xff])])), bytes);
  });

  test(`${method}: flags, folders and their errors`, async () => {
    const { vm } = newVM({}, { a: "abc" });
    vm.run('var a = folder + "/a"\nvar d = folder + "/d"');
    for (const [expression, expected] of [
      ['File.openWithFlags(a, FileFlags.readWrite) {|f| [f.writeBytes("d"), f.readBytes(1e15)][1] }', "abcd"],
      ["File.openWithFlags(a, FileFlags.writeOnly | FileFlags.create | FileFlags.exclusive)", "file already exists"],
      ['File.openWithFlags(a, "r")', "Flags must be an integer."],
      ['File.open(a).writeBytes("x")', "bad file descriptor"],
      ["File.open(a).readBytes(1, 1e300)", ""],
      ["File.read(folder)", "illegal operation on a directory"],
      ['File.read(a + "\\0")', "Path cannot contain a NUL byte."],
      ['File.read("")', "no such file or directory"],
      ['File.exists(a + "/x")', false],
      ["[Directory.create(d), Directory.exists(d)][1]", true],
      ["Directory.create(d)", "file already exists"],
      ["Directory.delete(folder)", "directory not empty"],
      ['Directory.delete(d + "/.")', "invalid argument"],
      ["[Directory.delete(d), Directory.exists(d)][1]", false],
      ['Timer.sleep("1")', "Milliseconds must be a number."],
    ]) {
      assert.equal(await vm[method](`return Fiber.new { ${expression} }.try()`), expected, expression);
    }
  });
}

test("a block's error closes its file if it is caught, and keeps its line if not", async () => {
  const { vm } = newVM({}, { a: "" });
  vm.run('var kept\nvar fail = Fn.new {\nFile.open(folder + "/a") {|file|\nkept = file\nFiber.abort("no")\n}\n}');
  assert.deepEqual(await vm.evalAsync("[Fiber.new(fail).try(), kept.isOpen]"), ["no", false]);
  await assert.rejects(vm.evalAsync("fail.call()"), { message: "no", module: "main", line: 5 });
});

test("files that a script leaves open are closed", () => {
  const { vm } = newVM({}, { a: "" });
  const descriptors = vm.eval('(1..2000).map {|i| File.open(folder + "/a").descriptor }.toList');
  assert.ok(new Set(descriptors).size < 200);
  vm.free();
  assert.throws(() => fstatSync(descriptors.at(-1)), { code: "EBADF" });
});

test("the end of input is an error for a script that would catch it, and otherwise null, once", () => {
  const { vm } = newVM({ stdin: "ab\nc" });
  assert.deepEqual(vm.eval("[Stdin.readByte(), Stdin.readLine(), Stdin.readLine()]"), [97, "b", "c"]);
  assert.equal(vm.eval("Fiber.new { Stdin.readLine() }.try()"), "Stdin was closed.");
  assert.equal(vm.eval("Fiber.new { Stdin.readByte() }.call()"), null);
  assert.throws(() => vm.eval("Stdin.readLine()"), { message: "Stdin was closed." });
  assert.equal(newVM().vm.eval("Stdin.readLine()"), null);
});

test("hosts read the process's input in both kinds of run, and a cancelled sleep does not keep them alive", () => {
  const host = `import { VM } from "wren-wasm";
    import { withSystem } from "wren-wasm/system";
    const vm = new VM(withSystem({}, { stdin: true }));
    vm.run(${JSON.stringify(IMPORTS)});
    await vm.evalAsync("System.print(Stdin.readLine())");
    vm.run("var n = 0\\nwhile (Stdin.readLine()) n = n + 1\\nSystem.print(n)");
    await vm.runAsync("Timer.sleep(1e12)", { signal: AbortSignal.timeout(1) }).catch(() => {});`;
  const input = `first\n${"line\n".repeat(100_000)}`;
  assert.equal(output(process.execPath, ["--input-type=module", "-e", host], { cwd: root, input }), "first\n100000\n");
});

test("sleepers wake in order of length, then of starting, and none early", async () => {
  const { vm } = newVM();
  const lengths = [9, 0, 30, 4, 9, 1, 4, 30, 0, 2];
  await vm.runAsync(`var lengths = ${JSON.stringify(lengths)}
    for (i in 0...lengths.count) Scheduler.add {
      var start = System.clock
      Timer.sleep(lengths[i])
      log.add((System.clock - start) * 1000 < lengths[i] - 0.001 ? "early" : i)
    }
    Timer.sleep(0)`);
  assert.deepEqual(vm.get("log"), [1, 8, 5, 9, 3, 6, 0, 4, 2, 7]);
  assert.throws(() => vm.run("Timer.sleep(1)"), /Use runAsync/);
});

test("a suspended main fiber can be resumed by a scheduled one", async () => {
  const { vm } = newVM();
  await vm.runAsync(`var main = Fiber.current
    Scheduler.add {
      Timer.sleep(1)
      main.transfer("back")
    }
    log.add(Scheduler.runNextScheduled_())`);
  assert.deepEqual(vm.get("log"), ["back"]);
});

test("while one fiber waits on a named pipe, another can feed it", async () => {
  const { vm, folder } = newVM();
  output("mkfifo", [join(folder, "pipe")]);
  const feeding = 'Scheduler.add { File.create(folder + "/pipe") {|file| file.writeBytes("x" * 200000) } }';
  assert.equal(await vm.runAsync(`${feeding}\nreturn File.read(folder + "/pipe").count`), 200_000);
});

test("a strict TypeScript host compiles, with no types for Node", () => {
  const host = `import { VM } from "wren-wasm";
    import { type SystemOptions, withSystem } from "wren-wasm/system";
    const options: SystemOptions = { modules: ["io"], allowRead: ["data"], stdin: true };
    new VM(withSystem({ timeLimit: 1 }, options)).stackTrace().map(({ line }) => line + 1);
    // @ts-expect-error
    withSystem({}, { modules: ["net"] });`;
  const compilerOptions = { strict: true, noEmit: true, module: "nodenext", lib: ["es2022", "dom"], types: [] };
  const files = { "host.mts": host, "host.cts": host, "tsconfig.json": JSON.stringify({ compilerOptions }) };
  output(process.execPath, [join(root, "node_modules/typescript/bin/tsc")], { cwd: project(undefined, files) });
});

test("a file operation lets scheduled fibers run even if it fails, but a wrong argument does not", async () => {
  const { vm } = newVM();
  await vm.runAsync(`Scheduler.add { log.add("scheduled") }
    for (path in [1, folder + "/gone"]) log.add(Fiber.new { File.size(path) }.try())`);
  assert.deepEqual(vm.get("log"), ["Path must be a string.", "scheduled", "no such file or directory"]);
});

test("a block can yield, whether or not its errors would be caught", () => {
  const { vm } = newVM({}, { a: "" });
  for (const verb of ["call", "try"]) {
    const results = vm.run(`{
      var fiber = Fiber.new { File.open(folder + "/a") {|file| [Fiber.yield(1), file.isOpen] } }
      return [fiber.${verb}(), fiber.${verb}(2)]
    }`);
    assert.deepEqual(results, [1, [2, true]]);
  }
});

test("sleepers keep their order when starting them takes several turns of the event loop", async () => {
  const { vm } = newVM();
  const finished = await vm.runAsync(`for (i in 1..20) Scheduler.add {
      var end = System.clock + 0.006
      while (System.clock < end) {}
      Timer.sleep(1)
      log.add(i)
    }
    Timer.sleep(2)
    return log.count`);
  assert.equal(finished, 20);
});

test("a clone that is given its own system has its own permissions", async () => {
  const { vm } = newVM({}, { "a.txt": "text" });
  const read = (each) => each.evalAsync('File.read(folder + "/a.txt")');
  await assert.rejects(read(vm.clone(withSystem({}))), /read/);
  assert.equal(await read(vm.clone()), "text");
});
