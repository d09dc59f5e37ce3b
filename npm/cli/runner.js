// One VM, set up as the command line asks, with its errors reported.

import { totalmem } from "node:os";
import { STACK_LIMIT } from "../../js/slots/config.js";
import { VM, WrenError } from "../entries/main.js";
import { STD } from "../std/sources.js";
import { withModules } from "../system/configure.js";
import { io } from "../system/io.js";
import { os } from "../system/os.js";
import { Permission } from "../system/permission.js";
import { scheduler } from "../system/scheduler.js";
import { timer } from "../system/timer.js";
import { Exit } from "./exit.js";
import { hintForCompileError, hintForRuntimeError } from "./hints.js";
import { Inspector } from "./inspector.js";
import { UsageError } from "./options.js";
import { deliverProfile } from "./profile.js";
import { Reporter } from "./reporter.js";

/** @typedef {import("./options.js").Options} Options */

/**
 * @typedef {object} Surroundings
 * @property {import("./streams.js").Terminal} terminal
 * @property {import("./modules.js").Modules} modules
 * @property {import("../system/input.js").Input} input
 * @property {import("../system/open-file.js").Redirect} [redirect]
 * @property {() => boolean} [isQuiet] whether compile errors are, for now, not for the user to see
 */

/** @type {WeakMap<Options, { reading: Permission, writing: Permission }>} Fixed at the start, whatever a script then moves. */
const permissions = new WeakMap();

/** @param {Options} options */
function permissionsOf(options) {
  /** @param {string} flag */
  const remedy = (flag) => `Run with ${flag}, or ${flag}=PATH for a file or folder.`;
  const granted = permissions.get(options) ?? {
    reading: new Permission("read", options.allowRead, remedy("--allow-read")),
    writing: new Permission("write", options.allowWrite, remedy("--allow-write")),
  };
  permissions.set(options, granted);
  return granted;
}

/** All that the instance can give, unless the machine or container would kill the process first. */
const affordableMemory = () => Math.min(totalmem(), process.constrainedMemory?.() || Number.POSITIVE_INFINITY) / 2;

/** Without a flag that bounds it, an endless recursion ends at this many bytes of frames, in about a second. */
const STACK_BYTES = 296 * 2 ** 20;

/** @type {(options: Options, surroundings: Surroundings) => Map<string, import("../system/configure.js").HostModule>} */
function systemModules(options, { terminal, input, redirect }) {
  const { allArguments, scriptArguments } = options;
  // wren-cli's files are private to their owner.
  const creationMode = options.command.isDropIn ? 0o600 : undefined;
  return new Map([
    ["io", io({ ...permissionsOf(options), input, redirect, creationMode, flush: () => terminal.flush() })],
    ["os", os({ arguments: scriptArguments, allArguments })],
    ["scheduler", scheduler],
    ["timer", timer],
  ]);
}

export class Runner {
  vm;
  inspector;
  reporter;
  #options;
  #surroundings;
  /** @type {AbortController | undefined} */
  #running;
  #importsIo = false;
  #isQuiet = false;
  #isProfiling = false;

  /**
   * @param {Options} options
   * @param {Surroundings} surroundings
   */
  constructor(options, surroundings) {
    this.#options = options;
    this.#surroundings = surroundings;
    this.vm = this.#newVM();
    this.inspector = new Inspector(this.vm);
    this.reporter = new Reporter(options.command, surroundings);
  }

