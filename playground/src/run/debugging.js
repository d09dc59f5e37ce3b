// The worker's side of the debugger. A pause is a promise, so the worker goes on answering the page during it.

/** @typedef {import("wren-wasm").ValueView} ValueView */
/** @typedef {import("./messages.js").Variable} Variable */

const PAGE_SIZE = 100;
const MAX_FRAMES = 200;
const MAX_ERROR_LENGTH = 1000;

export class Debugging {
  #debug;
  /** @type {{ pause: import("wren-wasm").Pause, resume: (action: import("wren-wasm").DebugAction) => void, since: number } | undefined} */
  #current;
  /** @type {Map<number, ValueView>} What the page may ask to expand. No id is used twice. */
  #views = new Map();
  #nextId = 0;
  #earlierPauses = 0;
  /** @type {import("./messages.js").MovedBreakpoint[]} */
  #moved = [];

  /**
   * @param {import("wren-wasm").VM} vm
   * @param {(pause: import("./messages.js").Pause) => void} onPause
   */
  constructor(vm, onPause) {
    this.#debug = vm.attachDebugger({
      onBreakpoint: (breakpoint) => this.#noteMove(breakpoint),
      onPause: (pause) => {
        // Only what a live edit runs is synchronous.
        if (!pause.canWait) return "continue";
        return new Promise((resume) => {
          this.#current = { pause, resume, since: performance.now() };
          const error =
            pause.error?.type === "String" ? pause.error.value.slice(0, MAX_ERROR_LENGTH) : pause.error?.text;
          onPause({ reason: pause.reason, error, frames: this.frames ?? [] });
        });
      },
    });
  }

  /** The calls in progress, during a pause. */
  get frames() {
    return this.#current?.pause.frames.slice(0, MAX_FRAMES).map(({ name, className, module, line }) => {
      return { name: className && !name.endsWith(" argument") ? `${className}.${name}` : name, module, line };
    });
  }

  get millisecondsPaused() {
    return this.#earlierPauses + (this.#current ? performance.now() - this.#current.since : 0);
  }

  /** @param {import("./messages.js").DebugSettings} settings */
  configure({ breakpoints, pauseOnErrors }) {
    const debug = this.#debug;
    debug.pauseOnErrors = pauseOnErrors;
    for (const breakpoint of debug.breakpoints) debug.removeBreakpoint(breakpoint);
    for (const { module, line, condition } of breakpoints) {
      this.#noteMove(debug.setBreakpoint(module, line, { condition: condition || undefined }));
    }
  }

  takeMoved() {
    return this.#moved.splice(0);
  }

  pause() {
    this.#debug.pause();
  }

  /** @param {import("wren-wasm").DebugAction} action */
  resume(action) {
    this.#earlierPauses = this.millisecondsPaused;
    this.#current?.resume(action);
    this.#current = undefined;
    this.#views.clear();
  }

  /** @param {number} frame */
  scopes(frame) {
    const scopes = this.#current?.pause.frames[frame]?.scopes();
    return scopes && { locals: this.#list(scopes.locals), module: this.#list(scopes.module) };
  }

  /** @type {(id: number, start: number) => Variable[] | undefined} */
  children(id, start) {
    const children = this.#views.get(id)?.children(start, PAGE_SIZE);
    return children && this.#list(children);
  }

  /** @type {(frame: number, expression: string) => Variable | undefined} */
  evaluate(frame, expression) {
    const view = this.#current?.pause.frames[frame]?.inspect(expression);
    return view && this.#list([view])[0];
  }

  /** @type {(views: ValueView[]) => Variable[]} */
  #list(views) {
    return views.map((view) => {
      const id = this.#nextId++;
      if (view.count > 0) this.#views.set(id, view);
      return { id, name: view.name, type: view.type, text: view.text, count: view.count };
    });
  }

  /** @param {import("wren-wasm").Breakpoint} breakpoint */
  #noteMove({ module, requestedLine, line }) {
    if (line !== requestedLine) this.#moved.push({ module, from: requestedLine, to: line });
  }
}
