// Finds the source files that a command line names, and reads them so that they can be written back byte for byte.

import { isUtf8 } from "node:buffer";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { reasonFor } from "../../system/calls.js";
import { Exit } from "../exit.js";
import { readStandardInput } from "../streams.js";

/** @typedef {import("../options.js").Options} Options */
/** @typedef {import("../streams.js").Terminal} Terminal */
/** @typedef {{ label: string, path: string | undefined, bytes: Buffer }} Source The path is undefined unless it is a file. */

/** Other people's code, which a folder does not stand for. */
export const PACKAGE_FOLDERS = ["wren_modules", "node_modules"];

/** @type {(name: string) => boolean} Whether a search of a folder leaves out an entry. */
export const isPassedOver = (name) => name[0] === "." || PACKAGE_FOLDERS.includes(name);

/** @type {(bytes: Buffer) => { text: string, encode: (text: string) => Buffer }} */
export function decode(bytes) {
  const mark = bytes.subarray(0, 2).toString("hex");
  if (mark === "fffe" || mark === "feff") {
    const inOrder = (/** @type {Buffer} */ units) => (mark === "feff" ? units.swap16() : units);
    const text = inOrder(Buffer.from(bytes.subarray(0, bytes.length & ~1))).toString("utf16le");
    return { text, encode: (text) => inOrder(Buffer.from(text, "utf16le")) };
  }
  if (isUtf8(bytes)) return { text: bytes.toString(), encode: (text) => Buffer.from(text) };
  // Comments and strings may hold bytes that are not text, which Latin-1 leaves as they are.
  return {
    text: bytes.toString("latin1").replace(/^(\xef\xbb\xbf)+/, (marks) => "\ufeff".repeat(marks.length / 3)),
    encode: (text) => Buffer.from(text.replaceAll("\ufeff", "\xef\xbb\xbf"), "latin1"),
  };
}

/** @type {(folder: string) => string[]} Hidden files and links are passed over. */
function filesIn(folder) {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !isPassedOver(name))
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      return entry.isDirectory() ? filesIn(path) : entry.isFile() && entry.name.endsWith(".wren") ? path : [];
    });
}

/**
 * Reads all that can be read, and complains of the rest.
 * @type {(options: Options, terminal: Terminal) => { sources: Source[], status: number }}
 */
export function readSources({ command, code, files }, terminal) {
  /** @type {Source[]} */
  const sources = [];
  /** @type {number} */
  let status = Exit.SUCCESS;
  /** @type {(label: string, work: () => void) => void} */
  const attempt = (label, work) => {
    try {
      work();
    } catch (error) {
      terminal.complain(`${command.name}: cannot read ${label}: ${reasonFor(error)}`);
      status = Exit.NO_INPUT;
    }
  };
  /** @param {string} file */
  const read = (file) => {
    const stats = statSync(file);
    if (!stats.isDirectory()) {
      sources.push({ label: file, path: stats.isFile() ? file : undefined, bytes: readFileSync(file) });
      return;
    }
    const found = filesIn(file);
    if (found.length === 0) terminal.complain(`${command.name}: there are no .wren files in ${file}`);
    for (const each of found) attempt(each, () => read(each));
  };
  const readInput = () => sources.push({ label: "(stdin)", path: undefined, bytes: Buffer.from(readStandardInput()) });

  if (code !== undefined) sources.push({ label: "(eval)", path: undefined, bytes: Buffer.from(code) });
  for (const file of files.length > 0 || code !== undefined ? files : ["-"]) {
    if (file === "-") attempt("standard input", readInput);
    else attempt(file, () => read(file));
  }
  return { sources, status };
}
