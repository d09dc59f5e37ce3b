// What each request of the protocol asks of the project.

import { basename, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { CodeActionKind, LSPErrorCodes, ResponseError } from "vscode-languageserver";
import { BUILT_IN } from "../../language/analysis/document.js";
import { PACKAGE_FOLDERS } from "../language/sources.js";
import { SYSTEM_MODULES } from "../modules.js";
import { rangeOf } from "./places.js";
import * as shapes from "./shapes.js";

/** @import * as lsp from "vscode-languageserver" */
/** @import { TextDocument } from "vscode-languageserver-textdocument" */
/** @typedef {{ file: string, document: TextDocument, offset: number }} Site */

/**
 * @typedef {object} Session
 * @property {import("../../language/main.js").Project} project
 * @property {import("./places.js").Places} places
 * @property {lsp.ClientCapabilities} client
 * @property {() => void} refresh Takes in the changes to the files that are known.
 * @property {() => void} catchUp Also looks for new files.
 * @property {(message: string) => void} warn
 */

const MAX_PLACES_NAMED = 10;

/** @type {(file: string) => boolean} */
const isInPackage = (file) => file.split(sep).some((part) => PACKAGE_FOLDERS.includes(part));

/** @type {(query: string, name: string) => boolean} Whether a name has the letters in order. The editor does the rest. */
function resembles(query, name) {
  const text = name.toLowerCase();
  let at = -1;
  return [...query.toLowerCase()].every((letter) => {
    at = text.indexOf(letter, at + 1);
    return at >= 0;
  });
}

/** @type {(unsure: lsp.Location[]) => string} */
function warningOf(unsure) {
  const names = unsure.slice(0, MAX_PLACES_NAMED).map(({ uri, range: { start } }) => {
    const name = uri.startsWith("file:") ? basename(fileURLToPath(uri)) : uri;
    return `${name}:${start.line + 1}:${start.character + 1}`;
  });
  const more = unsure.length > names.length ? ` and ${unsure.length - names.length} more` : "";
  return `Not renamed, because they may mean something else: ${names.join(", ")}${more}.`;
}

/** @type {(session: Session) => Record<string, (parameters: any) => unknown>} By method. */
export function requestsOf({ project, places, client, refresh, catchUp, warn }) {
  const abilities = client.textDocument ?? {};

  /** @type {(answer: (site: Site, parameters: any) => unknown, prepare?: () => void) => (parameters: any) => unknown} */
  const inDocument = (answer, prepare) => (parameters) => {
    prepare?.();
    const found = places.find(parameters.textDocument.uri);
    if (!found) return null;
    const offset = parameters.position ? found.document.offsetAt(parameters.position) : 0;
    return answer({ ...found, offset }, parameters) ?? null;
  };

  /** @type {(site: Site, name: string) => ReturnType<typeof project.rename>} */
  function renaming({ file, offset }, name) {
    const found = project.rename(file, offset, name);
    const isOthers = !isInPackage(file) && found.edits.some((edit) => isInPackage(edit.file));
    const refusal = isOthers ? "This belongs to a package, and keeps its name." : found.refusal;
    if (refusal) throw new ResponseError(LSPErrorCodes.RequestFailed, refusal);
    return found;
  }

  /** @type {(edits: Array<{ file: string, start: number, end: number, text: string }>) => lsp.WorkspaceEdit} */
  function workspaceEditOf(edits) {
    /** @type {Record<string, lsp.TextEdit[]>} */
    const changes = {};
    for (const [index, { uri, range }] of places.locationsOf(edits).entries()) {
      changes[uri] ??= [];
      changes[uri].push({ range, newText: edits[index].text });
    }
    if (!client.workspace?.workspaceEdit?.documentChanges) return { changes };
    const documentChanges = Object.entries(changes).map(([uri, edits]) => ({
      textDocument: { uri, version: places.open.get(uri)?.document.version ?? null },
      edits,
    }));
    return { documentChanges };
  }

  return {
    "textDocument/completion": inDocument(({ file, document, offset }, { context }) => {
      const found = project.completions(file, offset);
      const isImport = found.items[0]?.kind === "module";
      // A quote, a slash or the dots of a range open the list only where it is of use.
      const isMember = context?.triggerCharacter === "." && found.items[0]?.owner !== undefined;
      const isRange = document.getText().endsWith("..", offset);
      if (context?.triggerCharacter && !isImport && (!isMember || isRange)) return [];
      if (isImport) {
        const names = new Set([...found.items.map(({ name }) => name), ...SYSTEM_MODULES]);
        found.items = Array.from(names, (name) => ({ ...found.items[0], name, usage: name }));
      }
      return shapes.completionItemsOf(document, offset, found, abilities);
    }),

    "textDocument/hover": inDocument(({ file, document, offset }) => {
      const found = project.hover(file, offset);
      return found && { range: rangeOf(document, found), contents: shapes.hoverTextOf(found.descriptions, abilities) };
    }),

    "textDocument/signatureHelp": inDocument(({ file, offset }) => {
      const found = project.signatureHelp(file, offset);
      return found && shapes.signatureHelpOf(found, abilities);
    }),

    "textDocument/definition": inDocument(
      ({ file, offset }) => places.locationsOf(project.definition(file, offset)),
      refresh,
    ),

    "textDocument/references": inDocument(({ file, offset }, { context }) => {
      const found = project.references(file, offset);
      return places.locationsOf(found.filter(({ isDefinition }) => context?.includeDeclaration || !isDefinition));
    }, catchUp),

    "textDocument/prepareRename": inDocument((site) => {
      const { file, document, offset } = site;
      const range = rangeOf(document, project.hover(file, offset) ?? { start: offset, end: offset });
      // What cannot keep its name cannot get another, and the editor need not ask for one.
      renaming(site, document.getText(range));
      return range;
    }, catchUp),

    "textDocument/rename": inDocument((site, { newName }) => {
      const { edits, unsure } = renaming(site, newName);
      if (unsure.length > 0) warn(warningOf(places.locationsOf(unsure)));
      return workspaceEditOf(edits);
    }, catchUp),

    "textDocument/documentSymbol": inDocument(({ file, document }) => {
      const isTree = abilities.documentSymbol?.hierarchicalDocumentSymbolSupport;
      return (isTree ? shapes.symbolTreeOf : shapes.symbolListOf)(document, project.symbols(file));
    }),

    "workspace/symbol": ({ query }) => {
      catchUp();
      return project.files
        .flatMap((file) => shapes.symbolListOf(places.documentOf(file), project.symbols(file)))
        .filter(({ name }) => resembles(query, name));
    },

    "textDocument/formatting": inDocument(({ file, document }) =>
      file.startsWith(BUILT_IN) ? [] : project.formatting(file).map((edit) => shapes.editOf(document, edit)),
    ),

    "textDocument/codeAction": inDocument(({ file, document }, { range, context }) => {
      const kind = CodeActionKind.QuickFix;
      if (file.startsWith(BUILT_IN) || (context?.only && !context.only.includes(kind))) return [];
      const [start, end] = [document.offsetAt(range.start), document.offsetAt(range.end)];
      return project
        .diagnostics(file)
        .filter((each) => each.start <= end && start <= each.end)
        .flatMap((diagnostic) =>
          diagnostic.fixes.map(({ title, edits }, index) => ({
            title,
            kind,
            isPreferred: index === 0,
            diagnostics: [shapes.diagnosticOf(document, diagnostic)],
            edit: workspaceEditOf(edits.map((edit) => ({ ...edit, file }))),
          })),
        );
    }),
  };
}
