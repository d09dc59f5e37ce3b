// Opening files from disk, and downloading them.

import { diskEntries, readArchive, writeArchive } from "../project/archive.js";
import { likelyEntries } from "../project/imports.js";
import { MAX_FILES, MAX_NAME_LENGTH, moduleName, nameOnOpening, Refusal } from "../project/project.js";
import { readSourceFile, writeSourceFile } from "../project/read-file.js";
import { writeViteProject } from "../project/vite-project.js";
import { byId, download } from "./dom.js";
import { notify, reportingRefusals } from "./notices.js";

const MAX_CHOICES = 4;

/** @typedef {(project: import("../project/project.js").Project) => void} Open */

/**
 * @param {import("../project/workspace.js").Workspace} workspace
 * @param {Open} open
 */
export function setUpDisk(workspace, open = (project) => workspace.open(project)) {
  const picker = byId("file-picker", HTMLInputElement);
  let isAdding = false;
  /** @param {boolean} add */
  const pick = (add) => {
    isAdding = add;
    picker.click();
  };
  byId("open-files").onclick = () => pick(false);
  byId("add-from-disk").onclick = () => pick(true);
  picker.onchange = () => {
    const files = [...(picker.files ?? [])];
    picker.value = "";
    reportingRefusals(() => load(workspace, files, isAdding ? undefined : open));
  };

  // Capturing gets ahead of the editor, which would paste the file's text.
  for (const type of /** @type {const} */ (["dragover", "drop"])) {
    addEventListener(
      type,
      (event) => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        event.stopPropagation();
        const files = [...event.dataTransfer.files];
        if (type === "drop") reportingRefusals(() => load(workspace, files, open));
      },
      { capture: true },
    );
  }

  byId("download-file").onclick = () => {
    const { bytes, warning } = writeSourceFile(workspace.file);
    download(new Blob([bytes]), workspace.file.name);
    if (warning) notify(warning);
  };
  byId("download-all").onclick = () => {
    const { project } = workspace;
    const { entries, warnings } = diskEntries(project.files);
    download(writeArchive(project, entries), `${project.title}.zip`);
    if (warnings.length > 0) notify(warnings.join(" "));
  };
  byId("download-project").onclick = byId("embed").onclick = () =>
    reportingRefusals(async () => {
      const project = structuredClone(workspace.project);
      const { archive, warnings } = await writeViteProject(project);
      download(archive, `${project.title} (Vite).zip`);
      notify(["Unpack the zip, and in its folder run “npm install” and “npm run dev”.", ...warnings].join(" "));
    });
}

/**
 * Opens all of the files or none.
 * @param {import("../project/workspace.js").Workspace} workspace
 * @param {File[]} picked
 * @param {Open} [open] opens them as a new project; without it, they join the present one
 */
async function load(workspace, picked, open) {
  if (picked.length === 0) return;
  const { project } = workspace;
  const warnings = [];
  const read = [];
  let title;
  for (const each of picked) {
    const archive = /\.zip$/i.test(each.name) ? await readArchive(each) : undefined;
    if (picked.length === 1) title = archive?.title;
    if (archive?.skipped) warnings.push(`Only the project’s Wren files were taken from ${each.name}.`);
    for (const file of archive?.files ?? [each]) {
      if (read.length === MAX_FILES) throw tooMany();
      read.push({ own: file.name, ...(await readSourceFile(file)) });
    }
  }
  if (!open && workspace.project !== project) throw new Refusal("Another project was opened, so no files were added.");
  const taken = open ? [] : workspace.names;
  if (taken.length + read.length > MAX_FILES) throw tooMany();

  const isWhole = open && title !== undefined;
  // So that nothing else takes its name.
  if (!isWhole) read.sort((a, b) => Number(b.own === "main.wren") - Number(a.own === "main.wren"));
  const files = read.map(({ own, source, disk, warning }) => {
    const { name, reason } = isWhole ? { name: own, reason: undefined } : nameOnOpening(own, taken);
    if (warning) warnings.push(warning);
    if (reason) warnings.push(`${own} was opened as ${name}. ${reason}`);
    taken.push(name);
    return { name, source, disk };
  });

  if (!open) {
    for (const file of files) workspace.add(file);
  } else {
    const entries = isWhole ? [files[0]] : likelyEntries(files);
    const [first] = entries;
    title ??= (/^(.+)\.zip$/i.exec(picked[0].name)?.[1] ?? moduleName(first.name)).slice(0, MAX_NAME_LENGTH);
    open({ title, files: [first, ...files.filter((file) => file !== first)] });
    workspace.save();
    if (entries.length > 1)
      askWhichRuns(
        workspace,
        entries.map(({ name }) => name),
      );
  }
  if (warnings.length > 0) notify(warnings.join(" "));
}

const tooMany = () => new Refusal(`A project can have at most ${MAX_FILES} files.`);

/** @type {(workspace: import("../project/workspace.js").Workspace, names: string[]) => void} */
function askWhichRuns(workspace, names) {
  const files = workspace.project.files.filter(({ name }) => names.includes(name));
  const actions = files
    .slice(0, MAX_CHOICES)
    .map((file) => ({ label: file.name, perform: () => workspace.moveToFront(file) }));
  notify(`Which file should run? For now it is ${names[0]}. The File menu can choose any.`, { actions });
}
