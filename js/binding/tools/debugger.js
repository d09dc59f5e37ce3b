// The debugger: the course of a pause. docs/debugging.md is its manual.

import { Notice, PauseOn, Special, Step } from "../../instance/abi.js";
import { nextTurn } from "../../instance/event-loop.js";
import { wrongType } from "../../slots/arguments.js";
import { isThenable } from "../../slots/callbacks.js";
import { stage } from "../../slots/export-calls.js";
import { readOptions } from "../../slots/options.js";
import { AsyncRun } from "../runs/async-run.js";
import { Breakpoints } from "./breakpoints.js";
import { Inspection } from "./inspection.js";
import { ON_RESUME } from "./internal.js";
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
 * @property {() => void} pause Pauses before the next statement, or where a run waits for a promise.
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

/** @import { AfterVM, Exports } from "../../instance/instance.js" */
/** @typedef {{ promise: Promise<void>, resolve: () => void }} Signal */

// By the numbers that the VM has for them.
const ACTIONS = Object.values({
  [Step.CONTINUE]: "continue",
  [Step.IN]: "stepIn",
  [Step.OVER]: "stepOver",
  [Step.OUT]: "stepOut",
});
const POLICIES = Object.values({
  [PauseOn.NO_ERRORS]: "none",
  [PauseOn.UNCAUGHT_ERRORS]: "uncaught",
  [PauseOn.ALL_ERRORS]: "all",
});
const [CONTINUE, PAUSE, DETACH] = [Step.CONTINUE, Step.PAUSE, Special.DETACH];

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
  /** True from when the VM is told to pause until it has. */
  #isPausePending = false;
  #willLookForSleeper = false;
  /** @type {AsyncRun | undefined} The run that was waiting for a promise when it was paused. */
  #sleeper;
  #breakpoints = new Breakpoints((method, module, line, isSet) => {
    const { raw } = this.#bridge;
    const address = stage(raw, method, module, "the module name");
    return this.#invoke(method, "debug_breakpoint", address, raw.instance.firstLength, line, +isSet);
  });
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
      setBreakpoint: (module, line, options) => this.#breakpoints.set(module, line, options),
      removeBreakpoint: (/** @type {any} */ given, /** @type {any} */ line = undefined) =>
        this.#breakpoints.remove(given, line),
      get breakpoints() {
        return session.#breakpoints.list();
      },
      pause: () => {
        if (this.#inspection === undefined) this.#setStep("pause", PAUSE);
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

  /** @type {<Name extends keyof Exports>(method: string, exported: Name, ...rest: AfterVM<Exports[Name]>) => ReturnType<Exports[Name]>} */
  #invoke(method, exported, ...rest) {
    const { raw } = this.#bridge;
    if (!this.#isAttached) throw new Error(`${method}: this debugger has been detached.`);
    return raw.invoke(method, (/** @type {number} */ vm) =>
      /** @type {Function} */ (raw.exports[exported])(vm, ...rest),
    );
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
    this.#breakpoints.clear();
    if (this.#inspection === undefined) this.#bridge.debugger = undefined;
    else if (this.#wait) this.#answer(this.#wait, CONTINUE);
  }

  /** @type {(method: string, step: number) => void} */
  #setStep(method, step) {
    this.#invoke(method, "debug_step", step);
    this.#isPausePending = step === PAUSE;
    this.#lookForSleeperSoon();
  }

  /** @type {(kind: number, step: number, text: string) => void} */
  #onNotice(kind, step, text) {
    try {
      if (kind !== Notice.BREAKPOINTS_MOVED) this.#inspect((inspection) => this.#onStop(inspection, kind, step, text));
      else for (const moved of this.#breakpoints.follow(fieldsIn(text))) this.#options.onBreakpoint?.(moved);
    } catch (error) {
      const { raw } = this.#bridge;
      raw.invoke("onPause", raw.exports.stop_run);
      throw error;
    }
  }

  /**
   * Looks into the VM, and lets it go on unless a pause is being waited for.
   * @param {(inspection: Inspection) => number | undefined} work gives the next step. Without one, a step goes on.
   */
  #inspect(work) {
    this.#inspection = new Inspection(this.#bridge);
    this.#endPause = this.#bridge.raw.runs.beginPause();
    /** @type {number | undefined} */
    let next = CONTINUE;
    try {
      next = work(this.#inspection);
    } finally {
      if (this.#wait === undefined) this.#goOn(next);
    }
    return next;
  }

  /** @type {(inspection: Inspection, kind: number, step: number, text: string) => number | undefined} */
  #onStop(inspection, kind, step, text) {
    const bridge = this.#bridge;
    // A script decides how often this runs, so all that precedes onPause counts towards its limit.
    this.#invoke("onPause", "debug_charge", 1);
    const { breakpoint, failure } = this.#breakpoints.choose(inspection, fieldsIn(text)) ?? {};
    if (!this.#isAttached || (kind === Notice.TRAPPED && breakpoint === undefined && step === CONTINUE)) return;
    const frames = inspection.frames();
    if (frames.length === 0 || !this.#invoke("onPause", "debug_charge", 0)) return;

    const isError = kind === Notice.RAISED;
    const reason = isError ? "error" : breakpoint ? "breakpoint" : step === PAUSE ? "pause" : "step";
    const account = bridge.profiler?.idle();
    try {
      const failed = failure === undefined ? undefined : inspection.viewOf(failure, "error");
      const canWait = bridge.raw.runs.task !== undefined;
      return this.#ask({ reason, frames, breakpoint, error: isError ? inspection.error() : failed, canWait });
    } finally {
      account?.();
    }
  }

  /** A run that is busy, or that the host is about to start, gets a turn to reach a statement first. */
  #lookForSleeperSoon() {
    if (!this.#isPausePending || this.#willLookForSleeper) return;
    this.#willLookForSleeper = true;
    nextTurn().then(() => {
      this.#willLookForSleeper = false;
      const sleepers = [...this.#bridge.asyncRuns].flatMap((run) =>
        run.sleepers.map(({ task, lastStep }) => ({ run, task, lastStep })),
      );
      for (const { run, task } of sleepers.sort((a, b) => b.lastStep - a.lastStep)) {
        if (!this.#isAttached || !this.#isPausePending || this.#inspection || this.#pauseSleeper(run, task.id)) return;
      }
    });
  }

  /** @type {(run: AsyncRun, task: number) => boolean} False if all its code is skipped. */
  #pauseSleeper(run, task) {
    try {
      this.#invoke("pause", "debug_hold", task);
      this.#sleeper = run;
      const next = this.#inspect((inspection) => {
        const frames = inspection.frames();
        if (frames.length === 0) return undefined;
        return this.#ask({ reason: "pause", frames, breakpoint: undefined, error: undefined, canWait: true });
      });
      return next !== undefined;
    } catch (error) {
      run.fail(error);
      return true;
    }
  }

  /** @param {Pause} pause */
  #ask(pause) {
    // The runs that onPause starts must not wait for it.
    const held = new Set(this.#bridge.asyncRuns);
    const answer = this.#options.onPause(pause);
    if (!isThenable(answer)) return stepFor(answer);
    this.#waitFor(answer, pause, held);
    return CONTINUE;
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
    if (!this.#sleeper) bridge.raw.invoke("onPause", bridge.raw.exports.task_wait);
    const run = this.#sleeper ?? AsyncRun.current(bridge);
    /** @type {Wait} */
    const wait = { run, held, answered: newSignal(), over: newSignal() };
    this.#wait = wait;
    if (!this.#isAttached || this.#hasSleeperEnded) this.#answer(wait, CONTINUE);
    promise.then(
      (step) => this.#answer(wait, step),
      (error) => this.#wait === wait && run?.fail(error),
    );
  }

  get #hasSleeperEnded() {
    return this.#sleeper !== undefined && !this.#bridge.asyncRuns.has(this.#sleeper);
  }

  /** @type {(wait: Wait, step: number) => void} */
  #answer(wait, step) {
    wait.step ??= step;
    wait.answered.resolve();
    // Any other pause ends with its run's next step, for which a sleeper may wait a long time.
    if (this.#sleeper) wait.answered.promise.then(() => this.#wait === wait && this.#goOn(wait.step));
  }

  /**
   * Ends the pause.
   * @param {number | undefined} step
   */
  #goOn(step) {
    const bridge = this.#bridge;
    const wasHeld = this.#sleeper !== undefined;
    const next = this.#isPauseWanted && !step ? PAUSE : this.#hasSleeperEnded ? CONTINUE : step;
    this.#inspection?.end();
    this.#wait?.over.resolve();
    this.#inspection = this.#wait = this.#sleeper = undefined;
    this.#isPauseWanted = false;
    this.#endPause?.();
    if (!this.#isAttached) bridge.debugger = undefined;
    if (!this.#isAttached || bridge.raw.isFreed) return;
    if (next !== undefined) this.#setStep("onPause", next);
    if (wasHeld) this.#invoke("onPause", "debug_hold", 0);
    Reflect.get(this.#options, ON_RESUME)?.();
  }

  /**
   * What a run has to wait for before it asks again, if anything.
   * @param {AsyncRun} run
   */
  holds(run) {
    const wait = this.#wait;
    if (!wait?.held.has(run)) return undefined;
    if (run !== wait.run || this.#sleeper) return wait.over.promise;
    return wait.step === undefined ? wait.answered.promise : undefined;
  }

  /**
   * Precedes each step of a run, and follows its end.
   * @type {(run: AsyncRun, isOver: boolean) => void}
   */
  release(run, isOver) {
    this.#lookForSleeperSoon();
    if (this.#wait?.run !== run) return;
    this.#isPauseWanted &&= !isOver;
    this.#goOn(isOver ? CONTINUE : this.#wait.step);
  }
}
