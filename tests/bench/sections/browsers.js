// The workloads in browsers.

import { comparison, heading, meanOf, sideBySide } from "../report.js";

// The drivers load late: they handle signals, which a section that blocks on child processes would then never see.
const reasonToSkip = async (name) => (await import("../../engines/launch.js")).ENGINES[name].skip;

const measured = new Map();

async function measure(bench, name) {
  const { openBrowser } = await import("../browser.js");
  const browser = await openBrowser(name, bench.peer?.module);
  try {
    const results = [];
    for (const workload of bench.workloads) {
      const ours = await browser.run("ours", workload);
      results.push({ name: workload.name, ours, theirs: bench.peer ? await browser.run("peer", workload) : {} });
    }
    return { title: browser.title, results };
  } finally {
    await browser.close();
  }
}

function measureOnce(bench, name) {
  if (!measured.has(name)) measured.set(name, measure(bench, name));
  return measured.get(name);
}

export async function chromium(bench) {
  const skip = await reasonToSkip("Chromium");
  if (skip) return heading("Chromium", `SKIPPED: ${skip}.`);
  const { title, results } = await measureOnce(bench, "Chromium");
  heading("Chromium", `The workloads in ${title}, each in one fresh browser context.`);
  comparison("Peer", results);
}

export async function browsers(bench) {
  heading("Browsers", "The workloads' geometric means. Each workload runs in one fresh page, with nothing cached.");
  const means = [];
  for (const name of ["Chromium", "Firefox", "WebKit"]) {
    const skip = await reasonToSkip(name);
    if (skip) {
      console.log(`SKIPPED: ${skip}.\n`);
    } else {
      const { title, results } = await measureOnce(bench, name);
      means.push(meanOf(title, results));
    }
  }
  sideBySide(["Browser", "Peer"], means);
}
