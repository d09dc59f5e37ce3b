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

/**
 * Reads all that can be read, and complains of the rest.
 * @type {(options: Options, terminal: Terminal) => { sources: Source[], status: number }}
 */
export function readSources({ command, code, files }, terminal) {
  /** @type {Source[]} */
  const sources = [];
  let failures = 0;
  /** @type {(label: string, work: () => void) => void} */
  const attempt = (label, work) => {
    try {
      work();
    } catch (error) {
      terminal.complain(`${command.name}: cannot read ${label}: ${reasonFor(error)}`);
      failures++;
    }
  };
  /** @type {(folder: string) => void} Hidden files and links are passed over. */
  const readFolder = (folder) => {
    const entries = readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !isPassedOver(name));
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) attempt(path, () => readFolder(path));
      else if (entry.isFile() && entry.name.endsWith(".wren")) attempt(path, () => read(path));
    }
  };
  /** @param {string} file */
  const read = (file) => {
    const stats = statSync(file);
    if (!stats.isDirectory()) {
      sources.push({ label: file, path: stats.isFile() ? file : undefined, bytes: readFileSync(file) });
      return;
    }
    const before = sources.length + failures;
    readFolder(file);
    if (sources.length + failures === before) terminal.complain(`${command.name}: there are no .wren files in ${file}`);
  };
  const readInput = () => sources.push({ label: "(stdin)", path: undefined, bytes: Buffer.from(readStandardInput()) });

  if (code !== undefined) sources.push({ label: "(eval)", path: undefined, bytes: Buffer.from(code) });
  for (const file of files.length > 0 || code !== undefined ? files : ["-"]) {
    if (file === "-") attempt("standard input", readInput);
    else attempt(file, () => read(file));
  }
  return { sources, status: failures > 0 ? Exit.NO_INPUT : Exit.SUCCESS };
}
