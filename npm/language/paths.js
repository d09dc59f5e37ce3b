// How imports find files unless the host says otherwise. Files are named by paths or URLs, with "/" between folders.

/** @type {(folders: string[], path: string) => string} */
function within(folders, path) {
  const parts = [...folders];
  for (const part of path.split("/")) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== "." && part !== "") parts.push(part);
  }
  return parts.join("/");
}

/**
 * Beside the importer, and then for a plain name in each wren_modules above it.
 * @type {(importer: string, name: string) => string[]}
 */
export function resolveByPath(importer, name) {
  const folders = importer.split("/").slice(0, -1);
  const file = name.endsWith(".wren") ? name : `${name}.wren`;
  const neighbour = within(folders, file);
  if (/^\.{0,2}\//.test(name)) return [name[0] === "/" ? file : neighbour];
  const packaged = `wren_modules/${name.includes("/") ? file : `${name}/${file}`}`;
  const above = Array.from({ length: folders.length + 1 }, (_, up) => folders.slice(0, folders.length - up));
  // The last is the plain name, under which a host knows a module of its own.
  return [neighbour, ...above.map((each) => within(each, packaged)), file].filter((each) => each !== importer);
}

/** @type {(file: string) => boolean} A plain name can be, and a path only if it is of a `.wren` file. */
export const canBeImported = (file) => file.endsWith(".wren") || !/[\\/]/.test(file);

/**
 * What an importer would write to get a file. The command names files as Windows does, when it runs there.
 * @type {(importer: string, file: string) => string}
 */
export function importName(importer, file) {
  const [from, to] = [importer, file.replace(/(\.d)?\.wren$/, "")].map((path) => path.split(/[\\/]/));
  const inPackage = to.slice(to.lastIndexOf("wren_modules") + 1);
  if (to.includes("wren_modules")) return inPackage[0] === inPackage[1] ? inPackage[0] : inPackage.join("/");
  if (to.length === 1) return to[0];
  let shared = 0;
  while (shared < Math.min(from.length, to.length) - 1 && from[shared] === to[shared]) shared++;
  const route = "../".repeat(from.length - 1 - shared) || (file.endsWith(".d.wren") ? "" : "./");
  return route + to.slice(shared).join("/");
}
