// Starts each engine on guest/main.js, which then asks the test's server for work.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { launchChromium, skipWithoutChromium } from "../support/chromium.js";
import { findMiniBrowser, findPackagedProgram, findProgram, skipUnless } from "../support/installed.js";

const GUEST = fileURLToPath(new URL("guest/main.js", import.meta.url));
const MAX_LOG_LENGTH = 4000;

const firefoxPath =
  process.env.FIREFOX || findProgram("firefox-esr", "firefox", "/Applications/Firefox.app/Contents/MacOS/firefox");
const miniBrowserPath = process.env.MINIBROWSER || findMiniBrowser();
const xvfbPath = findProgram("Xvfb");
const bunPath = findPackagedProgram("@oven", "bin/bun");

/** What stops each process that is still running. */
const running = new Set();
process.on("exit", () => {
  for (const abandon of running) abandon();
});
for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => process.exit(1));

/**
 * Runs a program in a home and a process group of its own.
 * `ended` gives the last of what it wrote, and `close` ends it with all that it started.
 */
function start(program, argumentsIn, env = {}) {
  if (!program) throw new Error("This engine is not installed.");
  const home = mkdtempSync(join(tmpdir(), "wren-engine-"));
  const child = spawn(program, argumentsIn(home), {
    detached: true,
    stdio: ["ignore", "pipe", "pipe"],
    env: { PATH: process.env.PATH, HOME: home, TMPDIR: home, ...env },
  });
  let log = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (text) => {
      log = (log + text).slice(-MAX_LOG_LENGTH);
    });
  }
  const ended = once(child, "exit").then(
    ([code, signal]) => `${program} ended with ${signal ?? code}:\n${log}`,
    String,
  );
  const kill = (signal = "SIGKILL") => {
    try {
      process.kill(-child.pid, signal);
    } catch {
      // It has ended already.
    }
  };
  const removeHome = () => rmSync(home, { recursive: true, force: true, maxRetries: 10 });
  const abandon = () => {
    kill();
    removeHome();
  };
  running.add(abandon);
  return {
    stdout: child.stdout,
    ended,
    async close(signal) {
      kill(signal);
      await ended;
      running.delete(abandon);
      removeHome();
    },
  };
}

/** Whatever Firefox would fetch for itself goes to the test's server, which refuses it. */
function firefoxPreferences(url) {
  const { hostname, port } = new URL(url);
  return {
    "network.dns.disabled": true,
    "network.proxy.type": 1,
    "network.proxy.http": hostname,
    "network.proxy.http_port": Number(port),
    "network.proxy.ssl": hostname,
    "network.proxy.ssl_port": Number(port),
    "network.proxy.allow_bypass": false,
    "network.proxy.failover_direct": false,
    "network.captive-portal-service.enabled": false,
    "network.connectivity-service.enabled": false,
    "network.trr.mode": 5,
    "browser.aboutwelcome.enabled": false,
    "browser.newtabpage.enabled": false,
    "browser.preonboarding.enabled": false,
    "browser.shell.checkDefaultBrowser": false,
    "browser.startup.homepage_override.mstone": "ignore",
    "datareporting.policy.dataSubmissionEnabled": false,
    "dom.ipc.processPrelaunch.enabled": false,
    "dom.max_script_run_time": 0,
    "termsofuse.bypassNotification": true,
  };
}

const prefixed = (prefix, options) =>
  Object.fromEntries(Object.entries(options).map(([name, value]) => [prefix + name, String(value)]));

/** The `options` of `launch` are V8's flags, Firefox's preferences or JavaScriptCore's options. */
export const ENGINES = {
  Node: {
    skip: false,
    launch: (url, options = []) => start(process.execPath, () => [...options, GUEST, url]),
  },

  Chromium: {
    skip: skipWithoutChromium,
    async launch(url, options = []) {
      const browser = await launchChromium([`--js-flags=${options.join(" ")}`]);
      const page = await browser.newPage();
      const ended = new Promise((resolve) => page.once("crash", () => resolve("The page crashed.")));
      await page.goto(url, { waitUntil: "commit", timeout: 0 });
      return { ended, close: () => browser.close() };
    },
  },

  Firefox: {
    skip: skipUnless(firefoxPath, "no Firefox found: install it, or set FIREFOX to its path"),
    launch(url, options = {}) {
      const lines = Object.entries({ ...firefoxPreferences(url), ...options }).map(
        ([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`,
      );
      const argumentsIn = (home) => {
        writeFileSync(join(home, "user.js"), lines.join(""));
        return ["--headless", "--no-remote", "--profile", home, url];
      };
      return start(firefoxPath, argumentsIn, { MOZ_CRASHREPORTER_DISABLE: "1" });
    },
  },

  WebKit: {
    skip: skipUnless(miniBrowserPath && xvfbPath, "no WebKitGTK found: install webkit2gtk-driver and xvfb"),
    async launch(url, options = {}) {
      const screen = start(xvfbPath, () => ["-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1280x900x24"]);
      const noScreen = screen.ended.then((log) => Promise.reject(new Error(log)));
      const [display] = await Promise.race([once(screen.stdout, "data"), noScreen]);
      const browser = start(miniBrowserPath, () => ["--geometry=1280x900", url], {
        DISPLAY: `:${Number(display)}`,
        NO_AT_BRIDGE: "1",
        ...prefixed("JSC_", options),
      });
      // Asked politely, Xvfb removes its socket.
      return { ended: browser.ended, close: () => browser.close().then(() => screen.close("SIGTERM")) };
    },
  },

  Bun: {
    skip: skipUnless(bunPath, "Bun has no build for this machine"),
    launch: (url, options = {}) =>
      start(bunPath, () => ["--no-install", GUEST, url], { DO_NOT_TRACK: "1", ...prefixed("BUN_JSC_", options) }),
  },
};
