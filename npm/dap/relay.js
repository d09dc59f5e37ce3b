// The thread that owns a listener's sockets. They need an event loop, and the host's stands still in a synchronous pause.

/**
 * @typedef {object} RelayData
 * @property {{ port: number, host: string }} address
 * @property {import("node:worker_threads").MessagePort} channel
 * @property {Int32Array} posted Counts the messages to the host's thread, which may block on it.
 * @property {Int32Array} ended Becomes 1 once the sockets are closed.
 */

/** @typedef {{ id: number, bytes?: Uint8Array }} Packet Part of a connection, or without bytes its end. */

/**
 * The thread runs this function's text, so that a bundler has no file to lose. It may use no name from outside.
 * @type {(net: typeof import("node:net"), threads: typeof import("node:worker_threads")) => void}
 */
export function relay(net, threads) {
  /** @type {RelayData} */
  const { address, channel, posted, ended } = threads.workerData;
  /** No request of a web page can start like this. */
  const start = "content-";
  /** @type {Map<number, import("node:net").Socket>} */
  const sockets = new Map();
  let lastId = 0;
  // Bundlers that keep names would add a call of their own to a function that has one.
  const host = {
    /** @param {object} message */
    post(message) {
      channel.postMessage(message);
      Atomics.add(posted, 0, 1);
      Atomics.notify(posted, 0);
    },
  };

  const server = net.createServer({ noDelay: true, keepAlive: true, keepAliveInitialDelay: 10_000 }, (socket) => {
    const id = ++lastId;
    /** @type {Buffer | undefined} The first bytes, until they show an editor. The host hears of no one else. */
    let first = Buffer.alloc(0);
    sockets.set(id, socket);
    socket.on("data", (chunk) => {
      const bytes = first ? Buffer.concat([first, chunk]) : chunk;
      if (first && !start.startsWith(bytes.toString("latin1", 0, start.length).toLowerCase())) socket.destroy();
      else if (first && bytes.length < start.length) first = bytes;
      else {
        first = undefined;
        host.post({ id, bytes: new Uint8Array(bytes) });
      }
    });
    socket.on("error", () => socket.destroy());
    socket.on("close", () => {
      sockets.delete(id);
      if (!first) host.post({ id });
    });
  });

  channel.on("message", (/** @type {Packet | "close"} */ packet) => {
    if (packet === "close") {
      server.close(() => process.exit());
      for (const socket of sockets.values()) socket.end(() => socket.destroy());
    } else if (packet.bytes) sockets.get(packet.id)?.write(packet.bytes);
    else sockets.get(packet.id)?.end(() => sockets.get(packet.id)?.destroy());
  });
  process.on("exit", () => {
    Atomics.store(ended, 0, 1);
    Atomics.notify(ended, 0);
    Atomics.add(posted, 0, 1);
    Atomics.notify(posted, 0);
  });
  server.on("error", (/** @type {NodeJS.ErrnoException} */ { message, code }) => {
    if (!server.listening) threads.parentPort?.postMessage({ failure: { message, code } });
  });
  server.listen(address, () => threads.parentPort?.postMessage(server.address()));
}
