// Builds the site and serves it on loopback. PORT chooses the port, and 0 means any free one.

import { createServer } from "node:http";
import sirv from "sirv";
import { buildSite } from "./build.js";

const HOST = "127.0.0.1";
const DEFAULT_PORT = "8080";

/** @type {(message: string) => never} */
function fail(message) {
  console.error(message);
  process.exit(1);
}

const port = process.env.PORT || DEFAULT_PORT;
if (!/^\d+$/.test(port) || Number(port) > 65535) fail(`PORT must be a number from 0 to 65535, not "${port}".`);

const site = await buildSite().catch((error) => fail(error.message));
const server = createServer(sirv(site, { dev: true, etag: true }));
server.on("error", (/** @type {NodeJS.ErrnoException} */ error) => {
  fail(error.code === "EADDRINUSE" ? `Port ${port} is in use. Choose another with PORT=.` : error.message);
});
server.listen(Number(port), HOST, () => {
  const address = /** @type {import("node:net").AddressInfo} */ (server.address());
  console.log(`The playground is at http://${HOST}:${address.port}/ (Ctrl+C stops it)`);
});
