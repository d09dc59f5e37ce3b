// A project as a zip. The archive's comment has what its entries cannot: the title, and names that no disk would take.

import { unzipSync, zipSync } from "fflate";
import { isSameName, MAX_FILES, moduleName, Refusal, readProject } from "./project.js";
import { bytesOf, MAX_FILE_BYTES, writeSourceFile } from "./read-file.js";

/** @typedef {import("./project.js").Project} Project */

const MAX_ARCHIVE_BYTES = 20_000_000;
/** The record that ends a zip: how it starts, and its length up to the comment. */
const [END_MARK, END_LENGTH] = [0x06054b50, 22];
const IGNORED = /(^|\/)(__MACOSX|node_modules|\.git)\//;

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
 * @param {Map<string, Uint8Array>} entries The project's files come first.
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
  let [count, skipped] = [0, 0];
  /** @param {import("fflate").UnzipFileInfo} entry Nothing is unpacked beyond the size that it states. */
  const filter = ({ name, originalSize }) => {
    if (name.endsWith("/") || (!own && IGNORED.test(name))) return false;
    if (!name.endsWith(".wren") || count === own?.files.length) {
      skipped++;
      return false;
    }
    if (++count > MAX_FILES) throw new Refusal(`A project can have at most ${MAX_FILES} files.`);
    if (originalSize > MAX_FILE_BYTES) throw new Refusal(`${name} is too large to open: the limit is 1 MB.`);
    return true;
  };
  let entries;
  try {
    entries = Object.entries(unzipSync(bytes, { filter }));
  } catch (cause) {
    throw cause instanceof Refusal ? cause : new Refusal(`${archive.name} is damaged, or is not a zip.`, { cause });
  }
  if (entries.length === 0) throw new Refusal(`${archive.name} has no .wren files.`);

  const paths = entries.map(([path]) => path);
  // A tool that changes a zip may keep its comment.
  const written = own && [...diskEntries(own.files).entries.keys()];
  const isOwn = own && written?.length === paths.length && written.every((path, at) => paths[at].endsWith(path));
  let folder = paths[0].replace(/[^/]*$/, "");
  while (!paths.every((path) => path.startsWith(folder))) folder = folder.replace(/[^/]*\/$/, "");
  const files = entries.map(
    ([path, content], at) => new File([content.slice()], isOwn ? own.files[at].name : path.slice(folder.length)),
  );
  return { title: isOwn ? own.title : undefined, files, skipped };
}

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
