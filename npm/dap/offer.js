// A host's VM, on offer to editors. Any number may connect, and one at a time may attach.

import { WHEN_FREED } from "../../js/binding/tools/internal.js";
import { wrongType } from "../../js/slots/arguments.js";
import { Adapter } from "./adapter.js";

/** @typedef {import("./adapter.js").Connection & { end: () => void }} Connection */
/** @typedef {{ receive: (bytes: Uint8Array) => void, close: () => void, isOpen: () => boolean }} Session */

/**
 * @typedef {object} DebugServer
 * @property {() => Promise<boolean>} waitForEditor True once an editor has attached and set its breakpoints, or false if the server closes first.
 * @property {() => void} close Detaches any editor, and serves no more.
 */

export class Offer {
  #vm;
  #files;
  #onClose;
  #forgetVM;
  #isClosed = false;
  /** @type {Set<Session>} */
  #sessions = new Set();
  /** @type {Session | undefined} The one that has attached and set its breakpoints. */
  #ready;
  /** @type {Array<(isAttached: boolean) => void>} */
  #waiting = [];

  /**
   * @param {string} method
   * @param {import("../../js/index.js").VM} vm
   * @param {import("./files.js").Files} files
   * @param {() => void} [onClose]
   */
  constructor(method, vm, files, onClose) {
    const whenFreed = Reflect.get(Object(vm), WHEN_FREED);
    if (typeof whenFreed !== "function") throw wrongType(method, "the first argument", "a VM", vm);
    this.#vm = vm;
    this.#files = files;
    this.#onClose = onClose;
    this.#forgetVM = whenFreed.call(vm, method, () => this.close());
  }

  /** @type {(connection: Connection) => Session} Whatever goes wrong with a connection only closes it. */
  connect(connection) {
    const files = this.#files;
    const adapter = new Adapter(
      {
        request: "attach",
        begin: () => this.#attach(adapter),
        start: () => {
          this.#ready = session;
          this.#wake(true);
        },
        absolute: (path) => files.absolute(path),
        modulesOf: (path) => files.modulesOf(path),
        pathOf: (module) => files.pathOf(module),
      },
      connection,
    );
    /** @type {Session} */
    const session = {
      isOpen: () => this.#sessions.has(session),
      receive(bytes) {
        try {
          if (session.isOpen()) adapter.receive(bytes);
        } catch {
          session.close();
        }
        if (adapter.isDisconnected) session.close();
      },
      close: () => {
        if (!this.#sessions.delete(session)) return;
        if (this.#ready === session) this.#ready = undefined;
        adapter.finish();
        connection.end();
      },
    };
    this.#sessions.add(session);
    return session;
  }

  /** @param {Adapter} adapter */
  #attach(adapter) {
    try {
      adapter.debug(this.#vm);
    } catch (error) {
      throw new Error(/** @type {Error} */ (error).message.replace(/^attachDebugger:/, "Cannot attach:"));
    }
  }

  /** @returns {Promise<boolean>} */
  waitForEditor() {
    if (this.#isClosed || this.#ready) return Promise.resolve(!this.#isClosed);
    return new Promise((resolve) => this.#waiting.push(resolve));
  }

  /** @param {boolean} isAttached */
  #wake(isAttached) {
    for (const resolve of this.#waiting.splice(0)) resolve(isAttached);
  }

  close() {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.#forgetVM();
    for (const session of this.#sessions) session.close();
    this.#wake(false);
    this.#onClose?.();
  }
}
