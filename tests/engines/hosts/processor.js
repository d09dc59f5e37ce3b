// Runs in an audio worklet, which has no text codecs, timers, `performance` or `atob`.

import * as Wren from "../../../dist/embedded.js";
import { instantiate } from "../../../dist/instantiate.js";
import { LONG_RUN, useEveryday } from "./everyday.js";

// WebKit leaves these waiting here in some runs only. This makes any use of them fail in every run.
for (const name of ["compile", "instantiate"]) {
  WebAssembly[name] = () => Promise.reject(new Error(`WebAssembly.${name} may never settle in a worklet.`));
}

class Ramp extends AudioWorkletProcessor {
  #next = new Wren.VM().run("var n = 0\nreturn Fn.new { (n = n + 1) / 1024 }");

  constructor({ processorOptions: { bytes } }) {
    super();
    const use = async () => [
      await useEveryday(Wren),
      await useEveryday(await instantiate(bytes)),
      await new Wren.VM({ jit: false }).runAsync(LONG_RUN),
    ];
    use().then(
      (outcomes) => this.port.postMessage(outcomes),
      (error) => this.port.postMessage(`${error}\n${error.stack}`),
    );
  }

  process(_inputs, [[samples]]) {
    for (let i = 0; i < samples.length; i++) samples[i] = this.#next();
    return true;
  }
}

registerProcessor("ramp", Ramp);
