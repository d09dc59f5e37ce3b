// Brings a reload back to the same file and cursor. The navigator finds the project.

const KEY = "wren-playground:bookmark";

/**
 * Call it once the first project is open.
 * @param {import("../project/workspace.js").Workspace} workspace
 * @param {import("../editor/editor.js").Editor} editor
 */
export function keepBookmark(workspace, editor) {
  const project = () => workspace.draft?.id ?? JSON.stringify([history.state, location.hash]);
  const save = () => {
    workspace.flush();
    try {
      sessionStorage.setItem(KEY, JSON.stringify({ project: project(), file: workspace.file.name, ...editor.cursor }));
    } catch {
      // Without storage, a reload shows the first file.
    }
  };
  addEventListener("pagehide", save);
  document.addEventListener("visibilitychange", save);

  let saved;
  try {
    saved = JSON.parse(sessionStorage.getItem(KEY) ?? "null");
  } catch {
    return;
  }
  const file = saved?.project === project() && workspace.project.files.find(({ name }) => name === saved.file);
  if (!file) return;
  workspace.select(file);
  editor.cursor = saved;
}
