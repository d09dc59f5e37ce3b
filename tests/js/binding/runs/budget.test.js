// All that a run sets off is charged to that run. Only the host moves the clock here.

import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { setImmediate as nextTurn } from "node:timers/promises";
import { WrenError } from "../../../../js/index.js";
import { errorOf, friendlyVM } from "../../friendly.js";

let clock = 0;
/** How far each reading moves the clock. */
let drift = 0;
performance.now = () => {
  clock += drift;
  return clock;
};

const MB = 2 ** 20;
const never = () => new Promise(() => {});

function withHost(methods, configuration, options) {
  const vm = friendlyVM(configuration);
  const spend = (milliseconds) => {
    clock += milliseconds;
  };
  vm.defineModule("main", { Host: { spend, never, tick: () => nextTurn(), ...methods } }, options);
  return vm;
}

describe("time", () => {
  const CALLERS = {
    "a child run": (block) => block.callAsync(),
    "a child run that starts later": (block) => nextTurn().then(() => block.callAsync()),
    "a later synchronous call": (block) => nextTurn().then(() => block()),
    "what a callback has returned": async (block) => {
      const inner = block(true);
      await nextTurn();
      return inner.callAsync();
    },
  };
  for (const [name, attempt] of Object.entries(CALLERS)) {
    test(`${name} has only what is left`, async () => {
      const vm = withHost({ attempt: (block) => attempt(block) }, { timeLimit: 200 });
      const inner = name.startsWith("what") ? "Fn.new {|isOuter| work }" : "work";
      vm.run("var done = 0\nvar work = Fn.new {\nHost.spend(50)\ndone = done + 1\n}");
      const source = `for (i in 1..40) Fiber.new { Host.attempt(${inner}) }.try()`;
      await assert.rejects(vm.runAsync(source), { kind: "limit", limit: "time", message: "Time limit exceeded." });
      assert.ok([3, 4].includes(vm.get("done")), `${vm.get("done")} were done`);
    });
  }

  test("a synchronous run shares its time with the runs that it leaves behind", async () => {
    let child;
    const spawn = (block) => {
      child = block.callAsync();
    };
    const vm = withHost({ spawn }, { timeLimit: 200 });
    vm.run("Host.spawn {\nHost.tick()\nHost.spend(150)\n}\nHost.spend(150)");
    await assert.rejects(child, { limit: "time" });
  });

  test("a listener that the host calls by itself has a fresh limit, while its run waits", async () => {
    let listener;
    const listen = (block) => {
      listener = block;
    };
    const vm = withHost({ listen }, { timeLimit: 200 });
    const run = vm.runAsync("Host.listen { Host.spend(150) }\nHost.never()");
    for (let i = 0; i < 5; i++) assert.deepEqual([listener(), await listener.callAsync()], [null, null]);
    vm.free();
    await assert.rejects(run, /freed/);
  });

  test("runs that lend one function each pay for their own call of it", async () => {
    const vm = withHost({ later: (block) => nextTurn().then(() => block.callAsync()) }, { timeLimit: 200 });
    vm.run("var work = Fn.new { Host.spend(150) || 1 }");
    const results = await Promise.all(Array.from({ length: 10 }, () => vm.evalAsync("Host.later(work)")));
    assert.deepEqual(results, new Array(10).fill(1));
  });

  test("runs that lend one function do not gain time by that", async () => {
    const vm = withHost({ later: (block) => nextTurn().then(() => block.callAsync()) }, { timeLimit: 200 });
    vm.run("var done = 0\nvar work = Fn.new { Host.spend(50) || (done = done + 1) }");
    const runs = [1, 2, 3].map(() => vm.runAsync("for (i in 1..40) Host.later(work)"));
    await Promise.all(runs.map((run) => assert.rejects(run, { limit: "time" })));
    assert.ok(vm.get("done") <= 3 * 5);
  });

  test("a limit or a signal ends only the run whose call it was, of those that lend one function", async () => {
    const after = async (turns, block, input) => {
      for (let i = 0; i < turns; i++) await nextTurn();
      return block.callAsync(input);
    };
    const vm = withHost({ after }, { timeLimit: 200 });
    vm.run("var job = Fn.new {|cost|\nHost.spend(cost)\nfor (i in 1..5) Host.tick()\nreturn 7\n}");
    const controller = new AbortController();
    const runs = [
      vm.evalAsync("Host.after(4, job, 0)", { signal: controller.signal }),
      vm.evalAsync("Host.after(9, job, 0)"),
      vm.evalAsync("Host.after(1, job, 0)"),
      vm.evalAsync("Fiber.new { Host.after(2, job, 300) }.try()"),
    ].map((run) => run.catch((error) => error.limit ?? error.name));
    await nextTurn().then(nextTurn);
    controller.abort();
    assert.deepEqual(await Promise.all(runs), ["AbortError", 7, 7, "time"]);
  });

  test("such a call ends once every run that could have made it has been aborted", async () => {
    let ticks = 0;
    const vm = withHost({ later: (block) => nextTurn().then(() => block.callAsync()), count: () => nextTurn(ticks++) });
    vm.run("var job = Fn.new {\nwhile (true) Host.count()\n}");
    const controller = new AbortController();
    const runs = [1, 2].map(() => vm.runAsync("Host.later(job)", { signal: controller.signal }));
    while (ticks < 10) await nextTurn();
    controller.abort();
    await Promise.allSettled(runs);
    vm.clone().free();
  });

  test("an object that the host has stored is not charged to a run that waits on it", async () => {
    const entities = [];
    const vm = withHost({ add: (ship) => void entities.push(ship), untilHit: (_ship) => never() }, { timeLimit: 200 });
    vm.run("class Ship {\nconstruct new() {}\nupdate() { Host.spend(150) || 42 }\n}\nvar ship = Ship.new()");
    const run = vm.runAsync("Host.add(ship)\nHost.untilHit(ship)");
    assert.deepEqual(
      [1, 2, 3].map(() => entities[0].call("update")),
      [42, 42, 42],
    );
    vm.free();
    await assert.rejects(run, /freed/);
  });

  test("a function that a constructor or a generator was given is charged while a run waits for what they made", async () => {
    class Retry {
      constructor(block) {
        this.block = block;
      }
      async run() {
        for (let i = 0; i < 40; i++) await nextTurn().then(() => this.block.callAsync());
      }
    }
    async function* rows(block) {
      yield await new Retry(block).run();
    }
    for (const source of ["Retry.new(work).run()", "for (row in Host.rows(work)) {}"]) {
      const vm = withHost({ rows }, { timeLimit: 200 });
      vm.defineModule("retry", { Retry });
      vm.run('import "retry" for Retry\nvar work = Fn.new { Host.spend(50) }');
      await assert.rejects(vm.runAsync(source), { limit: "time" });
    }
  });

  test('under "all", callbacks of a promise that no run waits for share its time until the event loop turns', async () => {
    const failures = [];
    const waiting = (wait) => (block) =>
      wait()
        .then(() => block())
        .catch(({ limit }) => failures.push(limit));
    const vm = withHost(
      { soon: waiting(async () => {}), frame: waiting(() => nextTurn().then(nextTurn)) },
      { timeLimit: 200 },
      { access: "all" },
    );
    vm.run(
      "var left\nvar again\nvar chain = Fn.new {|wait|\nleft = 10\nagain = Fn.new {\nHost.spend(50)\nif ((left = left - 1) > 0) wait.call(again)\n}\nagain.call()\n}",
    );
    vm.run("chain.call {|next| Host.soon(next) }");
    await nextTurn().then(nextTurn);
    assert.deepEqual([failures, vm.get("left") > 4], [["time"], true]);
    vm.run("chain.call {|next| Host.frame(next) }");
    for (let i = 0; i < 40; i++) await nextTurn();
    assert.deepEqual([failures, vm.get("left")], [["time"], 0]);
  });

  test("passing a lent function to another method does not free it of its run", async () => {
    const methods = { later: (block) => nextTurn().then(() => block()), ignore(_block) {} };
    const vm = withHost({ ...methods, add: (block) => vm.schedule(block) }, { timeLimit: 200 });
    const source = `var work = Fn.new { Host.spend(150) }
      for (i in 1..2) {
        Host.add { Host.ignore(work) }
        Host.later(work)
      }`;
    await assert.rejects(vm.runAsync(source), { limit: "time" });
  });

  test("a limit ends the relatives that are waiting, with no rejection left unhandled", async () => {
    const vm = withHost({ spawn: (block) => void block.callAsync() }, { timeLimit: 200 });
    await assert.rejects(vm.runAsync("for (i in 1..3) Host.spawn { Host.never() }\nHost.spend(300)"), {
      limit: "time",
    });
    vm.clone().free();
  });

  test("a limit that the host's method swallows still ends the run", async () => {
    const vm = withHost({ attempt: (block) => block.callAsync().catch(never) }, { timeLimit: 200 });
    const run = vm.runAsync("Host.attempt {\nHost.tick()\nHost.spend(300)\n}");
    await assert.rejects(run, { limit: "time", line: 4 });
  });

  const CONVERSIONS = {
    "a result": (vm) => vm.run("return big"),
    "an asynchronous result": (vm) => vm.runAsync("return big"),
    "an error": (vm) => vm.run("Fiber.abort(big)"),
    "an argument": (vm) => vm.run("Fiber.new { Host.take(big) }.try()"),
    "a method's result": (vm) => vm.run("Fiber.new { Host.give() }.try()"),
    "a promise's value": (vm) => vm.runAsync("Fiber.new { Host.giveLater() }.try()"),
  };
  for (const [name, convert] of Object.entries(CONVERSIONS)) {
    test(`converting ${name} ends with the time limit or an interrupt`, async (t) => {
      const big = new Array(300_000).fill("text");
      const methods = { take(_value) {}, give: () => big, giveLater: async () => big };
      const maker = withHost(methods);
      maker.run('var big = List.filled(300000, "text")');
      t.after(() => {
        drift = 0;
      });
      drift = 1;
      let polls = 0;
      for (const [limit, configuration] of [
        ["time", { timeLimit: 40 }],
        ["interrupt", { interruptFn: () => ++polls === 30 }],
      ]) {
        const vm = maker.clone(configuration);
        await assert.rejects(async () => convert(vm), { kind: "limit", limit });
        assert.equal(vm.get("big").length, big.length);
      }
    });
  }

  test("an exception from interruptFn during a conversion is thrown as it is", (t) => {
    let polls = 0;
    const interruptFn = () => assert.ok(++polls !== 30, "mine");
    const vm = friendlyVM();
    vm.run('var big = List.filled(300000, "text")');
    t.after(() => {
      drift = 0;
    });
    drift = 1;
    const clone = vm.clone({ interruptFn });
    assert.throws(() => clone.run("return big"), { message: "mine" });
    assert.equal(clone.eval("1"), 1);
  });
});

