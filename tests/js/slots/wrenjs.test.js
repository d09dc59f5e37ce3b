// What hosts written for wrenjs get away with there.

import assert from "node:assert/strict";
import { test } from "node:test";
import * as Wren from "../../../npm/entries/wrenjs.js";
import "../support.js";

test("slot methods coerce their arguments", () => {
  const vm = new Wren.VM();
  vm.ensureSlots("2");
  const through = (kind, value) => {
    vm[`setSlot${kind}`](0, value);
    return vm[`getSlot${kind}`]();
  };
  assert.deepEqual([through("Bool", 1), through("Bool", 0), through("Bool", null)], [true, false, false]);
  assert.deepEqual(
    [through("Double", "3.5"), through("Double", true), through("Double", undefined)],
    [3.5, 1, Number.NaN],
  );
  assert.deepEqual([through("String", null), through("String", Object("a"))], ["", "a"]);

  vm.setSlotNewList(1);
  vm.insertInList("1", "0", 0.5);
  assert.deepEqual(vm.getSlotValue(1), ["a"]);
  assert.throws(() => vm.getSlotDouble("first"), TypeError);
});

test("the default callbacks can be called and replaced", (t) => {
  const log = t.mock.method(console, "log", () => {});
  const error = t.mock.method(console, "error", () => {});
  const { VM } = Wren;
  assert.deepEqual(
    [
      VM.defaultResolveModuleFn("a", "b"),
      VM.defaultLoadModuleFn("a"),
      VM.defaultBindForeignMethodFn(),
      VM.defaultBindForeignClassFn(),
    ],
    ["b", null, null, null],
  );
  new VM({ writeFn: VM.defaultWriteFn, errorFn: VM.defaultErrorFn }).interpret(
    "main",
    'System.print(1)\nFiber.abort("no")',
  );
  assert.deepEqual(
    [log, error].map(({ mock }) => mock.calls.map((call) => call.arguments[0])),
    [["1"], ["no", "[main line 2] in (script)"]],
  );

  t.mock.method(VM, "defaultLoadModuleFn", () => "var A = 2");
  assert.equal(new VM().run('import "a" for A\nreturn A'), 2);
});

test("false stands for no callback and no answer, and the configuration is still checked", () => {
  const config = {
    messages: [],
    writeFn: false,
    loadModuleFn: (name) => name === "known" && "",
    errorFn(_type, _module, _line, message) {
      this.messages.push(message);
    },
  };
  assert.equal(new Wren.VM(config).interpret(null, 'import "known"\nimport "other"'), Wren.Result.RUNTIME_ERROR);
  assert.equal(config.messages[0], "Could not load module 'other'.");
  assert.throws(() => new Wren.VM({ timelimit: 5 }), /Did you mean timeLimit/);
});
