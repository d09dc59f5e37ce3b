// Run and Stop, and the state that they show: loading, ready, running, and how the last run ended.

import { Runner } from "../run/runner.js";
import { CanvasView } from "./canvas-view.js";
import { byId } from "./dom.js";
import { OutputView } from "./output-view.js";

const LABELS = {
  loading: "Loading Wren…",
  unavailable: "Wren did not load",
  ready: "Ready",
  running: "Running…",
  finished: "Finished",
  failed: "Failed",
  stopped: "Stopped",
};

export class RunControls {
  #runner;
  #output;
  #canvas = new CanvasView();
  #getFiles;
  #runButton = byId("run", HTMLButtonElement);
  #stopButton = byId("stop", HTMLButtonElement);
  #isLoaded = false;

  /**
   * @param {object} parts
   * @param {Promise<WebAssembly.Module>} parts.module
   * @param {Promise<unknown>} parts.loaded settles once Wren is known to work, or not to
   * @param {() => import("../project/project.js").SourceFile[]} parts.getFiles
   * @param {import("./output-view.js").Jump} parts.jump
   */
  constructor({ module, loaded, getFiles, jump }) {
    this.#runner = new Runner(module);
    this.#output = new OutputView(jump);
    this.#getFiles = getFiles;
    loaded.then(
      () => {
        this.#isLoaded = true;
        this.#enter("ready");
      },
      (error) => this.#showLoadFailure(error),
    );

    this.#runButton.onclick = () => this.#run();
    this.#stopButton.onclick = () => this.#stop();
    // Capturing gets ahead of the editor, which has its own use for Ctrl+Enter.
    addEventListener("keydown", (event) => this.#onKey(event), { capture: true });
  }

  /** Forgets the last run, for a different project. */
  reset() {
    this.#runner.stop();
    this.#output.clear(false);
    this.#canvas.clear();
    if (this.#isLoaded) this.#enter("ready");
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const action = { Enter: () => this.#run(), ".": () => this.#stop() }[event.key];
    if (!action || !(event.ctrlKey || event.metaKey) || document.querySelector("dialog[open]")) return;
    event.preventDefault();
    event.stopPropagation();
    if (!event.repeat) action();
  }

  #run() {
    if (!this.#isLoaded) return;
    const files = structuredClone(this.#getFiles());
    const names = files.map(({ name }) => name);
    const focusedAtStart = document.activeElement;
    /** @param {import("../run/messages.js").Failure} [failure] */
    const end = (failure) => {
      if (failure) this.#output.showFailure(failure, names);
      this.#enter(failure ? "failed" : "finished");
    };

    this.#output.clear(true);
    this.#canvas.clear();
    byId("output-tab").click();
    this.#enter("running");
    this.#runner.start(files, {
      takeInput: () => this.#canvas.takeInput(),
      onBroken: (message) => end({ message: `The run broke down: ${message}`, compileErrors: [], frames: [] }),
      onUpdate: (update) => {
        if (update.picture) this.#canvas.show(update.picture);
        this.#output.show(update);
        if (update.isLast) end(update.failure);
        else if (update.wantsKeys)
          this.#canvas.listen([focusedAtStart, document.body].includes(document.activeElement));
      },
    });
  }

  #stop() {
    if (!this.#runner.isRunning) return;
    this.#runner.stop();
    this.#enter("stopped");
  }

  /** @param {keyof typeof LABELS} state */
  #enter(state) {
    document.body.dataset.state = state;
    byId("status").textContent = LABELS[state];
    this.#runButton.disabled = !this.#isLoaded;
    if (state !== "running") {
      this.#canvas.stopListening();
      if (document.activeElement === this.#stopButton) this.#runButton.focus();
    }
    this.#stopButton.disabled = state !== "running";
  }

  /** @param {Error} error */
  #showLoadFailure(error) {
    this.#enter("unavailable");
    byId("load-failure-reason").textContent = `You can still edit, save and share. ${error.message}`;
    byId("load-failure").hidden = false;
  }
}
