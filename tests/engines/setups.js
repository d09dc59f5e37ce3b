// The engines as their users have them, and as they are with one compiler, or with little stack.

/** What Safari's workers are reported to have. */
const SMALL_STACK = { maxPerThreadStackUsage: 512 * 1024 };

/** Forbids the library to compile, as workerd does. */
const NO_COMPILING = "--import=data:text/javascript,WebAssembly.Module = undefined";

export const AS_SHIPPED = ["Chromium", "Firefox", "WebKit", "Bun"].map((engine) => ({ engine }));

export const VARIANTS = [
  { name: "Node, baseline code only", engine: "Node", options: ["--liftoff-only"] },
  { name: "Node, optimised code only", engine: "Node", options: ["--no-liftoff"] },
  { name: "Node, with no compiling", engine: "Node", options: [NO_COMPILING] },
  {
    name: "Firefox, baseline code only",
    engine: "Firefox",
    options: { "javascript.options.wasm_optimizingjit": false },
  },
  {
    name: "Firefox, optimised code only",
    engine: "Firefox",
    options: { "javascript.options.wasm_baselinejit": false },
  },
  { name: "WebKit, a small stack", engine: "WebKit", options: SMALL_STACK, place: "worker", isStackSmall: true },
  { name: "Bun, a small stack", engine: "Bun", options: SMALL_STACK, isStackSmall: true },
  { name: "Bun, no optimised code", engine: "Bun", options: { useOMGJIT: false } },
  { name: "Bun, interpreted only", engine: "Bun", options: { useBBQJIT: false, useOMGJIT: false } },
];
