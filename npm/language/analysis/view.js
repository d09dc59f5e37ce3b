// The only way from one file to the rest of a project. It notes each answer that it gives, so what was concluded from
// them is known to hold for as long as they do.

import { declarationsFile } from "./document.js";

/** @import { ClassNode, Import, Variable } from "../syntax/tree.js" */
/** @typedef {import("./document.js").Document} Document */
/** @typedef {{ variable: Variable, home: Document }} Placed */

/** @type {(a: unknown, b: unknown) => boolean} */
const isSame = (a, b) =>
  Array.isArray(a) && Array.isArray(b) ? a.length === b.length && a.every((each, i) => each === b[i]) : a === b;

export class View {
  #workspace;
  /** @type {Map<string, { ask: () => any, answer: any }>} */
  #questions = new Map();

  /** @param {import("./workspace.js").Workspace} workspace */
  constructor(workspace) {
    this.#workspace = workspace;
    this.core = workspace.core;
  }

  /** @type {<T>(key: string, ask: () => T) => T} */
  #ask(key, ask) {
    const question = this.#questions.get(key) ?? { ask, answer: ask() };
    this.#questions.set(key, question);
    return question.answer;
  }

  get isCurrent() {
    return [...this.#questions.values()].every(({ ask, answer }) => isSame(ask(), answer));
  }

  /**
   * A file and the declarations beside it, whichever exist.
   * @type {(file: string) => Document[]}
   */
  module(file) {
    const { documents } = this.#workspace;
    return this.#ask(`module ${file}`, () =>
      [file, declarationsFile(file)].flatMap((each) => documents.get(each) ?? []),
    );
  }

  /** @type {(home: Document, from: Import) => Document[]} Empty if the module is missing. */
  imported({ file }, { module }) {
    const target = this.#ask(`import ${file}\n${module}`, () => this.#workspace.targetOf(file, module));
    return target === undefined ? [] : this.module(target);
  }

  /**
   * A variable of a module, which has the core library's too.
   * @type {(documents: Document[], name: string) => Placed | undefined}
   */
  variableIn(documents, name) {
    for (const home of [...documents, this.core]) {
      const variable = home.tree.variables.get(name);
      if (variable?.token) return { variable, home };
    }
    return undefined;
  }

  /** @type {(home: Document, name: string) => Placed | undefined} One that a module has before its source runs. */
  predefined(home, name) {
    return this.variableIn(this.module(home.file).slice(1), name);
  }

  /** @param {Document} document */
  isImported({ file }) {
    return this.#ask(`imported ${file}`, () => this.#workspace.importerCounts.has(file));
  }

  /** @param {string} signature */
  someClassHas(signature) {
    return this.#ask(`signature ${signature}`, () => this.#workspace.signatureCounts.has(signature));
  }

  /** @type {(name: string) => ClassNode[]} Those whose superclass goes by a name. */
  subclassesOf(name) {
    return this.#ask(`subclasses ${name}`, () => [...(this.#workspace.subclasses.get(name) ?? [])]);
  }

  /** @param {string} name */
  definersOf(name) {
    return this.#ask(`definers ${name}`, () => this.#workspace.definersOf(name));
  }

  get hasOpenModule() {
    return this.#ask("open", () => this.#workspace.openModules > 0);
  }

  /** The names of all methods. */
  get vocabulary() {
    this.#ask("vocabulary", () => this.#workspace.vocabulary);
    return /** @type {ReadonlyMap<string, number>} */ (this.#workspace.nameCounts);
  }
}
