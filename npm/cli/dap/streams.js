// The process's standard streams belong to the editor. These stand in for them when a script opens one as a file.

import { fstatSync, statSync } from "node:fs";

const NAMES = ["/dev/stdin", "/dev/stdout", "/dev/stderr"];

/**
 * The descriptors among 0, 1 and 2 that a path leads to, by any name or link.
 * @param {string | Buffer} path
 */
export function standardDescriptorsOf(path) {
  if (NAMES.includes(path.toString())) return [NAMES.indexOf(path.toString())];
  try {
    const file = statSync(path, { bigint: true });
    return [0, 1, 2].filter((descriptor) => {
      const stream = fstatSync(descriptor, { bigint: true });
      // An editor that ignores standard error gives it /dev/null, which stays itself.
      const isDevice = descriptor === 2 && stream.isCharacterDevice();
      return !isDevice && stream.ino !== 0n && stream.ino === file.ino && stream.dev === file.dev;
    });
  } catch {
    // Whoever opens it will learn what is wrong.
    return [];
  }
}

/**
 * @param {import("../../system/input.js").Input} input
 * @param {import("./console.js").DebugConsole} output
 * @returns {import("../../system/open-file.js").Redirect}
 */
export const redirectTo = (input, output) => (path, isForReading) => {
  const descriptors = standardDescriptorsOf(path);
  if (descriptors.length === 0) return undefined;
  // One terminal or socket may be behind several.
  const descriptor = descriptors.find((each) => (each === 0) === isForReading) ?? descriptors[0];
  if (descriptor === 0) return { descriptor, read: (count) => input.takeBytes(count) };
  return { descriptor, write: (bytes) => (descriptor === 1 ? output.write(bytes) : output.writeError(bytes)) };
};
