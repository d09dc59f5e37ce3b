import assert from "node:assert/strict";
import { EventEmitter } from "node:events";
import { test } from "node:test";
import { byReference, WrenError } from "../../../../js/index.js";
import { caught, friendlyVM, inEveryMode, Vec } from "../../friendly.js";

function assertUnreachable(vm, expressions) {
  for (const expression of expressions) assert.match(caught(vm, expression), /does not implement/, expression);
}

class Account {
  balance = 5;
  deposit() {
    return "deposited";
  }
  wipe() {}
  static open() {
    return new Savings();
  }
  *[Symbol.iterator]() {
    yield 1;
  }
}
class Savings extends Account {
  interest() {
    return 2;
  }
  static rate = 3;
}

inEveryMode((newVM) => {
  function listed(variables, members) {
    const vm = newVM();
    vm.defineModule("main", variables, { access: "listed", members });
    return vm;
  }

  test("only listed members, which subclasses inherit", () => {
    const vm = listed(
      { Savings, Account, Vec, Service: { f() {} }, twice: (n) => 2 * n },
      { Account: ["static open()", "deposit()", "balance"], Savings: ["new()", "interest()"] },
    );
    assert.deepEqual(
      vm.eval("[Savings.new().deposit(), Account.open().interest(), Savings.new().balance, twice.call(2)]"),
      ["deposited", 2, 5, 4],
    );
    assertUnreachable(vm, ["Savings.new().wipe()", "Savings.open()", "Savings.rate", "Account.new()", "Vec.new(1, 2)"]);
    assertUnreachable(vm, ["Service.f()", "Account.open().balance = 1", "Account.open().iterate(null)"]);
  });

  test("* gives neither inherited statics nor what a superclass hides", () => {
    class Door extends EventEmitter {}
    const vm = listed({ Door, Account, Savings }, { Door: ["*"], Account: ["deposit()"], Savings: ["*"] });
    assert.deepEqual(
      vm.eval('[Door.new().listenerCount("a", null), Savings.rate, Savings.new().interest()]'),
      [0, 3, 2],
    );
    assertUnreachable(vm, ["Door.defaultMaxListeners = 1", "Door.setMaxListeners(1)", "Savings.new().wipe()"]);
    assertUnreachable(vm, ["Savings.new().iterate(null)"]);
  });

  test("* does not give a hidden member that a subclass overrides", () => {
    class Careless extends Account {
      wipe() {}
    }
    const vm = listed({ Account, Careless }, { Account: [], Careless: ["*"] });
    assertUnreachable(vm, ["Careless.new().wipe()"]);
  });

  test("an iterable that is not listed does not pass for an empty one", () => {
    const vm = listed({ get: () => ({ async *[Symbol.asyncIterator]() {} }) }, {});
    assertUnreachable(vm, ["get.call().iterate(null)"]);
  });

  test("for is listed like any other member", () => {
    const vm = listed({ Account }, { Account: ["new()", "iterate(_)", "iteratorValue(_)"] });
    assert.equal(vm.run("for (n in Account.new()) return n"), 1);
  });

  test("no route gives a function that was not listed", async () => {
    const leak = () => assert.fail("it was called");
    const data = () => ({ name: "a", leak, list: [leak, Vec], map: new Map([["f", leak]]), deep: { leak } });
    const Api = {
      data,
      later: async () => data(),
      direct: () => leak,
      field: leak,
      each: (block) => block(data(), leak),
      *generate() {
        yield data();
      },
      fail() {
        throw new WrenError("no", { value: data() });
      },
      granted: () => byReference(() => "granted"),
      token: () => byReference(data()),
    };
    const members = ["data()", "later()", "direct()", "each(_)", "generate()", "fail()", "granted()", "token()"];
    const vm = listed({ Api, config: { inner: data() } }, { Api: [...members, { held: () => leak }] });
    vm.set("added", data());
    const clean = new Map(Object.entries({ name: "a", list: [null, null], map: new Map(), deep: new Map() }));
    const routes = [
      "Api.data()",
      "Api.later()",
      "Api.each {|a| a }",
      "Api.generate().toList[0]",
      'config["inner"]',
      "added",
    ];
    for (const route of [...routes, "Fiber.new { Api.fail() }.try()"])
      assert.deepEqual(await vm.evalAsync(route), clean, route);
    assert.deepEqual(vm.eval("[Api.direct(), Api.held, Api.each {|a, f| f }, Api.granted().call()]"), [
      null,
      null,
      null,
      "granted",
    ]);
    assertUnreachable(vm, ["Api.token().leak()", 'Api.token()["name"]', "Api.generate().next()"]);
  });

  test("a script's own functions come back to it", () => {
    const vm = listed({ Api: { echo: (value) => value } }, { Api: ["echo(_)"] });
    assert.equal(vm.eval("Api.echo([Fn.new { 7 }])[0].call()"), 7);
  });

  test("no other module reopens a listed class, before or after", (t) => {
    t.mock.method(console, "warn", () => {});
    const vm = newVM();
    const account = new Account();
    vm.defineModule("before", { Account, Vec, account });
    const Bank = { get: () => account, savings: () => new Savings(), vec: () => new Vec(1, 2) };
    const members = { Account: ["deposit()"], Bank: ["get()", "savings()", "vec()"] };
    vm.defineModule("main", { Account, Bank }, { access: "listed", members });
    vm.defineModule("after", { Savings, savings: new Savings() }, { access: "all" });
    vm.run('import "after" for Savings, savings');
    assert.equal(vm.eval("savings.deposit()"), "deposited");
    assertUnreachable(vm, [
      "Bank.get().wipe()",
      "Bank.savings().wipe()",
      "savings.wipe()",
      "Savings.new()",
      "Bank.vec().length",
    ]);
  });

  test("each of two lists holds for what comes through its module", (t) => {
    t.mock.method(console, "warn", () => {});
    const vm = newVM();
    const account = new Account();
    const define = (module, list) =>
      vm.defineModule(module, { Account, get: () => account }, { access: "listed", members: { Account: list } });
    define("admin", ["wipe()"]);
    define("main", ["deposit()"]);
    vm.eval("get.call().wipe()", "admin");
    assert.equal(vm.eval("get.call().deposit()"), "deposited");
    assertUnreachable(vm, ["get.call().wipe()"]);
  });

  test("the classes of a definition that failed cannot be imported", () => {
    const vm = newVM();
    assert.throws(() => vm.defineModule("main", { Account, bad: 1n }), /bigint/);
    vm.run('import "meta" for Meta');
    assert.equal(vm.eval('Meta.getModuleVariables("(host)").contains("Account")'), false);
  });
});

