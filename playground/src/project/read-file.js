// Turns a file from disk into editor text, however it was saved.

import { Refusal } from "./project.js";

const MAX_FILE_BYTES = 1_000_000;

/**
 * @param {Blob & { name: string }} file
 * @returns {Promise<{ source: string, warning?: string }>} rejects with a Refusal
 */
export async function readSourceFile(file) {
  if (file.size > MAX_FILE_BYTES) throw new Refusal(`${file.name} is too large to open: the limit is 1 MB.`);
  let bytes;
  try {
    bytes = new Uint8Array(await file.arrayBuffer());
  } catch (cause) {
    throw new Refusal(`${file.name} could not be read.`, { cause });
  }

  const encoding = detectEncoding(bytes);
  let text;
  let warning;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (cause) {
    if (encoding !== "utf-8") throw new Refusal(`${file.name} is not valid UTF-16 text.`, { cause });
    text = new TextDecoder("windows-1252").decode(bytes);
    warning = `${file.name} is not UTF-8, so it was read as Windows-1252. Check its accented letters.`;
  }
  if (text.includes("\0")) throw new Refusal(`${file.name} is not a text file: it holds NUL bytes.`);
  return { source: text.replace(/\r\n?/g, "\n"), warning };
}

/**
 * Without a byte-order mark, UTF-16 shows as a zero beside the first character, which in Wren is ASCII.
 * @param {Uint8Array} bytes
 */
function detectEncoding([first, second]) {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return "utf-16be";
  return "utf-8";
}
