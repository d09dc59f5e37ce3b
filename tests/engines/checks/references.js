// Each engine's collector must be made to free the references that a host has dropped.

import { nextTurn } from "../../../js/instance/event-loop.js";
import { same, withVM } from "./support.js";

const UPDATE = `Fn.new {
  var near = List.filled(100000, 0)
  World.each {|x| near }
  return near.skip(1)
}`;

export default {
  "frames that drop references to three times the limit do not run out of memory": ({ Wren }) =>
    withVM(Wren, { memoryLimit: 16 * 2 ** 20 }, async (vm) => {
      vm.defineModule("main", { World: { each: (block) => void block(1) } });
      const update = vm.eval(UPDATE);
      for (let frame = 0; frame < 60; frame++) {
        same(update().className, "SkipSequence");
        await nextTurn();
      }
    }),
};
