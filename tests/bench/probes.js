// Everything that is timed. It runs in Node and in browsers, on any engine with the Wren.VM class.
// Times are in milliseconds, and each probe throws unless the engine's answer is right.

const WARM_RUNS = 2;
const WARM_MILLISECONDS = 200;
const STATEMENT_RUNS = 50;

function time(action) {
  const start = performance.now();
  action();
  return performance.now() - start;
}

/** The lowest result of `timedRun`, which is repeated more often the shorter it is. */
function fastest(timedRun) {
  const end = performance.now() + WARM_MILLISECONDS;
  let lowest = Number.POSITIVE_INFINITY;
  for (let runs = 0; runs < WARM_RUNS || performance.now() < end; runs++) lowest = Math.min(lowest, timedRun());
  return lowest;
}

function check(actual, expected) {
  const [got, wanted] = [actual, expected].map((value) => JSON.stringify(value));
  if (got !== wanted) throw new Error(`Expected ${wanted} but got ${got}.`);
}

/** An engine that has been imported. Its VMs put their output and errors in `lines`. */
class Host {
  lines = [];

  constructor(library, { config, hasLimits, tool }) {
    const limits = hasLimits && { timeLimit: 3_600_000, interruptFn: () => false, memoryLimit: 200 * 2 ** 20 };
    this.library = library;
    this.tool = tool;
    this.config = {
      // The peer does not pass on the newline that ends a print.
      writeFn: (text) => text === "\n" || this.lines.push(text),
      errorFn: (_type, _module, line, message) => this.lines.push(`error on line ${line}: ${message}`),
      ...config,
      ...limits,
    };
  }

  newVM(callbacks) {
    const vm = new this.library.VM({ ...this.config, ...callbacks });
    if (this.tool === "profiler") vm.startProfile();
    if (this.tool === "debugger") vm.attachDebugger({ onPause() {}, pauseOnErrors: "uncaught" });
    return vm;
  }

  /** Times one `interpret`. */
  run(vm, source, expected = []) {
    const elapsed = time(() => vm.interpret("main", source));
    check(this.lines.splice(0), expected);
    return elapsed;
  }
}

const CALLS = 200_000;
const CLONES = 20;
const LIST_LENGTH = 100_000;

/** Times a loop whose turn `i` adds `2 * i`. */
function timeCallsOfTwice(host, vm, term = "Native.twice(i)") {
  // The loop is defined once, so that a warm run times the calls and not compiling it.
  const loop = `var loop = Fn.new {
    var sum = 0
    for (i in 1..${CALLS}) sum = sum + ${term}
    System.print(sum)
  }`;
  host.run(vm, loop);
  return { each: fastest(() => host.run(vm, "loop.call()", [`${CALLS * (CALLS + 1)}`])) / CALLS };
}

/** A VM whose `Native` is under `access: "all"`, and has met enough members and classes that no lookup is a special case. */
function withLiveObject(host) {
  class Doubler {
    factor = 2;
    part = { factor: 2 };
    twice(n) {
      return n * 2;
    }
  }
  const names = Array.from({ length: 20 }, (_, i) => `member${i}`);
  const others = names.map((name) => ({ [name]: 1, [`${name}Plus`]: (n) => n + 1 }));
  const vm = host.newVM();
  vm.defineModule("main", { Native: new Doubler(), others }, { access: "all" });
  const uses = names.map((name, i) => `others[${i}].${name}Plus(others[${i}].${name})`);
  host.run(vm, `for (i in 1..100) {\n${uses.join("\n")}\n}`);
  return vm;
}

function timeListConversion(host, toWren, fromWren) {
  const vm = host.newVM();
  const numbers = Array.from({ length: LIST_LENGTH }, (_, index) => index / 2);
  let copy;
  vm.ensureSlots(2);
  const figures = {
    toWren: fastest(() => time(() => toWren(vm, numbers))),
    fromWren: fastest(() =>
      time(() => {
        copy = fromWren(vm);
      }),
    ),
  };
  check(copy, numbers);
  return figures;
}

