// A project's answers in the protocol's shapes, as far as the editor says that it understands them.

import {
  CompletionItemKind,
  DiagnosticSeverity,
  DiagnosticTag,
  InsertTextFormat,
  SymbolKind,
} from "vscode-languageserver";
import { rangeOf } from "./places.js";

/** @import * as lsp from "vscode-languageserver" */
/** @import { TextDocument } from "vscode-languageserver-textdocument" */
/** @import { Description, Diagnostic } from "../../language/main.js" */
/** @import { Completions } from "../../language/features/completion.js" */
/** @import { Outline } from "../../language/features/describe.js" */
/** @import { SignatureHelp } from "../../language/features/signature-help.js" */
/** @typedef {lsp.TextDocumentClientCapabilities} Abilities */

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  hint: DiagnosticSeverity.Hint,
};

/** @type {Record<Description["kind"], [lsp.CompletionItemKind, lsp.SymbolKind]>} Only kinds that every editor knows. */
const KINDS = {
  class: [CompletionItemKind.Class, SymbolKind.Class],
  constructor: [CompletionItemKind.Constructor, SymbolKind.Constructor],
  method: [CompletionItemKind.Method, SymbolKind.Method],
  getter: [CompletionItemKind.Property, SymbolKind.Property],
  setter: [CompletionItemKind.Property, SymbolKind.Property],
  operator: [CompletionItemKind.Method, SymbolKind.Method],
  field: [CompletionItemKind.Field, SymbolKind.Field],
  variable: [CompletionItemKind.Variable, SymbolKind.Variable],
  keyword: [CompletionItemKind.Keyword, SymbolKind.Constant],
  module: [CompletionItemKind.Module, SymbolKind.Module],
};

/** @type {(description: Description) => string} Such as `static Num.fromString(text): Num`. */
function headingOf({ kind, usage, owner, isStatic, type }) {
  const name = owner === undefined ? usage : `${owner}${kind === "operator" ? " " : "."}${usage}`;
  if (kind === "constructor") return name;
  return `${isStatic ? "static " : ""}${name}${type ? `: ${type}` : ""}`;
}

/** @type {(text: string, formats: string[] | undefined) => lsp.MarkupContent | string | undefined} */
const proseOf = (text, formats) =>
  text && formats?.includes("markdown") ? { kind: "markdown", value: text } : text || undefined;

/** @type {(document: TextDocument, diagnostic: Diagnostic) => lsp.Diagnostic} */
export function diagnosticOf(document, diagnostic) {
  const { severity, code, message } = diagnostic;
  const tags = code === "unused" ? [DiagnosticTag.Unnecessary] : undefined;
  return { range: rangeOf(document, diagnostic), severity: SEVERITIES[severity], code, source: "wren", message, tags };
}

/** @type {(document: TextDocument, edit: { start: number, end: number, text: string }) => lsp.TextEdit} */
export const editOf = (document, edit) => ({ range: rangeOf(document, edit), newText: edit.text });

/** @type {(suffix: string) => string} The brackets, with a stop for each parameter that is needed, and one in a block. */
function snippetOf(suffix) {
  let stops = 0;
  const stop = (/** @type {string} */ name) => `\${${++stops}:${name.replace(/[$}\\]/g, "\\$&")}}`;
  const [, list, block] = /^(?:\((.*)\))?(?: \{(.*) \})?$/.exec(suffix) ?? [];
  const names = list ? list.split(", ") : [];
  const needed = names.filter((name) => !/^\.\.\.|\?$/.test(name)).map(stop);
  const call = list === undefined ? "" : `(${needed.join(", ") || (names.length > 0 ? stop("") : "")})`;
  return block === undefined ? call : `${call} {${block.replace(/[^|, ]+/g, stop)} $0 }`;
}

