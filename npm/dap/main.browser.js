// What "wren-wasm/dap" exports where there are no files and no sockets.

import { NO_DISK } from "./files.js";
import { serveWith } from "./serve.js";

/** @type {typeof import("./main.js").serve} */
export const serve = (vm, options) => serveWith(NO_DISK, vm, options);

/** @type {typeof import("./main.js").listen} */
export async function listen() {
  throw new Error("listen: there are no ports to listen on here. Use serve, with streams of your own.");
}
