#!/usr/bin/env node
// The `wren` command. docs/cli.md is its manual.

import { Result, VM } from "../entries/main.js";
import { Modules } from "./modules.js";
import { HELP, readOptions, UsageError } from "./options.js";
import { Reporter } from "./reporter.js";
import { OutputError, readStandardInput, reasonFor, Terminal } from "./streams.js";

/** As in sysexits.h. */
const Exit = Object.freeze({ SUCCESS: 0, USAGE: 64, COMPILE_ERROR: 65, NO_INPUT: 66, RUNTIME_ERROR: 70, OUTPUT: 74 });

const EXIT_BY_RESULT = {
  [Result.SUCCESS]: Exit.SUCCESS,
  [Result.COMPILE_ERROR]: Exit.COMPILE_ERROR,
  [Result.RUNTIME_ERROR]: Exit.RUNTIME_ERROR,
};

const terminal = new Terminal();
const modules = new Modules();
const reporter = new Reporter(modules, terminal);

/** @param {import("../../js/slots/config.js").Configuration} configuration */
function newVM(configuration) {
  try {
    return new VM({
      ...configuration,
      resolveModuleFn: (importer, name) => modules.resolve(importer, name),
      loadModuleFn: (name) => modules.load(name),
      writeFn: (text) => terminal.write(text),
      errorFn: reporter.errorFn,
      // Never interrupts. Being polled, it gets buffered output out while a script is busy.
      interruptFn: () => terminal.flush(),
    });
  } catch (error) {
    // A limit that the VM refuses.
    throw error instanceof RangeError ? new UsageError(error.message.replace("new VM: ", "")) : error;
  }
}

/** @param {{ code?: string, file?: string }} options */
function readProgram({ code, file = "-" }) {
  if (code !== undefined) return modules.addText("(eval)", code);
  try {
    return file === "-" ? modules.addText("(stdin)", readStandardInput()) : modules.addScript(file);
  } catch (error) {
    terminal.complain(`wren: cannot read ${file === "-" ? "standard input" : file}: ${reasonFor(error)}`);
    return undefined;
  }
}

/** @param {string[]} args */
async function run(args) {
  const options = readOptions(args);
  const version = `wren-wasm ${PACKAGE_VERSION} (Wren 0.4.0)`;
  if (options.help || options.version) {
    terminal.write(options.help ? HELP : `${version}\n`);
    return Exit.SUCCESS;
  }
  if (options.code === undefined && options.file === undefined && (await import("node:tty")).isatty(0)) {
    const { interact } = await import("./repl.js");
    terminal.write(`${version}. Ctrl+D leaves.\n`);
    await interact(newVM(options.configuration), { terminal, modules, reporter });
    return Exit.SUCCESS;
  }
  const program = readProgram(options);
  if (program === undefined) return Exit.NO_INPUT;
  return EXIT_BY_RESULT[newVM(options.configuration).interpret(program.name, program.source)];
}

async function main() {
  try {
    const status = await run(process.argv.slice(2));
    terminal.flush();
    return status;
  } catch (error) {
    if (error instanceof OutputError) {
      if (error.isClosedPipe) return Exit.SUCCESS;
      terminal.complain(`wren: cannot write output: ${error.message}`);
      return Exit.OUTPUT;
    }
    const { message } = /** @type {Error} */ (error);
    const isUsage = error instanceof UsageError;
    terminal.complain(isUsage ? `wren: ${message}\nTry "wren --help".` : `wren: ${message}`);
    return isUsage ? Exit.USAGE : Exit.RUNTIME_ERROR;
  }
}

main().then((status) => {
  process.exitCode = status;
});
