// The same projects through each real bundler.

import assert from "node:assert/strict";
import { readFileSync, symlinkSync } from "node:fs";
import { join, win32 } from "node:path";
import { describe, test } from "node:test";
import * as esbuild from "esbuild";
import { VM } from "../../dist/node.js";
import { specifier } from "../../npm/bundlers/code.js";
import { nameAt } from "../../npm/cli/modules.js";
import { command, output, root, tool, writeFiles } from "../packaging/support.js";
import { BUNDLERS, bundled, indexOf, linkedProject, pluginFor } from "./support.js";

const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");

const PROJECT = {
  "index.js": indexOf({ game: "./scripts/game.wren", menu: "./scripts/menu.wren" }),
  "scripts/game.wren": utf16(`
    import "./lib/shared" for Shared\r
    import "linked" for Shared as Same\r
    import "beside" for Beside\r
    import "pack" for Pack\r
    import "pack/extra" for Extra\r
    import "./lib/größe #1?.wren" for Odd\r
    import "./ping" for Ping\r
    import "random" for Random\r
    // import "./commented"\r
    System.print([Shared == Same, Beside, Pack, Extra, Odd, Ping.other, "é"])`),
  "scripts/menu.wren": 'import "./lib/shared" for Shared\nShared.fail()',
  "scripts/lib/shared.wren": 'System.print("shipped once")\nclass Shared {\n  static fail() { Fiber.abort("no") }\n}',
  "scripts/lib/größe #1?.wren": '\ufeffvar Odd = "</script>\u2028`\\\\"',
  "scripts/beside.wren": Buffer.from('// caf\xe9\rvar Beside = "\xe9".bytes.toList\r', "latin1"),
  "scripts/ping.wren": 'class Ping {\n  static other { Pong }\n}\nimport "./pong" for Pong',
  "scripts/pong.wren": 'import "./ping" for Ping\nclass Pong {}',
  "scripts/unused.wren": 'System.print("never shipped")',
  "wren_modules/pack/pack.wren": 'import "./extra" for Extra\nvar Pack = Extra + 1',
  "wren_modules/pack/extra.wren": "var Extra = 1",
};

for (const bundler of Object.keys(BUNDLERS)) {
  describe(bundler, () => {
    test("a bundled script does what the command does with its files", async () => {
      const folder = linkedProject(PROJECT);
      symlinkSync("lib/shared.wren", join(folder, "scripts/linked.wren"));
      const { game, menu } = await bundled(folder, bundler);
      let printed = "";
      const vm = new VM({ writeFn: (text) => (printed += text) });
      game.run(vm);
      assert.equal(printed, output(process.execPath, [command, "scripts/game.wren"], { cwd: folder }));
      assert.match(printed, /^shipped once\n\[true, \[233\], 2, 1, <.script>.*Pong, é\]\n$/s);

      const error = await menu.runAsync(vm).catch((error) => error);
      assert.deepEqual(
        error.wrenStack.map(({ module, line }) => `${module}:${line}`),
        ["./scripts/lib/shared:3", "./scripts/menu:2"],
      );
      const code = readFileSync(join(folder, "out/index.js"), "utf8").replace(/^\/\/.*$/gm, "");
      assert.equal(code.split("shipped once").length, 2);
      assert.doesNotMatch(code, /never shipped|wren test-/);
    });

    test("compile errors and missing files fail the build, with their places", async () => {
      const folder = linkedProject({
        "index.js": indexOf({ game: "./game.wren" }),
        "game.wren": 'import "./lib/broken"\n\nimport "./gone"',
        "lib/broken.wren": "\nvar a = 1 + * 2",
      });
      const { message } = await BUNDLERS[bundler](folder).catch((error) => error);
      // esbuild prints the place itself, with columns from 0.
      const from = bundler === "esbuild" ? 0 : 1;
      assert.match(message, new RegExp(`lib/broken.wren:2:${12 + from}: .*Error at '\\*': Expected expression`));
      assert.match(message, new RegExp(`game.wren:3:${7 + from}: .*Cannot read gone.wren: no such file`));
    });
  });
}

