// Runs in a browser: takes one job from browser.js and posts the figures, then waits to be told to start afresh.

import { runProbe } from "./probes.js";

const job = await (await fetch("/job")).json();
const answer = await runProbe(job).then(
  (figures) => ({ figures, userAgent: navigator.userAgent }),
  (error) => ({ error: String(error) }),
);
await fetch("/answer", { method: "POST", body: JSON.stringify(answer) });
location.reload();
