// Serves editors on a TCP port. relay.js has the sockets.

import { once } from "node:events";
import { MessageChannel, receiveMessageOnPort, Worker } from "node:worker_threads";
import { describe, integer, string } from "../../js/slots/arguments.js";
import { readOptions } from "../../js/slots/options.js";
import { DISK } from "./disk.js";
import { FILE_OPTIONS, Files } from "./files.js";
import { Offer } from "./offer.js";
import { relay } from "./relay.js";

/**
 * @typedef {object} Address
 * @property {number} [port] 9736 by default. With 0, the system picks one.
 * @property {string} [host] "127.0.0.1" by default. Whoever can connect can run any script in the VM.
 */

/** @typedef {Address & import("./files.js").FileOptions} ListenOptions */
/** @typedef {import("./offer.js").DebugServer & { port: number, host: string }} DebugListener */

export const LISTEN_OPTIONS = ["port", "host", ...FILE_OPTIONS];
const [DEFAULT_PORT, LOOPBACK] = [9736, "127.0.0.1"];
/** How many milliseconds an editor gets to take the last messages. */
const FAREWELL = 1000;
const RELAY = `Promise.all([import("node:net"), import("node:worker_threads")]).then((modules) => (${relay})(...modules))`;

const sharedNumber = () => new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));

/** @type {Set<Offer>} They are closed when the process ends, so that their editors hear of it. */
const open = new Set();
function closeAll() {
  for (const offer of open) offer.close();
}

class Listener {
  offer;
  #worker;
  #channel;
  #posted = sharedNumber();
  #ended = sharedNumber();
  /** @type {Map<number, import("./offer.js").Session>} */
  #sessions = new Map();
  /** How many things wait for the editor. Without any, listening does not keep the process alive. */
  #holds = 0;

  /**
   * @param {import("../../js/index.js").VM} vm
   * @param {Files} files
   * @param {Required<Address>} address
   */
  constructor(vm, files, address) {
    this.offer = new Offer("listen", vm, files, () => this.#onClose());
    const { port1, port2: channel } = new MessageChannel();
    /** @type {import("./relay.js").RelayData} */
    const workerData = { address, channel, posted: this.#posted, ended: this.#ended };
    this.#worker = new Worker(RELAY, { eval: true, execArgv: [], workerData, transferList: [channel] });
    this.#worker.on("error", () => this.offer.close());
    this.#channel = port1.on("message", (packet) => this.#take(packet));
    this.#channel.unref();
    if (open.size === 0) process.on("exit", closeAll);
    open.add(this.offer);
  }

  /** @returns {Promise<{ port: number, address: string }>} */
  async started() {
    const report = Promise.race([once(this.#worker, "message"), once(this.#worker, "exit")]);
    const [{ failure, ...address }] = await this.holding(report);
    if (!open.has(this.offer)) throw new Error("listen: this VM has been freed.");
    if (failure === undefined) return address;
    this.offer.close();
    throw Object.assign(new Error(`listen: ${failure.message.replace(/^listen /, "")}.`), { code: failure.code });
  }

  /** @type {<T>(promise: Promise<T>) => Promise<T>} */
  holding(promise) {
    this.#keepAlive(true);
    return promise.finally(() => this.#keepAlive(false));
  }

  /** @param {boolean} isWaiting */
  #keepAlive(isWaiting) {
    this.#holds += isWaiting ? 1 : -1;
    if (this.#holds > 0) this.#worker.ref();
    else this.#worker.unref();
  }

  /** @param {import("./relay.js").Packet} packet */
  #take({ id, bytes }) {
    if (bytes === undefined) {
      this.#sessions.get(id)?.close();
      this.#sessions.delete(id);
    } else if (open.has(this.offer)) (this.#sessions.get(id) ?? this.#connect(id)).receive(bytes);
  }

  /** @param {number} id */
  #connect(id) {
    const session = this.offer.connect({
      write: (bytes) => this.#channel.postMessage({ id, bytes }),
      end: () => this.#channel.postMessage({ id }),
      block: () => this.#block(),
      keepAlive: (isWaiting) => this.#keepAlive(isWaiting),
    });
    this.#sessions.set(id, session);
    return session;
  }

  #block() {
    // Read first, so that the wait ends at once for whatever is posted after the look.
    const posted = Atomics.load(this.#posted, 0);
    const received = receiveMessageOnPort(this.#channel);
    if (received) this.#take(received.message);
    else if (Atomics.load(this.#ended, 0)) this.offer.close();
    else Atomics.wait(this.#posted, 0, posted);
  }

  /** The port is free again when this returns. */
  #onClose() {
    open.delete(this.offer);
    if (open.size === 0) process.off("exit", closeAll);
    this.#channel.postMessage("close");
    Atomics.wait(this.#ended, 0, 0, FAREWELL);
    this.#worker.terminate();
  }
}

/**
 * Lets editors attach to a VM, by the Debug Adapter Protocol on a TCP port, until the VM is freed.
 * @param {import("../../js/index.js").VM} vm
 * @param {ListenOptions} [options]
 * @returns {Promise<DebugListener>}
 */
export async function listen(vm, options) {
  const method = "listen";
  const { port = DEFAULT_PORT, host = LOOPBACK, ...mapping } = readOptions(method, options, LISTEN_OPTIONS);
  if (integer(method, port, "port") < 0 || port > 0xffff)
    throw new RangeError(`${method}: port must be from 0 to 65535, not ${describe(port)}.`);
  // Node would take that for every address.
  if (string(method, host, "host") === "") throw new TypeError(`${method}: host must not be empty.`);
  const listener = new Listener(vm, new Files(method, mapping, DISK), { port, host });
  const bound = await listener.started();
  return {
    port: bound.port,
    host: bound.address,
    waitForEditor: () => listener.holding(listener.offer.waitForEditor()),
    close: () => listener.offer.close(),
  };
}
