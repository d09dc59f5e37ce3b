import { perform } from "./perform.js";

if (globalThis.process) {
  const { parentPort } = await import("node:worker_threads");
  parentPort.on("message", async (job) => parentPort.postMessage(await perform(job)));
} else {
  globalThis.onmessage = async ({ data }) => postMessage(await perform(data));
}
