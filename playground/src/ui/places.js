// Joins the places that a run speaks of, a module and a line, to the editor, whose files may have changed since.

import { fileName, moduleName } from "../project/project.js";

/** @typedef {{ module: string, line: number, column?: number }} Place */
/** @typedef {import("../project/project.js").SourceFile} SourceFile */
/** @typedef {import("../editor/marks.js").LineMark} LineMark */
/** @typedef {Place & LineMark} PlacedMark */

const MAX_NOTE_LENGTH = 300;

export class Places {
  #workspace;
  #editor;
  /** @type {Map<string, SourceFile>} By the module name that the run knows. */
  #files = new Map();

  /**
   * @param {import("../project/workspace.js").Workspace} workspace
   * @param {import("../editor/editor.js").Editor} editor
   */
  constructor(workspace, editor) {
    this.#workspace = workspace;
    this.#editor = editor;
  }

  get fileNames() {
    return [...this.#files.keys()].map(fileName);
  }

  /** The project's files, and those renamed during the run also under the name that it knows. */
  get filesOfRun() {
    const { project, names } = this.#workspace;
    const renamed = [...this.#files].filter(
      ([module, file]) => project.files.includes(file) && !names.includes(fileName(module)),
    );
    return [...project.files, ...renamed.map(([module, { source }]) => ({ name: fileName(module), source }))];
  }

  /** Forgets the last run, and its marks. */
  reset() {
    this.clearMarks();
    this.showShares([]);
    this.#files.clear();
  }

  /** @param {string[]} [modules] those that the VM now has as they are shown; by default all */
  noteRunning(modules) {
    for (const file of this.#workspace.project.files) {
      const module = moduleName(file.name);
      if (!this.#files.has(module) || modules?.includes(module) !== false) {
        this.#files.set(module, file);
        this.#editor.noteRunning(file);
      }
    }
  }

  /** @param {Place} place */
  has({ module, line }) {
    const file = this.#files.get(module);
    return line > 0 && file !== undefined && this.#workspace.project.files.includes(file);
  }

  /** A place as it is shown now, after the edits since the VM got its file. @type {<At extends Place>(place: At) => At} */
  shown(place) {
    const file = this.#files.get(place.module);
    return file && place.line > 0 ? { ...place, line: this.#editor.shownLine(file, place.line) } : place;
  }

  /** @param {Place} shown */
  describe({ module, line }) {
    return `${this.#files.get(module)?.name ?? module} line ${line}`;
  }

  /** @param {Place} shown */
  textAt({ module, line }) {
    return this.#files.get(module)?.source.split("\n", line)[line - 1]?.trim() ?? "";
  }

  /** Puts the cursor there. @param {Place} shown */
  jump(shown) {
    if (this.#select(shown)) this.#editor.goTo(shown.line, shown.column);
  }

  /** Brings it into view, and returns whether another file had to be shown. @param {Place} shown */
  reveal(shown) {
    const previous = this.#workspace.file;
    const file = this.#select(shown);
    if (file) this.#editor.reveal(file, shown.line);
    return this.#workspace.file !== previous;
  }

  /** Replaces all marks. @param {PlacedMark[]} shown */
  mark(shown) {
    for (const file of this.#files.values()) {
      const marks = shown.filter((place) => this.#files.get(place.module) === file && place.line > 0);
      this.#editor.setMarks(
        file,
        marks.map(({ line, kind, note }) => ({ line, kind, note: note?.slice(0, MAX_NOTE_LENGTH) })),
      );
    }
  }

  /**
   * Marks the first of some places in each file, so that whichever is open shows its part.
   * @type {(shown: (Place & { message?: string })[], kind: LineMark["kind"], note: string) => PlacedMark[]}
   */
  markFirstInEachFile(shown, kind, note) {
    const known = shown.filter((place) => this.has(place));
    const firsts = known.filter((place) => known.find(({ module }) => module === place.module) === place);
    const marks = firsts.map((place) => ({ ...place, kind, note: place.message ?? note }));
    this.mark(marks);
    for (const { module, line } of firsts) {
      const file = this.#files.get(module);
      if (file) this.#editor.reveal(file, line);
    }
    return marks;
  }

  clearMarks() {
    this.mark([]);
  }

  /** @param {(Place & { share: number })[]} shown */
  showShares(shown) {
    for (const file of this.#files.values()) {
      const lines = new Map(
        shown.filter((place) => this.#files.get(place.module) === file).map((place) => [place.line, place]),
      );
      this.#editor.setShares(file, [...lines.values()]);
    }
  }

  /** The breakpoints, at the lines that the VM knows. */
  breakpoints() {
    return [...this.#files].flatMap(([module, file]) =>
      this.#workspace.project.files.includes(file)
        ? this.#editor
            .breakpointsIn(file)
            .map(({ line, condition }) => ({ module, line: this.#editor.runningLine(file, line), condition }))
        : [],
    );
  }

  /**
   * Moves a breakpoint to where the VM has put it, and returns a sentence that says so.
   * @param {import("../run/messages.js").MovedBreakpoint} moved
   */
  moveBreakpoint({ module, from, to }) {
    const file = this.#files.get(module);
    if (!file) return undefined;
    const [source, target] = [from, to].map((line) => this.#editor.shownLine(file, line));
    const all = this.#editor.breakpointsIn(file);
    const breakpoint = all.find(({ line }) => line === source);
    if (!breakpoint || source === target) return undefined;
    const others = all.filter((each) => each !== breakpoint);
    const isTaken = others.some(({ line }) => line === target);
    this.#editor.setBreakpoints(file, isTaken ? others : [...others, { ...breakpoint, line: target }]);
    return `No statement starts on line ${source} of ${file.name}, so its breakpoint moved to line ${target}.`;
  }

  /** @param {Place} place */
  #select(place) {
    const file = this.has(place) ? this.#files.get(place.module) : undefined;
    if (file && file !== this.#workspace.file) this.#workspace.select(file);
    return file;
  }
}
