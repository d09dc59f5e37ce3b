// Writes the npm package to dist/, from js/, npm/ and build/wren.wasm.

import { chmodSync, cpSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build, transform } from "esbuild";
import * as dap from "../dap/main.js";
import * as instantiate from "../entries/instantiate.js";
import * as main from "../entries/main.js";
import * as wrenjs from "../entries/wrenjs.js";
import { bundlerFiles } from "./bundler-entries.js";
import { entryFiles } from "./entries.js";
import { inlineConstants, requireInlined } from "./inline-constants.js";
import { licencesOf } from "./licences.js";
import { writeDeclarations } from "./types.js";

const root = fileURLToPath(new URL("../..", import.meta.url));

/** @type {import("esbuild").Plugin} The command uses the published entry, as any other host would. */
const publishedEntry = {
  name: "published-entry",
  setup(bundler) {
    bundler.onResolve({ filter: /entries\/main\.js$/ }, () => ({ path: "./node.cjs", external: true }));
    bundler.onResolve({ filter: /^\.\/language\/main\.js$/ }, () => ({ path: "./cli-language.cjs", external: true }));
    bundler.onResolve({ filter: /^\.\/lsp\/main\.js$/ }, () => ({ path: "./cli-lsp.cjs", external: true }));
  },
};

/** @type {(path: string) => import("esbuild").Plugin} An editor's host ships one copy of the language tools. */
const publishedLanguage = (path) => ({
  name: "published-language",
  setup: (bundler) => bundler.onResolve({ filter: /^\.\.\/language\/main\.js$/ }, () => ({ path, external: true })),
});

/** @type {import("esbuild").Plugin} For a small bundle that borrows a function or two, and wants nothing that their files import. */
const onlyWhatIsUsed = {
  name: "only-what-is-used",
  setup(bundler) {
    bundler.onResolve({ filter: /^\./ }, ({ path, resolveDir }) => ({
      path: join(resolveDir, path),
      sideEffects: false,
    }));
  },
};

/** @type {import("esbuild").Plugin} Every host ships the core bundles, so entries.js adds `formatError` to the entries instead. */
const withoutFormatError = {
  name: "without-format-error",
  setup: (bundler) => bundler.onLoad({ filter: /errors[\\/]main\.js$/ }, () => ({ contents: "export {};" })),
};

/** @type {import("esbuild").BuildOptions} */
const common = { absWorkingDir: root, bundle: true, loader: { ".wren": "text" }, plugins: [inlineConstants] };

/**
 * The comments that bundling leaves are a fifth of a host's gzipped script. Names and lines stay, for stack traces.
 * @param {string} path
 */
async function dropComments(path) {
  const { code } = await transform(readFileSync(path), { minifyWhitespace: true });
  writeFileSync(path, (await transform(code)).code);
}

/**
 * Only embedded.js has the inflater in it, so that a host that fetches the module does not ship that.
 * @param {string} contents the entry
 */
async function withInflater(contents) {
  const options = /** @type {const} */ ({ format: "esm", target: "es2022", write: false });
  const stdin = { contents, resolveDir: root };
  return (await build({ ...common, ...options, stdin, external: ["./core.js"] })).outputFiles[0].text;
}

/**
 * Beside the server go the licences of the libraries in it, and the built-in modules, for editors to show definitions in.
 * @type {(folder: string, options: import("esbuild").BuildOptions) => Promise<void>}
 */
async function writeLanguageServer(folder, options) {
  const outfile = join(folder, "cli-lsp.cjs");
  const entryPoints = ["npm/cli/lsp/main.js"];
  const { metafile } = await build({ ...common, ...options, entryPoints, outfile, metafile: true });
  await dropComments(outfile);
  writeFileSync(`${outfile}.LICENSE.txt`, licencesOf(root, metafile));
  for (const path of Object.keys(metafile.inputs).filter((each) => each.endsWith(".wren"))) {
    cpSync(join(root, path), join(folder, "library", basename(path).replace(".d.wren", ".wren")));
  }
}

