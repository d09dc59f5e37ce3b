// The two classic embeddings: a foreign class around a file, and a game loop driven by handles.

import assert from "node:assert/strict";
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { Result } from "../../../js/wren.js";
import { methods, newVM, runtimeErrors } from "../support.js";

test("File: a foreign class whose finalizer closes what the script forgot", (t) => {
  const folder = mkdtempSync(join(tmpdir(), "wren-"));
  t.after(() => rmSync(folder, { recursive: true }));
  const open = new Set();
  const close = (file) => {
    if (open.delete(file)) closeSync(file.descriptor);
  };

  const vm = newVM({
    bindForeignClassFn: () => ({
      allocate(vm) {
        const descriptor = openSync(join(folder, vm.getSlotString(1)), "w");
        open.add(vm.setSlotNewForeign(0, 0, { descriptor }));
      },
      finalize: close,
    }),
    bindForeignMethodFn: methods({
      "write(_)"(vm) {
        const file = vm.getSlotForeign(0);
        if (open.has(file)) {
          writeSync(file.descriptor, vm.getSlotByteArray(1));
        } else {
          vm.setSlotString(0, "The file is closed.");
          vm.abortFiber(0);
        }
      },
      "close()": (vm) => close(vm.getSlotForeign(0)),
    }),
  });

  const source = `
    foreign class File {
      construct create(name) {}
      foreign write(text)
      foreign close()
    }
    var diary = File.create("diary")
    diary.write("día uno")
    diary.close()
    File.create("forgotten").write("left open")
    System.write(Fiber.new { File.create("no/such/folder") }.try())`;
  assert.equal(vm.interpret("main", source), Result.SUCCESS);
  assert.equal(readFileSync(join(folder, "diary"), "utf8"), "día uno");
  assert.match(vm.output, /ENOENT/);

  assert.equal(vm.interpret("main", 'diary.write("day two")'), Result.RUNTIME_ERROR);
  assert.deepEqual(runtimeErrors(vm), ["The file is closed."]);

  assert.equal(open.size, 1);
  vm.collectGarbage();
  assert.equal(open.size, 0);
  vm.free();
});

test("GameEngine: a static method called each frame through handles", () => {
  const vm = newVM();
  const source = `
    class GameEngine {
      static update(seconds) {
        __height = (__height || 100) - 8 * seconds
        return __height
      }
    }`;
  assert.equal(vm.interpret("game", source), Result.SUCCESS);

  vm.ensureSlots(2);
  vm.getVariable("game", "GameEngine", 0);
  const engine = vm.getSlotHandle(0);
  const update = vm.makeCallHandle("update(_)");

  for (let frame = 1; frame <= 640; frame++) {
    vm.setSlotHandle(0, engine);
    vm.setSlotDouble(1, 1 / 64);
    assert.equal(vm.call(update), Result.SUCCESS);
    assert.equal(vm.getSlotDouble(0), 100 - frame / 8);
    if (frame % 64 === 0) vm.collectGarbage();
  }

  vm.releaseHandle(engine);
  vm.releaseHandle(update);
  vm.free();
});
