// The page's entry: it makes the parts and joins them.

import { Editor } from "./editor/editor.js";
import { ProjectNavigator } from "./navigator.js";
import { browserStorage, Drafts } from "./project/drafts.js";
import { UNTITLED } from "./project/project.js";
import { Workspace } from "./project/workspace.js";
import { Checker } from "./run/checker.js";
import { compileWren, WrenWorker } from "./run/wren-worker.js";
import { keepBookmark } from "./ui/bookmark.js";
import { BreakpointList } from "./ui/breakpoint-list.js";
import { setUpDisk } from "./ui/disk.js";
import { byId } from "./ui/dom.js";
import { FileTabs } from "./ui/file-tabs.js";
import { setUpLayout } from "./ui/layout.js";
import { clearNotices, notify, offerUndo, reportingRefusals } from "./ui/notices.js";
import { setUpPanels } from "./ui/panels.js";
import { Places } from "./ui/places.js";
import { RunControls } from "./ui/run-controls.js";
import { showShareLink } from "./ui/share-dialog.js";
import { Sidebar } from "./ui/sidebar.js";

const module = compileWren();
const checkingWorker = module.then(WrenWorker.start);
const checker = new Checker(checkingWorker);
const titleInput = byId("title", HTMLInputElement);

const drafts = new Drafts(browserStorage());
const workspace = new Workspace(drafts, {
  onOpen() {
    titleInput.value = workspace.project.title;
    clearNotices();
    // They were about the project before.
    for (const dialog of document.querySelectorAll("dialog")) dialog.close();
    runControls.reset();
    sidebar.close();
    showDrafts();
  },
  onFiles() {
    fileTabs.render();
    editor.show(workspace.file);
    breakpoints.update();
  },
  onSave(wasForked) {
    if (wasForked) notify("Another tab changed this draft, so your version is now a draft of its own. Both are kept.");
    projects.noteSave();
    showDrafts();
  },
});
const projects = new ProjectNavigator(workspace, drafts);
const getFiles = () => workspace.project.files;

const editor = new Editor(byId("editor"), {
  onEdit(source) {
    workspace.edit(source);
    runControls.noteEdit();
  },
  onBreakpoints: () => breakpoints.update(),
  check: (source) => checker.check(source),
  getFiles,
});
const fileTabs = new FileTabs(workspace, () => editor.focus(), projects);
const breakpoints = new BreakpointList(workspace, editor);
const places = new Places(workspace, editor);
const runControls = new RunControls({ module, loaded: checkingWorker, getFiles, places, breakpoints });
const sidebar = new Sidebar({
  openExample: (id) => projects.openExample(id),
  openDraft: (id) => projects.openDraft(id),
  deleteDraft,
});

/** @param {string} id */
function deleteDraft(id) {
  const draft = projects.deleteDraft(id);
  showDrafts();
  if (!draft) return;
  const perform = () => {
    drafts.restore(draft);
    showDrafts();
  };
  sidebar.close();
  offerUndo(`Deleted “${draft.project?.title ?? "unreadable draft"}”.`, perform);
}

function showDrafts() {
  const { draft, project } = workspace;
  document.title = `${project.title} · Wren Playground`;
  byId("saved").textContent = draft?.isStored ? "Saved" : "";
  byId("storage-problem").hidden = !drafts.hasUnstored;
  sidebar.render(drafts.list(), { draft: draft?.id, example: projects.example });
}

titleInput.oninput = () => workspace.retitle(titleInput.value.trim() || UNTITLED);
titleInput.onblur = () => {
  titleInput.value = workspace.project.title;
};
byId("share").onclick = () => reportingRefusals(async () => showShareLink(await projects.share()));
byId("new-project").onclick = () => {
  projects.openBlank();
  editor.focus();
};
byId("toggle-breakpoint").onclick = () => editor.toggleBreakpoint();
byId("find").onclick = () => editor.find();
byId("format").onclick = () => {
  editor.focus();
  if (!editor.format()) notify(`${workspace.file.name} has a syntax error, so it was not formatted.`);
};
byId("explain").onclick = () => {
  editor.focus();
  if (!editor.showDocumentation()) notify("Put the cursor on the name of a class, method or variable first.");
};
byId("skip").onclick = () => editor.focus();

addEventListener("storage", showDrafts);
addEventListener("pagehide", () => workspace.flush());
document.addEventListener("visibilitychange", () => workspace.flush());
addEventListener("beforeunload", (event) => {
  workspace.flush();
  if (drafts.hasUnstored) event.preventDefault();
});
addEventListener("keydown", (event) => {
  if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  workspace.save();
});

setUpLayout();
setUpPanels(getFiles);
setUpDisk(workspace, (project) => projects.openNew(project));
projects.start().then(() => keepBookmark(workspace, editor));
