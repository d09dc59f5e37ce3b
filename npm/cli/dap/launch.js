// `wren --dap`: runs one script for an editor, which speaks the Debug Adapter Protocol on the standard streams.

import { resolve } from "node:path";
import { Adapter, strings } from "../../dap/adapter.js";
import { reasonFor } from "../../system/calls.js";
import { Input } from "../../system/input.js";
import { Modules } from "../modules.js";
import { readOptions } from "../options.js";
import { Runner } from "../runner.js";
import { DebugConsole } from "./console.js";
import { probe } from "./probe.js";
import { redirectTo, standardDescriptorsOf } from "./streams.js";

/**
 * Changes the working directory, and changes it back if `work` fails, since another launch may follow.
 * @type {<T>(folder: unknown, work: () => T) => T}
 */
function inFolder(folder, work) {
  if (folder === undefined || folder === null || folder === "") return work();
  if (typeof folder !== "string") throw new Error('"cwd" must be the path of a folder.');
  const before = process.cwd();
  try {
    process.chdir(folder);
  } catch (error) {
    throw new Error(`Cannot work in the folder ${resolve(folder)}: ${reasonFor(error)}.`);
  }
  try {
    return work();
  } catch (error) {
    process.chdir(before);
    throw error;
  }
}

/** @import { Target } from "../../dap/adapter.js" */

/** @implements {Target} */
class Launch {
  request = /** @type {const} */ ("launch");
  locate = probe;
  #options;
  #modules;
  /** @type {DebugConsole | undefined} */
  #console;
  /** @type {Runner | undefined} */
  #runner;
  /** @type {(() => Promise<number>) | undefined} */
  #start;
  #ending = new AbortController();
  /** @type {Promise<void> | undefined} */
  #running;

  /** @param {import("../options.js").Options} options */
  constructor(options) {
    this.#options = options;
    this.#modules = new Modules(options.command);
  }

  /**
   * @param {{ program?: string, args?: unknown, flags?: unknown, cwd?: string, input?: string, stopOnEntry?: boolean, noDebug?: boolean }} request
   * @param {Adapter} adapter
   */
  begin({ program = this.#options.files[0], args, flags, cwd, input = "", stopOnEntry, noDebug }, adapter) {
    if (this.#runner) throw new Error("A script has already been launched.");
    if (typeof program !== "string") throw new Error('"program" must be the path of a script.');
    if (typeof input !== "string") throw new Error('"input" must be a string.');
    const { command, flags: ownFlags } = this.#options;
    const words = [...ownFlags, ...strings("flags", flags), ...(command.isDropIn ? [] : ["--"]), program];
    const options = readOptions(command, [...words, ...strings("args", args)]);
    const script = inFolder(cwd, () => {
      for (const path of [program, options.profile?.file]) {
        if (path !== undefined && standardDescriptorsOf(path).length > 0)
          throw new Error(`Cannot use ${path}: the standard streams are the editor's.`);
      }
      try {
        return this.#modules.addScript(program);
      } catch (error) {
        throw new Error(`Cannot read ${resolve(program)}: ${reasonFor(error)}.`);
      }
    });
    const terminal = new DebugConsole((category, text) => adapter.output(category, text));
    const given = new Input(input);
    const runner = new Runner(options, {
      terminal,
      modules: this.#modules,
      input: given,
      redirect: redirectTo(given, terminal),
      // The compile error of an expression, a condition or a log message is told with its outcome.
      isQuiet: () => adapter.isInspecting,
    });
    this.#console = terminal;
    this.#runner = runner;
    this.#start = () => runner.run(script.source, script.name, this.#ending.signal);
    if (!noDebug) adapter.debug(runner.vm, { mainModule: script.name, stopOnEntry });
  }

  /** @param {Adapter} adapter */
  start(adapter) {
    const exiting = this.#ending.signal.aborted ? undefined : this.#start?.();
    this.#running = Promise.resolve(exiting).then((exitCode = 0) => adapter.finish(exitCode));
  }

  terminate() {
    this.#ending.abort();
  }

  flush() {
    this.#console?.flush();
  }

  /** @param {string} path */
  absolute(path) {
    return resolve(path);
  }

  /** @param {string} path */
  modulesOf(path) {
    return [this.#modules.nameFor(path)];
  }

  /** @param {string} module */
  pathOf(module) {
    const found = this.#modules.find(module);
    const asGiven = resolve(found?.label ?? "");
    return this.#modules.nameFor(asGiven) === module ? asGiven : found?.path;
  }

  async close() {
    this.terminate();
    await this.#running;
    this.#runner?.free();
  }
}

/**
 * Serves an editor until it disconnects.
 * @type {(options: import("../options.js").Options, terminal: import("../streams.js").Terminal) => Promise<void>}
 */
export async function serveLaunch(options, terminal) {
  const launch = new Launch(options);
  const adapter = new Adapter(launch, {
    write(bytes) {
      terminal.write(bytes);
      terminal.flush();
    },
  });
  try {
    for await (const chunk of process.stdin) {
      adapter.receive(chunk);
      if (adapter.isDisconnected) break;
    }
  } finally {
    await launch.close();
  }
}
