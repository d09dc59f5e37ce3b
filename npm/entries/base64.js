const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/**
 * Does without `atob`, which an audio worklet lacks.
 * @param {string} text padded
 * @returns {Uint8Array<ArrayBuffer>}
 */
export function decodeBase64(text) {
  const native = Reflect.get(Uint8Array, "fromBase64");
  if (native) return native.call(Uint8Array, text);

  const values = new Uint8Array(128);
  for (let i = 0; i < DIGITS.length; i++) values[DIGITS.charCodeAt(i)] = i;
  const bytes = new Uint8Array((text.length / 4) * 3);
  for (let from = 0, to = 0; from < text.length; from += 4, to += 3) {
    const bits =
      (values[text.charCodeAt(from)] << 18) |
      (values[text.charCodeAt(from + 1)] << 12) |
      (values[text.charCodeAt(from + 2)] << 6) |
      values[text.charCodeAt(from + 3)];
    bytes[to] = bits >> 16;
    bytes[to + 1] = bits >> 8;
    bytes[to + 2] = bits;
  }
  const padding = Number(text.endsWith("=")) + Number(text.endsWith("=="));
  return bytes.subarray(0, bytes.length - padding);
}
