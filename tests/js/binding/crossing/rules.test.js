// What a script may do with a value depends on how the host gave it. matrix/ crosses this with every way and event.

import assert from "node:assert/strict";
import { test } from "node:test";
import { byReference } from "../../../../js/index.js";
import { caught, friendlyVM } from "../../friendly.js";

class Door {
  knock() {}
  unlock() {
    return "unlocked";
  }
}
const listing = (members) => ({ access: "listed", members });
const guard = (block) => void block();

test("a callback's arguments follow the lists of the module that calls it", () => {
  const vm = friendlyVM();
  vm.defineModule("workshop", { Door, onBuilt: (_listener) => {} }, listing({ Door: ["unlock()"] }));
  vm.defineModule("street", { Door, visit: (block) => block(new Door()) }, listing({ Door: ["knock()"] }));
  vm.run('import "workshop" for onBuilt\nimport "street" for visit\nvar open = Fn.new {|door| door.unlock() }');
  vm.run("onBuilt.call(open)");
  assert.match(caught(vm, "visit.call(open)"), /does not implement/);
});

test("modules whose lists do not differ get one reference for one function", () => {
  const listeners = new Set();
  const vm = friendlyVM();
  vm.defineModule("on", { Door, on: (listener) => void listeners.add(listener) }, listing({ Door: ["knock()"] }));
  vm.defineModule("off", { off: (listener) => listeners.delete(listener) }, listing({}));
  assert.equal(
    vm.run('import "on" for on\nimport "off" for off\nvar f = Fn.new {}\non.call(f)\nreturn off.call(f)'),
    true,
  );
});

test("an error passes through a method as the very value, whatever other modules there are", () => {
  class HttpError {
    get status() {
      return 404;
    }
  }
  const vm = friendlyVM();
  vm.defineModule("setup", { Door }, listing({ Door: ["knock()", "unlock()"] }));
  vm.unload("setup");
  vm.defineModule("plain", { HttpError });
  vm.defineModule("main", { Door, front: new Door(), guard }, listing({ Door: ["knock()"] }));
  vm.run('import "plain" for HttpError');
  for (const value of ["front", "HttpError.new()", "guard", "[1]", '{"a": front}', '"a".bytes', "Door", "1..2"]) {
    const source = `Fn.new {|it| Object.same(Fiber.new { guard.call { Fiber.abort(it) } }.try(), it) }.call(${value})`;
    assert.equal(vm.eval(source), true, value);
  }
});

test("an error that the host throws again much later is still an error, and gains no members", () => {
  let kept;
  const keep = (block) => {
    try {
      block();
    } catch (error) {
      kept = error;
    }
  };
  const rethrow = () => {
    throw kept;
  };
  const vm = friendlyVM();
  vm.defineModule("main", { keep, rethrow, held: byReference({ key: "secret" }) }, listing({}));
  for (const value of ["held", "keep"]) {
    vm.run(`keep.call { Fiber.abort(${value}) }`);
    assert.equal(vm.eval(`Fiber.new { rethrow.call() }.try() == ${value}`), true, value);
  }
});

test("an opaque object that one clone has stored with the host is opaque in the others", () => {
  let stored;
  const put = (value) => {
    stored = value;
  };
  const vm = friendlyVM();
  vm.defineModule("main", { opaque: () => byReference({ key: 1 }), put, take: () => stored }, listing({}));
  const [first, second] = [vm.clone(), vm.clone()];
  first.run("put.call(opaque.call())");
  for (const each of [vm, second, first.clone()]) assert.equal(each.eval("take.call().type.name"), "JSObject");
});

test("what one clone was granted, a listed module does not give to another", () => {
  const secret = () => "secret";
  const vm = friendlyVM();
  vm.defineModule("main", { tools: () => [secret], take(_it) {} }, listing({}));
  const [first, second] = [vm.clone(), vm.clone()];
  first.defineModule("admin", { secret }, listing({}));
  first.run('import "admin" for secret\ntake.call(secret)');
  assert.equal(second.eval("tools.call()[0]"), null);
});

test("a copy stays a copy after a script has passed the live object, or the host has read the opaque one", () => {
  const state = { score: 1 };
  const variables = () => ({ held: byReference(state), snapshot: () => state, log: (_it) => {} });
  const [declared, listed] = [friendlyVM(), friendlyVM()];
  declared.defineModule("main", variables());
  listed.defineModule("main", variables(), listing({}));
  declared.run("log.call(held)");
  listed.get("held");
  for (const vm of [declared, listed]) assert.equal(vm.eval("snapshot.call() is Map"), true);
});

test("an opaque object stays so when it is thrown, rejected with, or has a then", async () => {
  const raise = (it) => {
    throw it;
  };
  // biome-ignore lint/suspicious/noThenProperty: that is the point.
  const held = byReference({ message: "secret", then: (resolve) => resolve("secret") });
  const vm = friendlyVM();
  vm.defineModule("main", { held, raise, reject: async (it) => raise(it), echo: (it) => it }, listing({}));
  const ways = ["Fiber.new { raise.call(held) }.try()", "Fiber.new { reject.call(held) }.try()", "echo.call(held)"];
  for (const way of ways) assert.equal(await vm.evalAsync(`${way} == held`), true, way);
});

