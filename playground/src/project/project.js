// A project is a title and some Wren files. The first file is the one that runs.

/**
 * How a file was stored, if not as plain UTF-8 with LF. `lineEnds` has a letter for each line, or one for all:
 * `n` for LF, `r` for CR and `w` for both.
 * @typedef {{ encoding: "utf-8" | "utf-16le" | "utf-16be" | "windows-1252", hasBom: boolean, lineEnds: string }} DiskForm
 */

/** @typedef {{ name: string, source: string, disk?: DiskForm }} SourceFile */
/** @typedef {{ title: string, files: SourceFile[] }} Project */

export const MAX_FILES = 50;
export const MAX_NAME_LENGTH = 80;
export const UNTITLED = "Untitled";

const EXTENSION = ".wren";
const BUILT_IN_MODULES = ["canvas", "timer", "meta", "random"];

/** An error whose message is written for the person using the page. */
export class Refusal extends Error {}

/** @type {(fileName: string) => string} */
export const moduleName = (fileName) =>
  fileName.endsWith(EXTENSION) ? fileName.slice(0, -EXTENSION.length) : fileName;

/** @type {(name: string) => string} */
export const fileName = (name) => moduleName(name) + EXTENSION;

/**
 * The module that an import means. `"util"`, `"./util"` and `"util.wren"` are the same file.
 * @param {string} importer
 * @param {string} name
 */
export function resolveImport(importer, name) {
  if (!/^\.\.?\//.test(name)) return moduleName(name);
  const path = importer.split("/").slice(0, -1);
  for (const step of moduleName(name).split("/")) {
    if (step === "..") path.pop();
    else if (step !== ".") path.push(step);
  }
  return path.join("/");
}

/** @type {(name: unknown) => boolean} */
const isFileName = (name) =>
  typeof name === "string" && name.length <= MAX_NAME_LENGTH && /^\P{Cc}+\.wren$/u.test(name);

/** @type {(a: string, b: string) => boolean} Whether a disk might take them for one file. */
export const isSameName = (a, b) => a.normalize().toLowerCase() === b.normalize().toLowerCase();

/**
 * Why a new file cannot have this name, or undefined if it can.
 * @param {string} name with its extension
 * @param {string[]} taken
 */
export function nameProblem(name, taken) {
  const module = moduleName(name);
  return BUILT_IN_MODULES.includes(module) ? `“${module}” is the name of a built-in module.` : pathProblem(name, taken);
}

/** @type {(name: string, taken: string[]) => string | undefined} */
function pathProblem(name, taken) {
  const module = moduleName(name);
  if (module === "") return "Give the file a name.";
  if (name.length > MAX_NAME_LENGTH) return `A name can have at most ${MAX_NAME_LENGTH} characters.`;
  if (!isFileName(name)) return "A name cannot hold control characters.";
  if (resolveImport("", `./${name}`) !== module) return "A name cannot have “.” or “..” as a folder.";
  const twin = taken.find((other) => isSameName(other, name));
  if (twin) return `There is already a file called ${twin}${twin === name ? "" : ", and many disks ignore case"}.`;
  return undefined;
}

/**
 * The name for a file from disk, and the reason if that is not its own. It may stand in for a built-in module,
 * since the files that come with it import it by that name.
 * @type {(own: string, taken: string[]) => { name: string, reason?: string }}
 */
export function nameOnOpening(own, taken) {
  const name = own.replace(/(\.wren)?(\.txt)?$/i, EXTENSION);
  const problem = pathProblem(name, taken);
  if (problem) return { name: freeName(name, taken), reason: problem };
  return { name, reason: name === own ? undefined : `A name must end in ${EXTENSION}.` };
}

/**
 * A usable file name that is as close as can be to the wanted one.
 * @param {string} wanted
 * @param {string[]} taken
 */
export function freeName(wanted, taken) {
  const legal = moduleName(wanted).replace(/[\p{Cc}/]/gu, "");
  const stem = legal.slice(0, MAX_NAME_LENGTH - 10).replace(/^\.+/, "") || "file";
  let name = stem + EXTENSION;
  for (let count = 2; nameProblem(name, taken); count++) name = `${stem}-${count}${EXTENSION}`;
  return name;
}

/**
 * Copies the project out of untrusted data, and nothing else.
 * @param {any} data
 * @returns {Project | undefined} undefined unless the data is a well-formed project
 */
export function readProject(data) {
  if (typeof data?.title !== "string" || !Array.isArray(data.files)) return undefined;
  if (data.files.length === 0 || data.files.length > MAX_FILES) return undefined;
  /** @type {SourceFile[]} */
  const files = [];
  for (const file of data.files) {
    if (!isFileName(file?.name) || typeof file.source !== "string") return undefined;
    if (files.some(({ name }) => name === file.name)) return undefined;
    files.push({ name: file.name, source: file.source, ...readDiskForm(file.disk) });
  }
  return { title: data.title.slice(0, MAX_NAME_LENGTH), files };
}

/** @type {(data: any) => { disk: DiskForm } | undefined} */
function readDiskForm(data) {
  const { encoding, hasBom, lineEnds } = data ?? {};
  if (!["utf-8", "utf-16le", "utf-16be", "windows-1252"].includes(encoding)) return undefined;
  if (typeof lineEnds !== "string" || !/^[nrw]+$/.test(lineEnds)) return undefined;
  return { disk: { encoding, hasBom: hasBom === true, lineEnds } };
}

/** @type {(a: Project, b: Project) => boolean} */
export const isSameProject = (a, b) =>
  a.title === b.title &&
  a.files.length === b.files.length &&
  a.files.every(({ name, source }, index) => name === b.files[index].name && source === b.files[index].source);
