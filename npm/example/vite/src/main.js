import { VM } from "wren-wasm";
import game from "../scripts/game.wren";
import { defineHost, heldKeys } from "./host.js";

/** In seconds. A tab that comes back into view does not catch up. */
const LONGEST_STEP = 0.1;

addEventListener("keydown", ({ key }) => heldKeys.add(key));
addEventListener("keyup", ({ key }) => heldKeys.delete(key));
addEventListener("blur", () => heldKeys.clear());

const vm = new VM({ timeLimit: 1000 });
defineHost(vm);
game.run(vm);
const playing = vm.get("game", game.module);

let last = performance.now();
requestAnimationFrame(function frame() {
  // Asked for first, so that after an error in a script the next save can mend the game.
  requestAnimationFrame(frame);
  const now = performance.now();
  playing.send("update", Math.min((now - last) / 1000, LONGEST_STEP));
  playing.send("draw");
  last = now;
});
