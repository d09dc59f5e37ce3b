// The public operations that take a count. `prepare` sets one up, and returns the part whose work is measured.

import { byReference } from "../../../js/index.js";

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const lines = (count, make) => times(count, make).join("\n");
const of = (prepare, details) => ({ prepare, ...details });

function gate() {
  let open;
  const promise = new Promise((resolve) => {
    open = resolve;
  });
  return { promise, open };
}

/** An operation that is one run, of a script that has a `Host`. */
const running = (source, makeHost, options) =>
  of((vm, n) => {
    vm.defineModule("main", { Host: makeHost(vm, n) }, options);
    return () => vm.runAsync(source(n));
  });

const newClass = (Base = Object) =>
  class extends Base {
    greet() {}
  };

export const OPERATIONS = {
  "elements of a result": of((vm, n) => () => vm.eval(`(1..${n}).map {|i| [i, "%(i)", {"key": i..i}] }.toList`)),
  "elements of an argument": of(
    (vm, n) => () =>
      vm.set(
        "all",
        times(n, (i) => [i, `${i}`, { key: new Map() }]),
      ),
  ),
  "levels of a value": of((vm, n) => () => vm.set("again", vm.eval(`(1..${n}).reduce([]) {|inner, i| [inner] }`))),
  "elements of a sequence": of((vm, n) => () => [...vm.eval(`(1..${n}).map {|i| "%(i)" }`)]),
  "references made and released": of((vm, n) => {
    const make = vm.eval("Fn.new {|i| i..i }");
    return () => {
      for (const range of times(n, make)) range.release();
    };
  }),
  buffers: of((vm, n) => () => times(n, () => vm.newBuffer(Uint8Array, 8).view)),
  "opaque objects handed back": running(
    (n) => `(1..${n}).map {|i| Host.echo(Host.make()) }.toList.count`,
    () => ({ make: () => byReference({}), echo: (value) => value }),
    { access: "listed", members: { Host: ["make()", "echo(_)"] } },
  ),
  "errors through callbacks": running(
    (n) => `for (i in 1..${n}) Fiber.new { Host.guard { Fiber.abort([i]) } }.try()`,
    () => ({ guard: (block) => block() }),
  ),

  "variables set": of((vm, n) => () => times(n, (i) => vm.set(`name${i}`, i))),
  "modules run and unloaded": of((vm, n) => () => {
    times(n, (i) => vm.set("value", i, `module${i}`));
    times(n, (i) => vm.unload(`module${i}`));
  }),
  "modules imported": of((vm, n) => () => vm.run(lines(n, (i) => `import "m${i}" for V as V${i}`)), {
    configuration: () => ({ loadModuleFn: () => "var V = 1" }),
  }),
  "modules defined": of((vm, n) => () => times(n, (i) => vm.defineModule(`module${i}`, { Thing: newClass() }))),
  "listed subclasses defined": of((vm, n) => {
    const Base = newClass();
    const options = { access: "listed", members: { Thing: ["greet()"] } };
    vm.defineModule("base", { Thing: Base }, options);
    return () => times(n, (i) => vm.defineModule(`module${i}`, { Thing: newClass(Base) }, options));
  }),
  "classes of one module": of((vm, n) => {
    const classes = Object.fromEntries(times(n, (i) => [`Thing${i}`, newClass()]));
    return () => {
      vm.defineModule("main", classes);
      vm.declarations();
    };
  }),
  "listed modules defined and unloaded": of(
    (vm, n) => () =>
      times(n, (id) => {
        vm.defineModule("request", { id, reply: () => id }, { access: "listed" });
        vm.unload("request");
      }),
  ),

  "classes reloaded": of((vm, n) => {
    const source = (result) => lines(n, (i) => `class C${i} {\n  static f { ${result} }\n}`);
    vm.run(source(1));
    return () => vm.reload(source(2));
  }),
  "imported functions reloaded": of((vm, n) => {
    const source = (result) => lines(n, (i) => `var f${i} = Fn.new { ${result} }`);
    vm.run(source(1), "library");
    vm.run(lines(n, (i) => `import "library" for f${i}`));
    return () => vm.reload(source(2), "library");
  }),
  "imported constants reloaded": of((vm, n) => {
    const source = (value) => lines(n, (i) => `var c${i} = "${value}"\nc${i} + "${value}"`);
    vm.run(source(1), "library");
    vm.run(lines(n, (i) => `import "library" for c${i}`));
    return () => vm.reload(source(2), { module: "library", constants: true });
  }),
  "objects cloned": of((vm, n) => {
    const Thing = newClass();
    vm.defineModule("main", { Thing }, { clone: { Thing: () => new Thing() } });
    vm.run(`var all = (1..${n}).map {|i| [Thing.new(), "%(i)"] }.toList`);
    return () => vm.clone().free();
  }),
  "clones of clones": of(
    (vm, n) => {
      const Thing = newClass();
      const Host = { make: () => byReference({}), echo: (value) => value };
      const members = { Host: ["make()", "echo(_)"], thing: ["greet()"] };
      vm.defineModule(
        "main",
        { Host, Thing, thing: new Thing() },
        { access: "listed", members, clone: { Thing: () => new Thing() } },
      );
      vm.run(
        "var held = Host.make()\nvar use = Fn.new { [Host.echo(held), Host.echo(Host.make()), thing.greet()].count }",
      );
      return () => {
        let latest = vm.clone();
        for (let i = 0; i < n; i++) {
          const next = latest.clone();
          latest.free();
          next.eval("use.call()");
          latest = next;
        }
        latest.free();
      };
    },
    { usual: 30 },
  ),

  "runs at once": of((vm, n) => {
    const { promise, open } = gate();
    vm.defineModule("main", { wait: () => promise });
    return () => Promise.all([...times(n, () => vm.evalAsync("wait.call()")), open()]);
  }),
  "runs that wait for one import": of(
    (vm, n) => {
      const { promise, open } = gate();
      vm.defineModule("host", { wait: () => promise });
      return () => Promise.all([...times(n, () => vm.runAsync('{\nimport "slow" for Value\n}')), open()]);
    },
    { configuration: () => ({ loadModuleFn: () => 'import "host" for wait\nvar Value = wait.call()' }) },
  ),
  "imports that are each waited for": of(
    (vm, n) => {
      const { promise, open } = gate();
      vm.defineModule("host", { wait: () => promise });
      const start = (i) => vm.runAsync(`{\nimport "slow${i >> 1}" for Value\n}`);
      return () => Promise.all([...times(n, start), open()]);
    },
    { configuration: () => ({ loadModuleFn: () => 'import "host" for wait\nvar Value = wait.call()' }) },
  ),
  "runs aborted": of((vm, n) => {
    vm.defineModule("main", { wait: () => new Promise(() => {}) });
    return () => {
      const controllers = times(n, () => new AbortController());
      const runs = controllers.map(({ signal }) => vm.evalAsync("wait.call()", { signal }));
      for (const controller of controllers) controller.abort();
      return Promise.allSettled(runs);
    };
  }),
  "children of one run": running(
    (n) => `Host.all(List.filled(${n}, Fn.new { Host.tick() }))`,
    () => ({ tick: async () => {}, all: (blocks) => Promise.all(blocks.map((block) => block.callAsync())) }),
  ),
  "generations of children": running(
    (n) => `var next\nnext = Fn.new {|n| n == 0 ? 0 : Host.later(next, n - 1) }\nnext.call(${n})`,
    () => ({ later: (block, n) => Promise.resolve().then(() => block.callAsync(n)) }),
  ),
  "scheduled fibers": running(
    (n) => `for (i in 1..${n}) Host.add { Host.tick() }\nHost.tick()`,
    (vm) => ({ add: (block) => vm.schedule(block), tick: async () => {} }),
  ),
  "fibers woken": running(
    (n) => `var sleepers = []
      for (i in 1..${n}) Host.add { sleepers.add(Fiber.current) && Host.sleep() }
      for (i in 1..${n}) Host.add { sleepers[i - 1].transfer() }
      Host.tick()`,
    (vm) => ({ add: (block) => vm.schedule(block), tick: async () => {}, sleep: () => new Promise(() => {}) }),
  ),
};
