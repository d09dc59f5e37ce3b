// What the system modules do for a script stays within its VM's limits.

import assert from "node:assert/strict";
import fs from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { VM } from "../../dist/node.js";
import { withSystem } from "../../dist/system.node.js";
import { output, root, temporaryFolder } from "./support.js";

const MB = 2 ** 20;

function newVM(configuration, files = { a: "text" }) {
  const folder = temporaryFolder(files);
  const vm = new VM({ ...withSystem({}, { allowRead: [folder], allowWrite: [folder] }), ...configuration });
  vm.set("folder", folder);
  vm.run('import "io" for File, FileFlags\nimport "scheduler" for Scheduler\nimport "timer" for Timer');
  return { vm, folder };
}

/** How many files a VM can open. */
const hoard = (vm) =>
  vm.run(`{
    var files = []
    var error = Fiber.new {
      while (files.count < 5000) files.add(File.open(folder + "/a"))
    }.try()
    return error.startsWith("Too many open files") ? files.count : error
  }`);

test("each VM's own memoryLimit sets how many files it may have open", () => {
  const { vm } = newVM({ memoryLimit: MB });
  const clone = vm.clone({ memoryLimit: 80 * MB });
  assert.deepEqual([hoard(vm), hoard(clone), hoard(vm)], [256, 320, 256]);
  vm.free();
  clone.free();
});

test("opens that fail, and files that are closed, do not count", () => {
  const { vm } = newVM({ memoryLimit: MB });
  vm.run('for (i in 1..300) [File.open(folder + "/a").close(), Fiber.new { File.open(folder + "/gone") }.try()]');
  assert.equal(hoard(vm), 256);
  vm.free();
});

test("the work of checking a path is bounded, however long it is and wherever its links lead", (t) => {
  const { vm, folder } = newVM({}, { "d/a": "" });
  for (let i = 0; i < 30; i++) fs.symlinkSync(`${"d/../".repeat(800)}link${i + 1}`, join(folder, `link${i}`));
  const looks = t.mock.method(fs, "lstatSync");
  for (const tail of ['"/d/.." * 1e4', '"/d/.." * 1e5', '"/" * 1e5', '"/link0"']) {
    looks.mock.resetCalls();
    assert.equal(vm.eval(`Fiber.new { File.size(folder + ${tail}) }.try()`), "name too long", tail);
    assert.ok(looks.mock.callCount() <= 1024, tail);
  }
  assert.ok(looks.mock.callCount() > 0);
  assert.equal(vm.eval('File.exists(folder + "/d/.." * 700 + "/d/a")'), true);
});

test("a refusal quotes only the start of a long path", () => {
  const vm = new VM(withSystem());
  const message = vm.run('import "io" for File\nreturn Fiber.new { File.read("a" * 1e6) }.try()');
  assert.ok(message.startsWith("Not allowed") && message.length < 5000);
});

test("an interrupt and the time limit are noticed between two path checks", (t) => {
  let now = 0;
  t.mock.method(performance, "now", () => now);
  const { statSync } = fs;
  t.mock.method(fs, "statSync", (path) => {
    now += 10;
    return statSync(path);
  });
  for (const limit of [{ timeLimit: 45 }, { interruptFn: () => now > 45 }]) {
    now = 0;
    assert.throws(() => newVM(limit).vm.run("for (i in 1..1000) File.exists(folder)"), { kind: "limit" });
    assert.equal(now, 50);
  }
});

test("no more is read than the VM could hold, also by many fibers at once", async (t) => {
  const { vm, folder } = newVM({ memoryLimit: 4 * MB });
  fs.truncateSync(join(folder, "a"), 100 * MB);
  const reads = t.mock.method(fs, "readSync");
  for (const source of [
    'File.read(folder + "/a")',
    "file.readBytes(1e8)",
    "for (i in 1..100) Scheduler.add { file.readBytes(1e6) }\nTimer.sleep(0)",
  ]) {
    const each = vm.clone();
    reads.mock.resetCalls();
    await assert.rejects(each.runAsync(`var file = File.open(folder + "/a")\n${source}`), /Out of memory/, source);
    const total = reads.mock.calls.reduce((sum, { result }) => sum + result, 0);
    assert.ok(total > 0 && total < 6 * MB, `${source} read ${total}`);
    each.free();
  }
});

test("what waits to be written to a pipe is bounded", async () => {
  const { vm, folder } = newVM({ memoryLimit: 4 * MB });
  output("mkfifo", [join(folder, "pipe")]);
  const flooding = vm.runAsync(`var pipe = File.openWithFlags(folder + "/pipe", FileFlags.readWrite)
    var text = "x" * 1e6
    for (i in 1..100) Scheduler.add { pipe.writeBytes(text) }
    Timer.sleep(0)`);
  await assert.rejects(flooding, /Too much is waiting to be written/);
  vm.free();
});

test("a line of input is given up once the VM could not hold it", () => {
  const host = `import { VM } from "wren-wasm";
    import { withSystem } from "wren-wasm/system";
    const vm = new VM(withSystem({ memoryLimit: ${MB} }, { stdin: true }));
    console.log(vm.run('import "io" for Stdin\\nreturn Fiber.new { Stdin.readLine() }.try()'));`;
  const stdio = [fs.openSync(join(temporaryFolder({ line: "x".repeat(3 * MB) }), "line")), "pipe", "pipe"];
  const printed = output(process.execPath, ["--input-type=module", "-e", host], { cwd: root, stdio });
  fs.closeSync(stdio[0]);
  assert.equal(printed, "The line is too long.\n");
});