test("an error is still the very value after another callback has failed", async () => {
  const both = (first, second) => {
    try {
      first();
    } finally {
      assert.throws(second);
    }
  };
  const vm = friendlyVM();
  vm.defineModule("main", { both, walk: async (sequence) => [...(await sequence)] });
  vm.run("var error = [1]\nvar fail = Fn.new { Fiber.abort(error) }");
  for (const way of ["both.call(fail) { Fiber.abort([2]) }", "walk.call([1].map(fail))"]) {
    assert.equal(await vm.evalAsync(`Fiber.new { ${way} }.try() == error`), true, way);
  }
});

test("an object's list is all that scripts can reach of it, unless it has a star", () => {
  for (const access of ["declared", "listed"]) {
    const vm = friendlyVM();
    const members = { Door: ["new()", "knock()", "unlock()"], vault: ["knock()"], shed: ["*"] };
    vm.defineModule("main", { Door, vault: new Door(), shed: new Door() }, { access, members });
    assert.deepEqual(vm.eval("[Door.new().unlock(), shed.unlock()]"), ["unlocked", "unlocked"]);
    assert.match(caught(vm, "vault.unlock()"), /does not implement/);
  }
});

test("data on a prototype can be read, but gives no way to a field that has it as its default", () => {
  function Account(pin) {
    this.pin = pin;
  }
  Object.assign(Account.prototype, { pin: null, balance: 0, isAccount: true, deposit() {} });
  const service = Object.assign(Object.create({ pin: null, ping() {} }), { other: 1 });
  const vm = friendlyVM();
  vm.defineModule("main", { Account, account: new Account(1234), service });
  service.pin = 1234;
  assert.equal(vm.eval("account.isAccount"), true);
  for (const use of ["account.pin", "account.balance = 1", "service.pin", "service.pin = 1"]) {
    assert.match(caught(vm, use), /does not implement/, use);
  }
});

test('under "all", a record whose length is 0 has its entries', () => {
  const vm = friendlyVM();
  vm.defineModule("main", { record: { name: "a.txt", length: 0 }, none: [] }, { access: "all" });
  vm.run("var keys = []\nfor (entry in record) keys.add(entry.key)");
  assert.deepEqual(vm.eval("[keys, record.isEmpty, none.isEmpty]"), [["name", "length"], false, true]);
});

test("an instance of the host's own class can be held whatever its tag, unlike one of a built-in class", () => {
  class Amount {
    get [Symbol.toStringTag]() {
      return "Amount";
    }
  }
  const echo = friendlyVM().eval("Fn.new {|value| value }");
  for (const own of [new Amount(), new (class extends Amount {})()]) assert.equal(echo(own), own);
  for (const builtIn of [new URL("file:///"), new (class extends Set {})(), new Date(), new WeakMap(), 1n]) {
    assert.throws(() => echo(builtIn), /^TypeError: Cannot convert/);
  }
});

test("JSON.stringify names the class of a reference, rather than write an empty record", () => {
  const value = friendlyVM({ maps: "object" }).eval('{"scores": [1, 2].map {|n| n * 2 }}');
  assert.throws(() => JSON.stringify(value), { name: "TypeError", message: /Wren MapSequence as JSON/ });
});

for (const configuration of [{}, { jit: "eager", timeLimit: 1e6 }]) {
  test(`a call that yields gives undefined, and one that returns null gives null (${Object.keys(configuration)})`, async () => {
    const vm = friendlyVM(configuration);
    vm.defineModule("main", { guard, spawn: (block) => void block.callAsync() });
    const step = vm.eval("Fn.new {|how| how == 0 ? null : how == 1 ? Fiber.yield(5) : Fiber.suspend() }");
    assert.deepEqual(
      [0, 1, 0, 2].map((how) => step(how)),
      [null, undefined, null, undefined],
    );
    assert.deepEqual(await Promise.all([0, 1].map((how) => step.callAsync(how))), [null, undefined]);
    assert.equal(vm.eval("Fn.new { guard.call { Fiber.current && Fiber.yield() } }")(), null);
    assert.equal(vm.eval("Fn.new { spawn.call {} || Fiber.yield() }")(), undefined);
    assert.equal(vm.run("Fiber.yield()"), null);
  });
}

test("a module's name can be given as { module } wherever it comes last", () => {
  const vm = friendlyVM();
  const module = { module: "other" };
  vm.defineModule("other", { one: 1 });
  vm.set("two", 2, module);
  vm.allowRedefinition(module);
  vm.run("var two = 3", module);
  vm.reload("var four = 4", module);
  assert.deepEqual([vm.eval("one", module), vm.get("two", module), vm.get("four", module)], [1, 3, 4]);
  assert.deepEqual([vm.check("four", module), vm.declarations(module)], [[], vm.declarations("other")]);
  assert.deepEqual([vm.hasModule(module), vm.unload(module), vm.hasModule(module)], [true, true, false]);

  assert.equal(vm.run("return 1", { module: undefined }), 1);
  assert.throws(() => vm.run("1", { modul: "other" }), /^TypeError: run: there is no option modul/);
  assert.throws(() => vm.run("1", { module: 1 }), /^TypeError: run: the module name must be a string/);
  assert.throws(() => vm.unload({ module: undefined }), /^TypeError: unload: the module name/);
});
