// Runs in the engine under test: takes jobs from ../session.js, and does each here or in a worker.

import { perform } from "./perform.js";

const server = globalThis.document ? location.href : process.argv[2];
let askWorker;

async function startWorker() {
  const url = new URL("worker.js", import.meta.url);
  if (globalThis.document) {
    const worker = new Worker(url, { type: "module" });
    return (job) =>
      new Promise((resolve) => {
        worker.onmessage = ({ data }) => resolve(data);
        worker.onerror = ({ message }) => resolve({ error: `The worker failed: ${message}` });
        worker.postMessage(job);
      });
  }
  const threads = await import("node:worker_threads");
  const worker = new threads.Worker(url);
  return (job) => new Promise((resolve) => worker.once("message", resolve).postMessage(job));
}

for (let answer = null; ; ) {
  const response = await fetch(new URL("/next", server), { method: "POST", body: JSON.stringify(answer) });
  const job = { ...(await response.json()), server };
  if (job.place === "worker") askWorker ??= await startWorker();
  answer = await (job.place === "worker" ? askWorker(job) : perform(job));
}
