// Stands in for the terminal, and sends what a script writes to the editor.

import { StringDecoder } from "node:string_decoder";
import { Terminal } from "../streams.js";

/** Output is sent once there are this many characters, or at the event loop's next turn. */
const BATCH = 1 << 16;

export class DebugConsole extends Terminal {
  #send;
  #decoder = new StringDecoder();
  #errorDecoder = new StringDecoder();
  #text = "";

  /** @param {(category: string, output: string) => void} send */
  constructor(send) {
    super();
    this.#send = send;
  }

  /** @param {Uint8Array} bytes */
  write(bytes) {
    if (this.#text === "") setImmediate(() => this.flush());
    this.#text += this.#decoder.write(Buffer.from(bytes));
    if (this.#text.length >= BATCH) this.flush();
  }

  flush() {
    const text = this.#text;
    this.#text = "";
    if (text !== "") this.#send("stdout", text);
  }

  /** @param {Uint8Array} bytes */
  writeError(bytes) {
    this.#sendInOrder("stderr", this.#errorDecoder.write(Buffer.from(bytes)));
  }

  /** @param {string} message */
  complain(message) {
    this.#sendInOrder("stderr", `${message}\n`);
  }

  /** @type {(category: string, text: string) => void} */
  #sendInOrder(category, text) {
    this.flush();
    if (text !== "") this.#send(category, text);
  }
}
