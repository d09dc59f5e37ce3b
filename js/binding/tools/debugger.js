// The debugger: breakpoints, conditions and the course of a pause. docs/debugging.md is its manual.

import { now } from "../../instance/platform.js";
import { describe, integer, string, wrongType } from "../../slots/arguments.js";
import { isThenable } from "../../slots/callbacks.js";
import { stage } from "../../slots/export-calls.js";
import { Notice } from "../../slots/failure.js";
import { readOptions } from "../../slots/options.js";
import { WrenError } from "../error.js";
import { AsyncRun } from "../runs/async-run.js";
import { Inspection } from "./inspection.js";
import { fieldsIn } from "./notices.js";

/** @typedef {import("../bridge.js").Bridge} Bridge */
/** @typedef {"continue" | "stepIn" | "stepOver" | "stepOut"} DebugAction */
/** @typedef {"none" | "uncaught" | "all"} ErrorPolicy */

/**
 * @typedef {object} Breakpoint
 * @property {string} module
 * @property {number} requestedLine
 * @property {number} line The first line from the requested one on that has code.
 * @property {boolean} isVerified False until the module has such a line.
 * @property {string | undefined} condition
 */

/**
 * @typedef {object} Pause
 * @property {"breakpoint" | "step" | "pause" | "error"} reason
 * @property {import("./inspection.js").PausedFrame[]} frames Innermost first.
 * @property {Breakpoint | undefined} breakpoint
 * @property {import("./inspection.js").ValueView | undefined} error Also that of a failed condition.
 * @property {boolean} canWait Whether `onPause` may return a promise.
 */

/**
 * @typedef {object} DebuggerOptions
 * @property {(pause: Pause) => DebugAction | void | PromiseLike<DebugAction | void>} onPause
 * @property {(breakpoint: Breakpoint) => void} [onBreakpoint] Told when loaded code moves or verifies a breakpoint.
 * @property {ErrorPolicy} [pauseOnErrors]
 */

/**
 * @typedef {object} Debugger
 * @property {(module: string, line: number, options?: { condition?: string }) => Breakpoint} setBreakpoint
 * @property {((breakpoint: Breakpoint) => boolean) & ((module: string, line: number) => boolean)} removeBreakpoint
 * @property {Breakpoint[]} breakpoints
 * @property {() => void} pause Pauses before the next statement.
 * @property {ErrorPolicy} pauseOnErrors
 * @property {boolean} isPaused
 * @property {(value: unknown) => import("./inspection.js").ValueView} inspect
 * @property {() => void} detach
 */

/**
 * A pause that an asynchronous run waits in.
 * @typedef {object} Wait
 * @property {AsyncRun | undefined} run
 * @property {Set<AsyncRun>} held The runs that wait with it.
 * @property {number} [step] The answer, once there is one.
 * @property {Signal} answered
 * @property {Signal} over
 */

/** @typedef {{ promise: Promise<void>, resolve: () => void }} Signal */

// By the numbers that the VM has for them.
const ACTIONS = ["continue", "stepIn", "stepOver", "stepOut"];
const POLICIES = ["none", "uncaught", "all"];
const [CONTINUE, PAUSE, DETACH] = [0, 4, -1];

/** @type {(method: string, what: string, value: unknown, choices: string[]) => number} */
function choice(method, what, value, choices) {
  const index = choices.indexOf(/** @type {string} */ (value));
  if (index < 0) throw wrongType(method, what, `one of "${choices.join('", "')}"`, value);
  return index;
}

/** @param {unknown} answer */
const stepFor = (answer) => choice("onPause", "the result", answer ?? "continue", ACTIONS);

/** @returns {Signal} */
function newSignal() {
  let resolve = () => {};
  /** @type {Promise<void>} */
  const promise = new Promise((settle) => {
    resolve = settle;
  });
  return { promise, resolve };
}

export class DebugSession {
  #bridge;
  #options;
  #policy = 0;
  #isAttached = true;
  /** True if `pause` has been called too late to mean this pause: from `onPause`, or after its answer. */
  #isPauseWanted = false;
  /** @type {Breakpoint[]} */
  #breakpoints = [];
  /** @type {Inspection | undefined} During a pause. */
  #inspection;
  /** @type {(() => void) | undefined} */
  #endPause;
  /** @type {Wait | undefined} */
  #wait;

  /**
   * @param {Bridge} bridge
   * @param {DebuggerOptions} options
   */
  constructor(bridge, options) {
    const method = "attachDebugger";
    const { onPause, onBreakpoint, pauseOnErrors } = readOptions(method, options, [
      "onPause",
      "onBreakpoint",
      "pauseOnErrors",
    ]);
    if (typeof onPause !== "function") throw wrongType(method, "onPause", "a function", onPause);
    if (typeof (onBreakpoint ?? onPause) !== "function")
      throw wrongType(method, "onBreakpoint", "a function", onBreakpoint);
    if (bridge.debugger) throw new Error(`${method}: this VM already has a debugger, or is in a pause of its last.`);
    this.#bridge = bridge;
    this.#options = options;
    this.#setPolicy(method, pauseOnErrors ?? "none");
    bridge.debugger = this;
    bridge.raw.onDebugNotice = (kind, step, text) => this.#onNotice(kind, step, text);
  }

