// A set of Wren files, and what an editor can ask about them.

import { BUILT_IN, CORE } from "./analysis/document.js";
import { Inference } from "./analysis/inference.js";
import { View } from "./analysis/view.js";
import { Workspace } from "./analysis/workspace.js";
import { completions } from "./features/completion.js";
import { symbols } from "./features/describe.js";
import { diagnostics } from "./features/diagnostics.js";
import { references, rename } from "./features/references.js";
import { signatureHelp } from "./features/signature-help.js";
import { definition, hover } from "./features/targets.js";
import { FALLBACKS, LIBRARY } from "./library/library.js";
import { canBeImported, importName, resolveByPath } from "./paths.js";
import { layOut } from "./syntax/format.js";

/** @typedef {import("./analysis/document.js").Document} Document */

/**
 * @typedef {object} ProjectOptions
 * @property {(importer: string, name: string) => string[]} [resolve] The files that an import may mean, best first.
 * @property {(file: string) => string | undefined} [read] The text of a file that has not been set, if it exists.
 * @property {import("./features/diagnostics.js").Check} [check] The compiler's errors, as `vm.check` gives them.
 */

/** @type {(value: unknown, what: string) => void} */
function requireString(value, what) {
  if (typeof value !== "string") throw new TypeError(`Project: ${what} must be a string.`);
}

/** Places in a file are offsets in UTF-16 code units. */
export class Project {
  #workspace;
  #check;
  /** @type {WeakMap<Document, { view: View, found: import("./features/diagnostics.js").Diagnostic[] }>} */
  #diagnosed = new WeakMap();

  /** @param {ProjectOptions} [options] */
  constructor({ resolve = resolveByPath, read = () => undefined, check } = {}) {
    this.#workspace = new Workspace({ resolve, read: (file) => read(file) ?? undefined }, LIBRARY, FALLBACKS);
    this.#check = check;
  }

  /**
   * Adds a file, or replaces its text.
   * @param {string} file
   * @param {string} text
   */
  set(file, text) {
    requireString(file, "a file's name");
    requireString(text, "a file's text");
    if (LIBRARY.has(file)) throw new Error(`Project: ${file} is built in.`);
    this.#workspace.set(file, text);
  }

  /**
   * Forgets a file. If another imports it, `read` is asked for it again.
   * @param {string} file
   */
  delete(file) {
    if (!LIBRARY.has(file)) this.#workspace.set(file, undefined);
  }

  /** The files that were set, and all that they import, apart from built-in modules. */
  get files() {
    this.#workspace.link();
    return [...this.#workspace.documents.keys()].filter((file) => !file.startsWith(BUILT_IN));
  }

  /** @param {string} file */
  text(file) {
    return this.#document(file).text;
  }

  /**
   * They are worked out again only if something that they rest on has changed.
   * @param {string} file
   */
  diagnostics(file) {
    const document = this.#document(file);
    let known = this.#diagnosed.get(document);
    if (!known?.view.isCurrent) {
      const inference = this.#inference();
      known = {
        view: inference.view,
        found: diagnostics(document, inference, LIBRARY.has(file) ? undefined : this.#check),
      };
      this.#diagnosed.set(document, known);
    }
    return known.found;
  }

  /** @type {(file: string, offset: number) => import("./features/completion.js").Completions} */
  completions(file, offset) {
    return completions(this.#document(file), offset, this.#inference(), () => {
      const others = [...LIBRARY.keys(), ...this.#workspace.documents.keys()].filter(
        (each) => each !== file && each !== CORE && canBeImported(each),
      );
      return [
        ...new Set(
          others.map((each) => (each.startsWith(BUILT_IN) ? each.slice(BUILT_IN.length) : importName(file, each))),
        ),
      ];
    });
  }

  /** @type {(file: string, offset: number) => import("./features/targets.js").Hover | undefined} */
  hover(file, offset) {
    return hover(this.#document(file), offset, this.#inference());
  }

  /** @type {(file: string, offset: number) => import("./features/signature-help.js").SignatureHelp | undefined} */
  signatureHelp(file, offset) {
    return signatureHelp(this.#document(file), offset, this.#inference());
  }

  /** @type {(file: string, offset: number) => import("./features/targets.js").Place[]} */
  definition(file, offset) {
    return definition(this.#document(file), offset, this.#inference());
  }

  /** @type {(file: string, offset: number) => import("./features/references.js").Reference[]} */
  references(file, offset) {
    return references(this.#document(file), offset, [...this.#workspace.documents.values()], this.#inference());
  }

  /**
   * Gives the edits, and makes none.
   * @type {(file: string, offset: number, name: string) => import("./features/references.js").Renaming}
   */
  rename(file, offset, name) {
    requireString(name, "the new name");
    return rename(this.#document(file), offset, name, [...this.#workspace.documents.values()], this.#inference());
  }

  /** @param {string} file */
  symbols(file) {
    return symbols(this.#document(file), this.#inference());
  }

  /**
   * The edits that format a file, in order. There are none while it cannot be parsed.
   * @param {string} file
   */
  formatting(file) {
    const { tree, text } = this.#document(file);
    return tree.errors.length > 0 ? [] : layOut(tree, text);
  }

  /** @param {string} file */
  #document(file) {
    requireString(file, "a file's name");
    const document = this.#workspace.load(file);
    if (!document) throw new Error(`Project: there is no file ${JSON.stringify(file)}.`);
    this.#workspace.link();
    return document;
  }

  #inference() {
    return new Inference(new View(this.#workspace));
  }
}
