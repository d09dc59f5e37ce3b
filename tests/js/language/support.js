import { Project } from "../../../dist/language.js";

export function projectOf(files, options) {
  const project = new Project(options);
  for (const [file, text] of Object.entries(files)) project.set(file, text);
  return project;
}

/** A project whose main.wren has a cursor where its text has "‸". Gives a function that asks a question there. */
export function atCursor(marked, others = {}) {
  const project = projectOf({ "main.wren": marked.replace("‸", ""), ...others });
  return (question, ...rest) => project[question]("main.wren", marked.indexOf("‸"), ...rest);
}

export const applied = (text, edits) =>
  edits.reduceRight((result, edit) => result.slice(0, edit.start) + edit.text + result.slice(edit.end), text);