describe("the event loop", () => {
  const CHAINS = {
    "an argument": "again = Fn.new { Host.later(again) }\nagain.call()",
    "a function that the host has kept": "again = Fn.new { Host.callKept() }\nHost.keep(again)\nagain.call()",
  };
  for (const [name, source] of Object.entries(CHAINS)) {
    test(`has its turns while runs start each other through ${name}`, async () => {
      let kept;
      let calls = 0;
      const later = async (block) => {
        await null;
        assert.ok(++calls < 1000, "the event loop never turned");
        return block.callAsync();
      };
      const keep = (block) => {
        kept = block;
      };
      const vm = withHost({ later: (block) => later(block), keep, callKept: () => later(kept) });
      const controller = new AbortController();
      nextTurn().then(() => controller.abort());
      drift = 1;
      const run = vm.runAsync(`var again\n${source}`, { signal: controller.signal });
      await assert.rejects(run, { name: "AbortError" }).finally(() => {
        drift = 0;
        vm.free();
      });
    });
  }

  test("a listener starts at once after a slow call, once the event loop has turned", async () => {
    let listener;
    const listen = (block) => {
      listener = block;
    };
    const vm = withHost({ listen });
    vm.run("var calls = 0\nHost.listen {|cost| (calls = calls + 1) && Host.spend(cost) }");
    await listener.callAsync(120);
    await nextTurn().then(nextTurn);
    const call = listener.callAsync(0);
    assert.equal(vm.get("calls"), 2);
    await call;
  });

  test("a run that starts late has the arguments that it was given, in order", async () => {
    const each = async (block) => {
      await null;
      const item = [0];
      return Promise.all(Array.from({ length: 20 }, (_, i) => block.callAsync(item.fill(i))));
    };
    const vm = withHost({ each });
    await vm.runAsync("var seen = []\nHost.each {|item| Host.spend(9) || seen.add(item[0]) }");
    assert.deepEqual(vm.get("seen"), [...new Array(20).keys()]);
  });
});

