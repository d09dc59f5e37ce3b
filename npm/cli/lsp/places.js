// Between an editor's URIs and positions, and a project's files and offsets.

import { basename, dirname, join, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { TextDocument } from "vscode-languageserver-textdocument";
import { BUILT_IN } from "../../language/analysis/document.js";

/** @import { Location, Range } from "vscode-languageserver" */
/** @typedef {{ start: number, end: number }} Span */

/** The build puts the built-in modules here, as files that any editor can open. */
const LIBRARY = join(__dirname, "library");

/** @type {(document: TextDocument, span: Span) => Range} */
export const rangeOf = (document, { start, end }) => ({
  start: document.positionAt(start),
  end: document.positionAt(end),
});

/** @param {string} uri */
function pathOf(uri) {
  try {
    return fileURLToPath(uri);
  } catch {
    // Such as "untitled:1".
    return undefined;
  }
}

export class Places {
  #disk;
  /** @type {Map<string, string>} The workspace's folders: for the path that the editor gave, the project's. */
  #folders = new Map();
  /** @type {Map<string, { file: string, document: TextDocument, isOnDisk: boolean }>} By URI. */
  open = new Map();

  /** @param {import("./live-project.js").LiveProject} disk */
  constructor(disk) {
    this.#disk = disk;
  }

  /** @param {string} uri */
  addFolder(uri) {
    const path = pathOf(uri);
    if (path !== undefined) this.#folders.set(path, this.#disk.nameOf(path));
  }

  /** @param {string} uri */
  removeFolder(uri) {
    this.#folders.delete(pathOf(uri) ?? "");
  }

  /**
   * Opens a document, or takes in its new text.
   * @param {TextDocument} document
   */
  update(document) {
    const { uri } = document;
    const isNew = !this.open.has(uri);
    const entry = this.open.get(uri) ?? { file: this.#fileOf(uri), document, isOnDisk: pathOf(uri) !== undefined };
    this.open.set(uri, Object.assign(entry, { document }));
    if (entry.file.startsWith(BUILT_IN)) return;
    this.#disk.hold(entry.file, document.getText());
    if (isNew && entry.isOnDisk) this.#disk.search(dirname(entry.file), { isDeep: false });
  }

  /** @param {string} uri */
  close(uri) {
    const file = this.open.get(uri)?.file;
    this.open.delete(uri);
    if (file === undefined || file.startsWith(BUILT_IN)) return;
    // Through a link, a file may be open twice.
    const twin = this.#openAs(file);
    if (twin) this.update(twin);
    else this.#disk.release(file);
  }

  /**
   * Looks for new files in the workspace, and beside the open files.
   * @returns {string[]} the folders that were too large
   */
  search() {
    this.#disk.refresh();
    const beside = [...this.open.values()].flatMap(({ file, isOnDisk }) =>
      isOnDisk && !file.startsWith(BUILT_IN) ? dirname(file) : [],
    );
    for (const folder of new Set(beside)) this.#disk.search(folder, { isDeep: false });
    return [...this.#folders.values()].filter((folder) => !this.#disk.search(folder, { isDeep: true }));
  }

  /**
   * The file that a request is about, if there is one. It need not be open.
   * @param {string} uri
   */
  find(uri) {
    const entry = this.open.get(uri);
    if (entry) {
      this.update(entry.document);
      return entry;
    }
    const file = this.#fileOf(uri);
    if (!this.#openAs(file) && this.#disk.read(file) === undefined) return undefined;
    return { file, document: this.documentOf(file) };
  }

  /**
   * A file as the editor has it, or will when it opens it.
   * @type {(file: string) => TextDocument}
   */
  documentOf(file) {
    const text = this.#disk.project.text(file);
    const open = this.#openAs(file, text);
    if (open) return open;
    // Editors take a byte-order mark out of the text, and the project counts it.
    const mark = text[0] === "\ufeff" ? 1 : 0;
    const plain = TextDocument.create(this.#uriOf(file), "wren", 0, text.slice(mark));
    return Object.create(plain, {
      positionAt: { value: (/** @type {number} */ offset) => plain.positionAt(offset - mark) },
      offsetAt: { value: (/** @type {Range["start"]} */ position) => plain.offsetAt(position) + mark },
    });
  }

  /** @type {(places: Array<Span & { file: string }>) => Location[]} */
  locationsOf(places) {
    /** @type {Map<string, TextDocument>} */
    const documents = new Map();
    return places.map((place) => {
      const document = documents.get(place.file) ?? this.documentOf(place.file);
      documents.set(place.file, document);
      return { uri: document.uri, range: rangeOf(document, place) };
    });
  }

  /** @type {(file: string, text?: string) => TextDocument | undefined} */
  #openAs(file, text) {
    return [...this.open.values()].find(
      (each) => each.file === file && (text === undefined || each.document.getText() === text),
    )?.document;
  }

  /** @param {string} uri */
  #fileOf(uri) {
    const path = pathOf(uri);
    // A document that is in no file imports as if it were in the first folder. Nothing can import it.
    if (path === undefined) return join([...this.#folders.values()][0] ?? process.cwd(), `${encodeURIComponent(uri)}~`);
    const file = this.#disk.nameOf(path);
    return dirname(file) === this.#disk.nameOf(LIBRARY) ? BUILT_IN + basename(file, ".wren") : file;
  }

  /** @param {string} file */
  #uriOf(file) {
    if (file.startsWith(BUILT_IN)) return pathToFileURL(join(LIBRARY, `${file.slice(BUILT_IN.length)}.wren`)).href;
    // Under another spelling of its folder, the editor would take it for another file.
    const [given, own] = [...this.#folders].find(([, own]) => file.startsWith(own + sep)) ?? ["", ""];
    return pathToFileURL(given + file.slice(own.length)).href;
  }
}
