// Completion of keywords, names, members and imports.

import { snippet } from "@codemirror/autocomplete";
import { syntaxTree } from "@codemirror/language";
import { moduleName } from "../project/project.js";
import { LIBRARY } from "./library.js";
import { declaredClasses, guessClass, withoutText } from "./outline.js";
import { KEYWORDS, LITERALS } from "./wren-language.js";

/** @typedef {import("@codemirror/autocomplete").Completion} Completion */
/** @typedef {import("./library.js").ClassEntry} ClassEntry */

/** Completion runs on the page's thread, so it reads only this much of a file. */
const MAX_SCANNED = 50_000;

/**
 * @param {() => import("../project/project.js").SourceFile[]} getFiles
 * @returns {import("@codemirror/autocomplete").CompletionSource}
 */
export const wrenCompletion = (getFiles) => (context) => {
  const { state, pos } = context;
  const importing = context.matchBefore(/\bimport "[^"]*/);
  if (importing) {
    const modules = [
      ...getFiles().map(({ name }) => moduleName(name)),
      ...LIBRARY.flatMap(({ module }) => module ?? []),
    ];
    const options = [...new Set(modules)].map((label) => ({ label, type: "namespace" }));
    return { from: importing.from + 'import "'.length, options };
  }
  if (/comment|string|escape|meta/.test(syntaxTree(state).resolveInner(pos, -1).name)) return null;

  const from = context.matchBefore(/\w*/)?.from ?? pos;
  if (/^\d/.test(state.sliceDoc(from, pos))) return null;
  const before = state.sliceDoc(Math.max(0, from - MAX_SCANNED), from);
  const classes = [...getFiles().flatMap(({ source }) => declaredClasses(source.slice(0, MAX_SCANNED))), ...LIBRARY];
  const end = before.slice(-200);

  if (/(^|[^.])\.$/.test(end)) {
    // After `1.` comes a fraction or a range more often than a method.
    if (from === pos && !context.explicit && /\b\d+\.$/.test(end)) return null;
    return { from, options: membersOf(before.slice(0, -1), classes), validFor: /^\w*$/ };
  }
  const isNewName = /(\b(var|class|construct|static) +|\bfor \(|\{ ?\|[\w, ]*)$/.test(end);
  if (!context.explicit && (from === pos || isNewName)) return null;
  const around = `${before} ${state.sliceDoc(pos, pos + MAX_SCANNED)}`;
  return { from, options: namesIn(around, classes), validFor: /^\w*$/ };
};

/** @type {(source: string, classes: ClassEntry[]) => Completion[]} */
function namesIn(source, classes) {
  /** @type {Map<string, Completion>} */
  const names = new Map();
  for (const [label] of withoutText(source).matchAll(/(?<![\w.])[A-Za-z_]\w*/g)) {
    names.set(label, { label, type: "variable" });
  }
  for (const { name, about, module } of classes) {
    names.set(name, { label: name, type: "class", info: about || undefined, detail: module && ` from "${module}"` });
  }
  for (const label of [...KEYWORDS, ...LITERALS]) names.set(label, { label, type: "keyword" });
  return [...names.values()];
}

/**
 * @param {string} code ends with the receiver
 * @param {ClassEntry[]} classes
 */
function membersOf(code, classes) {
  const find = (/** @type {string | undefined} */ wanted) => classes.find(({ name }) => name === wanted);
  /** @param {ClassEntry | undefined} entry */
  const ancestry = (entry) => {
    /** @type {Set<ClassEntry>} */
    const line = new Set();
    for (let next = entry; next && !line.has(next); next = find(next.parent ?? "Object")) line.add(next);
    return [...line];
  };

  const named = find(/\w+$/.exec(code.slice(-200))?.[0]);
  if (named) return completions([named.statics, ...ancestry(find("Class")).map(({ methods }) => methods)], true);
  // The line being typed may end inside an interpolation, which would pass for the text of a string.
  const instance = find(guessClass(withoutText(code.replace(/"[^"\n]*%\((?=[^"\n]*$)/, "("))));
  return completions(
    (instance ? ancestry(instance) : classes).map(({ methods }) => methods),
    instance !== undefined,
  );
}

/**
 * @param {(Record<string, string> | undefined)[]} tables
 * @param {boolean} isRanked whether earlier tables and members are the likelier ones
 */
function completions(tables, isRanked) {
  /** @type {Map<string, Completion>} */
  const options = new Map();
  for (const [usage, about] of tables.flatMap((table) => Object.entries(table ?? {}))) {
    if (options.has(usage)) continue;
    const label = usage.replace(/\W.*/, "");
    const detail = usage.slice(label.length);
    options.set(usage, {
      label,
      detail,
      type: detail ? "method" : "property",
      info: about || undefined,
      boost: isRanked ? Math.max(-99, -options.size) : 0,
      apply: detail ? snippet(usage.replace(/\(.+\)/, "(#{})").replace(/ \}$/, " #{} }")) : undefined,
    });
  }
  return [...options.values()];
}
