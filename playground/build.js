// Builds the static site. `node playground/build.js [folder]` writes to playground/dist/ by default.

import { existsSync } from "node:fs";
import { readFile, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { readExamples } from "./examples/index.js";
import { packPackage } from "./pack.js";

/** @type {(path: string) => string} */
const here = (path) => fileURLToPath(new URL(path, import.meta.url));

const BINDINGS = ["canvas.js", "timer.js", "color.js", "arguments.js"];

/** The files of a downloaded project, by path: its own, and those that it shares with the page. */
async function readTemplate() {
  const own = ["README.md", "index.html", "vite.config.js", "src/main.js"];
  const shared = [
    ...BINDINGS.map((name) => `modules/${name}`),
    "run/presses.js",
    "run/scheduler.js",
    "run/stage.js",
    "ui/canvas-view.js",
  ];
  const sources = [
    ...own.map((path) => [path, `template/${path}`]),
    ...shared.map((path) => [`src/${path}`, `src/${path}`]),
  ];
  const texts = await Promise.all(sources.map(async ([path, source]) => [path, await readFile(here(source), "utf8")]));
  const { devDependencies } = JSON.parse(await readFile(here("../npm/example/vite/package.json"), "utf8"));
  const manifest = {
    private: true,
    type: "module",
    scripts: { dev: "vite", build: "vite build", lint: "wren --lint scripts" },
    dependencies: { "wren-wasm": "file:wren-wasm.tgz" },
    devDependencies: { vite: devDependencies.vite },
  };
  return { ...Object.fromEntries(texts), "package.json": `${JSON.stringify(manifest, null, 2)}\n` };
}

/** @type {import("esbuild").Plugin} Supplies the module that src/content.d.ts describes. */
const content = {
  name: "content",
  setup(bundler) {
    bundler.onResolve({ filter: /^playground:content$/ }, ({ path }) => ({ path, namespace: "content" }));
    bundler.onLoad({ filter: /./, namespace: "content" }, async () => {
      const bindings = BINDINGS.map(async (name) => ({
        name,
        source: await readFile(here(`src/modules/${name}`), "utf8"),
      }));
      const declarations = ["canvas", "timer"].map(async (name) => [
        name,
        await readFile(here(`src/modules/${name}.d.wren`), "utf8"),
      ]);
      const contents = JSON.stringify({
        EXAMPLES: await readExamples(),
        BINDINGS: await Promise.all(bindings),
        TEMPLATE: await readTemplate(),
        DECLARATIONS: Object.fromEntries(await Promise.all(declarations)),
      });
      return { contents, loader: "json" };
    });
  },
};

/**
 * @param {string} [outdir]
 * @returns {Promise<string>} the folder that holds the site
 */
export async function buildSite(outdir = here("dist")) {
  const wasm = here("../dist/wren.wasm");
  if (!existsSync(wasm)) throw new Error("The package is not built yet. Run `make build` first.");
  await build({
    absWorkingDir: here("."),
    entryPoints: {
      index: "index.html",
      icon: "icon.svg",
      styles: "styles/index.css",
      boot: "src/boot.js",
      app: "src/app.js",
      worker: "src/run/worker.js",
      wren: wasm,
    },
    loader: { ".html": "copy", ".svg": "copy", ".wasm": "copy" },
    alias: {
      "wren-wasm/instantiate": here("../dist/instantiate.js"),
      "wren-wasm/codemirror": here("../dist/codemirror.js"),
      "wren-wasm/language": here("../dist/language.js"),
      "wren-wasm/std": here("../dist/std.js"),
    },
    // The package's peer dependencies are installed here.
    nodePaths: [here("node_modules")],
    plugins: [content],
    outdir,
    bundle: true,
    format: "esm",
    target: "es2022",
    minify: true,
    // defineModule reads the names of classes.
    keepNames: true,
    logLevel: "warning",
  });
  await writeFile(join(outdir, "wren-wasm.tgz"), packPackage());
  return outdir;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  console.log(`Built ${await buildSite(process.argv[2] && resolve(process.argv[2]))}`);
}
