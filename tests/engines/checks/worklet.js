import { EXPECTED } from "../hosts/everyday.js";
import { same } from "./support.js";

export default {
  async render() {
    const context = new OfflineAudioContext(1, 1024, 44100);
    await context.audioWorklet.addModule("/tests/engines/hosts/processor.js");
    const bytes = await (await fetch("/dist/wren.wasm")).arrayBuffer();
    const node = new AudioWorkletNode(context, "ramp", { processorOptions: { bytes } });
    node.connect(context.destination);
    const outcomes = await new Promise((resolve, reject) => {
      node.port.onmessage = ({ data }) => resolve(data);
      node.onprocessorerror = ({ message }) => reject(new Error(message));
    });
    same(outcomes, [EXPECTED, EXPECTED, 2e7]);
    const samples = (await context.startRendering()).getChannelData(0);
    same([samples[0], samples[1023]], [1 / 1024, 1]);
  },
};
