// `wren --lsp`: speaks the Language Server Protocol on the standard streams. It is a bundle of its own.
//
// This folder knows the protocol, URIs and the disk. What it says of Wren all comes from npm/language.

import {
  createConnection,
  DidChangeWatchedFilesNotification,
  ErrorCodes,
  FileChangeType,
  MessageType,
  ResponseError,
  ShowMessageNotification,
  TextDocumentSyncKind,
  TextDocuments,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { VM } from "../../entries/main.js";
import { BUILT_IN } from "../../language/analysis/document.js";
import { LiveProject } from "./live-project.js";
import { Places } from "./places.js";
import { requestsOf } from "./requests.js";
import { diagnosticOf } from "./shapes.js";

/** @import * as lsp from "vscode-languageserver" */

/** Milliseconds. Diagnostics wait for a pause in the typing. */
const PAUSE = 100;
/** Milliseconds. Not every editor watches files, and none watches all that an import can reach. */
const POLLING_INTERVAL = 2000;

/** @type {(client: lsp.ClientCapabilities) => lsp.ServerCapabilities} */
const capabilitiesFor = ({ textDocument }) => ({
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
  completionProvider: { triggerCharacters: [".", '"', "/"] },
  hoverProvider: true,
  signatureHelpProvider: { triggerCharacters: ["(", ","] },
  definitionProvider: true,
  referencesProvider: true,
  renameProvider: textDocument?.rename?.prepareSupport ? { prepareProvider: true } : true,
  documentSymbolProvider: true,
  workspaceSymbolProvider: true,
  documentFormattingProvider: true,
  codeActionProvider: textDocument?.codeAction?.codeActionLiteralSupport ? { codeActionKinds: ["quickfix"] } : false,
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
});

class Server {
  #connection = createConnection(process.stdin, process.stdout);
  #disk;
  #places;
  /** @type {lsp.ClientCapabilities} */
  #client = {};
  /** @type {ReturnType<typeof requestsOf> | undefined} There are none before `initialize`. */
  #requests;
  #isShutDown = false;
  /** @type {Map<string, unknown>} By URI, the diagnostics that the editor has of the document's present text. */
  #published = new Map();
  /** @type {Set<string>} */
  #largeFolders = new Set();
  #publishing = setTimeout(() => this.#publish(), PAUSE);

  /** @param {import("../options.js").Command} command */
  constructor(command) {
    this.#disk = new LiveProject(command, new VM());
    this.#places = new Places(this.#disk);
  }

  listen() {
    const connection = this.#connection;
    connection.onInitialize((parameters) => this.#initialize(parameters));
    connection.onInitialized(() => this.#watch());
    connection.onDidChangeWatchedFiles(({ changes }) =>
      changes.some(({ type }) => type === FileChangeType.Created) ? this.#catchUp() : this.#refresh(),
    );
    connection.onRequest((method, parameters) => this.#answer(method, parameters));
    connection.onShutdown(() => {
      this.#isShutDown = true;
    });
    const documents = new TextDocuments(TextDocument);
    documents.onDidChangeContent(({ document }) => {
      this.#places.update(document);
      this.#published.delete(document.uri);
      this.#publishing.refresh();
    });
    documents.onDidClose(({ document: { uri } }) => {
      this.#places.close(uri);
      this.#published.delete(uri);
      connection.sendDiagnostics({ uri, diagnostics: [] });
      this.#publishing.refresh();
    });
    documents.listen(connection);
    connection.listen();
  }

  /** @type {(parameters: lsp.InitializeParams) => lsp.InitializeResult} */
  #initialize({ capabilities, workspaceFolders, rootUri }) {
    this.#client = capabilities;
    for (const { uri } of workspaceFolders ?? (rootUri ? [{ uri: rootUri }] : [])) this.#places.addFolder(uri);
    this.#requests = requestsOf({
      project: this.#disk.project,
      places: this.#places,
      client: capabilities,
      refresh: () => this.#refresh(),
      catchUp: () => this.#catchUp(),
      warn: (message) => this.#warn(message),
    });
    return { capabilities: capabilitiesFor(capabilities), serverInfo: { name: "wren", version: PACKAGE_VERSION } };
  }

  #watch() {
    const { client, workspace } = this.#connection;
    if (this.#client.workspace?.didChangeWatchedFiles?.dynamicRegistration) {
      // If the editor refuses, polling is enough.
      client
        .register(DidChangeWatchedFilesNotification.type, { watchers: [{ globPattern: "**/*.wren" }] })
        .catch(() => {});
    }
    if (this.#client.workspace?.workspaceFolders) {
      workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
        for (const { uri } of removed) this.#places.removeFolder(uri);
        for (const { uri } of added) this.#places.addFolder(uri);
        this.#catchUp();
      });
    }
    setInterval(() => this.#refresh(), POLLING_INTERVAL);
    this.#catchUp();
  }

  /** @type {(method: string, parameters: unknown) => unknown} */
  #answer(method, parameters) {
    if (!this.#requests) throw new ResponseError(ErrorCodes.ServerNotInitialized, "The server is not initialized.");
    if (this.#isShutDown) throw new ResponseError(ErrorCodes.InvalidRequest, "The server has shut down.");
    if (Object.hasOwn(this.#requests, method)) return this.#requests[method](parameters);
    throw new ResponseError(ErrorCodes.MethodNotFound, `wren does not support the request "${method}".`);
  }

  #refresh() {
    this.#disk.refresh();
    this.#publishing.refresh();
  }

  #catchUp() {
    for (const folder of this.#places.search().filter((each) => !this.#largeFolders.has(each))) {
      this.#largeFolders.add(folder);
      this.#warn(`${folder} is too large to search, so references and renaming may miss files that are not open.`);
    }
    this.#publishing.refresh();
  }

  /** @param {string} message */
  #warn(message) {
    this.#connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Warning, message });
  }

  #publish() {
    if (!this.#requests || this.#isShutDown) return;
    for (const [uri, { file, document }] of this.#places.open) {
      if (file.startsWith(BUILT_IN)) continue;
      try {
        this.#places.update(document);
        const found = this.#disk.project.diagnostics(file);
        if (found === this.#published.get(uri)) continue;
        this.#published.set(uri, found);
        const diagnostics = found.map((each) => diagnosticOf(document, each));
        this.#connection.sendDiagnostics({ uri, version: document.version, diagnostics });
      } catch (error) {
        // Such as a lack of memory. The other files can still be served.
        this.#connection.console.error(`Cannot check ${uri}: ${/** @type {Error} */ (error).message}`);
      }
    }
  }
}

/**
 * The library ends the process when the editor says so, or goes.
 * @param {import("../options.js").Command} command
 * @returns {Promise<never>}
 */
export function serve(command) {
  new Server(command).listen();
  return new Promise(() => {});
}
