// The buttons and keys that steer a run, and the state that they show.

import { moduleName } from "../project/project.js";
import { Runner } from "../run/runner.js";
import { CanvasView } from "./canvas-view.js";
import { byId } from "./dom.js";
import { OutputView } from "./output-view.js";
import { PauseView } from "./pause-view.js";
import { ProfileView } from "./profile-view.js";
import { listenForRunKeys } from "./run-keys.js";

/** @typedef {import("../run/messages.js").Failure} Failure */
/** @typedef {import("../run/messages.js").Update} Update */

const LABELS = {
  loading: "Loading Wren…",
  unavailable: "Wren did not load",
  ready: "Ready",
  running: "Running…",
  paused: "Paused",
  stopping: "Stopping…",
  finished: "Finished",
  failed: "Failed",
  stopped: "Stopped",
};

/** How long Stop waits for the worker to say where the script is, before it ends the worker regardless. */
const STOP_PATIENCE_MS = 3000;

export class RunControls {
  #runner;
  #places;
  #breakpoints;
  #getFiles;
  #output;
  #pause;
  #profile;
  #canvas = new CanvasView(byId("stage"), byId("canvas", HTMLCanvasElement));
  #runButton = byId("run", HTMLButtonElement);
  #stopButton = byId("stop", HTMLButtonElement);
  /** @type {keyof typeof LABELS} */
  #state = "loading";
  #isProfiling = false;
  /** Whether the run has been in the debugger, with no edit since. */
  #wasDebugged = false;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #stopTimeout;

  /**
   * @param {object} parts
   * @param {Promise<WebAssembly.Module>} parts.module
   * @param {Promise<unknown>} parts.loaded settles once Wren is known to work, or not to
   * @param {() => import("../project/project.js").SourceFile[]} parts.getFiles
   * @param {import("./places.js").Places} parts.places
   * @param {import("./breakpoint-list.js").BreakpointList} parts.breakpoints
   */
  constructor({ module, loaded, getFiles, places, breakpoints }) {
    this.#runner = new Runner(module);
    this.#places = places;
    this.#breakpoints = breakpoints;
    this.#getFiles = getFiles;
    this.#output = new OutputView((name, line, column) =>
      places.jump(places.shown({ module: moduleName(name), line, column })),
    );
    this.#pause = new PauseView(this.#runner, places, () => this.#playOn());
    this.#profile = new ProfileView(places);
    breakpoints.onChange = () => this.#runner.call("configure", this.#debugSettings());
    loaded.then(
      () => this.#enter("ready"),
      (error) => this.#showLoadFailure(error),
    );

    /** By the ids of their buttons. */
    const actions = {
      run: () => this.#run(),
      stop: () => this.#stop(),
      continue: () => (this.#state === "running" ? this.#runner.call("pause") : this.#resume("continue")),
      "step-over": () => this.#step("stepOver"),
      "step-in": () => this.#step("stepIn"),
      "step-out": () => this.#resume("stepOut"),
      apply: () => this.#apply(),
      profile: () => this.#toggleProfile(),
    };
    for (const [id, action] of Object.entries(actions)) {
      byId(id).onclick = () => {
        breakpoints.commit();
        action();
      };
    }
    // The focus stays in the editor or the game. On a phone, losing it would also move the bar from under the finger.
    byId("tools").onmousedown = (event) => event.preventDefault();
    byId("panel-tabs").addEventListener("click", ({ target }) => {
      if (target === byId("output-tab") && this.#state === "running") this.#canvas.takeKeys();
    });
    listenForRunKeys(() => this.#state);
  }

  get #isLive() {
    return this.#state === "running" || this.#state === "paused";
  }

  get #isLoaded() {
    return this.#state !== "loading" && this.#state !== "unavailable";
  }

