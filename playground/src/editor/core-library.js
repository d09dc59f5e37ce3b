// The package's documentation of Wren's own classes, in the form of library.js.

import { Project } from "wren-wasm/language";

/**
 * Turns lists of members, by what they return, into a class's `returns`.
 * @param {Record<string, string>} members
 */
export const returning = (members) =>
  Object.fromEntries(Object.entries(members).flatMap(([type, names]) => names.split(" ").map((name) => [name, type])));

/** @typedef {import("wren-wasm/language").Description} Description */

/** Scripts meet these only as results. */
const UNLISTED = /.Sequence$|^ClassAttributes$/;

/** @type {(members: Description[]) => Record<string, string> | undefined} */
const tableOf = (members) =>
  members.length > 0
    ? Object.fromEntries(members.map(({ usage, documentation }) => [usage, documentation]))
    : undefined;

/** @type {(type: string) => string} */
const listedType = (type) => type.replace(/^String\w+Sequence$/, "Sequence of Num").replace(/^\w+Sequence/, "Sequence");

const project = new Project();

/** @type {import("./library.js").ClassEntry[]} */
export const CORE_CLASSES = ["core", "random", "meta"].flatMap((module) =>
  project
    .symbols(`wren:${module}`)
    .filter(({ name }) => !UNLISTED.test(name))
    .map(({ name, documentation, usage, children }) => {
      const named = children.filter(({ kind, name }) => kind !== "operator" && !name.startsWith("iterat"));
      return {
        name,
        about: documentation,
        module: module === "core" ? undefined : module,
        parent: usage.split(" is ")[1],
        statics: tableOf(named.filter(({ isStatic }) => isStatic)),
        methods: tableOf(named.filter(({ isStatic }) => !isStatic)),
        operators: tableOf(children.filter(({ kind }) => kind === "operator")),
        returns: Object.fromEntries(named.flatMap(({ name, type }) => (type ? [[name, listedType(type)]] : []))),
      };
    }),
);
