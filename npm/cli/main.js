// What the commands `wren` and `wren_cli` do with a command line. docs/cli.md is their manual.

import { reasonFor } from "../system/calls.js";
import { Input } from "../system/input.js";
import { Exit } from "./exit.js";
import { helpFor } from "./help.js";
import { languageServer, languageTools } from "./language.js";
import { Modules } from "./modules.js";
import { readOptions, UsageError } from "./options.js";
import { Runner } from "./runner.js";
import { readStandardInput, Terminal } from "./streams.js";

/** @typedef {import("./options.js").Options} Options */

const terminal = new Terminal();
let input = new Input(() => terminal.followEcho(process.stdin));

/** @type {Runner | undefined} */
let runner;

/** Says where the script was, then dies of the signal, so that a shell's loop stops too. */
function onInterrupt() {
  terminal.noteEcho();
  runner?.interrupt();
  terminal.flush();
  input.release();
  process.off("SIGINT", onInterrupt);
  process.kill(process.pid, "SIGINT");
}

/** @type {(options: Options, file: string, modules: Modules) => { name: string, source: string | Uint8Array } | undefined} */
function readProgram({ code, command }, file, modules) {
  if (code !== undefined) return modules.addText("(eval)", code);
  try {
    return file === "-" ? modules.addText("(stdin)", readStandardInput()) : modules.addScript(file);
  } catch (error) {
    const isMissing = /** @type {NodeJS.ErrnoException} */ (error).code === "ENOENT";
    if (command.isDropIn && isMissing) terminal.complain(`Could not find file "${file}".`);
    else
      terminal.complain(`${command.name}: cannot read ${file === "-" ? "standard input" : file}: ${reasonFor(error)}`);
    return undefined;
  }
}

/**
 * Runs the script, or checks each file.
 * @type {(options: Options, modules: Modules, signal?: AbortSignal) => Promise<number>}
 */
async function runOnce(options, modules, signal) {
  /** @type {number} */
  let status = Exit.SUCCESS;
  for (const file of options.files.length > 0 ? options.files : ["-"]) {
    const program = readProgram(options, file, modules);
    if (program === undefined) {
      status = Exit.NO_INPUT;
      continue;
    }
    runner = new Runner(options, { terminal, modules, input });
    // Not sooner: while it blocks on a read, the process could not answer.
    if (!options.check && process.listenerCount("SIGINT") === 0) process.on("SIGINT", onInterrupt);
    try {
      const { name, source } = program;
      status = Math.max(status, options.check ? runner.check(source, name) : await runner.run(source, name, signal));
    } finally {
      runner.free();
      runner = undefined;
    }
  }
  return status;
}

/** @param {Options} options */
async function run(options) {
  const { command } = options;
  const version = `wren-wasm ${PACKAGE_VERSION} (Wren 0.4.0)`;
  if (options.help || options.version) {
    terminal.print(options.help ? helpFor(command) : `${command.isDropIn ? "wren 0.4.0" : version}\n`);
    return Exit.SUCCESS;
  }
  if (options.lint) return languageTools().lintFiles(options, terminal);
  if (options.format) return languageTools().formatFiles(options, terminal);
  if (options.lsp) return languageServer().serve(command);
  if (options.dap) {
    const { serveLaunch } = await import("./dap/launch.js");
    await serveLaunch(options, terminal);
    return Exit.SUCCESS;
  }
  if (options.watch) {
    const { inputForEachRun, watch } = await import("./watch.js");
    const nextInput = inputForEachRun(input, terminal);
    await watch(command, terminal, (modules, signal) => {
      input = nextInput();
      return runOnce(options, modules, signal);
    });
    return Exit.SUCCESS;
  }
  const hasProgram = options.code !== undefined || options.files.length > 0 || options.check;
  if (hasProgram || !(await import("node:tty")).isatty(0)) return runOnce(options, new Modules(command));
  if (options.profile) throw new UsageError("--profile needs a script.");

  const { interact } = await import("./repl.js");
  terminal.print(`${version}. Type .help for help. Ctrl+D leaves.\n`);
  await interact(options, terminal);
  return Exit.SUCCESS;
}

/** @param {import("./options.js").Command} command */
async function statusOf(command) {
  try {
    return await run(readOptions(command, process.argv.slice(2)));
  } catch (error) {
    const isUsage = error instanceof UsageError;
    terminal.complain(`${command.name}: ${/** @type {Error} */ (error).message}`);
    if (isUsage) terminal.complain(`Try "${command.name} --help".`);
    return isUsage ? Exit.USAGE : Exit.RUNTIME_ERROR;
  }
}

/** @param {import("./options.js").Command} command */
export async function main(command) {
  process.exitCode = await statusOf(command);
  process.off("SIGINT", onInterrupt);
  terminal.flush();
  if (!terminal.broken.aborted) return;
  const { reason } = terminal.broken;
  // A reader that has gone is no failure, and hides none.
  if (["EPIPE", "ECONNRESET", "EOF"].includes(reason.code)) return;
  terminal.complain(`${command.name}: cannot write output: ${reasonFor(reason)}`);
  process.exitCode = Exit.OUTPUT;
}
