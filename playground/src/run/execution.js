// One run of a project, inside a worker.

import { defineCanvas } from "../modules/canvas.js";
import { defineTimer } from "../modules/timer.js";
import { moduleName, resolveImport } from "../project/project.js";
import { Scheduler } from "./scheduler.js";
import { Stage } from "./stage.js";
import { Transcript } from "./transcript.js";

/** @typedef {import("./messages.js").Failure} Failure */
/** @typedef {Awaited<ReturnType<typeof import("wren-wasm/instantiate").instantiate>>} Wren */

/** A frame that takes longer than this is shown half drawn, along with whatever it has printed. */
const FRAME_PATIENCE_MS = 200;
const MAX_MESSAGE_LENGTH = 5000;
const MAX_ERROR_LINES = 100;

export class Execution {
  #Wren;
  #vm;
  #send;
  #transcript = new Transcript();
  #scheduler = new Scheduler(
    () => this.#report(true),
    (error) => this.#report(true, this.#describe(error)),
  );
  #stage = new Stage(this.#scheduler);
  #startedAt;
  #bytes = 0;
  #isOver = false;

  /**
   * Starts the first file.
   * @param {Wren} Wren
   * @param {import("../project/project.js").SourceFile[]} files
   * @param {(update: import("./messages.js").Update) => void} send
   */
  constructor(Wren, files, send) {
    const sources = new Map(files.map(({ name, source }) => [moduleName(name), source]));
    const vm = new Wren.VM({
      writeFn: (text) => this.#transcript.write(text),
      resolveModuleFn: resolveImport,
      loadModuleFn: (name) => sources.get(name),
    });
    if (!sources.has("canvas")) defineCanvas(vm, this.#stage);
    if (!sources.has("timer")) defineTimer(vm, this.#scheduler);
    this.#Wren = Wren;
    this.#vm = vm;
    this.#send = send;
    this.#startedAt = performance.now();
    this.#scheduler.run(() => vm.runAsync(files[0].source, { module: moduleName(files[0].name) }));
  }

  /** @param {import("./messages.js").Input} input */
  async tick(input) {
    if (this.#isOver) return;
    await Promise.race([this.#stage.tick(input), new Promise((resolve) => setTimeout(resolve, FRAME_PATIENCE_MS))]);
    this.#report(false);
  }

  /** @type {(isLast: boolean, failure?: Failure) => void} */
  #report(isLast, failure) {
    if (this.#isOver) return;
    this.#isOver = isLast;
    this.#sampleMemory();
    this.#send({
      type: "update",
      output: this.#transcript.take(),
      wantsKeys: this.#stage.wantsKeys,
      milliseconds: performance.now() - this.#startedAt,
      bytes: this.#bytes,
      isLast,
      failure,
      picture: this.#stage.takePicture(),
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