test("under declared, iterables gain for unless their members are listed", () => {
  const vm = friendlyVM();
  class Bag extends Set {}
  vm.defineModule(
    "main",
    {
      Account,
      Bag,
      Deck: {
        *[Symbol.iterator]() {
          yield 9;
        },
        f() {},
      },
    },
    { members: { Bag: ["new()"] } },
  );
  assert.equal(
    vm.run("var sum = 0\nfor (n in Account.new()) sum = sum + n\nfor (n in Deck) sum = sum + n\nreturn sum"),
    10,
  );
  assertUnreachable(vm, ["Bag.new().iterate(null)"]);
  assert.match(caught(vm, "Account.new().iteratorValue(Account.new().iterate(null))"), /this sequence gave/);
});

test("under declared, * adds to the declared members", () => {
  const vm = friendlyVM();
  vm.defineModule("main", { Vec }, { members: { Vec: ["*", "x", { "+(_)": "plus" }] } });
  assert.deepEqual(vm.eval("[(Vec.new(1, 4) + Vec.new(2, 0)).length, Vec.zero().x]"), [5, 0]);
  assertUnreachable(vm, ["Vec.zero().y"]);
});

test("declared warns once when it defeats a list, and at no other time", (t) => {
  const warn = t.mock.method(console, "warn", () => {});
  const warningsOf = (...definitions) => {
    warn.mock.resetCalls();
    const vm = friendlyVM();
    for (const [i, [variables, members]] of definitions.entries()) vm.defineModule(`m${i}`, variables, { members });
    return warn.mock.calls.map((call) => call.arguments[0]).join("\n");
  };
  const list = { Account: ["deposit()"] };
  const reopened = /^defineModule: Savings has no list .* wipe\(\), .* Account hides.*$/;
  assert.match(warningsOf([{ Savings, Account }, list], [{ Savings }]), reopened);
  assert.match(warningsOf([{ Savings }], [{ Account }, list]), reopened);
  assert.match(
    warningsOf([{ Account }], [{ Account }, list], [{ Account }, list]),
    /^defineModule: Account is defined already.*$/,
  );

  assert.equal(warningsOf([{ Account }, list], [{ Account }, { Account: ["new()", "deposit()"] }], [{ Account }]), "");
  assert.equal(
    warningsOf([
      { Account, Savings },
      { ...list, Savings: ["*"] },
    ]),
    "",
  );
  assert.equal(warningsOf([{ Account, Savings }]), "");
});

test("listed warns of a subclass that was defined too early, and declarations name the other modules", (t) => {
  const warn = t.mock.method(console, "warn", () => {});
  const vm = friendlyVM();
  vm.defineModule("first", { Savings }, { access: "listed", members: { Savings: ["*"] } });
  vm.defineModule("second", { Account }, { access: "listed", members: { Account: ["deposit()"] } });
  assert.match(
    warn.mock.calls.map((call) => call.arguments[0]).join("\n"),
    /^.*Savings was defined first.*wipe\(\).*$/,
  );
  assert.match(vm.declarations("second"), /other modules too: "first"/);
});

test("wrong options are refused", () => {
  const vm = friendlyVM();
  assert.throws(() => vm.defineModule("m", {}, { access: "list" }), /access must be "declared", "listed" or "all"/);
  assert.throws(() => vm.defineModule("m", {}, { access: null }), TypeError);
  assert.throws(() => vm.defineModule("m", {}, { borrow: "yes" }), TypeError);
  assert.throws(() => vm.defineModule("m", {}, { maps: "objects" }), TypeError);
});

test("declarations are Wren source for what a script can reach", () => {
  const vm = friendlyVM();
  const members = { Account: ["static open()", "balance", { "+(_)": "deposit" }], Savings: ["new()"] };
  vm.defineModule(
    "bank",
    { Account, Savings, fee: (_a, _b) => 1, LIMIT: 5, mine: new Savings() },
    { access: "listed", members },
  );
  assert.equal(
    vm.declarations("bank"),
    `foreign class Account {
  foreign static open()
  foreign balance
  foreign +(p0)
}

foreign class Savings {
  foreign balance
  foreign +(p0)
  foreign static new()
}

var fee = Fn.new {|p0, p1|}

var LIMIT // Num

var mine // Savings
`,
  );
  for (const access of ["declared", "all"]) {
    const other = friendlyVM();
    other.defineModule(
      "main",
      { Vec, Math, EventEmitter, query: new URLSearchParams(), f() {}, list: [1] },
      { access },
    );
    assert.deepEqual(other.check(other.declarations(), "editor"), []);
    assert.match(other.declarations(), /foreign plus\(p0\)/);
    assert.match(other.declarations(), /foreign static append\(/);
  }
  assert.throws(() => vm.declarations("none"), /no module "none"/);
});
