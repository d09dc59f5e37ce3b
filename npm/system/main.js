// What "wren-wasm/system" exports in Node, Deno and Bun. docs/system.md is its manual.

import { DEFAULT_WRITER } from "../../js/slots/config.js";
import { withModules } from "./configure.js";
import { Input } from "./input.js";
import { io } from "./io.js";
import { checkOptions, chosenModules } from "./options.js";
import { os } from "./os.js";
import { Permission } from "./permission.js";
import { scheduler } from "./scheduler.js";
import { timer } from "./timer.js";

/** @typedef {import("./options.js").SystemOptions} SystemOptions */
/** @typedef {import("../../js/index.js").Configuration} Configuration */

/** @type {Input | undefined} One for all VMs, since it reads ahead. */
let processInput;

/** @param {SystemOptions["stdin"]} stdin */
function inputFrom(stdin) {
  if (stdin !== true) return new Input(stdin || "");
  processInput ??= new Input(() => process.stdin);
  return processInput;
}

/** @param {Uint8Array} bytes */
const writeToProcess = (bytes) => void process.stdout.write(Buffer.from(bytes));

/**
 * A copy of a VM's configuration, with wren-cli's modules `io`, `os`, `timer` and `scheduler` added.
 * Outside Node there are only the last two.
 * @param {Configuration} [configuration]
 * @param {SystemOptions} [options] By default, scripts get no files, input or arguments.
 * @returns {Configuration}
 */
export function withSystem(configuration, options = {}) {
  checkOptions(options);
  const { allowRead = false, allowWrite = false, stdin, flushFn = () => {} } = options;
  const surroundings = {
    reading: new Permission("read", allowRead, "The host's allowRead does not include it."),
    writing: new Permission("write", allowWrite, "The host's allowWrite does not include it."),
    input: inputFrom(stdin),
    flush: flushFn,
  };
  const known = { io: io(surroundings), os: os(options), timer, scheduler };
  const modules = chosenModules(known, options);
  const combined = withModules(configuration, modules, known);
  // The VM's default would hold a prompt back until its line ends.
  if (modules.has("io")) Reflect.set(combined, DEFAULT_WRITER, writeToProcess);
  return combined;
}