/** Times one turn of a loop around a statement, and digests what it gives. */
function timeStatement(host, operands, statement) {
  let written = "";
  const vm = host.newVM({ writeFn: (text) => (written = text === "\n" ? written : text) });
  const loop = (turns) => host.run(vm, `Loop.call(${turns})`);
  host.run(vm, `${operands}\nvar Loop = Fn.new {|turns|\nfor (i in 0...turns) {\n${statement}\n}\n}`);
  loop(20);
  host.run(vm, "System.print(Result is Sequence && !(Result is String) ? Result.toList : Result)");
  const digest = [...written].reduce((sum, character) => (sum * 31 + character.codePointAt(0)) | 0, 0);

  let turns = 16;
  let each = Number.POSITIVE_INFINITY;
  for (let run = 0; run < STATEMENT_RUNS; run++) {
    const elapsed = loop(turns);
    each = Math.min(each, elapsed / turns);
    if (elapsed < 1) turns *= 2;
  }
  vm.free();
  return { each, digest };
}

const PROBES = {
  /** Calls `Game.update()` as a game would. The first frames, in which code is generated, do not count. */
  frames(host, { source, frames, spareTime }) {
    const vm = host.newVM();
    host.run(vm, source);
    vm.ensureSlots(1);
    const update = vm.makeCallHandle("update()");
    const times = Array.from({ length: frames }, (_, frame) => {
      vm.getVariable("main", "Game", 0);
      const elapsed = time(() => vm.call(update));
      check(vm.getSlotDouble(0), frame + 1);
      if (spareTime) vm.collectGarbage({ milliseconds: spareTime });
      return elapsed;
    });
    const slowestFirst = times.slice(frames / 10).sort((a, b) => b - a);
    const whole = fastest(() => time(() => vm.collectGarbage()));
    return { median: slowestFirst[slowestFirst.length >> 1], third: slowestFirst[2], slowest: slowestFirst[0], whole };
  },

  collection(host, { source }) {
    const vm = host.newVM();
    host.run(vm, source);
    return { each: fastest(() => host.run(vm, "System.gc()")) };
  },

  clone(host, { source, expression, expected }) {
    const loaded = () => {
      const vm = host.newVM();
      vm.run(source);
      return vm;
    };
    const load = fastest(() => time(() => loaded().free()));
    const original = loaded();
    check(original.clone().eval(expression), expected);
    // A batch pays for its share of Go's and JavaScript's collections.
    const batch = () => {
      for (let n = 0; n < CLONES; n++) original.clone().free();
    };
    return { load, clone: fastest(() => time(batch)) / CLONES };
  },

  reload(host, { sources, expression, expected }) {
    const vm = host.newVM();
    vm.run(sources[0]);
    const all = () => {
      for (const source of sources) vm.reload(source);
    };
    const reload = fastest(() => time(all)) / sources.length;
    check(vm.eval(expression), expected);
    return { reload };
  },

  /** Figures are numbers, so each result is given as a digest. */
  statements(host, { operands, statements }) {
    const figures = {};
    for (const [index, statement] of statements.entries()) {
      const { each, digest } = timeStatement(host, operands, statement);
      Object.assign(figures, { [index]: each, [`digest ${index}`]: digest });
    }
    return figures;
  },

  tinyInterpret(host) {
    const count = 2000;
    const vm = host.newVM();
    host.run(vm, "var total = 0");
    const batch = () => {
      for (let n = 1; n <= count; n++) vm.interpret("main", `total = total + ${n}`);
    };
    const each = fastest(() => time(batch)) / count;
    host.run(vm, `System.print(total % ${(count * (count + 1)) / 2})`, ["0"]);
    return { each };
  },

  fillImage(host) {
    const [width, height] = [320, 240];
    const timeFilling = (makeImage) => {
      const vm = host.newVM();
      makeImage(vm, 4 * width * height);
      const draw = vm.eval(`Fn.new {|frame|
        var image = Image
        var at = 0
        for (y in 0...${height}) for (x in 0...${width}) {
          image[at] = (x + frame) & 255
          image[at + 1] = y
          image[at + 2] = (x ^ y) & 255
          image[at + 3] = 255
          at = at + 4
        }
        return image[at - 4]
      }`);
      return fastest(() => time(() => check(draw(1), width & 255)));
    };
    return {
      buffer: timeFilling((vm, size) => vm.defineModule("main", { Image: vm.newBuffer(Uint8ClampedArray, size) })),
      list: timeFilling((vm, size) => vm.run(`var Image = List.filled(${size}, 0)`)),
    };
  },

  /** Cold is the first run in this process, and warm the best of the later ones. Each has a new VM. */
  program(host, { source, expected }, { peakMemory }) {
    let memoryBefore;
    const runOnce = () => {
      const vm = host.newVM();
      memoryBefore ??= peakMemory();
      const elapsed = host.run(vm, source, expected);
      vm.free();
      return elapsed;
    };
    const cold = runOnce();
    const memory = peakMemory();
    return { cold, memory, memoryGrowth: memory - memoryBefore, warm: fastest(runOnce) };
  },

  /** The first run alone, for programs too long or too many to repeat. */
  firstRun(host, { source, expected }) {
    return { cold: host.run(host.newVM(), source, expected) };
  },

  /** As `program`, for wasmoon. */
  async luaProgram(host, { source, expected }) {
    const lua = await new host.library.LuaFactory().createEngine();
    lua.global.set("print", (value) => host.lines.push(String(value)));
    const runOnce = () => {
      const elapsed = time(() => lua.doStringSync(source));
      check(host.lines.splice(0), expected);
      return elapsed;
    };
    return { cold: runOnce(), warm: fastest(runOnce) };
  },

  firstOutput(host, _input, { importedAt }) {
    host.run(host.newVM(), 'System.print("Hello")', ["Hello"]);
    return { each: performance.now() - importedAt };
  },

  /** An engine may put off work until a VM is used, so each one runs a line. */
  newVM(host) {
    const count = 50;
    const batch = () => {
      for (let made = 0; made < count; made++) {
        const vm = host.newVM();
        host.run(vm, "System.print(1)", ["1"]);
        vm.free();
      }
    };
    return { each: fastest(() => time(batch)) / count };
  },

  foreignCall(host) {
    const twice = (caller) => caller.setSlotDouble(0, caller.getSlotDouble(1) * 2);
    const vm = host.newVM({ bindForeignMethodFn: () => twice });
    host.run(vm, "class Native {\n  foreign static twice(n)\n}");
    return timeCallsOfTwice(host, vm);
  },

  definedMethodCall(host) {
    class Doubler {
      twice(n) {
        return n * 2;
      }
    }
    const vm = host.newVM();
    vm.defineModule("doubler", { Doubler });
    host.run(vm, 'import "doubler" for Doubler\nvar Native = Doubler.new()');
    return timeCallsOfTwice(host, vm);
  },

  liveMethodCall: (host) => timeCallsOfTwice(host, withLiveObject(host)),

  liveFieldRead: (host) => timeCallsOfTwice(host, withLiveObject(host), "Native.factor * i"),

  liveObjectRead: (host) => timeCallsOfTwice(host, withLiveObject(host), "(Native.part ? 2 * i : 0)"),

  referenceCall(host) {
    const vm = host.newVM();
    host.run(vm, "class Script {\n  static twice(n) { n * 2 }\n}");
    const script = vm.get("Script");
    const batch = () => {
      let sum = 0;
      for (let n = 1; n <= CALLS; n++) sum += script.call("twice", n);
      check(sum, CALLS * (CALLS + 1));
    };
    return { each: fastest(() => time(batch)) / CALLS };
  },

  call(host) {
    const vm = host.newVM();
    host.run(vm, "class Script {\n  static twice(n) { n * 2 }\n}");
    vm.ensureSlots(1);
    vm.getVariable("main", "Script", 0);
    const receiver = vm.getSlotHandle(0);
    const method = vm.makeCallHandle("twice(_)");
    const batch = () => {
      let sum = 0;
      for (let n = 1; n <= CALLS; n++) {
        vm.ensureSlots(2);
        vm.setSlotHandle(0, receiver);
        vm.setSlotDouble(1, n);
        vm.call(method);
        sum += vm.getSlotDouble(0);
      }
      check(sum, CALLS * (CALLS + 1));
    };
    return { each: fastest(() => time(batch)) / CALLS };
  },

  listByValue(host) {
    return timeListConversion(
      host,
      (vm, numbers) => vm.setSlotValue(0, numbers),
      (vm) => vm.getSlotValue(0),
    );
  },

  listBySlots(host) {
    const toWren = (vm, numbers) => {
      vm.setSlotNewList(0);
      for (const number of numbers) {
        vm.setSlotDouble(1, number);
        vm.insertInList(0, -1, 1);
      }
    };
    const fromWren = (vm) => {
      const numbers = [];
      for (let index = 0, count = vm.getListCount(0); index < count; index++) {
        vm.getListElement(0, index, 1);
        numbers.push(vm.getSlotDouble(1));
      }
      return numbers;
    };
    return timeListConversion(host, toWren, fromWren);
  },
};

/** Imports an engine, runs a probe on it, and returns the probe's figures. */
export async function runProbe({ engine, probe, input }, peakMemory = () => 0) {
  const importedAt = performance.now();
  const host = new Host(await import(engine.module), engine);
  return PROBES[probe](host, input, { importedAt, peakMemory });
}