  /** One step too many must not start the script again, and wipe its output. */
  get #hasSteppedOffEnd() {
    return this.#wasDebugged && (this.#state === "finished" || this.#state === "failed");
  }

  /** Forgets the last run. */
  reset() {
    this.#wasDebugged = false;
    this.#runner.stop();
    this.#output.clear(false);
    this.#canvas.clear();
    this.#profile.clear();
    this.#places.reset();
    if (this.#isLoaded) this.#enter("ready");
  }

  /** Draws the eye to Apply, if there is a run for the edit. */
  noteEdit() {
    byId("apply").classList.toggle("wanted", this.#isLive);
    if (!this.#hasSteppedOffEnd) return;
    this.#wasDebugged = false;
    this.#enter(this.#state);
  }

  /** Gives the keyboard back to the game, if the script is one. */
  #playOn() {
    if (this.#state === "running") this.#canvas.takeKeys(() => byId("output-tab").click());
  }

  #debugSettings() {
    return { breakpoints: this.#places.breakpoints(), pauseOnErrors: this.#breakpoints.pauseOnErrors };
  }

  /** @param {import("../run/messages.js").RunOptions} [options] */
  #run(options) {
    if (!this.#isLoaded) return;
    const focusedAtStart = document.activeElement;
    this.reset();
    this.#places.noteRunning();
    this.#output.clear(true);
    byId("output-tab").click();
    this.#isProfiling = options?.isProfiled ?? false;
    this.#enter("running");
    /** @type {import("../run/runner.js").RunHooks} */
    const hooks = {
      takeInput: () => this.#canvas.takeInput(),
      onBroken: (message) => {
        this.#enter("failed");
        this.#showFailure({ message: `The run broke down: ${message}`, compileErrors: [], frames: [] });
      },
      onUpdate: (update) => {
        this.#onUpdate(update);
        if (update.wantsKeys && this.#state === "running") {
          this.#canvas.listen([focusedAtStart, document.body].includes(document.activeElement));
        }
      },
    };
    this.#runner.start(structuredClone(this.#getFiles()), hooks, { ...options, debugging: this.#debugSettings() });
  }

  /** @param {Update} update */
  #onUpdate(update) {
    const { picture, moved, pause, profile, failure, stopped, isLast } = update;
    if (picture) this.#canvas.show(picture);
    this.#output.show(update);
    const moves = moved.flatMap((move) => this.#places.moveBreakpoint(move) ?? []);
    if (moves.length > 0) this.#breakpoints.say(moves.join(" "));
    if (pause && this.#isLive) {
      this.#wasDebugged = true;
      this.#enter("paused", this.#where("Paused at", pause.frames));
      this.#pause.show(pause);
    }
    if (stopped) this.#showStop(stopped);
    else if (isLast) this.#enter(failure ? "failed" : "finished");
    else if (failure && this.#state === "running") this.#say("Still running, with an error");
    if (failure) this.#showFailure(failure);
    if (profile) this.#showProfile(profile, !failure);
  }

  /** @type {(words: string, frames: import("../run/messages.js").Frame[]) => string | undefined} */
  #where(words, frames) {
    const frame = frames.find((each) => this.#places.has(each));
    return frame && `${words} ${this.#places.describe(this.#places.shown(frame))}`;
  }

  /** @param {Failure} failure */
  #showFailure(failure) {
    const places = [...failure.compileErrors, ...failure.frames].map((place) => this.#places.shown(place));
    this.#output.showFailure(failure, this.#places.fileNames);
    this.#places.markFirstInEachFile(places, "error", failure.message);
  }

  #stop() {
    if (this.#state === "stopping") this.#endWorker();
    if (!this.#isLive) return;
    // An edit may have moved the pause's lines since the worker told of it.
    this.#runner.call("stop", this.#pause.current?.frames);
    this.#enter("stopping");
    this.#stopTimeout = setTimeout(() => this.#endWorker(), STOP_PATIENCE_MS);
  }

  #endWorker() {
    this.#runner.stop();
    this.#enter("stopped", "Stopped, too busy to say where");
  }

  /** @param {NonNullable<Update["stopped"]>} stop */
  #showStop({ frames, isBetweenCalls }) {
    const known = frames.filter((frame) => this.#places.has(frame));
    const where = this.#where(isBetweenCalls ? "Stopped between frames, before" : "Stopped at", known);
    const message = where ?? "Stopped while waiting for a timer";
    this.#enter("stopped", message);
    this.#output.showStop(`${message}.`, known, this.#places.fileNames);
    if (!isBetweenCalls)
      this.#places.markFirstInEachFile(
        known.map((frame) => this.#places.shown(frame)),
        "stopped",
        "Stopped here",
      );
  }

  /** With no run, a step starts one that pauses at its first statement. @param {"stepOver" | "stepIn"} action */
  #step(action) {
    if (this.#runner.isRunning) this.#resume(action);
    else if (this.#hasSteppedOffEnd) this.#say("The script has ended. Press Run to start it again");
    else this.#run({ startsPaused: true });
  }

  /** @param {import("wren-wasm").DebugAction} action */
  #resume(action) {
    if (this.#state !== "paused") return;
    this.#pause.resume();
    this.#runner.call("resume", action);
    this.#enter("running");
    if (action === "continue") this.#playOn();
  }

  async #apply() {
    if (!this.#isLive) return;
    const places = this.#places;
    const { modules, failure } = await this.#runner.call("apply", structuredClone(places.filesOfRun));
    if (!this.#isLive) return;
    const applied = modules.map(({ module }) => module);
    const before = this.#pause.current;
    // The VM now counts these modules' lines as they are shown.
    const pause = before && {
      ...before,
      frames: before.frames.map((frame) => (failure && !applied.includes(frame.module) ? frame : places.shown(frame))),
    };
    /** @type {(outcome: string, marks: import("./places.js").PlacedMark[]) => void} */
    const tell = (outcome, marks) => {
      if (pause) this.#pause.show(pause, marks);
      this.#say(pause ? `${this.#where("Paused at", pause.frames) ?? LABELS.paused}. ${outcome}` : outcome);
    };
    places.noteRunning(failure && applied);
    this.#breakpoints.onChange();
    this.#output.clearFailure();
    if (failure) {
      // These lines count in the text that was refused, which is the one on show.
      const outcome = modules.length > 0 ? "Not all edits were applied." : "The edits were not applied.";
      const message = failure.compileErrors.length > 0 ? outcome : `${outcome} ${failure.message}`;
      this.#output.showFailure({ ...failure, message }, places.fileNames, (name, line, column) =>
        places.jump({ module: moduleName(name), line, column }),
      );
      const marks = places.markFirstInEachFile([...failure.compileErrors, ...failure.frames], "error", failure.message);
      return tell(pause ? "Not applied" : "Not applied. The run goes on", marks);
    }
    byId("apply").classList.remove("wanted");
    const skipped = modules.flatMap(({ module, skipped }) =>
      skipped.map(({ line, reason }) => ({ module, line, note: `${reason} Run starts again with this edit.` })),
    );
    // What has been removed has no line to mark.
    const marks = skipped.flatMap((place) =>
      place.line > 0 ? { ...place, kind: /** @type {const} */ ("stopped") } : [],
    );
    places.mark(marks);
    const left = marks.length > 0 ? places.describe(marks[0]) : skipped.length > 0 && "what was removed";
    if (modules.some(({ hasEffect }) => hasEffect)) tell(left ? `Applied, except ${left}` : "Edits applied", marks);
    else tell(left ? `No effect so far from ${left}` : "No edits to apply", marks);
    this.#playOn();
  }

  async #toggleProfile() {
    if (!this.#isLive) return this.#run({ isProfiled: true });
    this.#isProfiling = !this.#isProfiling;
    // In a pause, the status goes on saying where.
    this.#enter(this.#state, this.#where("Paused at", this.#pause.current?.frames ?? []));
    if (this.#isProfiling) this.#playOn();
    const profile = await this.#runner.call(this.#isProfiling ? "startProfile" : "endProfile");
    if (profile) this.#showProfile(profile, true);
  }

  /** @type {(profile: import("../run/messages.js").ProfileSummary, toFront: boolean) => void} */
  #showProfile(profile, toFront) {
    this.#profile.show(profile);
    if (toFront) byId("profile-tab").click();
  }

  /** @param {string} text */
  #say(text) {
    byId("status").textContent = text;
  }

  /** @type {(state: keyof typeof LABELS, label?: string) => void} */
  #enter(state, label) {
    const wasPaused = this.#state === "paused";
    this.#state = state;
    document.body.dataset.state = state;
    this.#say(label ?? (state === "running" && this.#isProfiling ? "Profiling…" : LABELS[state]));
    const isOver = !this.#isLive && state !== "stopping";
    if (!this.#isLive) {
      if (wasPaused) this.#places.clearMarks();
      this.#pause.close();
      this.#canvas.stopListening();
      this.#isProfiling = false;
      byId("apply").classList.remove("wanted");
    }
    this.#runButton.disabled = !this.#isLoaded;
    if (isOver) {
      clearTimeout(this.#stopTimeout);
      if (document.activeElement === this.#stopButton) this.#runButton.focus();
    }
    this.#stopButton.disabled = isOver;

    // These stay focusable, so that a key can press one again after a step.
    const canStep = state === "paused" || (isOver && this.#isLoaded && !this.#hasSteppedOffEnd);
    const usable = {
      continue: this.#isLive,
      "step-over": canStep,
      "step-in": canStep,
      "step-out": state === "paused",
      apply: this.#isLive,
      profile: this.#isLoaded,
    };
    for (const [id, isUsable] of Object.entries(usable)) byId(id).ariaDisabled = String(!isUsable);
    byId("continue-label").textContent = state === "paused" ? "Continue" : "Pause";
    byId("profile-label").textContent = this.#isProfiling ? "End profile" : "Profile";
    byId("profile").classList.toggle("wanted", this.#isProfiling);
  }

  /** @param {Error} error */
  #showLoadFailure(error) {
    this.#enter("unavailable");
    byId("load-failure-reason").textContent = `You can still edit, save and share. ${error.message}`;
    byId("load-failure").hidden = false;
  }
}
