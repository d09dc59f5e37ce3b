// Serves one editor over streams that the host supplies: Node's, or the web's.

import { wrongType } from "../../js/slots/arguments.js";
import { readOptions } from "../../js/slots/options.js";
import { FILE_OPTIONS, Files } from "./files.js";
import { Offer } from "./offer.js";

/** @typedef {Uint8Array | string} Chunk */
/** @typedef {{ write(bytes: Uint8Array): unknown, end?(): unknown, close?(): unknown }} Writer */

/**
 * @typedef {object} Streams
 * @property {AsyncIterable<Chunk> | { getReader(): unknown }} input What the editor sends.
 * @property {Writer | { getWriter(): Writer }} output What the editor is to get.
 * @property {() => Chunk | null | undefined} [readSync] Blocks until the editor sends more, and gives that, or null at the end.
 */

/** @typedef {Streams & import("./files.js").FileOptions} ServeOptions */

export const SERVE_OPTIONS = ["input", "output", "readSync", ...FILE_OPTIONS];

/** @param {Chunk} chunk */
const bytesOf = (chunk) => (typeof chunk === "string" ? new TextEncoder().encode(chunk) : chunk);

/** @type {(input: any) => AsyncIterator<Chunk>} Not all browsers can iterate a stream. */
function iteratorOf(input) {
  if (typeof input.getReader !== "function") return input[Symbol.asyncIterator]();
  const reader = input.getReader();
  return { next: () => reader.read(), return: () => reader.cancel() };
}

/**
 * @param {import("./files.js").Disk} disk
 * @param {import("../../js/index.js").VM} vm
 * @param {ServeOptions} options
 * @returns {import("./offer.js").DebugServer}
 */
export function serveWith(disk, vm, options) {
  const method = "serve";
  /** @type {{ input?: any, output?: any, readSync?: Streams["readSync"] }} */
  const { input, output, readSync } = readOptions(method, options, SERVE_OPTIONS);
  if (typeof (input?.getReader ?? input?.[Symbol.asyncIterator]) !== "function")
    throw wrongType(method, "input", "a readable stream or an async iterable", input);
  if (typeof (output?.getWriter ?? output?.write) !== "function")
    throw wrongType(method, "output", "a writable stream or an object with a write method", output);
  if (readSync !== undefined && typeof readSync !== "function")
    throw wrongType(method, "readSync", "a function", readSync);

  const offer = new Offer(method, vm, new Files(method, options, disk));
  const close = () => offer.close();
  /** @param {() => any} use A stream that fails is an editor that has gone, and no error of the host's run. */
  const orClose = (use) => {
    try {
      use()?.then?.(undefined, close);
    } catch {
      close();
    }
  };
  const [chunks, writer] = [iteratorOf(input), output.getWriter?.() ?? output];
  writer.on?.("error", close);
  const session = offer.connect({
    write: (bytes) => orClose(() => writer.write(bytes)),
    block:
      readSync &&
      (() =>
        orClose(() => {
          const chunk = readSync();
          const isMore = typeof chunk === "string" || ArrayBuffer.isView(chunk);
          if (isMore && chunk.length > 0) session.receive(bytesOf(chunk));
          else close();
        })),
    end() {
      close();
      orClose(() => (writer.end ?? writer.close)?.call(writer));
    },
  });
  orClose(async () => {
    for (let next = await chunks.next(); !next.done && session.isOpen(); next = await chunks.next()) {
      session.receive(bytesOf(next.value));
    }
    close();
    await chunks.return?.();
  });
  return { waitForEditor: () => offer.waitForEditor(), close };
}
