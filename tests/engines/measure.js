// Prints how many KB of the stack each hungry call takes in each engine, for js/instance/stack.js.
//
//   make build && node tests/engines/measure.js [pattern of engines] [pattern of calls]

import { join } from "node:path";
import { build } from "esbuild";
import { root } from "../packaging/support.js";
import { ENGINES } from "./launch.js";
import { openSession } from "./session.js";
import { AS_SHIPPED, VARIANTS } from "./setups.js";

const [engines = "", calls = ""] = process.argv.slice(2);

const NO_PROBES = "export const FRAME_BYTES = 1, probeWithArguments = () => {}, newQuickProbe = () => () => {};";
await build({
  entryPoints: [join(root, "npm/entries/instantiate.js")],
  outfile: join(root, "build/unguarded.js"),
  bundle: true,
  format: "esm",
  plugins: [
    { name: "unguarded", setup: (on) => on.onLoad({ filter: /stack-probes/ }, () => ({ contents: NO_PROBES })) },
  ],
});

for (const { engine, name = engine, options, isStackSmall } of [...AS_SHIPPED, ...VARIANTS]) {
  if (ENGINES[engine].skip || isStackSmall || !new RegExp(engines).test(name)) continue;
  const session = await openSession(engine, { options });
  console.log(name, await session.run("main thread", "appetite", "measure", calls));
  await session.close();
}
