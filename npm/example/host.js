// A small host, which `make run` runs: it binds a foreign class, then drives the script by call handles.

import * as Wren from "wren-wasm";

const SCRIPT = `
foreign class Ball {
  construct new(height) {}
  foreign height
  foreign fall(seconds)
}

class Game {
  static start() { __ball = Ball.new(20) }

  static update(seconds) {
    __ball.fall(seconds)
    System.print(" " * __ball.height.round + "o")
    return __ball.height > 0
  }
}
`;

const GRAVITY = 9.8;

/** @type {Record<string, (vm: Wren.VM) => void>} */
const BALL_METHODS = {
  height: (vm) => vm.setSlotDouble(0, vm.getSlotForeign(0).height),
  "fall(_)": (vm) => {
    const ball = vm.getSlotForeign(0);
    const seconds = vm.getSlotDouble(1);
    ball.speed += GRAVITY * seconds;
    ball.height = Math.max(0, ball.height - ball.speed * seconds);
  },
};

const vm = new Wren.VM({
  bindForeignClassFn: () => ({
    allocate: (vm) => vm.setSlotNewForeign(0, 0, { height: vm.getSlotDouble(1), speed: 0 }),
    finalize: (ball) => console.log(`The ball landed at ${ball.speed.toFixed(1)} m/s.`),
  }),
  bindForeignMethodFn: (_module, _className, _isStatic, signature) => BALL_METHODS[signature],
});

/** @param {string} result */
function mustSucceed(result) {
  if (result !== Wren.Result.SUCCESS) throw new Error(`The script failed: ${result}`);
}

mustSucceed(vm.interpret("main", SCRIPT));

vm.ensureSlots(2);
vm.getVariable("main", "Game", 0);
const game = vm.getSlotHandle(0);
const start = vm.makeCallHandle("start()");
const update = vm.makeCallHandle("update(_)");

mustSucceed(vm.call(start));
do {
  vm.setSlotHandle(0, game);
  vm.setSlotDouble(1, 0.2);
  mustSucceed(vm.call(update));
} while (vm.getSlotBool(0));

for (const handle of [game, start, update]) vm.releaseHandle(handle);
vm.free();
