// `node prepare.js FOLDER` packs and installs the package once, for all the tests that get that folder as WREN_PACKED.

import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";

delete process.env.WREN_PACKED;
const { pack, project } = await import("./support.js");

const folder = process.argv[2];
const tarball = pack();
rmSync(folder, { recursive: true, force: true });
cpSync(project(tarball), folder, { recursive: true, verbatimSymlinks: true });
cpSync(tarball, join(folder, "package.tgz"));