test("variables and modules that the host declares are no errors, and all others are", async () => {
  const folder = linkedProject({
    "index.js": indexOf({ game: "./game.wren" }),
    "game.wren": 'import "./engine" for Vec\nreturn [level, Ship, Vec]',
    "engine.d.wren": "class Vec {}",
  });
  await assert.rejects(bundled(folder), /'level': Variable is used but not defined. .* declare it in game.d.wren/);
  writeFiles(folder, { "game.d.wren": 'import "./engine" for Vec\nvar level // Num\nclass Ship {}\nclass List {}' });
  const { game } = await bundled(folder);
  const vm = new VM();
  vm.defineModule("./engine", { Vec: 3 });
  vm.defineModule(game.module, { level: 1, Ship: 2 });
  assert.deepEqual(game.run(vm), [1, 2, 3]);

  writeFiles(folder, { "game.wren": "var level = 2" });
  await assert.rejects(bundled(folder), /already defined/);
});

test("a rebuild sees a file that has changed, and one that now comes before a package", async (t) => {
  const folder = linkedProject({
    "game.wren": 'import "pack"',
    "wren_modules/pack/pack.wren": '"first"',
  });
  const options = { absWorkingDir: folder, entryPoints: ["game.wren"], bundle: true, write: false };
  const context = await esbuild.context({ ...options, plugins: [pluginFor("esbuild")] });
  t.after(() => context.dispose());
  const words = async () => (await context.rebuild()).outputFiles[0].text.match(/"(first|second|third)"/g);
  assert.deepEqual(await words(), ['"first"']);
  writeFiles(folder, { "wren_modules/pack/pack.wren": '"second"' });
  assert.deepEqual(await words(), ['"second"']);
  writeFiles(folder, { "pack.wren": '"third"' });
  assert.deepEqual(await words(), ['"third"']);
});

test("Vite's ?raw still gives the text", async () => {
  const folder = linkedProject({ "index.js": indexOf({ text: "./a.wren?raw" }), "a.wren": "not Wren" });
  assert.equal((await bundled(folder, "vite")).text, "not Wren");
});

test("Windows's paths give the same names and imports", () => {
  const [script, shared] = ["C:\\jeu\\scripts\\game.wren", "c:\\JEU\\lib\\Été.wren"];
  assert.equal(nameAt(win32.relative("C:\\jeu", script), win32), "./scripts/game");
  assert.equal(nameAt(win32.relative("C:\\jeu\\app", shared), win32), "../lib/Été");
  assert.equal(specifier(script, shared, win32), "../lib/Été.wren");
  assert.equal(specifier(script, script, win32), "./game.wren");
  assert.equal(specifier(script, "D:\\wren\\script.js", win32), "D:/wren/script.js");
});

test("each plugin can be imported, by name or by default", () => {
  const program = `for (const name of ${JSON.stringify(Object.keys(BUNDLERS))}) {
    const entry = await import("wren-wasm/" + name);
    console.log(typeof entry.wren(), entry.wren === entry.default);
  }`;
  assert.equal(
    output(process.execPath, ["--input-type=module", "-e", program], { cwd: root }),
    "object true\n".repeat(4),
  );
});

test("each plugin has the type that its bundler asks for", () => {
  const folder = linkedProject({
    "host.ts": `/// <reference types="wren-wasm/client" />
      import { VM } from "wren-wasm";
      import forEsbuild from "wren-wasm/esbuild";
      import { withFiles } from "wren-wasm/files";
      import forRollup from "wren-wasm/rollup";
      import { wren } from "wren-wasm/vite";
      import forWebpack from "wren-wasm/webpack";
      import game from "./game.wren";
      export const a: import("vite").UserConfig = { plugins: [wren()] };
      export const b: import("rollup").RollupOptions = { plugins: [forRollup()] };
      export const c: import("esbuild").BuildOptions = { plugins: [forEsbuild()] };
      export const d: import("webpack").Configuration = { plugins: [forWebpack()] };
      const vm = new VM(withFiles({ timeLimit: 1 }, new URL("file:///scripts")));
      game.runAsync(vm, { signal: AbortSignal.abort() }).then(() => vm.get("Game", game.module));
      // @ts-expect-error
      withFiles({});`,
  });
  for (const name of ["vite", "rollup", "webpack"]) symlinkSync(tool(name), join(folder, "node_modules", name));
  symlinkSync(join(root, "node_modules/esbuild"), join(folder, "node_modules/esbuild"));
  const flags = ["--strict", "--noEmit", "--skipLibCheck", "--module", "preserve", "host.ts"];
  output(process.execPath, [join(root, "node_modules/typescript/bin/tsc"), ...flags], { cwd: folder });
});
