// The Debug Adapter Protocol's framing: a Content-Length header, a blank line, then JSON.

const SEPARATOR = "\r\n\r\n";
/** Input with no blank line within this many bytes is not the protocol. */
const LONGEST_HEADER = 4096;
const LONGEST_BODY = 1 << 28;
/** A web page can send a Content-Length and a body of its choice, but only after a line such as "POST / HTTP/1.1". */
const FIELD = /^([\w-]+:|$)/;

/** @param {object} message */
export function encode(message) {
  const encoder = new TextEncoder();
  const body = encoder.encode(JSON.stringify(message));
  return joined([encoder.encode(`Content-Length: ${body.length}${SEPARATOR}`), body]);
}

/** @param {Uint8Array[]} chunks */
function joined(chunks) {
  if (chunks.length === 1) return chunks[0];
  const whole = new Uint8Array(chunks.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const chunk of chunks) {
    whole.set(chunk, at);
    at += chunk.length;
  }
  return whole;
}

/** @param {string} problem */
const notTheProtocol = (problem) => new Error(`Expected the Debug Adapter Protocol, and got ${problem}.`);

/** Finds the messages in a stream's chunks. */
export class Decoder {
  /** @type {Uint8Array[]} */
  #chunks = [];
  #length = 0;
  /** @type {number | undefined} That of the next body, once its header has been read. */
  #bodyLength;

  /** @param {Uint8Array} chunk which the caller may then reuse */
  add(chunk) {
    this.#chunks.push(new Uint8Array(chunk));
    this.#length += chunk.length;
  }

  /**
   * The next message, if it is complete. It throws if the stream holds anything else.
   * @returns {{ message: any } | undefined}
   */
  next() {
    this.#bodyLength ??= this.#readHeader();
    if (this.#bodyLength === undefined || this.#length < this.#bodyLength) return undefined;
    const body = new TextDecoder().decode(this.#take(this.#bodyLength));
    this.#bodyLength = undefined;
    try {
      return { message: JSON.parse(body) };
    } catch (error) {
      throw notTheProtocol(`a message that is not JSON: ${/** @type {Error} */ (error).message}`);
    }
  }

  #readHeader() {
    this.#chunks = [joined(this.#chunks)];
    const bytes = this.#chunks[0].subarray(0, LONGEST_HEADER);
    const end = bytes.findIndex((_, at) => [...SEPARATOR].every((each, i) => bytes[at + i] === each.charCodeAt(0)));
    if (end < 0 && bytes.length < LONGEST_HEADER) return undefined;
    const header = String.fromCharCode(...this.#take(end + SEPARATOR.length));
    const [, length] = /^content-length: *(\d+)\s*$/im.exec(header) ?? [];
    if (length === undefined) throw notTheProtocol("no Content-Length");
    if (!header.split(/\r?\n/).every((line) => FIELD.test(line))) throw notTheProtocol("a line that is no header");
    if (Number(length) > LONGEST_BODY) throw notTheProtocol(`a message of ${length} bytes`);
    return Number(length);
  }

  /** @param {number} count */
  #take(count) {
    const bytes = joined(this.#chunks);
    this.#chunks = [bytes.subarray(count)];
    this.#length -= count;
    return bytes.subarray(0, count);
  }
}
