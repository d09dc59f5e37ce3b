// Turns a file from disk into editor text, however it was saved, and back into the same bytes.

import { Refusal } from "./project.js";

/** @typedef {import("./project.js").DiskForm} DiskForm */

export const MAX_FILE_BYTES = 1_000_000;
/** @type {Record<string, string>} By their letters in a DiskForm. */
const LINE_ENDS = { n: "\n", r: "\r", w: "\r\n" };
const BOM = "\ufeff";

/**
 * @param {Blob & { name: string }} file
 * @returns {Promise<{ source: string, disk?: DiskForm, warning?: string }>} rejects with a Refusal
 */
export async function readSourceFile(file) {
  if (file.size > MAX_FILE_BYTES) throw new Refusal(`${file.name} is too large to open: the limit is 1 MB.`);
  const bytes = await bytesOf(file);
  let encoding = detectEncoding(bytes);
  let text;
  let warning;
  try {
    text = new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch (cause) {
    if (encoding !== "utf-8") throw new Refusal(`${file.name} is not valid UTF-16 text.`, { cause });
    encoding = "windows-1252";
    text = new TextDecoder(encoding).decode(bytes);
    warning = `${file.name} is not UTF-8, so it was read as Windows-1252. Check its accented letters.`;
  }
  if (text.includes("\0")) throw new Refusal(`${file.name} is not a text file: it holds NUL bytes.`);

  const hasBom = text.startsWith(BOM);
  const letters = Array.from(text.matchAll(/\r\n?|\n/g), ([end]) => (end === "\n" ? "n" : end === "\r" ? "r" : "w"));
  const lineEnds = new Set(letters).size > 1 ? letters.join("") : (letters[0] ?? "n");
  const isPlain = encoding === "utf-8" && !hasBom && lineEnds === "n";
  const source = text.slice(Number(hasBom)).replace(/\r\n?/g, "\n");
  return { source, disk: isPlain ? undefined : { encoding, hasBom, lineEnds }, warning };
}

/** @param {Blob & { name: string }} file */
export async function bytesOf(file) {
  try {
    return new Uint8Array(await file.arrayBuffer());
  } catch (cause) {
    throw new Refusal(`${file.name} could not be read.`, { cause });
  }
}

/**
 * A file in the form that it was opened from. The warning says where that cannot be.
 * @param {import("./project.js").SourceFile} file
 * @returns {{ bytes: Uint8Array<ArrayBuffer>, warning?: string }}
 */
export function writeSourceFile({ name, source, disk }) {
  if (!disk) return { bytes: new TextEncoder().encode(source) };
  const { encoding, hasBom, lineEnds } = disk;
  const keepsEach = lineEnds.length === source.split("\n").length - 1;
  let line = 0;
  const text = (hasBom ? BOM : "") + source.replace(/\n/g, () => LINE_ENDS[lineEnds[keepsEach ? line++ : 0]]);
  const bytes = encode(text, encoding);
  const warnings = [];
  if (!keepsEach && lineEnds.length > 1)
    warnings.push(`${name} had mixed line ends, which are now all like its first.`);
  if (!bytes) warnings.push(`${name} now has characters that Windows-1252 lacks, so it was saved as UTF-8.`);
  return { bytes: bytes ?? new TextEncoder().encode(text), warning: warnings.join(" ") || undefined };
}

/** @type {(text: string, encoding: DiskForm["encoding"]) => Uint8Array<ArrayBuffer> | undefined} */
function encode(text, encoding) {
  if (encoding === "utf-8") return new TextEncoder().encode(text);
  if (encoding === "windows-1252") {
    const alphabet = new TextDecoder(encoding).decode(Uint8Array.from({ length: 256 }, (_, byte) => byte));
    const codes = Array.from(text, (character) => alphabet.indexOf(character));
    return codes.includes(-1) ? undefined : Uint8Array.from(codes);
  }
  const units = new DataView(new ArrayBuffer(2 * text.length));
  for (let at = 0; at < text.length; at++) units.setUint16(2 * at, text.charCodeAt(at), encoding === "utf-16le");
  return new Uint8Array(units.buffer);
}

/**
 * Without a byte-order mark, UTF-16 shows as a zero beside the first character, which in Wren is ASCII.
 * @type {(bytes: Uint8Array) => DiskForm["encoding"]}
 */
function detectEncoding([first, second]) {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return "utf-16be";
  return "utf-8";
}
