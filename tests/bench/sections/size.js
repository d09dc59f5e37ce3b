// What a page downloads.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { HELLO, pack, project, root } from "../../packaging/support.js";
import { heading, table, verdict } from "../report.js";

const MODULE_TARGET = 730;
const BUNDLE_TARGET = 800;
/** None of Next's own scripts has this many bytes. */
const LARGER_THAN_NEXT = 500_000;

const PAGE = {
  "index.html": '<!doctype html><script type="module" src="/src/index.js"></script>',
  "src/index.js": `import * as Wren from "wren-wasm";\n${HELLO}`,
};
const NEXT_PAGE = {
  "pages/index.js": `import * as Wren from "wren-wasm";
    export default function Page() { return <button onClick={() => { ${HELLO} }} />; }`,
};

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => /\.(js|wasm)$/.test(name))
    .map((name) => readFileSync(join(folder, name)));

/** Each builds a project with its defaults, and gives the scripts and modules that it wrote. */
const BUNDLERS = {
  async Vite(folder) {
    await (await import("vite")).build({ root: folder, logLevel: "silent" });
    return filesIn(join(folder, "dist"));
  },
  esbuild(cwd) {
    const args = ["src/index.js", "--bundle", "--outdir=dist", "--log-level=warning"];
    execFileSync(join(root, "node_modules/.bin/esbuild"), args, { cwd });
    return filesIn(join(cwd, "dist"));
  },
  async webpack(folder) {
    const { default: webpack } = await import("webpack");
    const options = { context: folder, mode: "production", output: { path: join(folder, "dist") } };
    await new Promise((resolve, reject) => {
      webpack(options, (error, stats) => (error || stats.hasErrors() ? reject(error ?? new Error(stats)) : resolve()));
    });
    return filesIn(join(folder, "dist"));
  },
};

/** Next is too large to install for every test run, and its own scripts are no part of the figure. */
function withNext(tarball) {
  const cwd = project(tarball, NEXT_PAGE);
  const options = { cwd, stdio: "pipe", env: { ...process.env, NEXT_TELEMETRY_DISABLED: "1" } };
  execFileSync("npm", ["install", "--no-audit", "--no-fund", "next@16", "react@19", "react-dom@19"], options);
  execFileSync(join(cwd, "node_modules/.bin/next"), ["build"], options);
  const isOurs = (file) => file.includes("wren.wasm") || file.length > LARGER_THAN_NEXT;
  const ours = filesIn(join(cwd, ".next/static")).filter(isOurs);
  if (ours.length === 0) throw new Error("Next built no page.");
  return ours;
}

function row(name, files, target) {
  const kilobytes = (parts) => Math.ceil(parts.reduce((sum, { length }) => sum + length, 0) / 1000);
  const gzipped = kilobytes(files.map((file) => gzipSync(file)));
  return [name, `${kilobytes(files)}`, `${gzipped}`, verdict(target, gzipped)];
}

export async function size() {
  heading("Size", 'The module, and default builds of "Hello". In KB of 1,000 bytes, with gzip at its default level.');
  const tarball = pack();
  const rows = [row("wren.wasm", [readFileSync(join(root, "dist/wren.wasm"))], MODULE_TARGET)];
  for (const [name, bundle] of Object.entries(BUNDLERS)) {
    rows.push(row(name, await bundle(project(tarball, PAGE)), BUNDLE_TARGET));
  }
  rows.push(row("Next, less its own scripts", withNext(tarball), BUNDLE_TARGET));
  table(["Download", "Plain", "Gzipped", "Target"], rows);
}
