// Completion of keywords, names, members and imports.

import { snippet } from "@codemirror/autocomplete";
import { syntaxTree } from "@codemirror/language";
import { moduleName } from "../project/project.js";
import { LIBRARY } from "./library.js";
import { KEYWORDS, LITERALS } from "./wren-language.js";

/** @typedef {import("@codemirror/autocomplete").Completion} Completion */
/** @typedef {import("./library.js").ClassEntry} ClassEntry */

/** @typedef {(state: import("@codemirror/state").EditorState, position: number) => import("./inference.js").Inference} Infer */

/** What an unknown receiver most often turns out to be, after the project's own classes. */
const LIKELIEST = ["List", "Sequence", "String", "Map", "Num"];

/**
 * @param {() => import("../project/project.js").SourceFile[]} getFiles
 * @param {Infer} infer
 * @returns {import("@codemirror/autocomplete").CompletionSource}
 */
export const wrenCompletion = (getFiles, infer) => (context) => {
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
  const end = state.sliceDoc(Math.max(0, from - 200), from);

  if (/(^|[^.])\.$/.test(end)) {
    // After `1.` comes a fraction or a range more often than a method.
    if (from === pos && !context.explicit && /\b\d+\.$/.test(end)) return null;
    return { from, options: membersAt(infer(state, from), from - 1), validFor: /^\w*$/ };
  }
  const isNewName = /(\b(var|class|construct|static) +|\bfor \(|\{ ?\|[\w, ]*)$/.test(end);
  if (!context.explicit && (from === pos || isNewName)) return null;
  const inference = infer(state, from);
  return { from, options: namesIn(inference.codeWithout(from, pos), inference.classes), validFor: /^\w*$/ };
};

/** @type {(code: string, classes: ClassEntry[]) => Completion[]} */
function namesIn(code, classes) {
  /** @type {Map<string, Completion>} */
  const names = new Map();
  for (const [label] of code.matchAll(/(?<![\w.])[A-Za-z_]\w*/g)) {
    names.set(label, { label, type: "variable" });
  }
  for (const { name, about, module } of classes) {
    names.set(name, { label: name, type: "class", info: about || undefined, detail: module && ` from "${module}"` });
  }
  for (const label of [...KEYWORDS, ...LITERALS]) names.set(label, { label, type: "keyword" });
  return [...names.values()];
}

/** @type {(inference: import("./inference.js").Inference, dot: number) => Completion[]} */
function membersAt(inference, dot) {
  const type = inference.typeBefore(dot);
  const members = inference.membersOf(type);
  if (!inference.classNamed(type?.name)) {
    /** @param {ClassEntry} owner */
    const rank = (owner) => (LIBRARY.includes(owner) ? LIKELIEST.indexOf(owner.name) + 1 || LIKELIEST.length + 1 : 0);
    members.sort((a, b) => rank(a.owner) - rank(b.owner));
  }
  /** @type {Map<string, Completion>} */
  const options = new Map();
  for (const { name: label, usage, about } of members) {
    if (options.has(usage)) continue;
    const detail = usage.slice(label.length);
    options.set(usage, {
      label,
      detail,
      type: detail ? "method" : "property",
      info: about || undefined,
      boost: Math.max(-99, -options.size),
      apply: detail ? snippet(usage.replace(/\(.+\)/, "(#{})").replace(/ \}$/, " #{} }")) : undefined,
    });
  }
  return [...options.values()];
}
