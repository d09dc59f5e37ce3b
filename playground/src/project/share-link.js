// The share format: `#code=<version>.<base64url of the zlib-compressed JSON of a project>`.
// zlib's checksum is what catches a link that was cut short or altered.

import { Refusal, readProject } from "./project.js";

/** @typedef {import("./project.js").Project} Project */

export const SHARE_PREFIX = "#code=";
const VERSION = 1;
const MAX_FRAGMENT_LENGTH = 200_000;
const MAX_EXPANDED_BYTES = 1_000_000;
/** Deflate expands at most about a thousandfold, so one piece overshoots the cap by half a megabyte at worst. */
const PIECE_BYTES = 512;

const DAMAGED = "This link is damaged or incomplete. Check that all of it was copied.";

/**
 * @param {Project} project
 * @returns {Promise<string>} a URL fragment
 */
export async function encodeShareLink({ title, files }) {
  const json = new Blob([JSON.stringify({ title, files: files.map(({ name, source }) => ({ name, source })) })]);
  const tooLarge = new Refusal("This project is too large for a link. Download its files instead.");
  if (json.size > MAX_EXPANDED_BYTES) throw tooLarge;
  const compressed = await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const fragment = `${SHARE_PREFIX}${VERSION}.${toBase64Url(new Uint8Array(compressed))}`;
  if (fragment.length > MAX_FRAGMENT_LENGTH) throw tooLarge;
  return fragment;
}

/**
 * @param {string} fragment starting with SHARE_PREFIX
 * @returns {Promise<Project>} rejects with a Refusal
 */
export async function decodeShareLink(fragment) {
  if (fragment.length > MAX_FRAGMENT_LENGTH) {
    throw new Refusal("This link is too large to open: it is over 200,000 characters long.");
  }
  const [, version, payload] = /^(\d{1,6})\.(.*)$/.exec(fragment.slice(SHARE_PREFIX.length)) ?? [];
  if (Number(version) > VERSION) {
    throw new Refusal(`This link was made by a newer version of the playground (format ${version}).`);
  }
  if (Number(version) !== VERSION) throw new Refusal(DAMAGED);

  let project;
  try {
    project = readProject(JSON.parse(await expand(fromBase64Url(payload))));
  } catch (error) {
    throw error instanceof Refusal ? error : new Refusal(DAMAGED, { cause: error });
  }
  if (!project) throw new Refusal(DAMAGED);
  return project;
}

/**
 * Decompresses to text, and gives up as soon as the cap is passed.
 * @param {Uint8Array} compressed
 */
async function expand(compressed) {
  let offset = 0;
  const pieces = new ReadableStream({
    pull(controller) {
      if (offset >= compressed.length) controller.close();
      else controller.enqueue(compressed.subarray(offset, offset + PIECE_BYTES));
      offset += PIECE_BYTES;
    },
  });
  const reader = pieces.pipeThrough(new DecompressionStream("deflate")).getReader();
  const decoder = new TextDecoder("utf-8", { fatal: true });
  let text = "";
  let size = 0;
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
    size += piece.value.length;
    if (size > MAX_EXPANDED_BYTES) {
      await reader.cancel();
      throw new Refusal("This link is too large to open: it expands to over 1 MB.");
    }
    text += decoder.decode(piece.value, { stream: true });
  }
  return text + decoder.decode();
}

/** @param {Uint8Array} bytes */
function toBase64Url(bytes) {
  const binary = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
  return btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** @param {string} text */
function fromBase64Url(text) {
  const binary = atob(text.replaceAll("-", "+").replaceAll("_", "/"));
  return Uint8Array.from(binary, (character) => character.charCodeAt(0));
}
