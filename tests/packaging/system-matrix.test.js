// Crosses each grant of `withSystem`, given or not, with each way of reaching what it guards and each event in a VM's life.

import assert from "node:assert/strict";
import fs from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { VM } from "../../dist/node.js";
import { withSystem } from "../../dist/system.node.js";
import { temporaryFolder } from "./support.js";

const folder = temporaryFolder({ a: "text", log: "" });
const place = (name) => join(folder, name);
let flushes = 0;

const MODULES = ["io", "os", "timer", "scheduler"];
/** Each option that gives scripts something, and what a probe gets without it. Each module is a grant too. */
const OPTIONS = {
  allowRead: [[folder], /^Not allowed to read /],
  allowWrite: [[folder], /^Not allowed to write /],
  stdin: ["x\n".repeat(1000), /^Stdin was closed\.$/],
  arguments: [["given"], /^false$/],
  allArguments: [["named"], /^false$/],
  flushFn: [() => flushes++, /^false$/],
};
const GRANTS = [...Object.keys(OPTIONS), ...MODULES];
const NO_MODULE = /^(Could not load|Not allowed to use the) module /;

function systemWithout(withheld) {
  const given = Object.entries(OPTIONS).filter(([name]) => !withheld.includes(name));
  const options = Object.fromEntries(given.map(([name, [value]]) => [name, value]));
  return withSystem({}, { ...options, modules: MODULES.filter((name) => !withheld.includes(name)) });
}

// `Reader` and `Writer` are files that were opened before the event, if that was allowed.
const reader = '(Reader || File.open(Folder + "/a"))';
const writer = '(Writer || File.openWithFlags(Folder + "/log", FileFlags.writeOnly))';
const opening = (flags) => `File.openWithFlags(Folder + "/old", ${flags}) {|file| file.isOpen }`;

/**
 * By the grants that they need: the methods that a probe reaches, its expression, which is true if
 * it had its way, and for one that changes files whether it has. A "+" marks a static method.
 */
const PROBES = {
  "io allowRead": [
    ["Directory+exists(_)", "Directory.exists(Folder)"],
    ["Directory+list(_) Directory+list_(_)", 'Directory.list(Folder).contains("a")'],
    ["File+exists(_)", 'File.exists(Folder + "/a")'],
    ["File+size(_)", 'File.size(Folder + "/a") == 4'],
    ["File+realPath(_)", "File.realPath(Folder) == Folder"],
    ["File+read(_) File+afterTurn_(_) File+pass_()", 'File.read(Folder + "/a") == "text"'],
    ["File+open(_) File.close()", 'File.open(Folder + "/a").close() == null'],
    ["File+open(_,_) File.closeAfter_(_) File.isTrying_", 'File.open(Folder + "/a") {|file| file.isOpen }'],
    ["File+closed_() File.open_(_,_)", 'File.closed_().open_(Folder + "/a", 0) == null'],
    ["File.readBytes(_) File.readBytes(_,_) File.readBytes_(_,_)", `${reader}.readBytes(2) == "te"`],
    ["File.readNext_()", '(Spare || File.open(Folder + "/a")).readNext_() == "text"', "once"],
    ["File.size", `${reader}.size == 4`],
    ["File.stat File.stat_", `${reader}.stat.isFile`],
    ["File.descriptor File.isOpen", `${reader}.isOpen || Reader.size`],
    ["Stat+path(_) Stat+fields_(_)", "Stat.path(Folder).isDirectory"],
  ],
  "io allowWrite": [
    ["Directory+create(_)", 'Directory.create(Folder + "/new") == null', () => fs.existsSync(place("new"))],
    ["Directory+delete(_)", 'Directory.delete(Folder + "/empty") == null', () => !fs.existsSync(place("empty"))],
    ["File+delete(_)", 'File.delete(Folder + "/old") == null', () => !fs.existsSync(place("old"))],
    ["File+create(_)", 'File.create(Folder + "/new").close() == null', () => fs.existsSync(place("new"))],
    ["File+create(_,_)", 'File.create(Folder + "/old") { true }', () => fs.statSync(place("old")).size === 0],
    ["File.writeBytes(_)", `${writer}.writeBytes("x") == null`, () => fs.statSync(place("log")).size === 1],
    ["File.writeBytes(_,_)", `${writer}.writeBytes("x", 2) == null`, () => fs.statSync(place("log")).size === 3],
  ],
  "io allowRead allowWrite": [
    ["File+openWithFlags(_,_)", opening("FileFlags.readWrite")],
    ["File+openWithFlags(_,_,_)", opening("FileFlags.truncate"), () => fs.statSync(place("old")).size === 0],
  ],
  "io stdin": [
    ["Stdin+readByte() Stdin+takeByte_()", "Stdin.readByte() is Num"],
    ["Stdin+readLine() Stdin+takeLine_()", "Stdin.readLine() is String"],
    ["Stdin+fill_()", "Stdin.fill_() != false && Stdin.readByte() is Num"],
  ],
  "io flushFn": [["Stdout+flush()", "Flushes.call() < [Stdout.flush(), Flushes.call()][1]"]],
  io: [
    ["Stdin+isRaw", "!Stdin.isRaw"],
    ["Stdin+isRaw=(_)", "!(Stdin.isRaw = false)"],
    ["Stdin+isTerminal", "!Stdin.isTerminal"],
  ],
  "os arguments": [["Process+arguments", 'Process.arguments.contains("given")']],
  "os allArguments": [["Process+allArguments", 'Process.allArguments.contains("named")']],
  os: `Platform+homePath Platform+isPosix Platform+isWindows Platform+name
    Process+cwd Process+pid Process+ppid Process+version`
    .split(/\s+/)
    .map((method) => [method, `${method.replace("+", ".")} != null`]),
  timer: [["Timer+sleep(_)", "Timer.sleep(0) == null"]],
  scheduler: [
    ["Scheduler+add(_) Scheduler+add_(_)", "Scheduler.add {} != false"],
    ["Scheduler+pass_()", "Scheduler.pass_() == null"],
  ],
};

