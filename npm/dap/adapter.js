// One editor's session in the Debug Adapter Protocol. It does no I/O: a `Connection` carries its bytes, and a `Target`
// is what it debugs, which is a script that the command launches or a VM that a host offers.

import { ON_RESUME } from "../../js/binding/tools/internal.js";
import { FileBreakpoints } from "./breakpoints.js";
import { fileNameOf, pathIn, urlOf } from "./paths.js";
import { Stop } from "./stop.js";
import { Decoder, encode } from "./wire.js";

/** @import { DebugAction, Debugger, Pause, ValueView, VM } from "../../js/index.js" */

/**
 * @typedef {object} Connection
 * @property {(bytes: Uint8Array) => void} write It must not throw.
 * @property {() => void} [block] Blocks the thread until it has given the adapter more, or has finished it.
 * @property {(isWaiting: boolean) => void} [keepAlive] Told whether a paused run waits for the event loop to bring more.
 */

/**
 * @typedef {object} Target
 * @property {"launch" | "attach"} request The one that begins a session with it.
 * @property {(request: any, adapter: Adapter) => void} begin
 * @property {(adapter: Adapter) => void} start Follows both that request and the editor's configuration.
 * @property {() => void} [terminate] A target that has this ends when the editor disconnects.
 * @property {() => void} [flush] Sends the output that it has held back.
 * @property {(path: string) => string} absolute
 * @property {(path: string) => string[]} modulesOf
 * @property {(module: string) => string | undefined} pathOf
 * @property {(path: string, lines: number[]) => import("./breakpoints.js").Place[]} [locate] Foresees where breakpoints land.
 */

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
  supportsDelayedStackTraceLoading: true,
  exceptionBreakpointFilters: [
    { filter: "uncaught", label: "Uncaught errors", default: true },
    { filter: "all", label: "All errors", default: false },
  ],
};
const WRONG_REQUEST = {
  launch: 'A host runs its own scripts. Use the request "attach".',
  attach: "wren --dap only launches scripts. To attach, connect to the port on which the host listens.",
};
const CANNOT_BLOCK = "A synchronous call went on without pausing, because the host gave serve no readSync.";

/** @type {(name: string, value: unknown) => string[]} */
export function strings(name, value = []) {
  if (Array.isArray(value) && value.every((each) => typeof each === "string")) return value;
  throw new Error(`"${name}" must be an array of strings.`);
}

/** @param {ValueView} error */
const textOf = (error) => (error.type === "String" && typeof error.value === "string" ? error.value : error.text);

export class Adapter {
  isDisconnected = false;
  #target;
  #connection;
  #decoder = new Decoder();
  #sequence = 0;
  /** How the editor numbers lines and columns, and whether it names files by URL. */
  #client = { firstLine: 1, firstColumn: 1, usesUrls: false };
  #breakpoints;
  /** @type {"none" | "uncaught" | "all"} */
  #pauseOnErrors = "none";
  #isConfigured = false;
  /** @type {"new" | "begun" | "started" | "finished"} */
  #stage = "new";
  /** @type {Debugger | undefined} */
  #debug;
  /** @type {string | undefined} */
  #mainModule;
  #isAtEntry = false;
  #hasSaidItCannotBlock = false;
  /** @type {Stop | undefined} */
  #stop;
  /** @type {(() => void) | undefined} What has to come after the response. */
  #afterResponse;