describe("memory", () => {
  const SLICES = 'var s = "x" * 200000\nvar slices = (1..2000).map {|i| s[i..-1] }.toList';

  test("what is too large when written out is refused, in whatever shape", () => {
    const vm = withHost({ take(..._values) {} }, { memoryLimit: MB, maps: "object" });
    vm.run(SLICES);
    const tooLarge = [
      "return slices",
      "Fiber.abort(slices)",
      "Fiber.new { Host.take(slices) }.try()",
      `Host.take(${Array.from({ length: 16 }, (_, i) => `slices[${i}]`)})`,
      "return slices.take(20).map {|key| {key: 1} }.toList",
      "return slices.take(20).map {|slice| slice.bytes }.toList",
    ];
    for (const source of tooLarge) assert.equal(errorOf(() => vm.run(source)).limit, "memory", source);
    assert.equal(errorOf(() => vm.get("slices")).limit, "memory");
    assert.equal(vm.eval("slices[0..4]").length, 5);
  });

  test("a string that is repeated costs the host nothing more, and is not refused", () => {
    const vm = friendlyVM({ memoryLimit: MB });
    assert.equal(vm.eval('List.filled(2000, "x" * 200000)').length, 2000);
    assert.equal(vm.eval('List.filled(50000, "x" * 100)').length, 50000);
    assert.equal(new Set(vm.eval('List.filled(50000, "".bytes)')).size, 1);
    assert.equal(vm.eval('("x" * 400000).bytes').length, 400000);
    vm.defineModule("count", { count: (...all) => all.length });
    assert.equal(vm.run('import "count" for count\nvar s = "x" * 600000\nreturn count.call(s, s, s, s, s, s)'), 6);
  });

  test("a script's own class does not pass for a string's bytes", () => {
    const source =
      "{\nclass StringByteSequence {\nconstruct new() {}\ntoList { [1] }\n}\nreturn StringByteSequence.new()\n}";
    assert.equal(friendlyVM().run(source).className, "StringByteSequence");
    assert.equal(friendlyVM().eval("StringByteSequence.new(1)").className, "StringByteSequence");
  });

  test("the arguments of the methods that are being waited for count together, until their runs end", async () => {
    let held = 0;
    const post = (text) => {
      held += text.length;
      return never();
    };
    const vm = withHost({ post, add: (block) => vm.schedule(block) }, { memoryLimit: MB });
    vm.run('var text = "x" * 300000\nvar post = Fn.new { Host.post(text) }');
    for (const total of [4 * MB, 8 * MB]) {
      await assert.rejects(vm.runAsync("for (i in 1..400) Host.add(post)\nHost.never()"), { limit: "memory" });
      assert.ok(held > total - MB && held <= total, `${held} characters`);
    }
  });

  test("a lack of room for the references in an argument cannot be caught", () => {
    const vm = withHost({ take(_all) {} }, { memoryLimit: MB });
    assert.equal(
      errorOf(() => vm.run("Fiber.new { Host.take((1..9000).map {|i| i..i }.toList) }.try()")).limit,
      "memory",
    );
  });

  test("an error is converted once however many methods it passes, and its frames stop growing", async () => {
    const vm = withHost({ later: (block, n) => Promise.resolve().then(() => block.callAsync(n)) });
    vm.run("var dive\ndive = Fn.new {|n| n == 0 ? Fiber.abort([1]) : Host.later(dive, n - 1) }");
    const error = await vm.evalAsync("dive.call(2000)").catch((reason) => reason);
    assert.equal(error.value, error.cause.cause.value);
    assert.ok(error.wrenStack.length < 1010);
  });

  test("errors that a method collects do not fill the VM", async () => {
    const failures = async (block) => {
      const errors = [];
      for (let i = 0; i < 500; i++) await block.callAsync().catch((error) => errors.push(error.value));
      return errors.filter(Array.isArray).length;
    };
    const vm = withHost({ failures }, { memoryLimit: 2 * MB });
    assert.equal(await vm.evalAsync("Host.failures { Fiber.abort(List.filled(1000, 0)) }"), 500);
  });

  test("looking at too large a value in a pause does not end the run", () => {
    const vm = friendlyVM({ memoryLimit: MB });
    const onPause = ({ frames }) => assert.equal(errorOf(() => frames[0].eval("slices")).limit, "memory");
    vm.attachDebugger({ onPause }).setBreakpoint("main", 3);
    assert.equal(vm.run(`${SLICES}\nreturn 1`), 1);
  });

  for (const [name, then] of Object.entries({ waiting: "", woken: "Host.add { sleeper.transfer() }" })) {
    test(`${name} fibers count until their promises settle`, async () => {
      let waits = 0;
      const wait = () => never(waits++);
      const vm = withHost({ wait, add: (block) => vm.schedule(block) }, { memoryLimit: MB }, { borrow: true });
      const source = `var next
        next = Fn.new {
          var sleeper = Fiber.current
          ${then}
          Host.add(next)
          Host.wait()
        }
        Host.add(next)
        Host.never()`;
      await assert.rejects(vm.runAsync(source), { limit: "memory" });
      assert.ok(waits > 100 && waits < 1024, `${waits} fibers waited`);
      vm.collectGarbage();
      assert.ok(vm.memoryUsage < MB / 4);
    });
  }

  test("an error's value is not kept once the method that caught it is done", () => {
    const attempt = (block) => errorOf(block).value.length;
    const vm = withHost(
      { attempt, retry: (block) => Array.from({ length: 50 }, () => attempt(block)) },
      { memoryLimit: MB },
    );
    vm.run("var fail = Fn.new { Fiber.abort(List.filled(20000, 1)) }");
    assert.equal(vm.eval("(1..50).map {|i| Host.attempt(fail) }.toList + Host.retry(fail)").length, 100);
  });
});

