// Each engine's collector must be made to free the references that a host has dropped.

import { nextTurn } from "../../../js/instance/event-loop.js";
import { same, withVM } from "./support.js";

/** Its frames drop several times what the VM can hold. */
const frameLoop =
  (cells, frames) =>
  ({ Wren }) =>
    withVM(Wren, { memoryLimit: 16 * 2 ** 20 }, async (vm) => {
      vm.defineModule("main", { World: { each: (block) => void block(1) } });
      const update = vm.eval(
        `Fn.new {\nvar near = List.filled(${cells}, 0)\nWorld.each {|x| near }\nreturn near.skip(1)\n}`,
      );
      for (let frame = 0; frame < frames; frame++) {
        same(update().className, "SkipSequence");
        await nextTurn();
      }
    });

export default {
  "many small references that the host drops are freed": frameLoop(2000, 3000),
  "large references that the host drops are freed": frameLoop(100_000, 60),
};
