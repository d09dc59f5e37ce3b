// The project being edited, and the draft that keeps it.
//
// An example, a link or a file opens without a draft and gets a new one when it
// is first changed, so opening something never writes over earlier work.

import { freeName, MAX_FILES, Refusal } from "./project.js";

/** @typedef {import("./project.js").Project} Project */
/** @typedef {import("./project.js").SourceFile} SourceFile */
/** @typedef {import("./drafts.js").Draft} Draft */

/**
 * @typedef {object} WorkspaceHooks
 * @property {() => void} onOpen Another project has taken this one's place.
 * @property {() => void} onFiles The files, their names or the choice among them changed.
 * @property {(wasForked: boolean) => void} onSave
 */

const SAVE_DELAY_MS = 300;

export class Workspace {
  #drafts;
  #hooks;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #pendingSave;
  /** @type {Project} */
  project = { title: "", files: [{ name: "main.wren", source: "" }] };
  file = this.project.files[0];
  /** @type {Draft | undefined} */
  draft;

  /**
   * @param {import("./drafts.js").Drafts} drafts
   * @param {WorkspaceHooks} hooks
   */
  constructor(drafts, hooks) {
    this.#drafts = drafts;
    this.#hooks = hooks;
  }

  get names() {
    return this.project.files.map(({ name }) => name);
  }

  /** @type {(project: Project, draft?: Draft) => void} */
  open(project, draft) {
    this.flush();
    this.project = structuredClone(project);
    this.file = this.project.files[0];
    this.draft = draft;
    this.#hooks.onOpen();
    this.#hooks.onFiles();
  }

  /** @param {SourceFile} file */
  select(file) {
    this.file = file;
    this.#hooks.onFiles();
  }

  /** @param {string} source */
  edit(source) {
    this.file.source = source;
    // The first change is saved at once, so that a reload finds the draft rather than the example or link.
    if (!this.draft || Date.now() - this.draft.savedAt > SAVE_DELAY_MS) this.save();
    else this.#pendingSave ??= setTimeout(() => this.save(), SAVE_DELAY_MS);
  }

  /** @param {string} title */
  retitle(title) {
    this.project.title = title;
    this.save();
  }

  /**
   * Adds a file, under another name if its own is taken.
   * @type {(file: SourceFile, index?: number) => void}
   */
  add(file, index = this.project.files.length) {
    if (this.project.files.length >= MAX_FILES) throw new Refusal(`A project can have at most ${MAX_FILES} files.`);
    if (this.names.includes(file.name)) file.name = freeName(file.name, this.names);
    this.project.files.splice(index, 0, file);
    this.#commit(file);
  }

  /** @type {(file: SourceFile, name: string) => void} */
  rename(file, name) {
    this.#requireOwn(file);
    file.name = name;
    this.#commit(file);
  }

  /** Makes a file the one that runs. @param {SourceFile} file */
  moveToFront(file) {
    this.#requireOwn(file);
    this.project.files = [file, ...this.project.files.filter((other) => other !== file)];
    this.#commit(file);
  }

  /** Removes the chosen file, which must not be the only one, and returns where it was. */
  remove() {
    const { files } = this.project;
    const index = files.indexOf(this.file);
    files.splice(index, 1);
    this.#commit(files[Math.max(0, index - 1)]);
    return index;
  }

  /** Saves now whatever was about to be saved. */
  flush() {
    if (this.#pendingSave !== undefined) this.save();
  }

  save() {
    clearTimeout(this.#pendingSave);
    this.#pendingSave = undefined;
    const previous = this.draft;
    this.draft = this.#drafts.save(structuredClone(this.project), previous);
    this.#hooks.onSave(previous !== undefined && previous.id !== this.draft.id);
  }

  /** A dialog or a notice may outlast the file that it is about. @param {SourceFile} file */
  #requireOwn(file) {
    if (!this.project.files.includes(file)) throw new Refusal(`${file.name} is no longer in the open project.`);
  }

  /** @param {SourceFile} chosen */
  #commit(chosen) {
    this.select(chosen);
    this.save();
  }
}
