// Runs the installed `wren` on a pseudo-terminal, made by util-linux's `script`.

import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { stripVTControlCharacters } from "node:util";
import { installed } from "./support.js";

const hasScript = spawnSync("script", ["--version"], { encoding: "utf8" }).stdout?.includes("util-linux");

/** For a test that uses a terminal. */
export const options = { skip: !hasScript && "needs util-linux's script", timeout: 120_000 };

export const [CTRL_C, CTRL_D] = ["\x03", "\x04"];

/** Gathers a stream's text. `until` gives what has come since the last `clear`, once that passes a pattern or a test. */
export function watchText(stream) {
  let text = "";
  stream.setEncoding("utf8").on("data", (more) => {
    text += more;
  });
  const shown = () => stripVTControlCharacters(text).replaceAll("\r", "");
  return {
    clear() {
      text = "";
    },
    async until(awaited) {
      while (!(awaited instanceof RegExp ? awaited.test(shown()) : awaited(shown()))) await once(stream, "data");
      return shown();
    },
  };
}

export function onTerminal(t, args, cwd) {
  const env = { PATH: process.env.PATH, HOME: cwd, TERM: "xterm", WREN: installed("wren") };
  const child = spawn("script", ["--quiet", "--return", "--command", `exec "$WREN" ${args}`, "/dev/null"], {
    cwd,
    env,
  });
  t.after(() => child.kill());
  const screen = watchText(child.stdout);
  return {
    closed: once(child, "close"),
    send: (keys) => child.stdin.write(keys),
    /** Types keys, and gives what is shown from then up to `awaited`. */
    type(keys, awaited) {
      screen.clear();
      child.stdin.write(keys);
      return screen.until(awaited);
    },
  };
}