  #newVM() {
    const { limits, jit } = this.#options;
    const { modules } = this.#surroundings;
    const configuration = withModules(
      {
        timeLimit: limits.timeLimit,
        memoryLimit: limits.memoryLimit ?? affordableMemory(),
        maxCallDepth: limits.maxCallDepth ?? Number.POSITIVE_INFINITY,
        ...((limits.maxCallDepth ?? limits.memoryLimit) === undefined && { [STACK_LIMIT]: STACK_BYTES }),
        jit,
        loadModuleFn: (name) => modules.load(name),
        writeBytesFn: (bytes) => this.#write(bytes),
        diagnosticFn: (diagnostic) => this.#onDiagnostic(diagnostic),
      },
      new Map([...systemModules(this.#options, this.#surroundings), ...STD]),
    );
    // A file may stand in the way of a system module.
    configuration.resolveModuleFn = (importer, imported) => {
      const name = modules.resolve(importer, imported);
      this.#importsIo ||= name === "io";
      return name;
    };
    try {
      return new VM(configuration);
    } catch (error) {
      // A limit that the VM refuses.
      throw error instanceof RangeError ? new UsageError(error.message.replace("new VM: ", "")) : error;
    }
  }

  /**
   * In the reference a write ends at a NUL. Only a script that handles data, through "io", gets more.
   * @param {Uint8Array} bytes
   */
  #write(bytes) {
    const end = this.#importsIo ? -1 : bytes.indexOf(0);
    this.#surroundings.terminal.write(end < 0 ? bytes : bytes.subarray(0, end));
  }

  /** @param {import("../../js/index.js").Diagnostic} diagnostic */
  #onDiagnostic(diagnostic) {
    if (this.#isQuiet || this.#surroundings.isQuiet?.()) return;
    // A module that exists is compiling text that it gave to Meta, which is in no file.
    if (this.vm.hasModule(diagnostic.module)) this.reporter.looseCompileError(diagnostic);
    else this.compileError(diagnostic);
  }

  /** @param {import("../../js/index.js").Diagnostic} diagnostic */
  compileError(diagnostic) {
    const source = this.#surroundings.modules.find(diagnostic.module)?.source ?? "";
    this.reporter.compileError(diagnostic, () => hintForCompileError(diagnostic, source));
  }

  /**
   * Does work whose compile errors are not for the user to see.
   * @template T
   * @param {() => T} work
   */
  quietly(work) {
    this.#isQuiet = true;
    try {
      return work();
    } finally {
      this.#isQuiet = false;
    }
  }

  /** @type {(source: string | Uint8Array, module: string) => number} Returns an exit status. */
  check(source, module) {
    const [first] = this.vm.check(source, module);
    if (first === undefined) return Exit.SUCCESS;
    // A limit that stops the compiler is listed, but is no compile error.
    if (!this.reporter.hasComplained) this.reporter.looseCompileError(first);
    return Exit.COMPILE_ERROR;
  }

  /** @type {(source: string | Uint8Array, module: string, signal?: AbortSignal) => Promise<number>} */
  async run(source, module, signal) {
    this.#isProfiling = this.#options.profile !== undefined;
    if (this.#isProfiling) this.vm.startProfile();
    const status = await this.attempt((stop) => this.vm.runAsync(source, { module, signal: stop }), signal);
    const hasProfile = status !== Exit.COMPILE_ERROR && !signal?.aborted;
    return hasProfile && !this.#endProfile() && status === Exit.SUCCESS ? Exit.OUTPUT : status;
  }

  /** Returns false if there is a profile, and it could not be written. */
  #endProfile() {
    if (!this.#isProfiling) return true;
    this.#isProfiling = false;
    return deliverProfile(this.vm.stopProfile(), this.#options.profile?.file, this.#surroundings);
  }

  /**
   * Does work that runs Wren code, reports its failure, and returns an exit status.
   * @param {(stop: AbortSignal) => Promise<unknown>} work
   * @param {AbortSignal} [signal] ends it in silence
   */
  async attempt(work, signal) {
    const { terminal, input } = this.#surroundings;
    const running = new AbortController();
    const stop = () => running.abort();
    const reasonsToStop = [terminal.broken, signal];
    this.#running = running;
    for (const each of reasonsToStop) each?.addEventListener("abort", stop);
    try {
      await work(running.signal);
      return Exit.SUCCESS;
    } catch (error) {
      if (terminal.broken.aborted && error === running.signal.reason) return Exit.SUCCESS;
      if (running.signal.aborted && !terminal.broken.aborted) return Exit.RUNTIME_ERROR;
      if (!(error instanceof WrenError)) throw error;
      if (error.kind === "compile") return Exit.COMPILE_ERROR;
      await this.#report(error, running.signal);
      return Exit.RUNTIME_ERROR;
    } finally {
      for (const each of reasonsToStop) each?.removeEventListener("abort", stop);
      this.#running = undefined;
      input.isRaw = false;
    }
  }

  /** @type {(error: WrenError, stop: AbortSignal) => Promise<void>} */
  async #report(error, stop) {
    const { inspector } = this;
    const { modules } = this.#surroundings;
    const isObject = error.message === "[error object]" && typeof error.value !== "string";
    const message = (isObject ? await inspector.textOf(error.value, stop) : undefined) ?? error.message;
    const hint = hintForRuntimeError(error, { inspector, modules, limits: this.#options.limits });
    this.reporter.runtimeError(message, error.wrenStack, hint);
    this.#forgetUnfinished(error.wrenStack);
  }

  get isRunning() {
    return this.#running !== undefined;
  }

  /**
   * Stops what is running, and says where it was.
   * @param {(frame: import("../../js/index.js").Frame) => boolean} [isObvious] whether a lone frame goes without saying
   */
  interrupt(isObvious) {
    if (this.#running === undefined || this.#running.signal.aborted) return;
    const frames = this.vm.stackTrace();
    this.#running.abort();
    this.reporter.interruption(frames, isObvious);
    this.#endProfile();
    this.#forgetUnfinished(frames);
  }

  /**
   * Lets a session import again the modules whose bodies were cut short.
   * @param {import("../../js/index.js").Frame[]} frames
   */
  #forgetUnfinished(frames) {
    const { modules } = this.#surroundings;
    for (const { module, name } of frames) {
      const path = name === "(script)" ? modules.find(module)?.path : undefined;
      if (path !== undefined) modules.forget(path);
    }
  }

  free() {
    this.vm.free();
  }
}
