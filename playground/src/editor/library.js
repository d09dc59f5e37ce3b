// The classes that the Reference tab lists.

import { Project } from "wren-wasm/language";

/** @typedef {ReturnType<Project["symbols"]>[number] & { module?: string, parent?: string }} ClassEntry */

/** Scripts meet these only as results. */
const UNLISTED = /.Sequence$|^ClassAttributes$/;

/** @type {(project: Project, file: string, module?: string) => ClassEntry[]} */
const classesIn = (project, file, module) =>
  project
    .symbols(file)
    .filter(({ kind }) => kind === "class")
    .map((entry) => ({ ...entry, module, parent: entry.usage.split(" is ")[1] }));

/**
 * Every class that a script can use without defining it.
 * @param {Record<string, string>} declarations by module
 */
export function libraryClasses(declarations) {
  const project = new Project();
  const builtIn = [undefined, "random", "meta", "json", "text"].flatMap((module) =>
    classesIn(project, `wren:${module ?? "core"}`, module),
  );
  const provided = Object.entries(declarations).flatMap(([module, text]) => {
    project.set(`${module}.d.wren`, text);
    return classesIn(project, `${module}.d.wren`, module);
  });
  return [...builtIn.filter(({ name }) => !UNLISTED.test(name)), ...provided];
}

/**
 * The outline of a project: the classes of each of its files.
 * @param {import("../project/project.js").SourceFile[]} files
 */
export function projectClasses(files) {
  const project = new Project();
  return files.flatMap(({ name, source }) => {
    project.set(name, source);
    return classesIn(project, name, name.replace(/\.wren$/, ""));
  });
}
