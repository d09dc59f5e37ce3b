// Finds the engines that are installed on this machine.

import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

const folders = (process.env.PATH ?? "").split(delimiter);
const entriesOf = (folder) => (existsSync(folder) ? readdirSync(folder).map((name) => join(folder, name)) : []);

/** The first of some programs that exists. Each is a path, or a name to look for in PATH. */
export function findProgram(...programs) {
  return programs
    .flatMap((program) => (program.includes("/") ? program : folders.map((folder) => join(folder, program))))
    .find((path) => existsSync(path));
}

/** npm installs every build that might suit this machine. Finds one that runs. */
export function findPackagedProgram(scope, path) {
  return entriesOf(fileURLToPath(new URL(`../node_modules/${scope}`, import.meta.url)))
    .map((build) => join(build, path))
    .find((program) => spawnSync(program, ["--version"]).status === 0);
}

/** WebKitGTK's own browser, which Debian and Fedora keep outside PATH. */
export function findMiniBrowser() {
  const parents = [...entriesOf("/usr/lib").filter((path) => path.includes("-linux-")), "/usr/libexec"];
  const packages = parents.flatMap(entriesOf).filter((path) => /\/webkit2?gtk-[^/]*$/.test(path));
  return findProgram(...packages.map((path) => join(path, "MiniBrowser")));
}

/** For a test's `skip` option. With REQUIRE_ENGINES set, a missing engine is a failure instead. */
export const skipUnless = (isFound, reason) => (isFound || process.env.REQUIRE_ENGINES ? false : reason);
