// `wren --dap`: runs one script for an editor, which speaks the Debug Adapter Protocol on the standard streams.

import { basename, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { reasonFor } from "../../system/calls.js";
import { Input } from "../../system/input.js";
import { Modules } from "../modules.js";
import { readOptions } from "../options.js";
import { Runner } from "../runner.js";
import { apply, prepare, probe } from "./breakpoints.js";
import { DebugConsole } from "./console.js";
import { Stop } from "./stop.js";
import { redirectTo, standardDescriptorsOf } from "./streams.js";
import { decode, encode } from "./wire.js";

/** @typedef {import("../../../js/index.js").DebugAction} DebugAction */

const THREAD = 1;
const CAPABILITIES = {
  supportsConfigurationDoneRequest: true,
  supportsConditionalBreakpoints: true,
  supportsHitConditionalBreakpoints: true,
  supportsLogPoints: true,
  supportsClipboardContext: true,
  supportsEvaluateForHovers: true,
  supportsExceptionInfoRequest: true,
  supportsSetVariable: true,
  supportsTerminateRequest: true,
  supportsDelayedStackTraceLoading: true,
  exceptionBreakpointFilters: [
    { filter: "uncaught", label: "Uncaught errors", default: true },
    { filter: "all", label: "All errors", default: false },
  ],
};

/** @type {(name: string, value: unknown) => string[]} */
function strings(name, value = []) {
  if (Array.isArray(value) && value.every((each) => typeof each === "string")) return value;
  throw new Error(`"${name}" must be an array of strings.`);
}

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

class Adapter {
  #options;
  #terminal;
  #sequence = 0;
  #lastBreakpointId = 0;
  /** How the editor numbers lines and columns, and whether it names files by URL. */
  #client = { firstLine: 1, firstColumn: 1, usesUrls: false };
  #console = new DebugConsole((category, output) => this.#event("output", { category, output }));
  #modules;
  /** @type {Map<string, import("./breakpoints.js").Prepared[]>} By path. */
  #breakpoints = new Map();
  /** @type {"none" | "uncaught" | "all"} */
  #pauseOnErrors = "none";
  #isConfigured = false;
  /** @type {(() => Promise<number>) | undefined} Between `launch` and the script's start. */
  #start;
  /** @type {Runner | undefined} */
  #runner;
  /** @type {import("../../../js/index.js").Debugger | undefined} */
  #debug;
  #mainModule = "";
  #isAtEntry = false;
  /** @type {Stop | undefined} */
  #stop;
  #ending = new AbortController();
  /** @type {Promise<void> | undefined} */
  #running;
  /** @type {(() => void) | undefined} What has to come after the response. */
  #afterResponse;

  /**
   * @param {import("../options.js").Options} options
   * @param {import("../streams.js").Terminal} terminal
   */
  constructor(options, terminal) {
    this.#options = options;
    this.#terminal = terminal;
    this.#modules = new Modules(options.command);
  }

  /** @param {object} message */
  #send(message) {
    this.#terminal.print(encode({ seq: ++this.#sequence, ...message }));
    this.#terminal.flush();
  }

  /** @type {(event: string, body?: object) => void} */
  #event(event, body) {
    this.#send({ type: "event", event, body });
  }

  /** @param {{ seq: number, command: string, arguments?: object }} request */
  answer({ seq, command, arguments: given }) {
    const response = { type: "response", request_seq: seq, command };
    try {
      if (!Object.hasOwn(this.#handlers, command)) throw new Error(`wren does not support the request "${command}".`);
      const body = this.#handlers[command](given ?? {});
      this.#console.flush();
      this.#send({ ...response, success: true, body });
    } catch (error) {
      this.#send({ ...response, success: false, message: /** @type {Error} */ (error).message, body: {} });
    }
    this.#afterResponse?.();
    this.#afterResponse = undefined;
    if (this.#isConfigured && this.#start) this.#running = this.#run(this.#start);
  }

  /** @type {Record<string, (request: any) => object | void>} */
  #handlers = {
    initialize: ({ linesStartAt1 = true, columnsStartAt1 = true, pathFormat }) => {
      this.#client = { firstLine: +linesStartAt1, firstColumn: +columnsStartAt1, usesUrls: pathFormat === "uri" };
      this.#afterResponse = () => this.#event("initialized");
      return CAPABILITIES;
    },
    launch: (request) => this.#launch(request),
    configurationDone: () => {
      this.#isConfigured = true;
    },
    setBreakpoints: (request) => ({ breakpoints: this.#setBreakpoints(request) }),
    setExceptionBreakpoints: ({ filters }) => {
      const chosen = strings("filters", filters);
      this.#pauseOnErrors = chosen.includes("all") ? "all" : chosen.includes("uncaught") ? "uncaught" : "none";
      if (this.#debug) this.#debug.pauseOnErrors = this.#pauseOnErrors;
    },
    threads: () => ({ threads: [{ id: THREAD, name: "main" }] }),
    stackTrace: (request) => this.#stackTrace(request),
    scopes: ({ frameId }) => ({ scopes: this.#stopped.scopes(frameId) }),
    variables: (request) => ({ variables: this.#stopped.variables(request) }),
    evaluate: (request) => this.#stopped.evaluate(request),
    setVariable: (request) => this.#stopped.assign(request),
    exceptionInfo: () => {
      const { error } = this.#stopped.pause;
      if (error === undefined) throw new Error("The script has not paused for an error.");
      const breakMode = this.#pauseOnErrors === "all" ? "always" : "unhandled";
      return { exceptionId: error.type === "String" ? "Error" : error.type, description: textOf(error), breakMode };
    },
    continue: () => {
      this.#resume("continue");
      return { allThreadsContinued: true };
    },
    next: () => this.#resume("stepOver"),
    stepIn: () => this.#resume("stepIn"),
    stepOut: () => this.#resume("stepOut"),
    pause: () => {
      if (this.#debug === undefined) throw new Error("No script is being debugged.");
      this.#debug.pause();
    },
    terminate: () => this.#ending.abort(),
    disconnect: () => this.#ending.abort(),
  };

  get #stopped() {
    if (this.#stop === undefined) throw new Error("The script is not paused.");
    return this.#stop;
  }

  /** @param {DebugAction} action */
  #resume(action) {
    this.#stopped.resume(action);
    this.#stop = undefined;
  }

  /** @param {{ program?: string, args?: unknown, flags?: unknown, cwd?: string, input?: string, stopOnEntry?: boolean, noDebug?: boolean }} request */
  #launch({ program = this.#options.files[0], args, flags, cwd, input = "", stopOnEntry, noDebug }) {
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
    const [terminal, given] = [this.#console, new Input(input)];
    const runner = new Runner(options, {
      terminal,
      modules: this.#modules,
      input: given,
      redirect: redirectTo(given, terminal),
      // The compile error of an expression, a condition or a log message is told with its outcome.
      isQuiet: () => this.#debug?.isPaused ?? false,
    });
    this.#mainModule = script.name;
    this.#runner = runner;
    this.#start = () => runner.run(script.source, script.name, this.#ending.signal);
    if (noDebug) return;

    const debug = runner.vm.attachDebugger({
      pauseOnErrors: this.#pauseOnErrors,
      onPause: (pause) => this.#onPause(pause),
    });
    this.#debug = debug;
    for (const [path, wanted] of this.#breakpoints) apply(debug, this.#modules.nameFor(path), wanted);
    this.#isAtEntry = Boolean(stopOnEntry);
    if (stopOnEntry) debug.pause();
  }

  /** @param {() => Promise<number>} start */
  async #run(start) {
    this.#start = undefined;
    const exitCode = this.#ending.signal.aborted ? 0 : await start();
    this.#debug = this.#stop = undefined;
    this.#console.flush();
    this.#event("exited", { exitCode });
    this.#event("terminated");
  }

  /** @type {(pause: import("../../../js/index.js").Pause) => Promise<DebugAction> | undefined} */
  #onPause(pause) {
    if (!pause.canWait) return undefined;
    const { reason, error } = pause;
    const shownReason = this.#isAtEntry && reason === "pause" ? "entry" : reason === "error" ? "exception" : reason;
    this.#isAtEntry = false;
    return new Promise((resume) => {
      this.#stop = new Stop(pause, resume, this.#mainModule);
      if (error && reason === "breakpoint")
        this.#console.complain(`The breakpoint's condition failed: ${textOf(error)}`);
      this.#console.flush();
      this.#event("stopped", {
        reason: shownReason,
        threadId: THREAD,
        allThreadsStopped: true,
        text: error && textOf(error),
      });
    });
  }

  /** @param {{ source?: { path?: string }, breakpoints?: import("./breakpoints.js").Wanted[], lines?: number[] }} request */
  #setBreakpoints({ source, lines = [], breakpoints = lines.map((line) => ({ line })) }) {
    if (typeof source?.path !== "string") throw new Error("Breakpoints need the path of a file.");
    const path = source.path.startsWith("file:") ? fileURLToPath(source.path) : resolve(source.path);
    const shift = 1 - this.#client.firstLine;
    const shifted = breakpoints.map((each) => ({ ...each, line: each.line + shift }));
    const wanted = prepare(shifted, this.#breakpoints.get(path) ?? [], (text) => this.#console.log(text));
    const found = probe(path, wanted);
    this.#breakpoints.set(path, wanted);
    if (this.#debug) apply(this.#debug, this.#modules.nameFor(path), wanted);
    return found.map((each) => ({ ...each, id: ++this.#lastBreakpointId, line: each.line - shift, source }));
  }

  /** @param {{ startFrame?: number, levels?: number }} request */
  #stackTrace({ startFrame = 0, levels }) {
    const { frames } = this.#stopped.pause;
    const { firstLine, firstColumn, usesUrls } = this.#client;
    const page = frames.slice(startFrame, levels ? startFrame + levels : undefined);
    const stackFrames = page.map(({ name, className, module, line }, index) => {
      const path = this.#editorsPath(module);
      return {
        id: startFrame + index + 1,
        name: className && !name.endsWith(" argument") ? `${className}.${name}` : name,
        source: path && { name: basename(path), path: usesUrls ? pathToFileURL(path).href : path },
        line: line - 1 + firstLine,
        column: firstColumn,
      };
    });
    return { stackFrames, totalFrames: frames.length };
  }

  /**
   * A module's file, by the link that the editor knows it by, if any.
   * @param {string} module
   */
  #editorsPath(module) {
    const found = this.#modules.find(module);
    const known = [...this.#breakpoints.keys(), resolve(found?.label ?? "")];
    return known.find((path) => this.#modules.nameFor(path) === module) ?? found?.path;
  }

  async close() {
    this.#ending.abort();
    await this.#running;
    this.#runner?.free();
  }
}

/** @param {import("../../../js/index.js").ValueView} error */
const textOf = (error) => (error.type === "String" && typeof error.value === "string" ? error.value : error.text);

/**
 * Serves an editor until it disconnects.
 * @type {(options: import("../options.js").Options, terminal: import("../streams.js").Terminal) => Promise<void>}
 */
export async function serve(options, terminal) {
  const adapter = new Adapter(options, terminal);
  try {
    for await (const message of decode(process.stdin)) {
      if (message?.type === "request") adapter.answer(message);
      if (message?.command === "disconnect") break;
    }
  } finally {
    await adapter.close();
  }
}
