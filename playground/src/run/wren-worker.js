// The page's handle on a worker that has Wren loaded.

/** @typedef {import("./messages.js").Reply} Reply */

/** Downloads and compiles the VM, once for all workers. */
export async function compileWren() {
  const response = await fetch(new URL("wren.wasm", import.meta.url));
  if (!response.ok) throw new Error(`The server answered ${response.status} for wren.wasm.`);
  // Not compileStreaming, which fails on hosts that send the wrong media type.
  return WebAssembly.compile(await response.arrayBuffer());
}

export class WrenWorker {
  #worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  /** @type {(reply: Reply) => void} */
  onReply = () => {};

  /**
   * @param {WebAssembly.Module} module
   * @returns {Promise<WrenWorker>}
   */
  static start(module) {
    const worker = new WrenWorker();
    worker.send({ type: "load", module });
    return new Promise((resolve, reject) => {
      worker.onReply = (reply) => {
        if (reply.type !== "broken") return resolve(worker);
        worker.terminate();
        reject(new Error(reply.message));
      };
    });
  }

  constructor() {
    this.#worker.onmessage = ({ data }) => this.onReply(data);
    this.#worker.onerror = ({ message }) => {
      this.onReply({ type: "broken", message: message || "worker.js could not be loaded." });
    };
  }

  /** @param {import("./messages.js").Request} request */
  send(request) {
    this.#worker.postMessage(request);
  }

  terminate() {
    this.onReply = () => {};
    this.#worker.terminate();
  }
}
