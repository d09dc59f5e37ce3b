// --profile: the busiest methods and lines on standard error, or a .cpuprofile file.

import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { linesOf } from "../errors/excerpt.js";
import { reasonFor } from "../system/calls.js";

/** @typedef {import("../../js/index.js").Profile} Profile */
/** @typedef {import("./modules.js").Modules} Modules */

const [METHODS_SHOWN, LINES_SHOWN, SOURCE_WIDTH] = [15, 10, 60];

/** @param {number} share */
const percent = (share) => `${(100 * share).toFixed(1)}%`.padStart(7);

/** @param {string[][]} rows of which all but the last column is padded */
function table(rows) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column]))
      .join("  ")
      .trimEnd(),
  );
}

/**
 * Each function's own samples, and its total with what it calls. A recursive call is not counted twice.
 * @param {Profile} profile
 */
function functionsIn({ nodes }) {
  /** @type {Map<string, { frame: Profile["nodes"][number]["callFrame"], self: number, total: number, depth: number }>} */
  const functions = new Map();
  /** @type {(id: number) => number} */
  const visit = (id) => {
    const { callFrame: frame, hitCount, children } = nodes[id - 1];
    if (frame.functionName === "(idle)") return 0;
    const key = JSON.stringify(frame);
    const entry = functions.get(key) ?? { frame, self: 0, total: 0, depth: 0 };
    functions.set(key, entry);
    entry.depth++;
    const total = children.reduce((sum, child) => sum + visit(child), hitCount);
    entry.self += hitCount;
    if (--entry.depth === 0) entry.total += total;
    return total;
  };
  const busy = nodes[0].children.reduce((sum, id) => sum + visit(id), 0);
  return { busy, functions: [...functions.values()].sort((a, b) => b.self - a.self || b.total - a.total) };
}

/** @type {(profile: Profile, modules: Modules) => string} */
function summary(profile, modules) {
  const { busy, functions } = functionsIn(profile);
  if (busy === 0) return "Profile: the script was too short to sample.";
  /** @type {(module: string, line: number) => string} */
  const place = (module, line) => (line > 0 ? `${modules.find(module)?.label ?? module}:${line}` : module);
  const idle = profile.nodes.find(({ callFrame }) => callFrame.functionName === "(idle)")?.id;
  const time = profile.timeDeltas.reduce((sum, delta, i) => sum + (profile.samples[i] === idle ? 0 : delta), 0);

  const methods = functions.slice(0, METHODS_SHOWN).map(({ frame, self, total }) => {
    return [percent(self / busy), percent(total / busy), frame.functionName, place(frame.url, frame.lineNumber + 1)];
  });
  const lines = profile.lines.slice(0, LINES_SHOWN).map(({ module, line, share }) => {
    const text = (linesOf(modules.find(module)?.source ?? "")[line - 1] ?? "").trim().replace(/\p{Cc}/gu, " ");
    return [percent(share), place(module, line), text.length > SOURCE_WIDTH ? `${text.slice(0, SOURCE_WIDTH)}…` : text];
  });
  return [
    `Profile: ${Math.round(time / 1000)} ms of running.`,
    "",
    ...table([["   Self", "  Total", "Method", ""], ...methods]),
    ...(lines.length > 0 ? ["", ...table([["   Time", "Line", ""], ...lines])] : []),
  ].join("\n");
}

/**
 * Prints a profile, or writes it if there is a file, and returns whether that worked.
 * @type {(profile: Profile, file: string | undefined, surroundings: import("./runner.js").Surroundings) => boolean}
 */
export function deliverProfile(profile, file, { terminal, modules }) {
  if (file === undefined) {
    terminal.complain(summary(profile, modules));
    return true;
  }
  for (const { callFrame } of profile.nodes) {
    const path = modules.find(callFrame.url)?.path;
    if (path !== undefined) callFrame.url = pathToFileURL(path).href;
  }
  try {
    writeFileSync(file, JSON.stringify(profile));
    return true;
  } catch (error) {
    terminal.complain(`Cannot write the profile to ${file}: ${reasonFor(error)}.`);
    return false;
  }
}