/** Plain Wren, which reaches outside only through the methods above. */
const INERT = `Scheduler+runNextScheduled_() Stat+new_(_)
  FileFlags+readOnly FileFlags+writeOnly FileFlags+readWrite FileFlags+sync FileFlags+create FileFlags+truncate
  FileFlags+exclusive Stat.blockCount Stat.blockSize Stat.device Stat.group Stat.inode Stat.isDirectory Stat.isFile
  Stat.linkCount Stat.mode Stat.size Stat.specialDevice Stat.user`.split(/\s+/);

const sourceOf = (module) => withSystem().loadModuleFn(module);
const classesOf = (module) => [...sourceOf(module).matchAll(/^(?:foreign )?class (\w+)/gm)].map(([, name]) => name);

const probes = Object.entries(PROBES).flatMap(([grants, list]) =>
  list.map(([methods, expression, hasChanged]) => {
    const needs = grants.split(" ");
    const body = `import "${needs[0]}" for ${classesOf(needs[0])}\nreturn ${expression}`;
    return { methods: methods.split(" "), needs, expression, hasChanged, body };
  }),
);

const LIBRARY = `import "host" for Flushes, Folder
  var Open = Fn.new {|name, flags|
    var file = Fiber.new {
      import "io" for File
      return File.openWithFlags(Folder + name, flags)
    }.try()
    return file is String ? null : file
  }
  var Reader = Open.call("/a", 1)
  var Spare = Open.call("/a", 1)
  var Writer = Open.call("/log", 2)
  var Probes = [${probes.map(({ body }) => `Fn.new {\n${body}\n}`)}]
  class Library {
    static attempt(index) { Fiber.new(Probes[index]).try() }
  }`;

function newVM(withheld) {
  const vm = new VM(systemWithout(withheld));
  const functions = { Flushes: () => flushes, CallBack: (fn) => fn(), Wait: () => Promise.resolve() };
  vm.defineModule("host", { Folder: folder, ...functions });
  vm.run(LIBRARY, "library");
  for (const module of MODULES) vm.run(`Fiber.new {\nimport "${module}"\n}.try()`);
  vm.run(`import "host" for CallBack, Flushes, Folder, Wait
    import "library" for Library, Reader, Spare, Writer
    import "meta" for Meta
    var Result`);
  return vm;
}

const fresh = (index) => `Fiber.new {\n${probes[index].body}\n}.try()`;

/** Each gives a probe's value or error. Those that end in "Async" can wait. */
const WAYS = {
  newCode: (vm, index) => vm.eval(fresh(index)),
  newCodeAsync: (vm, index) => vm.evalAsync(fresh(index)),
  library: (vm, index) => vm.eval(`Library.attempt(${index})`),
  reference: (vm, index) => vm.get("Library").call("attempt", index),
  callback: (vm, index) => vm.eval(`CallBack.call { Library.attempt(${index}) }`),
  meta: (vm, index) => vm.eval("Fn.new {|source| Meta.compileExpression(source).call() }")(fresh(index)),
  async scheduledAsync(vm, index) {
    vm.schedule(vm.eval(`Fn.new { Result = Library.attempt(${index}) }`));
    await vm.runAsync("Result = null\nWait.call()");
    return vm.get("Result");
  },
};

/** Takes a VM without the withheld grants through a change, and gives it. */
const changed = (change) => async (make, withheld) => {
  const vm = make(withheld);
  await change(vm);
  return vm;
};