  /** @returns {Debugger} */
  face() {
    const session = this;
    return {
      setBreakpoint: (module, line, options) => this.#setBreakpoint(module, line, options),
      removeBreakpoint: (/** @type {any} */ given, /** @type {any} */ line = undefined) =>
        this.#removeBreakpoint(given, line),
      get breakpoints() {
        return [...session.#breakpoints];
      },
      pause: () => {
        if (this.#inspection === undefined) this.#invoke("pause", "debug_step", PAUSE);
        else this.#isPauseWanted = this.#wait === undefined || this.#wait.step !== undefined;
      },
      get pauseOnErrors() {
        return /** @type {ErrorPolicy} */ (POLICIES[session.#policy]);
      },
      set pauseOnErrors(policy) {
        session.#setPolicy("pauseOnErrors", policy);
      },
      get isPaused() {
        return session.#inspection !== undefined;
      },
      inspect: (value) => {
        if (this.#inspection === undefined) throw new Error("inspect: the VM is not paused.");
        return this.#inspection.viewOf(value, "");
      },
      detach: () => this.#detach(),
    };
  }

  /** @type {(method: string, exported: string, ...rest: number[]) => number} */
  #invoke(method, exported, ...rest) {
    const { raw } = this.#bridge;
    if (!this.#isAttached) throw new Error(`${method}: this debugger has been detached.`);
    return raw.invoke(method, (vm) => raw.exports[exported](vm, ...rest));
  }

  /** @type {(method: string, policy: unknown) => void} */
  #setPolicy(method, policy) {
    const number = choice(method, "pauseOnErrors", policy, POLICIES);
    this.#invoke(method, "debug", number);
    this.#policy = number;
  }

  #detach() {
    if (!this.#isAttached) return;
    if (!this.#bridge.raw.isFreed) this.#invoke("detach", "debug", DETACH);
    this.#isAttached = false;
    this.#breakpoints = [];
    if (this.#inspection === undefined) this.#bridge.debugger = undefined;
    else if (this.#wait) this.#answer(this.#wait, CONTINUE);
  }

  /**
   * Adds a breakpoint to the VM, or removes it, and returns whether that has changed it.
   * @type {(method: string, breakpoint: Breakpoint, isSet: boolean) => boolean}
   */
  #place(method, breakpoint, isSet) {
    const { raw } = this.#bridge;
    const address = stage(raw, method, breakpoint.module, "the module name");
    const found = this.#invoke(
      method,
      "debug_breakpoint",
      address,
      raw.instance.firstLength,
      breakpoint.requestedLine,
      +isSet,
    );
    if (found === 0 || (breakpoint.isVerified && found === breakpoint.line)) return false;
    Object.assign(breakpoint, { line: found, isVerified: true });
    return true;
  }

  /** @type {Debugger["setBreakpoint"]} */
  #setBreakpoint(module, line, options) {
    const method = "setBreakpoint";
    const condition = readOptions(method, options, ["condition"]).condition ?? undefined;
    if (integer(method, line, "line") < 1)
      throw new RangeError(`${method}: lines count from 1, not ${describe(line)}.`);
    if (condition !== undefined) string(method, condition, "condition");
    const breakpoint = { module, requestedLine: line, line, isVerified: false, condition };
    this.#place(method, breakpoint, true);
    this.#breakpoints = this.#breakpoints.filter((each) => each.module !== module || each.requestedLine !== line);
    this.#breakpoints.push(breakpoint);
    return breakpoint;
  }

  /** @type {(given: Breakpoint | string, line: number) => boolean} */
  #removeBreakpoint(given, line) {
    const method = "removeBreakpoint";
    if (typeof given === "string") integer(method, line, "line");
    else if (typeof given?.module !== "string")
      throw wrongType(method, "the argument", "a breakpoint or a module name", given);
    const here = this.#breakpoints.filter(({ module }) => module === given);
    const breakpoint =
      this.#breakpoints.find((each) => each === given) ??
      here.find((each) => each.requestedLine === line) ??
      here.find((each) => each.line === line);
    if (breakpoint === undefined) return false;
    this.#place(method, breakpoint, false);
    this.#breakpoints = this.#breakpoints.filter((each) => each !== breakpoint);
    return true;
  }

  /** @type {(kind: number, step: number, text: string) => void} */
  #onNotice(kind, step, text) {
    const bridge = this.#bridge;
    const [began, pausedTime, account] = [now(), bridge.pausedTime, bridge.profiler?.idle()];
    try {
      if (kind !== Notice.BREAKPOINTS_MOVED) this.#pause(kind, step, text);
      else {
        const moved = this.#breakpoints.filter((each) => this.#place("onBreakpoint", each, true));
        for (const breakpoint of moved) this.#options.onBreakpoint?.(breakpoint);
      }
    } catch (error) {
      bridge.raw.invoke("onPause", bridge.raw.exports.stop_run);
      throw error;
    } finally {
      bridge.pausedTime = pausedTime + now() - began;
      account?.();
    }
  }

  /** @type {(kind: number, step: number, text: string) => void} */
  #pause(kind, step, text) {
    const bridge = this.#bridge;
    const { runs } = bridge.raw;
    const inspection = new Inspection(bridge);
    this.#inspection = inspection;
    this.#endPause = runs.beginPause();
    /** @type {number | undefined} Without a pause, a step goes on. */
    let next;
    try {
      const pause = this.#describe(inspection, kind, step, text);
      if (pause === undefined) return;
      next = CONTINUE;
      // The runs that onPause starts must not wait for it.
      const held = new Set(bridge.asyncRuns);
      const answer = this.#options.onPause(pause);
      if (isThenable(answer)) this.#waitFor(answer, pause, held);
      else next = stepFor(answer);
    } finally {
      if (this.#wait === undefined) this.#goOn(next);
    }
  }

  /** @type {(inspection: Inspection, kind: number, step: number, text: string) => Pause | undefined} */
  #describe(inspection, kind, step, text) {
    const { raw } = this.#bridge;
    // At a trap, the text has the module and the requested line of each breakpoint there.
    const [module, ...lines] = fieldsIn(text);
    let error;
    const breakpoint = this.#breakpoints.find(({ requestedLine, condition, ...each }) => {
      if (each.module !== module || !lines.includes(String(requestedLine))) return false;
      try {
        return !condition?.trim() || inspection.holds(condition);
      } catch (failure) {
        if (!(failure instanceof WrenError)) throw failure;
        // The condition may be meant for the loop or the block on this line, and name its variables.
        if (lines.includes("outer")) return false;
        error = inspection.viewOf(failure.message, "error");
        return true;
      }
    });
    if (kind === Notice.TRAPPED && breakpoint === undefined && step === CONTINUE) return undefined;
    const frames = inspection.frames();
    if (frames.length === 0) return undefined;
    const canWait = raw.runs.task !== undefined;
    if (kind === Notice.RAISED) return { reason: "error", frames, breakpoint, error: inspection.error(), canWait };
    return {
      reason: breakpoint ? "breakpoint" : step === PAUSE ? "pause" : "step",
      frames,
      breakpoint,
      error,
      canWait,
    };
  }

  /** @type {(answer: PromiseLike<unknown>, pause: Pause, held: Set<AsyncRun>) => void} */
  #waitFor(answer, { canWait }, held) {
    const bridge = this.#bridge;
    const promise = Promise.resolve(answer).then(stepFor);
    if (!canWait) {
      promise.catch(() => {});
      throw new TypeError(
        "onPause returned a promise, which a synchronous run cannot wait for. Use runAsync or callAsync.",
      );
    }
    bridge.raw.invoke("onPause", bridge.raw.exports.task_wait);
    const run = AsyncRun.current(bridge);
    /** @type {Wait} */
    const wait = { run, held, answered: newSignal(), over: newSignal() };
    this.#wait = wait;
    if (!this.#isAttached) this.#answer(wait, CONTINUE);
    promise.then(
      (step) => this.#answer(wait, step),
      (error) => this.#wait === wait && run?.fail(error),
    );
  }

  /** @type {(wait: Wait, step: number) => void} */
  #answer(wait, step) {
    wait.step ??= step;
    wait.answered.resolve();
  }

  /**
   * Ends the pause.
   * @param {number | undefined} step
   */
  #goOn(step) {
    const bridge = this.#bridge;
    this.#inspection?.end();
    this.#wait?.over.resolve();
    this.#inspection = this.#wait = undefined;
    const next = this.#isPauseWanted && !step ? PAUSE : step;
    this.#isPauseWanted = false;
    this.#endPause?.();
    if (!this.#isAttached) bridge.debugger = undefined;
    else if (next !== undefined && !bridge.raw.isFreed) this.#invoke("onPause", "debug_step", next);
  }

  /**
   * What a run has to wait for before it asks again, if anything.
   * @param {AsyncRun} run
   */
  holds(run) {
    const wait = this.#wait;
    if (!wait?.held.has(run)) return undefined;
    if (run !== wait.run) return wait.over.promise;
    return wait.step === undefined ? wait.answered.promise : undefined;
  }

  /**
   * Precedes each step of a run, and follows its end.
   * @type {(run: AsyncRun, isOver: boolean) => void}
   */
  release(run, isOver) {
    if (this.#wait?.run !== run) return;
    this.#isPauseWanted &&= !isOver;
    this.#goOn(isOver ? CONTINUE : this.#wait.step);
  }
}