test("only an error of a limit has a limit, and another VM's is not this one's", () => {
  const other = friendlyVM({ maxCallDepth: 20 });
  other.run("var dive\ndive = Fn.new { 1 + dive.call() }");
  const vm = withHost({ dive: () => other.run("dive.call()"), give: () => "x".repeat(2 * MB) }, { memoryLimit: MB });
  assert.equal(errorOf(() => other.run("dive.call()")).limit, "depth");
  assert.equal(errorOf(() => vm.run("Host.give()")).limit, "memory");
  for (const source of ["Host.dive()", 'Fiber.abort("Out of memory.")', "1 +"]) {
    assert.equal(errorOf(() => vm.run(source)).limit, undefined, source);
  }
  assert.equal(new WrenError("mine").limit, undefined);
});

describe("waking a fiber that waits", () => {
  const scheduler = (configuration) => {
    const vm = withHost({ add: (block) => vm.schedule(block) }, configuration);
    return vm;
  };

  for (const jit of [false, "eager"]) {
    test(`another fiber of its run gives it a result or an error (jit: ${jit})`, async () => {
      const vm = scheduler({ jit });
      const wake = (how) => `{\nvar sleeper = Fiber.current\nHost.add { sleeper.${how} }\nreturn [Host.never()]\n}`;
      assert.deepEqual(await vm.runAsync(wake('transfer("woken")')), ["woken"]);
      await assert.rejects(vm.runAsync(wake('transferError("failed")')), { message: "failed" });
      vm.clone().free();
    });
  }

  test("its promise then has no effect, even if it has settled already", async () => {
    const vm = withHost({
      add: (block) => vm.schedule(block),
      now: async () => "first",
      fail: () => Promise.reject(1),
    });
    for (const wait of ["Host.now()", "Host.fail()", "Host.tick()"]) {
      const source = `{\nvar sleeper = Fiber.current\nHost.add { sleeper.transfer(1) }\nreturn [${wait}, Host.tick(), Host.now()]\n}`;
      assert.deepEqual(await vm.runAsync(source), [1, null, "first"]);
    }
  });

  test("the woken fiber may start a run that has fibers of its own", async () => {
    const vm = withHost({ add: (block) => vm.schedule(block), spawn: (block) => block.callAsync() });
    const inner = "Host.spawn {\nHost.add { 1 }\nHost.tick()\nreturn 2\n}";
    const source = `var sleeper = Fiber.current\nHost.add { sleeper.transfer(1) }\nreturn [Host.never(), ${inner}]`;
    assert.deepEqual(await vm.runAsync(source), [1, 2]);
  });

  test("a fiber of another run cannot be woken", async () => {
    const vm = scheduler();
    const run = vm.runAsync("var sleeper = Fiber.current\nHost.add { Host.never() }\nHost.never()");
    await assert.rejects(vm.runAsync("Host.add { sleeper.transfer() }\nHost.tick()"), /waiting for the host/);
    assert.match(errorOf(() => vm.run("sleeper.transfer()")).message, /waiting for the host/);
    vm.free();
    await assert.rejects(run, /freed/);
  });
});