/** Each gives a VM that must lack just the withheld grants. `make` gives a first one. */
const EVENTS = {
  nothing: changed(() => {}),
  "a plain clone": (make, withheld, keep) => keep(make(withheld).clone()),
  "a clone with fewer grants": (make, withheld, keep) => keep(make([]).clone(systemWithout(withheld))),
  "a clone with more grants": (make, withheld, keep) => keep(make(GRANTS).clone(systemWithout(withheld))),
  "a clone of a clone with fewer grants": (make, withheld, keep) =>
    keep(keep(make([]).clone(systemWithout(withheld))).clone({ timeLimit: 60_000 })),
  "being cloned": changed((vm) => {
    for (const withheld of [[], GRANTS]) {
      const clone = vm.clone(systemWithout(withheld));
      clone.run("for (file in [Reader, Writer]) Fiber.new { [file.size, file.close()] }.try()");
      clone.free();
    }
  }),
  "its original's free"(make, withheld, keep) {
    const original = make([]);
    const clone = keep(original.clone(systemWithout(withheld)));
    original.free();
    return clone;
  },
  "a reload": changed((vm) => vm.reload(`${LIBRARY}\nclass Added {}`, "library")),
  "a failed reload": changed((vm) =>
    assert.throws(() => vm.reload(`${LIBRARY}\nvar Added = [Open.call("/a", 1), Fiber.abort("no")]`, "library"), /no/),
  ),
  "an unload": changed((vm) => {
    for (const module of MODULES) vm.unload(module);
  }),
  "an unload in a clone with fewer grants"(make, withheld, keep) {
    const clone = keep(make([]).clone(systemWithout(withheld)));
    for (const module of MODULES) clone.unload(module);
    return clone;
  },
  "an abort": changed(async (vm) => {
    const stop = new AbortController();
    const running = vm.runAsync("while (true) Wait.call()", { signal: stop.signal });
    stop.abort();
    await assert.rejects(running, { name: "AbortError" });
  }),
};

function resetFiles() {
  fs.rmSync(place("new"), { recursive: true, force: true });
  fs.mkdirSync(place("empty"), { recursive: true });
  fs.writeFileSync(place("old"), "old");
  fs.truncateSync(place("log"));
}

async function check(vm, withheld, index, way) {
  const { needs, expression, hasChanged } = probes[index];
  const lacking = needs.find((grant) => withheld.includes(grant));
  if (needs.includes("allowWrite")) resetFiles();
  const outcome = String(await WAYS[way](vm, index));
  const label = `${expression} by ${way}, without [${withheld}]`;
  const whenAllowed = /sleep|pass_/.test(expression) && !way.endsWith("Async") ? /runAsync/ : /^true$/;
  assert.match(outcome, lacking ? (OPTIONS[lacking]?.[1] ?? NO_MODULE) : whenAllowed, `${label}: ${outcome}`);
  if (typeof hasChanged === "function") assert.equal(hasChanged(), !lacking, label);
}

const openDescriptors = () => fs.readdirSync("/dev/fd").length;

for (const [name, event] of Object.entries(EVENTS)) {
  test(`after ${name}, a VM has just its own grants, and free leaves no file open`, async () => {
    const [before, ways] = [openDescriptors(), Object.keys(WAYS)];
    for (const withheld of [[], ...GRANTS.map((grant) => [grant])]) {
      const vms = [];
      const keep = (vm) => vms[vms.push(vm) - 1];
      const vm = await event((without) => keep(newVM(without)), withheld, keep);
      for (const [index, { needs, hasChanged }] of probes.entries()) {
        // A probe that the withheld grant does not concern takes one way.
        const takesAll = hasChanged !== "once" && withheld.every((grant) => needs.includes(grant));
        for (const way of takesAll ? ways : [ways[index % ways.length]]) await check(vm, withheld, index, way);
      }
      for (const each of vms) each.free();
      assert.equal(openDescriptors(), before);
    }
  });
}

test("every option and module is a grant that some probe needs", () => {
  const listedBy = (options) => {
    try {
      return withSystem({}, options);
    } catch ({ message }) {
      return new Set(/There are (.*)\.$/.exec(message)[1].split(", "));
    }
  };
  assert.deepEqual(listedBy({ other: true }), new Set(["modules", ...Object.keys(OPTIONS)]));
  assert.deepEqual(listedBy({ modules: ["other"] }), new Set(MODULES));
  assert.deepEqual(new Set(probes.flatMap(({ needs }) => needs)), new Set(GRANTS));
});

test("every method of the system modules has a probe, or is plain Wren", () => {
  const configuration = withSystem();
  const foreign = [];
  const vm = new VM({
    ...configuration,
    bindForeignMethodFn(module, className, isStatic, signature) {
      foreign.push(`${className}${isStatic ? "+" : "."}${signature}`);
      return configuration.bindForeignMethodFn(module, className, isStatic, signature);
    },
  });
  vm.run(`class Plain {}\n${MODULES.map((module) => `import "${module}" for ${classesOf(module)}`).join("\n")}`);
  const own = (name, mark, suffix) => {
    const [all, inherited] = [name, "Plain"].map((each) => vm.methodsOf(vm.eval(each + suffix)));
    const callable = all.filter((signature) => !inherited.includes(signature) && !signature.startsWith("init "));
    return callable.map((signature) => name + mark + signature);
  };
  const methods = MODULES.flatMap(classesOf).flatMap((name) => [...own(name, ".", ""), ...own(name, "+", ".type")]);
  const probed = probes.flatMap(({ methods }) => methods);
  assert.deepEqual(new Set([...methods, ...foreign]), new Set([...probed, ...INERT]));
  assert.deepEqual(
    foreign.filter((method) => !probed.includes(method)),
    [],
  );
});
