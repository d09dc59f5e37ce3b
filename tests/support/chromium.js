// Finds and launches the Chromium that is installed on this machine.

import { chromium } from "playwright-core";
import { findProgram, skipUnless } from "./installed.js";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const MACOS_PATHS = [
  "/Applications/Chromium.app/Contents/MacOS/Chromium",
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
];
const MISSING = "no Chromium found: install it, or set CHROMIUM to its path";

export const chromiumPath = process.env.CHROMIUM || findProgram(...NAMES, ...MACOS_PATHS);

export const skipWithoutChromium = skipUnless(chromiumPath, MISSING);

/** Starts a headless browser, which the caller must close. */
export function launchChromium(flags = []) {
  if (!chromiumPath) throw new Error(MISSING);
  return chromium.launch({
    executablePath: chromiumPath,
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--disable-background-networking",
      "--disable-component-update",
      ...flags,
    ],
  });
}
