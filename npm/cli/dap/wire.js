// The Debug Adapter Protocol's framing: a Content-Length header, a blank line, then JSON.

const SEPARATOR = "\r\n\r\n";
/** Input with no blank line within this many bytes is not the protocol. */
const LONGEST_HEADER = 4096;

/** @param {object} message */
export function encode(message) {
  const body = JSON.stringify(message);
  return `Content-Length: ${Buffer.byteLength(body)}${SEPARATOR}${body}`;
}

/**
 * The messages of a stream, until it ends. It throws if the stream holds anything else.
 * @param {AsyncIterable<Buffer>} stream
 * @returns {AsyncGenerator<any>}
 */
export async function* decode(stream) {
  let pending = Buffer.alloc(0);
  for await (const chunk of stream) {
    pending = Buffer.concat([pending, chunk]);
    for (;;) {
      const headerEnd = pending.indexOf(SEPARATOR);
      if (headerEnd < 0 && pending.length <= LONGEST_HEADER) break;
      const [, length] =
        /^content-length: *(\d+)\s*$/im.exec(pending.toString("latin1", 0, Math.max(headerEnd, 0))) ?? [];
      if (length === undefined) throw new Error("--dap expects the Debug Adapter Protocol, and got no Content-Length.");
      const start = headerEnd + SEPARATOR.length;
      const end = start + Number(length);
      if (pending.length < end) break;
      yield parse(pending.toString("utf8", start, end));
      pending = pending.subarray(end);
    }
  }
}

/** @param {string} body */
function parse(body) {
  try {
    return JSON.parse(body);
  } catch (error) {
    throw new Error(`--dap got a message that is not JSON: ${/** @type {Error} */ (error).message}`);
  }
}
