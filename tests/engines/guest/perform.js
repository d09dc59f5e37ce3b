import { instantiate } from "../../../npm/entries/instantiate.js";

let wasm;
let Wren;

/** Calls a check with the package, its compiled module and the job's input. */
export async function perform({ server, module, name, input }) {
  try {
    wasm ??= await WebAssembly.compileStreaming(fetch(new URL("/dist/wren.wasm", server)));
    Wren ??= await instantiate(wasm);
    const { default: checks } = await import(`../checks/${module}.js`);
    return { result: await checks[name]({ Wren, wasm, input }) };
  } catch (error) {
    return { error: `${error}\n${error?.stack}` };
  }
}
