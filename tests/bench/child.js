// Runs one probe in this process. The job comes on standard input and the figures go to standard output, as JSON.

import { existsSync, readFileSync } from "node:fs";
import { runProbe } from "./probes.js";

const STATUS = "/proc/self/status";

/** The most bytes that were ever resident. On Linux, maxRSS would start from the parent's size. */
function peakMemory() {
  if (!existsSync(STATUS)) return process.resourceUsage().maxRSS * 1024;
  return Number(readFileSync(STATUS, "utf8").match(/VmHWM:\s*(\d+)/)[1]) * 1024;
}

console.log(JSON.stringify(await runProbe(JSON.parse(readFileSync(0, "utf8")), peakMemory)));
