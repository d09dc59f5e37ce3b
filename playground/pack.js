// The built package as a tarball that npm installs. A downloaded project brings it along.
// `npm pack` would take several times as long as the rest of the site's build.

import { readdirSync, readFileSync, statSync } from "node:fs";
import { sep } from "node:path";
import { gzipSync } from "node:zlib";

const ROOT = new URL("../", import.meta.url);
const BLOCK = 512;
const MAX_PATH_BYTES = 100;

/** @type {(path: string, content: Buffer) => Buffer[]} One file, in the ustar format. */
function record(path, content) {
  if (Buffer.byteLength(path) > MAX_PATH_BYTES) throw new Error(`${path} is too long for a tarball.`);
  /** @type {(value: number, digits: number) => string} */
  const octal = (value, digits) => `${value.toString(8).padStart(digits, "0")}\0`;
  const header = Buffer.alloc(BLOCK);
  header.write(path);
  // Mode, owner, group, size, time, a blank checksum and the type.
  header.write(`${octal(0o644, 7)}${octal(0, 7).repeat(2)}${octal(content.length, 11)}${octal(0, 11)}        0`, 100);
  header.write("ustar\x0000", 257);
  header.write(
    octal(
      header.reduce((sum, byte) => sum + byte, 0),
      6,
    ),
    148,
  );
  return [header, content, Buffer.alloc((BLOCK - (content.length % BLOCK)) % BLOCK)];
}

export function packPackage() {
  const { scripts, devDependencies, ...manifest } = JSON.parse(readFileSync(new URL("package.json", ROOT), "utf8"));
  const paths = manifest.files.flatMap((/** @type {string} */ folder) =>
    readdirSync(new URL(folder, ROOT), { recursive: true, encoding: "utf8" }).map(
      (name) => `${folder}/${name.replaceAll(sep, "/")}`,
    ),
  );
  const records = ["LICENSE", "README.md", ...paths.sort()]
    .filter((path) => statSync(new URL(path, ROOT)).isFile())
    .flatMap((path) => record(`package/${path}`, readFileSync(new URL(path, ROOT))));
  const first = record("package/package.json", Buffer.from(JSON.stringify(manifest, null, 2)));
  return gzipSync(Buffer.concat([...first, ...records, Buffer.alloc(2 * BLOCK)]));
}
