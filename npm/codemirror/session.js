// The project behind an editor. It is brought up to date when it is asked something, and not at each key.

import { Facet } from "@codemirror/state";
import { format, Project } from "../language/main.js";

/** @typedef {import("@codemirror/state").EditorState} EditorState */
/** @typedef {Array<{ message: string, line: number, column?: number, length?: number }>} CompileErrors */

/**
 * @typedef {object} EditorOptions
 * @property {Record<string, string>} [declarations] By module, what `vm.declarations` gives.
 * @property {(source: string) => CompileErrors | undefined | Promise<CompileErrors | undefined>} [check] The compiler's errors.
 * @property {string | (() => string)} [file] The name of the file in the editor. The default is "main.wren".
 * @property {() => Record<string, string>} [files] The text of the other files, by name.
 * @property {(importer: string, name: string) => string[]} [resolve] The files that an import may mean, best first.
 */

/** @type {Facet<Session, readonly Session[]>} */
export const sessions = Facet.define();

/** @param {EditorState} state */
export function sessionOf(state) {
  const [session] = state.facet(sessions);
  if (!session) throw new Error("This editor does not have the extension wren().");
  return session;
}

export class Session {
  #options;
  #project;
  /** @type {Record<string, string>} */
  #declared = {};
  /** @type {string[]} */
  #known = [];
  /** @type {{ source: string, errors: CompileErrors | undefined } | undefined} The project cannot wait for `check`, so its answer is fetched first. */
  #checked;

  /** @param {EditorOptions} options */
  constructor(options) {
    for (const name of /** @type {const} */ (["check", "files", "resolve"])) {
      if (typeof (options[name] ?? Function) !== "function") throw new TypeError(`wren: ${name} must be a function.`);
    }
    const { declarations = {}, resolve } = options;
    if (typeof declarations !== "object" || Object.values(declarations).some((text) => typeof text !== "string")) {
      throw new TypeError('wren: declarations must be an object such as { game: vm.declarations("game") }.');
    }
    for (const [module, text] of Object.entries(declarations)) this.#declared[`${module}.d.wren`] = text;
    this.#options = options;
    this.#project = new Project({
      resolve,
      check: (source) => (source === this.#checked?.source ? this.#checked.errors : undefined),
    });
  }

  /**
   * The project with the editor's text in it, and the name of that text.
   * @param {EditorState} state
   */
  at(state) {
    const { file: name = "main.wren", files } = this.#options;
    const file = typeof name === "function" ? name() : name;
    const texts = { ...this.#declared, ...files?.(), [file]: state.doc.toString() };
    const project = this.#project;
    for (const old of this.#known) if (!Object.hasOwn(texts, old)) project.delete(old);
    for (const [each, text] of Object.entries(texts)) project.set(each, text);
    this.#known = Object.keys(texts);
    return { project, file };
  }

  /** @param {import("@codemirror/view").EditorView} view */
  async diagnostics(view) {
    const { doc } = view.state;
    const source = doc.toString();
    const errors = await this.#options.check?.(source);
    if (view.state.doc !== doc) return [];
    this.#checked = { source, errors };
    const { project, file } = this.at(view.state);
    return project.diagnostics(file);
  }

  /**
   * The edits that format the text, or undefined if it cannot be parsed.
   * @param {EditorState} state
   */
  formatting(state) {
    const { project, file } = this.at(state);
    const edits = project.formatting(file);
    try {
      if (edits.length === 0) format(project.text(file));
      return edits;
    } catch (error) {
      if (error instanceof SyntaxError) return undefined;
      throw error;
    }
  }
}
