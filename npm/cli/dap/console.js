// Stands in for the terminal, and sends what a script writes to the editor.

import { StringDecoder } from "node:string_decoder";
import { Terminal } from "../streams.js";

/** Output is sent once there are this many characters, or at the event loop's next turn. */
const BATCH = 1 << 16;

export class DebugConsole extends Terminal {
  #send;
  #decoder = new StringDecoder();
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
    if (this.#text !== "") this.#send("stdout", this.#text);
    this.#text = "";
  }

  /** @param {string} message */
  complain(message) {
    this.flush();
    this.#send("stderr", `${message}\n`);
  }
}
