// What JavaScript keeps about a VM stays true through clones, failed reloads, unloading and aborted runs.

import assert from "node:assert/strict";
import { test } from "node:test";
import { setImmediate as nextTurn } from "node:timers/promises";
import { errorOf, friendlyVM } from "../../friendly.js";

test("a clone hook copies an object that has a list of its own, in clones of clones too", () => {
  class Cart {
    items = [];
    add(item) {
      return this.items.push(item);
    }
  }
  const clone = { Cart: (cart) => Object.assign(new Cart(), { items: [...cart.items] }) };
  for (const [access, list] of [
    ["listed", ["add(_)"]],
    ["declared", ["add(_)"]],
    ["all", ["*"]],
  ]) {
    const cart = new Cart();
    const vm = friendlyVM();
    vm.defineModule("main", { Cart, cart }, { access, members: { cart: list }, clone });
    const first = vm.clone();
    assert.equal(first.eval('cart.add("tea")'), 1);
    assert.deepEqual(
      [first.clone(), first.clone(), vm.clone()].map((each) => each.eval('cart.add("jam")')),
      [2, 2, 1],
    );
    assert.deepEqual([cart.items, first.get("cart").items], [[], ["tea"]]);
    assert.equal(first.eval("Fn.new {|given| given == cart }")(first.get("cart")), true);
  }
});

test("in a clone, an object made at slot level comes back as itself, though its entry was once another's", () => {
  const vm = friendlyVM({ bindForeignClassFn: () => ({ allocate: (vm) => vm.setSlotNewForeign(0, 0, {}) }) });
  vm.defineModule("geometry", { Point: class {} });
  vm.run('import "geometry" for Point\nPoint.new()');
  vm.collectGarbage();
  vm.run(
    "foreign class File {\nconstruct open() {}\n}\nvar file = File.open()\nvar isFile = Fn.new {|it| it == file }",
  );
  for (const each of [vm.clone(), vm]) assert.equal(each.get("isFile")(each.get("file")), true);
});

test("a listed module of functions and generators leaves nothing behind when it is defined for each request", () => {
  const vm = friendlyVM();
  const usedAfter = (requests) => {
    for (let id = 0; id < requests; id++) {
      vm.defineModule("request", { id, reply: (text) => text, ids: [id].values() }, { access: "listed" });
      assert.equal(vm.run('import "request" for ids, reply\nreturn reply.call(ids.toList[0])', "handler"), id);
      for (const module of ["handler", "request"]) vm.unload(module);
    }
    vm.collectGarbage();
    return vm.memoryUsage;
  };
  const before = usedAfter(20);
  assert.ok(usedAfter(300) - before < 300 * 100);
});

test("set and declarations follow what a failed reload has undone", () => {
  const vm = friendlyVM({ loadModuleFn: () => "var Volume = 1" });
  const start = () => {
    vm.set("Volume", 5, "settings");
    vm.set("later", 1);
  };
  vm.defineModule("main", { start });
  const source = 'import "settings"\nvar started = start.call()\nvar later\n';
  errorOf(() => vm.reload(`${source}var typo = 1.nope`));
  assert.equal(vm.hasModule("settings"), false);
  assert.doesNotMatch(vm.declarations(), /later/);
  vm.reload(source);
  assert.equal(vm.get("Volume", "settings"), 5);
});

const SETTINGS = 'import "host" for fetch\nvar Early = null\nvar Quota = fetch.call()';
const IMPORT = '{\nimport "settings" for Quota\nreturn Quota\n}';
const STOPPED = { message: "Module 'settings' was stopped before it defined 'Quota'." };

test("a module whose body was aborted gives an error for what it never defined, until it is unloaded", async () => {
  const vm = friendlyVM({ loadModuleFn: () => SETTINGS });
  vm.defineModule("host", { fetch: () => nextTurn(10) });
  const controller = new AbortController();
  const [first, second] = [vm.runAsync(IMPORT, { signal: controller.signal }), vm.runAsync(IMPORT)];
  controller.abort();
  await Promise.all([assert.rejects(first, { name: "AbortError" }), assert.rejects(second, STOPPED)]);
  assert.throws(() => vm.clone().run(IMPORT), STOPPED);
  assert.equal(vm.run('import "settings" for Early\nreturn Early'), null);
  vm.unload("settings");
  assert.equal(await vm.runAsync(IMPORT), 10);
});

test("so does one that a limit stopped, or that failed while a run waited for it", async () => {
  const limited = friendlyVM({ loadModuleFn: () => SETTINGS, memoryLimit: 2 ** 20 });
  limited.run('var fetch = Fn.new { "x" * 1e7 }', "host");
  assert.equal(errorOf(() => limited.run(IMPORT)).limit, "memory");
  assert.throws(() => limited.run(IMPORT), STOPPED);

  const vm = friendlyVM({ loadModuleFn: () => SETTINGS });
  vm.defineModule("host", { fetch: () => Promise.reject(new Error("offline")) });
  await Promise.all([assert.rejects(vm.runAsync(IMPORT), /offline/), assert.rejects(vm.runAsync(IMPORT), STOPPED)]);
});

test("the source that was promised to an aborted run is not given to a later one", async () => {
  let version = 0;
  const vm = friendlyVM({ loadModuleFn: async () => `var Quota = ${++version}` });
  const controller = new AbortController();
  const run = vm.runAsync(IMPORT, { signal: controller.signal });
  controller.abort();
  await assert.rejects(run);
  await nextTurn();
  assert.equal(await vm.runAsync(IMPORT), 2);
});

test("unloading a module lets the runs that wait for it load it anew", async () => {
  const sources = ['import "host" for fetch\nvar Quota = fetch.call()', "var Quota = 2"];
  const vm = friendlyVM({ loadModuleFn: () => sources.shift() });
  vm.defineModule("host", { fetch: () => new Promise(() => {}) });
  const [first, second] = [vm.runAsync(IMPORT), vm.runAsync(IMPORT)];
  vm.unload("settings");
  assert.equal(await second, 2);
  vm.free();
  await assert.rejects(first, /freed/);
});
