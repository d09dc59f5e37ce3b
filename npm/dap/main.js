// What "wren-wasm/dap" exports in Node, Deno and Bun. docs/debugging.md is its manual.

import { DISK } from "./disk.js";
import { serveWith } from "./serve.js";

export { listen } from "./listen.js";

/** @typedef {import("./serve.js").ServeOptions} ServeOptions */
/** @typedef {import("./listen.js").ListenOptions} ListenOptions */
/** @typedef {import("./offer.js").DebugServer} DebugServer */
/** @typedef {import("./listen.js").DebugListener} DebugListener */

/**
 * Lets one editor attach to a VM, by the Debug Adapter Protocol on a pair of streams.
 * @param {import("../../js/index.js").VM} vm
 * @param {ServeOptions} options
 * @returns {DebugServer}
 */
export function serve(vm, options) {
  return serveWith(DISK, vm, options);
}
