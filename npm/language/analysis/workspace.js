// The documents of a project, the imports between them, and an index of their methods.
//
// This folder does no I/O and knows of no editor. An edit replaces one document and its entries in the index.
// Everything that crosses files is worked out on demand, through a View.

import { BUILT_IN, CORE, Document, declarationsFile, membersOf } from "./document.js";

/** @import { ClassNode } from "../syntax/tree.js" */

/**
 * @typedef {object} Host
 * @property {(importer: string, name: string) => string[]} resolve
 * @property {(file: string) => string | undefined} read
 */

/** In the index of subclasses, a superclass that is not plainly named. */
export const ANY_CLASS = "*";

/** @type {(counts: Map<string, number>, key: string, step: number) => boolean} Whether the key came or went. */
function tally(counts, key, step) {
  const count = (counts.get(key) ?? 0) + step;
  if (count === 0) counts.delete(key);
  else counts.set(key, count);
  return count === 0 || count === step;
}

/** @type {<T>(sets: Map<string, Set<T>>, key: string, member: T, step: number) => void} Adds a member, or takes it out. */
function enlist(sets, key, member, step) {
  const members = sets.get(key) ?? new Set();
  if (step > 0) members.add(member);
  else members.delete(member);
  if (members.size > 0) sets.set(key, members);
  else sets.delete(key);
}

/** @param {ClassNode} node */
function superclassName({ superclass }) {
  if (superclass === undefined) return undefined;
  if (superclass.kind !== "variable" || !["class", "import", "undefined"].includes(superclass.origin)) return ANY_CLASS;
  const [value] = superclass.values;
  return value?.kind === "imported" ? value.token.text : superclass.name;
}

export class Workspace {
  #host;
  #library;
  #fallbacks;
  /** @type {Map<string, Document>} */
  documents = new Map();
  /** @type {Map<string, Map<string, string | undefined>>} For each file, the file that each of its imports means. */
  #targets = new Map();
  /** @type {Set<string>} Files whose imports are yet to be followed. */
  #unlinked = new Set();
  #hasOtherFiles = false;
  /** @type {Map<string, number>} */
  importerCounts = new Map();
  /** @type {Map<string, number>} */
  signatureCounts = new Map();
  /** @type {Map<string, number>} */
  nameCounts = new Map();
  /** Changes when a signature comes or goes. */
  vocabulary = 0;
  /** @type {Map<string, Set<ClassNode>>} By the name of the superclass. */
  subclasses = new Map();
  openModules = 0;
  /** @type {Map<string, Set<Document>>} By a name that they offer. */
  #definers = new Map();
  /** @type {Document[] | undefined} The library's modules, which stay out of the index until they are imported. */
  #importables;

  /**
   * @param {Host} host
   * @param {Map<string, string>} library
   * @param {Set<string>} fallbacks those of the library that an import finds last
   */
  constructor(host, library, fallbacks) {
    this.#host = host;
    this.#library = library;
    this.#fallbacks = fallbacks;
    this.core = /** @type {Document} */ (this.load(CORE));
  }

  /** @type {(file: string, text: string | undefined) => void} */
  set(file, text) {
    const old = this.documents.get(file);
    if (old?.text === text && old !== undefined) return;
    // The new one comes first, so that what both have never leaves the index.
    if (text === undefined) this.documents.delete(file);
    else this.#add(new Document(file, text));
    if (old) this.#index(old, -1);
    this.#unlinked.add(file);
    this.#hasOtherFiles ||= old === undefined || text === undefined;
  }

  /**
   * A document, which the host is asked for if there is none.
   * @param {string} file
   */
  load(file) {
    if (!this.documents.has(file)) {
      const builtIn = this.#library.get(file);
      const text = builtIn ?? this.#host.read(file);
      if (text !== undefined) this.#add(new Document(file, text, builtIn === undefined ? undefined : true));
    }
    return this.documents.get(file);
  }

  /** Follows the imports of what has changed. A file that came or went may change what any import means. */
  link() {
    if (this.#hasOtherFiles) for (const file of this.documents.keys()) this.#unlinked.add(file);
    this.#hasOtherFiles = false;
    for (const file of this.#unlinked) {
      const document = this.documents.get(file);
      const targets = new Map();
      if (document && !document.isDeclaration && !file.startsWith(BUILT_IN)) this.load(declarationsFile(file));
      for (const { module } of document?.tree.imports ?? []) targets.set(module, this.#find(file, module));
      for (const target of targets.values()) if (target) tally(this.importerCounts, target, 1);
      for (const target of this.#targets.get(file)?.values() ?? []) if (target) tally(this.importerCounts, target, -1);
      if (document) this.#targets.set(file, targets);
      else this.#targets.delete(file);
      this.#unlinked.delete(file);
    }
  }

  /** @type {(name: string) => string[]} The files that a name could be imported from. */
  definersOf(name) {
    this.#importables ??= [...this.#library].flatMap(([file, text]) => (file === CORE ? [] : new Document(file, text)));
    const homes = [
      ...(this.#definers.get(name) ?? []),
      ...this.#importables.filter(({ offers }) => offers.includes(name)),
    ];
    return [...new Set(homes.map(({ file }) => file))].sort();
  }

  /** @type {(importer: string, name: string) => string | undefined} */
  targetOf(importer, name) {
    return this.#targets.get(importer)?.get(name);
  }

  /** @type {(importer: string, name: string) => string | undefined} */
  #find(importer, name) {
    const builtIn = BUILT_IN + name;
    if (builtIn !== CORE && this.#library.has(builtIn) && !this.#fallbacks.has(builtIn))
      return this.load(builtIn)?.file;
    const candidates = [...this.#host.resolve(importer, name), ...(this.#fallbacks.has(builtIn) ? [builtIn] : [])];
    return candidates.find((file) => this.load(file) ?? this.load(declarationsFile(file)));
  }

  /** @param {Document} document */
  #add(document) {
    this.documents.set(document.file, document);
    this.#unlinked.add(document.file);
    this.#index(document, 1);
  }

  /** @type {(document: Document, step: number) => void} */
  #index(document, step) {
    if (document.isOpen) this.openModules += step;
    for (const name of document.offers) enlist(this.#definers, name, document, step);
    for (const node of document.tree.classes) {
      for (const [key, { name, isStatic }] of membersOf(node)) {
        if (tally(this.signatureCounts, isStatic ? key.slice("static ".length) : key, step)) this.vocabulary++;
        tally(this.nameCounts, name, step);
      }
      const parent = superclassName(node);
      if (parent !== undefined) enlist(this.subclasses, parent, node, step);
    }
  }
}
