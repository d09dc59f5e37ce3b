// Bundles projects for Node with each bundler, through the package's own entries.

import { mkdirSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import * as esbuild from "esbuild";
import { root, temporaryFolder } from "../packaging/support.js";

const require = createRequire(join(root, "package.json"));
export const pluginFor = (bundler) => require(`wren-wasm/${bundler}`).wren();

/** A project that has the package by a link, which is quicker than installing it. */
export function linkedProject(files) {
  const folder = temporaryFolder({ "package.json": '{ "type": "module" }', ...files });
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(root, join(folder, "node_modules/wren-wasm"));
  return folder;
}

/** Each makes out/index.js of index.js, or rejects with what the bundler would print. */
export const BUNDLERS = {
  async vite(folder) {
    const build = { outDir: "out", lib: { entry: "index.js", formats: ["es"], fileName: "index" } };
    await (await import("vite")).build({ root: folder, logLevel: "silent", plugins: [pluginFor("vite")], build });
  },

  async rollup(folder) {
    const { rollup } = await import("rollup");
    const before = process.cwd();
    process.chdir(folder);
    try {
      const onwarn = ({ message }) => Promise.reject(new Error(message));
      const bundle = await rollup({ input: "index.js", plugins: [pluginFor("rollup")], onwarn });
      await bundle.write({ dir: "out" });
    } finally {
      process.chdir(before);
    }
  },

  async esbuild(folder) {
    const options = { absWorkingDir: folder, bundle: true, minify: true, format: "esm", logLevel: "silent" };
    await esbuild.build({ ...options, entryPoints: ["index.js"], outdir: "out", plugins: [pluginFor("esbuild")] });
  },

  async webpack(folder) {
    const { default: webpack } = await import("webpack");
    const options = {
      context: folder,
      mode: "production",
      entry: "./index.js",
      optimization: { minimize: false },
      experiments: { outputModule: true },
      output: { path: join(folder, "out"), filename: "index.js", library: { type: "module" } },
      plugins: [pluginFor("webpack")],
    };
    const stats = await new Promise((resolve, reject) => {
      webpack(options, (error, stats) => (error ? reject(error) : resolve(stats)));
    });
    if (stats.hasErrors() || stats.hasWarnings()) throw new Error(stats.toString("errors-warnings"));
  },
};

/** An index.js that exports each script under its key. */
export const indexOf = (scripts) =>
  Object.entries(scripts)
    .map(([name, path]) => `export { default as ${name} } from ${JSON.stringify(path)};\n`)
    .join("");

export async function bundled(folder, bundler = "esbuild") {
  await BUNDLERS[bundler](folder);
  return import(pathToFileURL(join(folder, "out/index.js")));
}

/** Waits until a condition holds. */
export async function until(condition) {
  for (const end = Date.now() + 60_000; !(await condition()); ) {
    if (Date.now() > end) throw new Error(`This never held: ${condition}`);
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
}
