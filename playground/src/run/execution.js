// One run of a project, inside a worker.

import { withStd } from "wren-wasm/std";
import { defineCanvas } from "../modules/canvas.js";
import { defineTimer } from "../modules/timer.js";
import { moduleName, resolveImport } from "../project/project.js";
import { Debugging } from "./debugging.js";
import { summarize } from "./flames.js";
import { LiveEdit } from "./live-edit.js";
import { Scheduler } from "./scheduler.js";
import { Stage } from "./stage.js";
import { Transcript } from "./transcript.js";

/** @typedef {import("./messages.js").Failure} Failure */
/** @typedef {import("./messages.js").Update} Update */
/** @typedef {import("../project/project.js").SourceFile} SourceFile */
/** @typedef {Awaited<ReturnType<typeof import("wren-wasm/instantiate").instantiate>>} Wren */

/** A frame that takes longer than this is shown half drawn, along with whatever it has printed. */
const FRAME_PATIENCE_MS = 200;
/** How long Stop waits for a busy script to reach a statement. */
const STOP_PATIENCE_MS = 500;
const MAX_MESSAGE_LENGTH = 5000;
const MAX_ERROR_LINES = 100;

const { loadModuleFn: loadStd } = withStd();

export class Execution {
  #Wren;
  #vm;
  #send;
  #transcript = new Transcript();
  #scheduler = new Scheduler(
    () => this.#report({ isLast: true }),
    (error) => this.#onError(error),
  );
  #stage = new Stage(this.#scheduler);
  #debugging;
  #liveEdit;
  #startedAt;
  #bytes = 0;
  #isProfiled = false;
  #isStopping = false;
  #wasBusy = false;
  #hasScriptFailed = false;
  /** @type {{ hasFailed: boolean, untold?: Failure } | undefined} Since the latest live edit. */
  #edited;
  isOver = false;

  /** What the page can call during the run. */
  controls = {
    configure: (/** @type {import("./messages.js").DebugSettings} */ settings) => this.#debugging.configure(settings),
    pause: () => this.#debugging.pause(),
    resume: (/** @type {import("wren-wasm").DebugAction} */ action) => this.#resume(action),
    scopes: (/** @type {number} */ frame) => this.#debugging.scopes(frame),
    children: (/** @type {number} */ id, /** @type {number} */ start) => this.#debugging.children(id, start),
    evaluate: (/** @type {number} */ frame, /** @type {string} */ expression) => this.#evaluate(frame, expression),
    startProfile: () => this.#startProfile(),
    endProfile: () => this.#endProfile(),
    apply: (/** @type {SourceFile[]} */ files) => this.#apply(files),
    stop: (/** @type {import("./messages.js").Frame[] | undefined} */ pausedAt = undefined) => this.#stop(pausedAt),
  };

  /**
   * Starts the first file.
   * @param {Wren} Wren
   * @param {SourceFile[]} files
   * @param {(update: Update) => void} send
   * @param {import("./messages.js").RunOptions} [options]
   */
  constructor(Wren, files, send, { debugging, startsPaused, isProfiled } = {}) {
    const modules = files.map(({ name }) => moduleName(name));
    const vm = new Wren.VM({
      writeFn: (text) => this.#transcript.write(text),
      resolveModuleFn: resolveImport,
      loadModuleFn: (name) => this.#liveEdit.load(name) ?? loadStd?.(name),
    });
    if (!modules.includes("canvas")) defineCanvas(vm, this.#stage);
    if (!modules.includes("timer")) defineTimer(vm, this.#scheduler);
    this.#Wren = Wren;
    this.#vm = vm;
    this.#send = send;
    this.#liveEdit = new LiveEdit(Wren, vm, this.#stage, files);
    this.#debugging = new Debugging(vm, (pause) =>
      this.#isStopping
        ? this.#reportStop(pause.frames, !this.#wasBusy)
        : this.#report({
            pause: { ...pause, isOlderCode: this.#scheduler.current.startedAt < this.#liveEdit.linesMovedAt },
          }),
    );
    if (debugging) this.#debugging.configure(debugging);
    if (startsPaused) this.#debugging.pause();
    if (isProfiled) this.#startProfile();
    this.#startedAt = performance.now();
    this.#scheduler.run(() =>
      vm.runAsync(this.#liveEdit.load(modules[0]) ?? "", { module: modules[0] }).catch((error) => {
        this.#hasScriptFailed = true;
        throw error;
      }),
    );
  }

  /** @param {import("./messages.js").Input} input */
  async tick(input) {
    if (this.isOver) return;
    await Promise.race([this.#stage.tick(input), new Promise((resolve) => setTimeout(resolve, FRAME_PATIENCE_MS))]);
    const failure = this.#edited?.untold;
    if (this.#edited) this.#edited.untold = undefined;
    this.#report({ failure });
  }

  /**
   * After a live edit, a failing callback leaves the run going, so that the next edit can mend it.
   * @param {unknown} error
   */
  #onError(error) {
    const edited = this.#edited;
    if (!edited || this.#hasScriptFailed || !this.#stage.isAnimating || !(error instanceof this.#Wren.WrenError)) {
      this.#report({ isLast: true, failure: this.#describe(error) });
      return false;
    }
    if (!edited.hasFailed) edited.untold = this.#describe(error);
    edited.hasFailed = true;
    return true;
  }

  /** @param {import("wren-wasm").DebugAction} action */
  #resume(action) {
    // The VM ends a step with its run. Here it goes on into the next frame or timer.
    this.#scheduler.current.onEnd = action === "continue" ? undefined : () => this.#debugging.pause();
    this.#debugging.resume(action);
  }

  /** @param {import("./messages.js").Frame[]} [paused] */
  #stop(paused = this.#debugging.frames) {
    const frames = paused ?? this.#vm.stackTrace();
    if (!paused && this.#scheduler.isBusy) {
      // The script gave way at the end of a loop's body. Its next statement is a better place to show than that brace.
      this.#isStopping = this.#wasBusy = true;
      this.#debugging.pause();
      setTimeout(() => this.#reportStop(frames, false), STOP_PATIENCE_MS);
      return;
    }
    if (frames.length > 0 || !this.#stage.isAnimating) return this.#reportStop(frames, frames.length === 0);
    // Between frames no code is running. The next frame pauses before it does anything, and so names its line.
    this.#isStopping = true;
    this.#debugging.pause();
    const pointer = { x: 0, y: 0, isDown: false, wasPressed: false };
    this.#stage.tick({ held: [], pressed: [], pointer }).then(() => this.#reportStop([], true));
  }

  /** @type {(frames: import("./messages.js").Frame[], isBetweenCalls: boolean) => void} */
  #reportStop(frames, isBetweenCalls) {
    this.#report({ isLast: true, stopped: { frames: frames.slice(0, MAX_ERROR_LINES), isBetweenCalls } });
  }

  /** @type {(frame: number, expression: string) => { value?: import("./messages.js").Variable, error?: string }} */
  #evaluate(frame, expression) {
    try {
      return { value: this.#scheduler.outOfTurn(() => this.#debugging.evaluate(frame, expression)) };
    } catch (error) {
      const { message, compileErrors } = this.#describe(error);
      return { error: compileErrors[0]?.message ?? message };
    }
  }

  /** @param {SourceFile[]} files */
  #apply(files) {
    /** @type {import("./messages.js").Applied} */
    const applied = { modules: [] };
    try {
      // Paused in a frame or a timer, a method will soon be called again. The script's own calls may never be.
      const calls = this.#scheduler.isInCallback ? [] : (this.#debugging.frames ?? this.#vm.stackTrace());
      this.#scheduler.outOfTurn(() => this.#liveEdit.apply(files, calls, (outcome) => applied.modules.push(outcome)));
    } catch (error) {
      applied.failure = this.#describe(error);
    }
    // The page clears the error that it shows, so one that persists is told again.
    if (applied.modules.length > 0 || (this.#edited && !applied.failure)) this.#edited = { hasFailed: false };
    return applied;
  }

  #startProfile() {
    if (!this.#isProfiled) this.#vm.startProfile();
    this.#isProfiled = true;
  }

  #endProfile() {
    if (!this.#isProfiled) return undefined;
    this.#isProfiled = false;
    try {
      return summarize(this.#vm.stopProfile());
    } catch {
      // As in #sampleMemory.
      return undefined;
    }
  }

  /** @param {Partial<Update>} news */
  #report({ isLast = false, ...news }) {
    if (this.isOver) return;
    this.isOver = isLast;
    this.#sampleMemory();
    this.#send({
      type: "update",
      output: this.#transcript.take(),
      wantsKeys: this.#stage.wantsKeys,
      milliseconds: performance.now() - this.#startedAt - this.#debugging.millisecondsPaused,
      bytes: this.#bytes,
      isLast,
      moved: this.#debugging.takeMoved(),
      profile: isLast ? this.#endProfile() : undefined,
      picture: this.#stage.takePicture(),
      ...news,
    });
  }

  #sampleMemory() {
    try {
      this.#bytes = Math.max(this.#bytes, this.#vm.memoryUsage);
    } catch {
      // A VM lost to a trap answers nothing, and the error that says so must still reach the page.
    }
  }

  /** @type {(error: unknown) => Failure} */
  #describe(error) {
    const message = shorten(error instanceof Error ? error.message : String(error));
    if (!(error instanceof this.#Wren.WrenError)) return { message, compileErrors: [], frames: [] };
    return {
      message: error.kind === "compile" ? "This does not compile." : message,
      compileErrors: error.diagnostics.slice(0, MAX_ERROR_LINES).map((at) => ({ ...at, message: shorten(at.message) })),
      frames: error.wrenStack.slice(0, MAX_ERROR_LINES),
    };
  }
}

/** @type {(text: string) => string} */
const shorten = (text) => (text.length > MAX_MESSAGE_LENGTH ? `${text.slice(0, MAX_MESSAGE_LENGTH)}…` : text);
