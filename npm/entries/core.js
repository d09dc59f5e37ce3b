// The whole library, for everywhere but Node. Each published entry is a few
// generated lines over this bundle (see ../build/entries.js), so all of them
// share one set of classes.

import { VM } from "../../js/index.js";
import { InstanceProvider } from "../../js/instance/provider.js";
import { bindProvider } from "../../js/wren.js";
import { compile, compileNow, loadError, wasmBytes } from "./compile.js";

export * as instantiate from "./instantiate.js";
export * as main from "./main.js";
export * as wrenjs from "./wrenjs.js";

/** @param {Uint8Array<ArrayBuffer>} bytes those of wren.wasm */
export function startEmbedded(bytes) {
  bindProvider(VM, new InstanceProvider(compileNow(bytes)));
}

/** @param {URL} url that of wren.wasm */
export async function startFetched(url) {
  // A worker drops the messages that arrive while its imports wait for the
  // event loop, since it has no listener yet. So there, block instead.
  if ("WorkerGlobalScope" in globalThis && "XMLHttpRequest" in globalThis) {
    bindProvider(VM, new InstanceProvider(compileNow(wasmBytes(download(url), url))));
  } else {
    bindProvider(VM, await InstanceProvider.load(await compile(url)));
  }
}

/** @param {URL} url */
function download(url) {
  const request = new XMLHttpRequest();
  request.open("GET", url, false);
  request.responseType = "arraybuffer";
  request.send();
  if (request.status >= 400) throw loadError(url, `the server answered ${request.status}.`);
  return new Uint8Array(request.response);
}
