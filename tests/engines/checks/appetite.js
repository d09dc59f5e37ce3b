// Finds how much of the stack each hungry call takes, by running it unguarded in ever less room.

import { isSpiderMonkey } from "../../../js/instance/engine.js";
import { FRAME_BYTES, newQuickProbe, probeWithArguments } from "../../../js/instance/stack-probes.js";
import { ACCESS, compilations, RUNS } from "./hungry.js";

const MOST_FRAMES = 56;
const probe = isSpiderMonkey ? newQuickProbe() : probeWithArguments;

function succeeds(action) {
  try {
    action();
    return true;
  } catch {
    return false;
  }
}

function framesLeft() {
  let [fit, tooMany] = [0, 512];
  while (tooMany - fit > 1) {
    const frames = (fit + tooMany) >> 1;
    if (succeeds(() => probe(frames))) fit = frames;
    else tooMany = frames;
  }
  return fit;
}

/** Whether `call` succeeds from about the first depth at which so many frames no longer fit. */
function succeedsIn(frames, call) {
  let hasSucceeded;
  const descend = (steps) => {
    if (steps > 0) descend(steps - 1);
    else if (succeeds(() => probe(frames))) descend(8 + 32 * (framesLeft() - frames));
    else hasSucceeded = succeeds(call);
    return hasSucceeded;
  };
  return descend(0);
}

export default {
  async measure({ wasm, input }) {
    const { instantiate } = await import("../../../build/unguarded.js");
    const Wren = await instantiate(wasm);
    const kilobytes = {};
    for (const [name, prepare] of Object.entries({ ...compilations(250), ...ACCESS, ...RUNS })) {
      if (!new RegExp(input).test(name)) continue;
      let [tooFew, enough] = [0, MOST_FRAMES];
      while (enough - tooFew > 1) {
        const frames = (tooFew + enough) >> 1;
        if (succeedsIn(frames, prepare(Wren).call)) enough = frames;
        else tooFew = frames;
        // Lets the engine collect the instances that trapped.
        await new Promise((resolve) => setTimeout(resolve));
      }
      kilobytes[name] = (enough * FRAME_BYTES) / 1024;
    }
    return kilobytes;
  },
};
