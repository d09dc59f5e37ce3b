// A project as a Vite app that uses the package: playground/template, with the Wren files and the bindings.

import { DECLARATIONS, TEMPLATE } from "playground:content";
import { APP_PACKAGE, APP_SCRIPTS, diskEntries, writeArchive } from "./archive.js";
import { freeName, Refusal } from "./project.js";

/** @param {string} text Vite would fill in `%MODE%` and the like. */
const escapeHtml = (text) => text.replace(/[&<>%]/g, (character) => `&#${character.charCodeAt(0)};`);

/** @param {import("./project.js").Project} project */
export async function writeViteProject({ title, files: [first, ...others] }) {
  // JavaScript imports the first file, and Vite takes its path for a URL.
  const wanted = first.name.replace(/[#?]/g, "_");
  const taken = others.map(({ name }) => name);
  const name = wanted === first.name ? wanted : freeName(wanted, taken);
  const files = [{ ...first, name }, ...others];
  const { entries: scripts, warnings } = diskEntries(files);
  if (name !== first.name) warnings.push(`${first.name} is ${name} in the zip, since Vite cannot import “#” or “?”.`);
  const [main] = scripts.keys();
  const texts = { ...TEMPLATE };
  texts["index.html"] = texts["index.html"].replace("TITLE", () => escapeHtml(title));
  texts["src/main.js"] = texts["src/main.js"].replace('"../scripts/main.wren"', () =>
    JSON.stringify(`../scripts/${main}`),
  );
  for (const [module, declarations] of Object.entries(DECLARATIONS)) {
    if (scripts.has(`${module}.wren`)) {
      // The host's module would hide the project's own.
      texts["src/main.js"] = texts["src/main.js"].replace(new RegExp(`^define${module}\\(`, "im"), "// $&");
    } else if (!scripts.has(`${module}.d.wren`)) texts[`scripts/${module}.d.wren`] = declarations;
  }
  if ([...scripts.keys()].some((path) => path.includes("/"))) {
    warnings.push('In the download, a file in a folder must import those outside it by path, as in "../util".');
  }

  /** @type {Map<string, Uint8Array>} */
  const entries = new Map([...scripts].map(([path, bytes]) => [APP_SCRIPTS + path, bytes]));
  for (const [path, text] of Object.entries(texts)) entries.set(path, new TextEncoder().encode(text));
  entries.set(APP_PACKAGE, await fetchPackage());
  return { archive: writeArchive({ title, files }, entries), warnings };
}

async function fetchPackage() {
  try {
    const response = await fetch(new URL(APP_PACKAGE, import.meta.url));
    if (!response.ok) throw new Error(`The server answered ${response.status}.`);
    return new Uint8Array(await response.arrayBuffer());
  } catch (cause) {
    throw new Refusal(`The project was not downloaded, because ${APP_PACKAGE} could not be loaded.`, { cause });
  }
}
