// An editor's paths and file URLs, as text. They may be of another machine, or of another system.

/** @param {string} path */
export const isAbsolute = (path) => /^([a-z]:)?[\\/]/i.test(path);

/** @param {string} path */
const isOfWindows = (path) => /^([a-z]:[\\/]|\\\\)/i.test(path);

/**
 * A path with forward slashes, no "." or ".." that can be left out, and any drive's letter in lower case.
 * @param {string} path
 */
export function normalized(path) {
  const slashed = isOfWindows(path) ? path.replaceAll("\\", "/") : path;
  const [root] = /^([a-z]:\/|\/\/?|)/i.exec(slashed) ?? [""];
  /** @type {string[]} */
  const parts = [];
  for (const part of slashed.slice(root.length).split("/")) {
    if (part === ".." && (parts.length > 0 ? parts.at(-1) !== ".." : root !== "")) parts.pop();
    else if (part !== "" && part !== ".") parts.push(part);
  }
  return root.toLowerCase() + parts.join("/");
}

/** @type {(folder: string, path: string) => string} */
export const resolved = (folder, path) =>
  normalized(isAbsolute(path) || folder === "" ? path : `${folder.replace(/[\\/]$/, "")}/${path}`);

/** @type {(folder: string, path: string) => string} Both are normalized. */
export function routeFrom(folder, path) {
  const [from, to] = [folder === "" ? [] : folder.replace(/\/$/, "").split("/"), path.split("/")];
  let shared = 0;
  while (shared < from.length && from[shared] === to[shared]) shared++;
  return "../".repeat(from.length - shared) + to.slice(shared).join("/");
}

/** @param {string} path */
export const fileNameOf = (path) => normalized(path).replace(/^.*\//s, "");

/** @param {string} path a normalized one, which gets its own system's slashes */
export const asNative = (path) => (/^([a-z]:|\/)\//.test(path) ? path.replaceAll("/", "\\") : path);

/** @param {string} url */
export function pathIn(url) {
  const { host, pathname } = new URL(url);
  const path = decodeURIComponent(pathname);
  return host === "" ? path.replace(/^\/(?=[a-z]:)/i, "") : `//${host}${path}`;
}

/** @param {string} path */
export function urlOf(path) {
  const escaped = encodeURI(normalized(path)).replace(/[?#]/g, encodeURIComponent);
  return escaped.startsWith("//") ? `file:${escaped}` : `file:///${escaped.replace(/^\//, "")}`;
}