/** @param {string} folder */
async function writePackage(folder) {
  /** @type {(source: string, name: string, options: import("esbuild").BuildOptions) => Promise<unknown>} */
  const bundle = async (source, name, options) => {
    const outfile = join(folder, name);
    await build({ ...common, entryPoints: [source], outfile, ...options });
    requireInlined(readFileSync(outfile, "utf8"));
  };

  const { version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const forNode = /** @type {const} */ ({ platform: "node", format: "cjs", target: "node20.0" });
  const forAnywhere = /** @type {const} */ ({ platform: "browser", format: "esm", target: "es2022" });
  const forCore = { plugins: [inlineConstants, withoutFormatError] };
  const forCommand = {
    ...forNode,
    plugins: [inlineConstants, publishedEntry],
    define: { PACKAGE_VERSION: JSON.stringify(version) },
  };
  const forEditor = { ...forAnywhere, external: ["@codemirror/*", "@lezer/*"] };
  const forScripts = { ...forAnywhere, plugins: [inlineConstants, onlyWhatIsUsed] };
  await Promise.all([
    bundle("npm/entries/core.js", "core.js", { ...forAnywhere, ...forCore }),
    bundle("npm/entries/core.node.js", "core.cjs", { ...forNode, ...forCore }),
    bundle("npm/errors/main.js", "errors.cjs", { ...forAnywhere, format: "cjs", minify: true }),
    bundle("npm/system/main.browser.js", "system.js", forAnywhere),
    bundle("npm/system/main.browser.js", "system.cjs", { ...forAnywhere, format: "cjs" }),
    bundle("npm/system/main.js", "system.node.cjs", forNode),
    bundle("npm/dap/main.browser.js", "dap.js", forAnywhere),
    bundle("npm/dap/main.browser.js", "dap.cjs", { ...forAnywhere, format: "cjs" }),
    bundle("npm/dap/main.js", "dap.node.cjs", forNode),
    bundle("npm/std/main.js", "std.js", forAnywhere),
    bundle("npm/std/main.js", "std.cjs", { ...forAnywhere, format: "cjs" }),
    bundle("npm/language/main.js", "language.js", forAnywhere),
    bundle("npm/language/main.js", "language.cjs", { ...forAnywhere, format: "cjs" }),
    bundle("npm/codemirror/main.js", "codemirror.js", { ...forEditor, plugins: [publishedLanguage("./language.js")] }),
    bundle("npm/codemirror/main.js", "codemirror.cjs", {
      ...forEditor,
      format: "cjs",
      plugins: [publishedLanguage("./language.cjs")],
    }),
    bundle("npm/cli/language/main.js", "cli-language.cjs", forCommand),
    writeLanguageServer(folder, forCommand),
    bundle("npm/files/main.js", "files.cjs", forNode),
    bundle("npm/bundlers/main.js", "bundlers.cjs", forCommand),
    bundle("npm/bundlers/runtime/script.js", "script.js", forScripts),
    bundle("npm/bundlers/runtime/live.js", "script.live.js", forScripts),
    bundle("npm/cli/wren.js", "cli.cjs", forCommand),
    bundle("npm/cli/wren-cli.js", "wren_cli.cjs", forCommand),
  ]);
  await Promise.all(["core.js", "core.cjs"].map((name) => dropComments(join(folder, name))));
  for (const command of ["cli.cjs", "wren_cli.cjs"]) chmodSync(join(folder, command), 0o755);
  writeDeclarations(root, join(folder, "types"));

  const wasm = readFileSync(join(root, "build/wren.wasm"));
  const system = createRequire(import.meta.url)(join(folder, "system.node.cjs"));
  const names = {
    main: Object.keys(main),
    wrenjs: Object.keys(wrenjs),
    instantiate: Object.keys(instantiate),
    system: Object.keys(system),
    dap: Object.keys(dap),
  };
  const entries = { ...entryFiles(names, wasm, readFileSync(join(folder, "errors.cjs"), "utf8")), ...bundlerFiles() };
  entries["embedded.js"] = await withInflater(entries["embedded.js"]);
  for (const [name, text] of Object.entries(entries)) writeFileSync(join(folder, name), text);
  writeFileSync(join(folder, "wren.wasm"), wasm);
  for (const name of ["json.wren", "text.wren"]) cpSync(join(root, "npm/std", name), join(folder, name));
}

// Built aside, so that a failure leaves no half-written package for make to take as up to date.
const staging = mkdtempSync(join(root, "build/dist-"));
try {
  await writePackage(staging);
  chmodSync(staging, 0o755);
  rmSync(join(root, "dist"), { recursive: true, force: true });
  renameSync(staging, join(root, "dist"));
} finally {
  rmSync(staging, { recursive: true, force: true });
}
