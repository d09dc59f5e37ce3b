// A project as a zip. The archive's comment has what its entries cannot: the title, and names that no disk would take.

import { unzipSync, zipSync } from "fflate";
import { isSameName, MAX_FILES, moduleName, Refusal, readProject } from "./project.js";
import { bytesOf, MAX_FILE_BYTES, writeSourceFile } from "./read-file.js";

/** @typedef {import("./project.js").Project} Project */

const MAX_ARCHIVE_BYTES = 20_000_000;
/** The record that ends a zip: how it starts, and its length up to the comment. */
const [END_MARK, END_LENGTH] = [0x06054b50, 22];
const IGNORED = /(^|\/)(__MACOSX|node_modules|\.git)\//;
/** In the zip of a Vite app: the package, the folder of the project's files, and the files that the page adds to it. */
export const APP_PACKAGE = "wren-wasm.tgz";
export const APP_SCRIPTS = "scripts/";
const APP_DECLARATIONS = /^scripts\/(canvas|timer)\.d\.wren$/;

/**
 * The files by their paths on a disk, in order.
 * @param {import("./project.js").SourceFile[]} files
 */
export function diskEntries(files) {
  /** @type {Map<string, Uint8Array>} */
  const entries = new Map();
  const warnings = [];
  for (const file of files) {
    // Names come from links, so none may lead out of the folder that the archive is unpacked in.
    const stem = moduleName(file.name).replace(/^\/|[\\:]|\.\.(?=\/)/g, "_");
    let path = `${stem}.wren`;
    const isTaken = () => [...entries.keys()].some((other) => isSameName(other, path));
    for (let count = 2; isTaken(); count++) path = `${stem}-${count}.wren`;
    if (path !== file.name)
      warnings.push(`${file.name} is ${path} in the zip, since not every disk can hold it under its own name.`);
    const { bytes, warning } = writeSourceFile(file);
    if (warning) warnings.push(warning);
    entries.set(path, bytes);
  }
  return { entries, warnings };
}

/**
 * @param {Project} project
 * @param {Map<string, Uint8Array>} entries
 */
export function writeArchive({ title, files }, entries) {
  const archive = zipSync(Object.fromEntries(entries)).slice();
  const comment = new TextEncoder().encode(JSON.stringify({ title, names: files.map(({ name }) => name) }));
  new DataView(archive.buffer).setUint16(archive.length - 2, comment.length, true);
  return new Blob([archive, comment], { type: "application/zip" });
}

/**
 * The Wren files in a zip. Only one that this page wrote has a title, and then its first file is the one that runs.
 * @param {File} archive
 * @returns {Promise<{ title?: string, files: File[], skipped: number }>} rejects with a Refusal
 */
export async function readArchive(archive) {
  if (archive.size > MAX_ARCHIVE_BYTES) throw new Refusal(`${archive.name} is too large to open: the limit is 20 MB.`);
  const bytes = await bytesOf(archive);
  const own = commentOf(bytes);
  /** @param {import("fflate").UnzipFileFilter} filter Nothing is unpacked beyond the size that it states. */
  const unzip = (filter) => {
    try {
      return unzipSync(bytes, { filter });
    } catch (cause) {
      throw cause instanceof Refusal ? cause : new Refusal(`${archive.name} is damaged, or is not a zip.`, { cause });
    }
  };
  let isApp = false;
  unzip(({ name }) => {
    isApp ||= own !== undefined && name === APP_PACKAGE;
    return false;
  });
  const written = [...diskEntries(own?.files ?? []).entries.keys()].map((path) => (isApp ? APP_SCRIPTS : "") + path);

  let [count, skipped] = [0, 0];
  const entries = unzip(({ name, originalSize }) => {
    if (!written.includes(name)) {
      const path = withSlashes(name);
      if (path.endsWith("/") || IGNORED.test(path)) return false;
      if (!path.endsWith(".wren") || (isApp && APP_DECLARATIONS.test(path))) {
        skipped++;
        return false;
      }
    }
    if (++count > MAX_FILES) throw new Refusal(`A project can have at most ${MAX_FILES} files.`);
    if (originalSize > MAX_FILE_BYTES) throw new Refusal(`${name} is too large to open: the limit is 1 MB.`);
    return true;
  });
  const names = Object.keys(entries);
  if (names.length === 0) throw new Refusal(`${archive.name} has no .wren files.`);

  // A tool that changes a zip may keep its comment.
  if (own && written.length === names.length && written.every((path) => path in entries)) {
    const files = written.map((path, at) => new File([entries[path].slice()], own.files[at].name));
    return { title: own.title, files, skipped };
  }
  const paths = names.map(withSlashes);
  let folder = paths[0].replace(/[^/]*$/, "");
  while (!paths.every((path) => path.startsWith(folder))) folder = folder.replace(/[^/]*\/$/, "");
  const files = names.map((name, at) => new File([entries[name].slice()], paths[at].slice(folder.length)));
  return { files, skipped };
}

/** @type {(name: string) => string} Some Windows tools write backslashes. */
const withSlashes = (name) => name.replaceAll("\\", "/");

/** @type {(bytes: Uint8Array) => Project | undefined} A project whose files are empty. */
function commentOf(bytes) {
  const view = new DataView(bytes.buffer);
  let end = bytes.length - END_LENGTH;
  while (end >= 0 && view.getUint32(end, true) !== END_MARK) end--;
  try {
    const { title, names } = JSON.parse(new TextDecoder().decode(bytes.subarray(end + END_LENGTH)));
    return readProject({ title, files: names.map((/** @type {string} */ name) => ({ name, source: "" })) });
  } catch {
    return undefined;
  }
}
