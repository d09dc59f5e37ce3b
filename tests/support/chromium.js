// Finds and launches the Chromium that is installed on this machine.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const MACOS_PATHS = [
  "/Applications/Chromium.app/Contents/MacOS/Chromium",
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
];
const MISSING = "no Chromium found: install it, or set CHROMIUM to its path";

const folders = (process.env.PATH ?? "").split(delimiter);
const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));

export const chromiumPath = process.env.CHROMIUM || [...onPath, ...MACOS_PATHS].find((path) => existsSync(path));

/** For a test's `skip` option. With REQUIRE_CHROMIUM set, a missing browser is a failure instead. */
export const skipWithoutChromium = chromiumPath || process.env.REQUIRE_CHROMIUM ? false : MISSING;

/** Starts a headless browser, which the caller must close. */
export function launchChromium() {
  if (!chromiumPath) throw new Error(MISSING);
  return chromium.launch({
    executablePath: chromiumPath,
    args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"],
  });
}
