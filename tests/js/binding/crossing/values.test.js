import assert from "node:assert/strict";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import { Reference, WrenError } from "../../../../js/index.js";
import { caught, errorOf, foreignCount, friendlyVM, inEveryMode } from "../../friendly.js";
import { steadyClock } from "../../support.js";

const echoOf = (vm) => vm.eval("Fn.new {|value| value }");

inEveryMode((newVM) => {
  test("run, eval and get return JavaScript values", () => {
    const vm = newVM();
    assert.equal(vm.run("var a = 1"), null);
    assert.equal(vm.run('var a = "other"\nreturn a + "!"', "second"), "other!");
    assert.equal(vm.eval("\n  a + 1\n"), 2);
    assert.equal(vm.eval("a", "second"), "other");
    assert.equal(vm.get("a"), 1);
    assert.equal(vm.get("a", "second"), "other");
    assert.deepEqual(vm.eval('{"a": [1, null]}'), new Map([["a", [1, null]]]));
  });

  test("values survive a round trip", () => {
    const echo = echoOf(newVM());
    const map = new Map([
      [1, "a"],
      ["b", [true]],
      [null, new Map()],
      [false, 0],
    ]);
    const values = [null, true, false, 0, -0, 1.5, Number.NaN, -Infinity, "", "a\0é😀", "\ufffd", "\ufeffx"];
    for (const value of [...values, values, [], [1, -0, Number.NaN], [[1], [[2]]], map]) {
      assert.deepEqual(echo(value), value);
    }
    assert.equal(echo(undefined), null);
    assert.deepEqual(echo(new Array(2)), [null, null]);
    assert.deepEqual(echo(new Int16Array([1, -2])), [1, -2]);
    assert.deepEqual(echo(runInNewContext("[{ a: new Map([[1, 2]]) }]")), [new Map([["a", new Map([[1, 2]])]])]);
  });

  test("a plain object goes in as a map of its own properties", () => {
    const echo = echoOf(newVM());
    const object = JSON.parse('{"__proto__": {"polluted": 1}, "constructor": 2}');
    assert.deepEqual(
      echo(object),
      new Map([
        ["__proto__", new Map([["polluted", 1]])],
        ["constructor", 2],
      ]),
    );
    assert.deepEqual(echo(Object.assign(Object.create(null), { a: 1 })), new Map([["a", 1]]));
  });

  test("bytes cross exactly", () => {
    const vm = newVM();
    const bytes = Uint8Array.from({ length: 256 }, (_, i) => i);
    const bytesOf = vm.eval("Fn.new {|text| text.bytes }");
    assert.deepEqual(echoOf(vm)(bytes), bytes);
    assert.deepEqual(bytesOf(bytes.buffer), bytes);
    assert.deepEqual(bytesOf(Buffer.from("abc").subarray(1)), new Uint8Array([98, 99]));
    assert.deepEqual(bytesOf(""), new Uint8Array());
    assert.equal(echoOf(vm)(Buffer.from("é")), "é");
  });

  test("cycles and sharing are kept", () => {
    const vm = newVM();
    const shared = [1];
    const list = [shared, shared, { name: "map" }];
    list.push(list);
    list[2].owner = list;
    assert.equal(vm.eval('Fn.new {|l| l[0] == l[1] && l[3] == l && l[2]["owner"] == l }')(list), true);
    const copy = echoOf(vm)(list);
    assert.equal(copy[0], copy[1]);
    assert.equal(copy[3], copy);
    assert.equal(copy[2].get("owner"), copy);
  });

  test("what cannot be converted is named", () => {
    const vm = newVM();
    const echo = echoOf(vm);
    const cases = [
      [Symbol("s"), /the symbol Symbol\(s\)/],
      [10n, /bigint 10n/],
      [new Date(), /an instance of Date/],
      [new BigInt64Array(1), /BigInt64Array/],
      [class Shape {}, /the class Shape .* defineModule/],
      [{ rows: [1, new Set()] }, /an instance of Set .* at \["rows"\]\[1\]/],
      [new Map([[[], 1]]), /an array to the key/],
      [newVM().eval("1..2"), /Range of another VM/],
    ];
    for (const [value, message] of cases) assert.throws(() => echo(value), { name: "TypeError", message });
    assert.equal(echo(1), 1);
  });

  test("an instance of a class that is not defined is a token", () => {
    const vm = newVM();
    const session = new (class Session {
      close() {}
    })();
    assert.equal(echoOf(vm)(session), session);
    assert.equal(vm.eval("Fn.new {|a, b| a == b }")(session, session), true);
    assert.match(errorOf(() => vm.eval("Fn.new {|s| s.close() }")(session)).message, /does not implement 'close\(\)'/);
  });

  test("a Wren function is a JavaScript function", () => {
    const vm = newVM();
    const double = vm.eval("Fn.new {|n| n * 2 }");
    assert.equal(double.length, 1);
    assert.deepEqual([1, 2].map(double), [2, 4]);
    assert.equal(double(4, Symbol("surplus")), 8);
    assert.equal(errorOf(() => double()).message, "Function expects more arguments.");
    assert.equal(echoOf(vm)(double), double);
    assert.equal(newVM().eval("Fn.new {|f| f.call(21) }")(double), 42);
    double.release();
    assert.throws(() => double(1), /released/);
  });

  test("a JavaScript function is a Fn", () => {
    const vm = newVM();
    const on = (body, fn) => vm.eval(`Fn.new {|f| ${body} }`)(fn);
    assert.deepEqual(
      on("[f is Fn, f.arity, f.call(1, 2, 3)]", (a, b) => a + b),
      [true, 2, 3],
    );
    assert.deepEqual(
      on("[1, 3, 2].sort(f)", (a, b) => a > b),
      [3, 2, 1],
    );
    assert.deepEqual(
      on("[1, 2].map(f).toList", (n) => [n]),
      [[1], [2]],
    );
    assert.equal(
      on("Fiber.new(f).call(2)", (n) => n + 1),
      3,
    );
    assert.deepEqual(
      on("[f is Fn, f.call(), f.call(1, 2, 3, 4, 5)]", (...all) => all.length),
      [true, 0, 5],
    );
    assert.deepEqual(
      on("[f.call(1), f.call(1, 2)]", (a, b = 10) => a + b),
      [11, 3],
    );
    assert.equal(on("[1, 5, 2].reduce(f)", Math.max), 5);
    assert.equal(
      on("f.call(Fn.new {|n| n + 1 })", (callback) => callback(1)),
      2,
    );
  });

  test("a JavaScript function keeps its identity, and is let go", () => {
    const vm = newVM();
    vm.run("var kept = []");
    const keep = vm.eval("Fn.new {|f| kept.add(f) }");
    for (const fn of [(a) => a, (...all) => all]) {
      assert.equal(keep(fn), fn);
      vm.collectGarbage();
      keep(fn);
      assert.equal(vm.eval("kept[-1] == kept[-2]"), true);
    }
    vm.run("kept.clear()");
    vm.collectGarbage();
    assert.equal(foreignCount(vm), 0);
    // New functions take the addresses of the dead wrappers.
    const doublers = vm.eval("(1..50).map {|n| Fn.new {|a| a * n } }.toList");
    assert.deepEqual(
      doublers.map((fn) => fn(1)),
      Array.from({ length: 50 }, (_, i) => i + 1),
    );
  });

  test("slot values leave the other slots alone", () => {
    const vm = newVM();
    vm.ensureSlots(2);
    vm.setSlotString(1, "mine");
    vm.setSlotValue(0, { list: [1, "two"] });
    assert.throws(() => vm.setSlotValue(0, [1, Symbol("bad")]), TypeError);
    vm.eval("[[1], 2]");
    assert.deepEqual(vm.getSlotValue(0), new Map([["list", [1, "two"]]]));
    assert.deepEqual([vm.getSlotCount(), vm.getSlotValue(1)], [2, "mine"]);
    assert.throws(() => vm.getSlotValue(2), { name: "RangeError", message: /^getSlotValue: slot 2/ });
    assert.throws(() => vm.setSlotValue(2, 1), { name: "RangeError", message: /^setSlotValue: slot 2/ });
  });

  test("a foreign object made at slot level keeps its identity", () => {
    const file = { path: "a" };
    const vm = newVM({ bindForeignClassFn: () => ({ allocate: (vm) => vm.setSlotNewForeign(0, 0, file) }) });
    vm.run("foreign class File {\n construct new() {}\n}\nvar file = File.new()");
    assert.equal(vm.get("file"), file);
    assert.equal(vm.eval("Fn.new {|other| other == file }")(file), true);
  });

  test("a compile error says where it is", () => {
    const vm = newVM();
    const error = errorOf(() => vm.run("var a = 1\nvar b = )", "broken"));
    assert.ok(error instanceof Error);
    assert.deepEqual(
      [error.name, error.kind, error.module, error.line, error.column],
      ["WrenError", "compile", "broken", 2, 9],
    );
    assert.match(error.message, /Expected expression/);
    assert.match(error.stack, /at broken:2:9/);
    assert.equal(errorOf(() => vm.eval("var a = 1")).kind, "compile");
    assert.deepEqual(vm.reports, []);
  });

  test("a runtime error has the Wren stack and the aborted value", () => {
    const vm = newVM();
    const error = errorOf(() => vm.run('class A {\n static f() { Fiber.abort("no") }\n}\nA.f()'));
    assert.deepEqual(
      [error.kind, error.message, error.value, error.module, error.line],
      ["runtime", "no", "no", "main", 2],
    );
    assert.deepEqual(error.wrenStack, [
      { module: "main", line: 2, name: "f()" },
      { module: "main", line: 4, name: "(script)" },
    ]);
    assert.match(error.stack, /^WrenError: no\n {4}at f\(\) \(main:2\)/);
    assert.equal("cause" in error, false);
    assert.deepEqual(errorOf(() => vm.run('Fiber.abort({"code": 7})')).value, new Map([["code", 7]]));
    assert.ok(errorOf(() => vm.run("Fiber.abort(A)")).value instanceof Reference);
    assert.match(errorOf(() => vm.get("missing")).message, /'missing' in module 'main'/);
    assert.match(errorOf(() => vm.get("A", "nowhere")).message, /'nowhere'/);
  });

  test("an exception is a Wren error with a cause", () => {
    const vm = newVM();
    const cause = new RangeError("too far");
    const fail = () => {
      throw cause;
    };
    vm.defineModule("main", { fail, relay: (fn) => fn() });
    assert.equal(caught(vm, "fail.call()"), "too far");
    const error = errorOf(() => vm.run("\nfail.call()"));
    assert.deepEqual([error.message, error.module, error.line, error.wrenStack.length], ["too far", "main", 2, 1]);
    assert.equal(error.cause, cause);
    assert.equal("cause" in errorOf(() => vm.run('Fiber.new { fail.call() }.try()\nFiber.abort("other")')), false);
    assert.deepEqual(caught(vm, "relay.call { Fiber.abort([4, 2]) }"), [4, 2]);
    assert.ok(errorOf(() => vm.run("relay.call { 1.nothing }")).cause instanceof WrenError);
  });
});