/** @type {(document: TextDocument, offset: number, found: Completions, abilities: Abilities) => lsp.CompletionItem[]} */
export function completionItemsOf(document, offset, found, { completion }) {
  const { snippetSupport, labelDetailsSupport, insertReplaceSupport, documentationFormat } =
    completion?.completionItem ?? {};
  const replace = rangeOf(document, found);
  if (replace.start.line !== replace.end.line) return [];
  const insert = rangeOf(document, { start: found.start, end: offset });
  return found.items.map((item) => {
    const { name, suffix, kind, usage, type, owner } = item;
    const isSnippet = snippetSupport && suffix !== "";
    const newText = isSnippet ? name + snippetOf(suffix) : name;
    const brackets = owner === undefined ? "" : usage.slice(name.length);
    return {
      label: labelDetailsSupport ? name : name + brackets,
      labelDetails: labelDetailsSupport ? { detail: brackets, description: type ?? owner } : undefined,
      filterText: name,
      kind: KINDS[kind][0],
      detail: headingOf(item),
      documentation: proseOf(item.documentation, documentationFormat),
      insertTextFormat: isSnippet ? InsertTextFormat.Snippet : undefined,
      textEdit: insertReplaceSupport ? { insert, replace, newText } : { range: replace, newText },
    };
  });
}

/** @type {(descriptions: Description[], abilities: Abilities) => lsp.MarkupContent} */
export function hoverTextOf(descriptions, { hover }) {
  const isMarkdown = hover?.contentFormat?.includes("markdown");
  const parts = descriptions.map((each) => {
    const heading = isMarkdown ? `\`\`\`wren\n${headingOf(each)}\n\`\`\`` : headingOf(each);
    return `${heading}\n\n${each.documentation}`.trim();
  });
  return { kind: isMarkdown ? "markdown" : "plaintext", value: parts.join(isMarkdown ? "\n\n---\n\n" : "\n\n") };
}

/** @type {(help: SignatureHelp, abilities: Abilities) => lsp.SignatureHelp} */
export function signatureHelpOf({ signatures, activeSignature, activeParameter }, { signatureHelp }) {
  const { documentationFormat, parameterInformation } = signatureHelp?.signatureInformation ?? {};
  /** @type {(signature: SignatureHelp["signatures"][0]) => lsp.SignatureInformation} */
  const informationOf = (signature) => {
    const label = headingOf(signature);
    let end = label.search(/[([{]/);
    const parameters = signature.parameters.map((name, index) => {
      // A block is shown by its braces, not by its name.
      const isBlock = index === signature.parameters.length - 1 && signature.usage.endsWith("}");
      const text = isBlock ? label.slice(label.indexOf("{"), label.lastIndexOf("}") + 1) : name;
      const start = label.indexOf(text, end);
      end = start + text.length;
      return {
        label: parameterInformation?.labelOffsetSupport ? /** @type {[number, number]} */ ([start, end]) : text,
      };
    });
    return { label, parameters, documentation: proseOf(signature.documentation, documentationFormat) };
  };
  return { signatures: signatures.map(informationOf), activeSignature, activeParameter };
}

/** @type {(outline: Outline) => string} The protocol has no symbol without a name, as that of an unfinished class is. */
const titleOf = ({ name, usage, owner }) => (owner === undefined ? name : usage).trim() || "?";

/** @type {(document: TextDocument, outlines: Outline[]) => lsp.DocumentSymbol[]} */
export const symbolTreeOf = (document, outlines) =>
  outlines.map((each) => ({
    name: titleOf(each),
    detail: each.isStatic && each.kind !== "constructor" ? "static" : each.type,
    kind: KINDS[each.kind][1],
    range: rangeOf(document, each),
    selectionRange: rangeOf(document, each.nameSpan),
    children: symbolTreeOf(document, each.children),
  }));

/** @type {(document: TextDocument, outlines: Outline[]) => lsp.SymbolInformation[]} */
export const symbolListOf = (document, outlines) =>
  outlines
    .flatMap((each) => [each, ...each.children])
    .map((each) => ({
      name: titleOf(each),
      containerName: each.owner,
      kind: KINDS[each.kind][1],
      location: { uri: document.uri, range: rangeOf(document, each) },
    }));
