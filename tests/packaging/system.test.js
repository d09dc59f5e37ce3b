// "wren-wasm/system", as a host uses it.

import assert from "node:assert/strict";
import { fstatSync, readFileSync, renameSync, rmdirSync } from "node:fs";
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

test("a clone opens an inherited file for itself, and does not truncate it again", () => {
  const { vm, folder } = newVM({}, { a: "text" });
  vm.run('var a = File.open(folder + "/a")\nvar out = File.create(folder + "/out")\nout.writeBytes("1")');
  const clone = vm.clone();
  assert.notEqual(clone.eval("a.descriptor"), vm.eval("a.descriptor"));
  clone.run('out.writeBytes("2")\na.close()');
  vm.clone().run("a.close()");
  assert.deepEqual([vm.eval("a.isOpen"), clone.eval("a.isOpen"), clone.clone().eval("a.isOpen")], [true, false, false]);
  assert.equal(vm.clone().eval("a.readBytes(2)"), "te");
  assert.equal(readFileSync(join(folder, "out"), "utf8"), "12");
});

test("a clone does not take another file, or a pipe, for the one that it inherited", async () => {
  const { vm, folder } = newVM({}, { a: "old", b: "new" });
  output("mkfifo", [join(folder, "pipe")]);
  vm.run('var a = File.open(folder + "/a")\nvar pipe = File.openWithFlags(folder + "/pipe", FileFlags.readWrite)');
  const clone = vm.clone();
  assert.deepEqual([vm.eval("pipe.isOpen"), clone.eval("pipe.isOpen")], [true, false]);
  for (const name of ["b", "pipe"]) {
    renameSync(join(folder, name), join(folder, "a"));
    await assert.rejects(clone.evalAsync("a.readBytes(3)"), /has been replaced/);
    assert.deepEqual([vm.eval("a.readBytes(3)"), clone.eval("a.isOpen")], ["old", false]);
  }
});

test("grants and inherited files outlast the working directory", (t) => {
  const [home, folder] = [process.cwd(), temporaryFolder({ "data/a": "text" })];
  t.after(() => process.chdir(home));
  process.chdir(folder);
  const early = [true, ["data"]].map((allowRead) => newVM({ allowRead }).vm);
  for (const vm of early) vm.run('var a = File.open("data/a")');
  const gone = temporaryFolder();
  process.chdir(gone);
  rmdirSync(gone);
  for (const vm of early) assert.equal(vm.clone().eval("a.readBytes(4)"), "text");
  for (const vm of [...early, newVM({ allowRead: [folder] }).vm]) {
    assert.equal(vm.eval("Fn.new {|path| File.read(path) }")(`${folder}/data/a`), "text");
    assert.equal(vm.eval('File.exists("a")'), false);
  }
  assert.throws(() => withSystem({}, { allowRead: ["data"] }), /Cannot allow 'data': there is no working directory/);
});

test("an error in a system module has the script's module and line", async () => {
  for (const call of ['File.read("/a")', 'Directory.list("/")', "Stat.path(1)", "for (i in 1..2) Stdin.readLine()"]) {
    const failing = new VM(withSystem()).runAsync(`${IMPORTS}\n${call}`, { module: "level" });
    await assert.rejects(failing, { module: "level", line: 5 }, call);
  }
});

test("a writer gets the output, whether it is given before withSystem, after it, or to a clone's original", () => {
  const written = [];
  const writers = { writeFn: (text) => written.push(text), writeBytesFn: (b) => written.push(`${Buffer.from(b)}`) };
  for (const [name, writer] of Object.entries(writers)) {
    const own = { [name]: writer };
    const vms = [withSystem(own), { ...withSystem(), ...own }, withSystem({ ...withSystem(), ...own })].map(
      (configuration) => new VM(configuration),
    );
    for (const vm of [...vms, vms[0].clone(withSystem()), new VM(withSystem()).clone(own)]) vm.run("System.write(1)");
    assert.deepEqual(written.splice(0), ["1", "1", "1", "1", "1"], name);
  }
});

test("no method reaches the process's input unless the host gives it", () => {
  const host = `import { VM } from "wren-wasm";
    import { withSystem } from "wren-wasm/system";
    new VM(withSystem()).run('import "io" for Stdin\\nStdin.fill_()\\nSystem.print(Stdin.readLine())');`;
  const options = { cwd: root, input: "private\n" };
  assert.equal(output(process.execPath, ["--input-type=module", "-e", host], options), "null\n");
});
