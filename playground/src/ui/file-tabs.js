// The row of file tabs, and the actions that add, rename, reorder and delete files.

import { fileName, freeName, nameProblem } from "../project/project.js";
import { arrowThroughTabs, byId, element, onSinglePress, revealChosenTab } from "./dom.js";
import { notify, offerUndo, reportingRefusals } from "./notices.js";

export class FileTabs {
  #workspace;
  #projects;
  #list = byId("files");

  /**
   * @param {import("../project/workspace.js").Workspace} workspace
   * @param {() => void} focusEditor
   * @param {import("../navigator.js").ProjectNavigator} projects
   */
  constructor(workspace, focusEditor, projects) {
    this.#projects = projects;
    this.#workspace = workspace;
    arrowThroughTabs(this.#list);
    this.#list.ondblclick = () => this.#rename();
    byId("rename-file").onclick = () => this.#rename();
    onSinglePress(byId("delete-file"), () => this.#delete());
    byId("run-first").onclick = () => workspace.moveToFront(workspace.file);
    byId("add-file").onclick = () =>
      askForName("New file", freeName("module", workspace.names), workspace.names, (name) => {
        reportingRefusals(() => workspace.add({ name, source: "" }));
        focusEditor();
      });
  }

  render() {
    const { project, file: chosen } = this.#workspace;
    // Tabs are reused, so that the focus and a double click survive the change that they cause.
    const tabs = [...this.#list.querySelectorAll("button")];
    for (const spare of tabs.slice(project.files.length)) spare.remove();
    project.files.forEach((file, index) => {
      const tab = tabs[index] ?? this.#list.appendChild(element("button", { role: "tab" }));
      tab.textContent = file.name;
      tab.title = index === 0 ? `${file.name} is the file that runs` : file.name;
      tab.ariaSelected = String(file === chosen);
      tab.tabIndex = file === chosen ? 0 : -1;
      tab.onclick = () => this.#workspace.select(file);
    });
    revealChosenTab(this.#list);
    byId("delete-file", HTMLButtonElement).disabled = project.files.length === 1;
    byId("run-first", HTMLButtonElement).disabled = chosen === project.files[0];
  }

  #rename() {
    const { file, names } = this.#workspace;
    const others = names.filter((name) => name !== file.name);
    askForName("Rename file", file.name, others, (name) => reportingRefusals(() => this.#workspace.rename(file, name)));
  }

  #delete() {
    const workspace = this.#workspace;
    const { file, project } = workspace;
    const index = workspace.remove();
    const id = workspace.draft?.id ?? "";
    offerUndo(`Deleted ${file.name}. It was in “${project.title}”.`, () => {
      const isOpen = () => workspace.project === project || workspace.draft?.id === id;
      if (!isOpen()) this.#projects.openDraft(id);
      const { name } = file;
      if (isOpen()) {
        workspace.add(file, index);
        if (file.name !== name) notify(`${name} is back as ${file.name}, since another file has taken its name.`);
      } else {
        this.#projects.openNew({ title: project.title, files: [file] });
        workspace.save();
        notify(`The draft that had ${name} is gone, so the file is now a draft of its own.`);
      }
    });
  }
}

/** @type {(title: string, suggestion: string, taken: string[], accept: (name: string) => void) => void} */
function askForName(title, suggestion, taken, accept) {
  const dialog = byId("name-dialog", HTMLDialogElement);
  const input = byId("file-name", HTMLInputElement);
  const problem = byId("name-problem");
  byId("name-title").textContent = title;
  problem.textContent = "";
  input.value = suggestion;
  byId("name-cancel").onclick = () => dialog.close();
  byId("name-form").onsubmit = (event) => {
    event.preventDefault();
    const name = fileName(input.value.trim());
    problem.textContent = nameProblem(name, taken) ?? "";
    if (problem.textContent) return;
    dialog.close();
    accept(name);
  };
  dialog.showModal();
  input.setSelectionRange(0, suggestion.lastIndexOf("."));
}