test("depth costs no stack", () => {
  const depth = 100_000;
  let value = "core";
  for (let i = 0; i < depth; i++) value = i % 2 ? [value] : { inner: value };
  let copy = echoOf(friendlyVM())(value);
  let levels = 0;
  for (; copy !== "core"; levels++) copy = Array.isArray(copy) ? copy[0] : copy.get("inner");
  assert.equal(levels, depth);
});

test("long lists cross whole", () => {
  const echo = echoOf(friendlyVM());
  const numbers = Array.from({ length: 100_000 }, (_, i) => i / 3);
  assert.deepEqual(echo(numbers), numbers);
  assert.deepEqual(echo([...numbers, "end"]), [...numbers, "end"]);
});

test("limits are errors of their own kind, and the VM goes on", (t) => {
  steadyClock(t);
  const vm = friendlyVM({ timeLimit: 100, memoryLimit: 4 << 20, maxCallDepth: 1000 });
  vm.run("class A {\n static f() { 1 + f() }\n}");
  for (const source of ["while (true) {}", "List.filled(1e7, 0)", "A.f()"]) {
    assert.equal(errorOf(() => vm.run(source)).kind, "limit");
  }
  assert.throws(() => echoOf(vm)(new Float64Array(1e6)), /memory/);
  assert.equal(vm.eval("1 + 1"), 2);
});

test("endless recursion through the host is an error", () => {
  const vm = friendlyVM();
  vm.defineModule("main", { again: () => vm.eval("again.call()") });
  assert.match(errorOf(() => vm.eval("again.call()")).message, /Stack overflow|Too many nested|call stack/);
  assert.equal(vm.eval("1 + 1"), 2);
});

test("misuse names the method", () => {
  const vm = friendlyVM();
  assert.throws(() => vm.run(1), { name: "TypeError", message: /^run: the source/ });
  assert.throws(() => vm.eval("1", {}), { name: "TypeError", message: /^eval: the module name/ });
  assert.throws(() => vm.get(), { name: "TypeError", message: /^get: the name/ });
  vm[Symbol.dispose]();
  assert.throws(() => vm.run(""), /^Error: run: this VM has been freed/);
});
