// Opening files from disk, and downloading them.

import { strToU8, zipSync } from "fflate";
import { freeName, MAX_FILES, moduleName, Refusal } from "../project/project.js";
import { readSourceFile } from "../project/read-file.js";
import { byId, download } from "./dom.js";
import { notify, reportingRefusals } from "./notices.js";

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

  byId("download-file").onclick = () => download(new Blob([workspace.file.source]), workspace.file.name);
  byId("download-all").onclick = () => {
    const { title, files } = workspace.project;
    // Names come from links, so none may lead out of the folder that the archive is unpacked in.
    const path = (/** @type {string} */ name) => name.replace(/^\/|[\\:]|\.\.(?=\/)/g, "_");
    const archive = zipSync(Object.fromEntries(files.map(({ name, source }) => [path(name), strToU8(source)])));
    download(new Blob([archive.slice()]), `${title}.zip`);
  };
}

/**
 * Opens all of the files or none.
 * @param {import("../project/workspace.js").Workspace} workspace
 * @param {File[]} picked
 * @param {Open} [open] opens them as a new project; without it, they join the present one
 */
async function load(workspace, picked, open) {
  if (picked.length === 0) return;
  const taken = open ? [] : workspace.names;
  if (taken.length + picked.length > MAX_FILES) throw new Refusal(`A project can have at most ${MAX_FILES} files.`);
  picked.sort((a, b) => Number(b.name === "main.wren") - Number(a.name === "main.wren"));

  const files = [];
  const warnings = [];
  for (const file of picked) {
    const { source, warning } = await readSourceFile(file);
    const name = freeName(file.name, taken);
    if (warning) warnings.push(warning);
    if (name !== file.name) warnings.push(`${file.name} was opened as ${name}.`);
    taken.push(name);
    files.push({ name, source });
  }

  if (!open) {
    for (const file of files) workspace.add(file);
  } else {
    open({ title: moduleName(files[0].name), files });
    workspace.save();
  }
  if (warnings.length > 0) notify(warnings.join(" "));
}