  /**
   * @param {Target} target
   * @param {Connection} connection
   */
  constructor(target, connection) {
    this.#target = target;
    this.#connection = connection;
    this.#breakpoints = new FileBreakpoints(target, {
      log: (text) => this.output("console", `${text}\n`),
      onChange: (status) => this.#event("breakpoint", { reason: "changed", breakpoint: this.#forClient(status) }),
    });
  }

  /** Whether the script's code, if any runs, is an expression of the editor's. */
  get isInspecting() {
    return this.#debug?.isPaused ?? false;
  }

  /**
   * Answers the requests that these bytes complete. It throws if they are not the protocol.
   * @param {Uint8Array} bytes
   */
  receive(bytes) {
    this.#decoder.add(bytes);
    while (!this.isDisconnected) {
      const next = this.#decoder.next();
      if (next === undefined) return;
      if (next.message?.type === "request") this.#answer(next.message);
    }
  }

  /** @type {(vm: VM, options?: { mainModule?: string, stopOnEntry?: boolean }) => void} */
  debug(vm, { mainModule, stopOnEntry } = {}) {
    const hooks = { [ON_RESUME]: () => this.#onResume() };
    this.#debug = vm.attachDebugger({
      pauseOnErrors: this.#pauseOnErrors,
      onPause: (pause) => this.#onPause(pause),
      onBreakpoint: (breakpoint) => this.#breakpoints.follow(breakpoint),
      ...hooks,
    });
    this.#breakpoints.giveTo(this.#debug);
    this.#mainModule = mainModule;
    this.#isAtEntry = Boolean(stopOnEntry);
  }

  /** @type {(category: string, output: string) => void} */
  output(category, output) {
    this.#event("output", { category, output });
  }

  /**
   * Leaves the VM to run on, if it still does, and tells the editor that the session is over.
   * @param {number} [exitCode]
   */
  finish(exitCode) {
    const [stage, debug] = [this.#stage, this.#debug];
    this.#stage = "finished";
    this.#debug = undefined;
    this.#breakpoints.giveTo(undefined);
    this.#takeStop();
    debug?.detach();
    if (stage === "new" || stage === "finished") return;
    if (exitCode !== undefined) this.#event("exited", { exitCode });
    this.#event("terminated");
  }

  /** @param {object} message */
  #send(message) {
    this.#target.flush?.();
    this.#connection.write(encode({ seq: ++this.#sequence, ...message }));
  }

  /** @type {(event: string, body?: object) => void} */
  #event(event, body) {
    this.#send({ type: "event", event, body });
  }

  /** @param {{ seq: number, command: string, arguments?: object }} request */
  #answer({ seq, command, arguments: given }) {
    const response = { type: "response", request_seq: seq, command };
    try {
      if (!Object.hasOwn(this.#handlers, command)) throw new Error(`wren does not support the request "${command}".`);
      const body = this.#handlers[command](given ?? {});
      this.#send({ ...response, success: true, body });
    } catch (error) {
      this.#send({ ...response, success: false, message: /** @type {Error} */ (error).message, body: {} });
    }
    this.#afterResponse?.();
    this.#afterResponse = undefined;
    if (!this.#isConfigured || this.#stage !== "begun") return;
    this.#stage = "started";
    if (this.#isAtEntry) this.#debug?.pause();
    this.#target.start(this);
  }

  /** @type {Record<string, (request: any) => object | void>} */
  #handlers = {
    initialize: ({ linesStartAt1 = true, columnsStartAt1 = true, pathFormat }) => {
      this.#client = { firstLine: +linesStartAt1, firstColumn: +columnsStartAt1, usesUrls: pathFormat === "uri" };
      this.#afterResponse = () => this.#event("initialized");
      return { ...CAPABILITIES, supportsTerminateRequest: this.#target.terminate !== undefined };
    },
    launch: (request) => this.#begin("launch", request),
    attach: (request) => this.#begin("attach", request),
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
      if (this.#stop === undefined) this.#debug.pause();
    },
    terminate: () => {
      if (this.#target.terminate === undefined) throw new Error("An editor cannot end a host's scripts.");
      this.#target.terminate();
    },
    disconnect: () => {
      this.isDisconnected = true;
      this.#target.terminate?.();
    },
  };

  /** @type {(command: "launch" | "attach", request: object) => void} */
  #begin(command, request) {
    if (command !== this.#target.request) throw new Error(WRONG_REQUEST[command]);
    if (this.#stage !== "new") throw new Error(`A script has already been ${command}ed.`);
    this.#target.begin(request, this);
    this.#stage = "begun";
  }

  get #stopped() {
    if (this.#stop === undefined) throw new Error("The script is not paused.");
    return this.#stop;
  }

  #takeStop() {
    const stop = this.#stop;
    this.#stop = undefined;
    if (stop?.pause.canWait) this.#connection.keepAlive?.(false);
    return stop;
  }

  /** @param {DebugAction} action */
  #resume(action) {
    this.#stopped.resume(action);
    this.#takeStop();
  }

  /** The editor knows of a pause's end unless the host has brought that about, as by cancelling the run. */
  #onResume() {
    if (this.#takeStop()) this.#event("continued", { threadId: THREAD, allThreadsContinued: true });
  }

  /** @type {(pause: Pause) => Promise<DebugAction> | DebugAction} */
  #onPause(pause) {
    if (this.#stage !== "started") return "continue";
    if (pause.canWait) {
      this.#connection.keepAlive?.(true);
      return new Promise((resume) => this.#announce(pause, resume));
    }
    const { block } = this.#connection;
    /** @type {DebugAction} */
    let action = "continue";
    if (block) {
      this.#announce(pause, (chosen) => {
        action = chosen;
      });
      while (this.#stop !== undefined) block();
    } else if (this.#target.request === "attach" && !this.#hasSaidItCannotBlock) {
      this.#hasSaidItCannotBlock = true;
      this.output("important", `${CANNOT_BLOCK}\n`);
    }
    return action;
  }

  /** @type {(pause: Pause, resume: (action: DebugAction) => void) => void} */
  #announce(pause, resume) {
    const { reason, error, breakpoint } = pause;
    const shownReason = this.#isAtEntry && reason === "pause" ? "entry" : reason === "error" ? "exception" : reason;
    this.#isAtEntry = false;
    this.#stop = new Stop(pause, resume, this.#mainModule);
    if (error && reason === "breakpoint")
      this.output("stderr", `The breakpoint's condition failed: ${textOf(error)}\n`);
    this.#event("stopped", {
      reason: shownReason,
      threadId: THREAD,
      allThreadsStopped: true,
      text: error && textOf(error),
      hitBreakpointIds: breakpoint && [this.#breakpoints.idOf(breakpoint)],
    });
  }

  /** @param {import("./breakpoints.js").Status} status */
  #forClient(status) {
    return { ...status, line: status.line - 1 + this.#client.firstLine };
  }

  /** @param {{ source?: { path?: string }, breakpoints?: import("./breakpoints.js").Wanted[], lines?: number[] }} request */
  #setBreakpoints({ source, lines = [], breakpoints = lines.map((line) => ({ line })) }) {
    if (typeof source?.path !== "string") throw new Error("Breakpoints need the path of a file.");
    const path = this.#target.absolute(source.path.startsWith("file:") ? pathIn(source.path) : source.path);
    const shifted = breakpoints.map((each) => ({ ...each, line: each.line + (1 - this.#client.firstLine) }));
    return this.#breakpoints.set(path, shifted).map((status) => ({ ...this.#forClient(status), source }));
  }

  /** @param {{ startFrame?: number, levels?: number }} request */
  #stackTrace({ startFrame = 0, levels }) {
    const { frames } = this.#stopped.pause;
    const { firstLine, firstColumn } = this.#client;
    const page = frames.slice(startFrame, levels ? startFrame + levels : undefined);
    const sources = this.#sourcesOf(new Set(page.map(({ module }) => module)));
    const stackFrames = page.map(({ name, className, module, line }, index) => ({
      id: startFrame + index + 1,
      name: className && !name.endsWith(" argument") ? `${className}.${name}` : name,
      source: sources.get(module),
      line: line - 1 + firstLine,
      column: firstColumn,
    }));
    return { stackFrames, totalFrames: frames.length };
  }

  /**
   * Each module's file, if it has one, by the link that the editor knows it by.
   * @param {Set<string>} modules
   */
  #sourcesOf(modules) {
    const known = this.#breakpoints.paths.map((path) => ({ path, names: this.#target.modulesOf(path) }));
    /** @param {string} module */
    const sourceOf = (module) => {
      const path = known.find(({ names }) => names.includes(module))?.path ?? this.#target.pathOf(module);
      return path && { name: fileNameOf(path), path: this.#client.usesUrls ? urlOf(path) : path };
    };
    return new Map([...modules].map((module) => [module, sourceOf(module)]));
  }
}
