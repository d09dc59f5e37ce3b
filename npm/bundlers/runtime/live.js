// A script of Vite's development server, which reloads saved files into each VM that has them.

import { newRegistry, newWeakRef, toConsole } from "../../../js/instance/platform.js";
import { FAILED, SAVED } from "./events.js";
import { script } from "./script.js";
import { VMFiles } from "./vm-files.js";

/** @import { File, Source, VM } from "./vm-files.js" */
/** @typedef {{ on(event: string, listener: (data: any) => void): void, send(event: string, data: unknown): void }} Hot */

/** @type {Set<Pick<WeakRef<LiveFiles>, "deref">>} One for each VM that is neither freed nor collected. */
const everyVM = new Set();
const dropped = /* @__PURE__ */ newRegistry((/** @type {any} */ reference) => everyVM.delete(reference));

/** @type {WeakSet<object>} Every script hears of a save, and the first reloads for all. */
const handled = new WeakSet();

/** @type {(a: Source, b: Source) => boolean} */
function isSame(a, b) {
  if (typeof a === "string" || typeof b === "string") return a === b;
  return a.length === b.length && a.every((byte, i) => byte === b[i]);
}

/**
 * What was removed has no line, and a statement has no name.
 * @type {(module: string, skipped: { line: number, name: string, reason: string }) => string}
 */
const noteOn = (module, { line, name, reason }) =>
  [line > 0 ? `${module}:${line}` : module, name, reason].filter(Boolean).join(": ");

class LiveFiles extends VMFiles {
  #reference = newWeakRef(/** @type {LiveFiles} */ (this));

  /**
   * @param {VM} vm
   * @param {ReadonlySet<string>} hostLoaded
   */
  constructor(vm, hostLoaded) {
    super(vm, hostLoaded);
    everyVM.add(this.#reference);
    dropped.register(this, this.#reference);
  }

  release() {
    everyVM.delete(this.#reference);
    super.release();
  }

  /**
   * Reloads what differs from the source that the VM has, imports first. So a reload that failed is tried at the next save.
   * @param {File[][]} scripts
   * @param {Set<string>} notes gets what was skipped
   * @param {Map<string, any>} errors gets each failure, by its description
   */
  update(scripts, notes, errors) {
    const own = scripts.filter((each) => this.known.has(each[each.length - 1].module));
    for (const each of own) this.add(each);
    const files = own.flat();
    /** @type {Map<File, any>} */
    const failed = new Map();
    const due = new Set(new Map(files.map((file) => [file.module, file])).values());
    for (const file of due) {
      due.delete(file);
      try {
        failed.delete(file);
        if (!this.#reload(file, notes)) continue;
      } catch (error) {
        failed.set(file, error);
        continue;
      }
      // In a cycle of imports, one that came earlier may have lacked what this one now has.
      for (const other of failed.keys()) if (other.imports.some(([, module]) => module === file.module)) due.add(other);
    }
    for (const [{ module }, error] of failed)
      errors.set(`${module} was not reloaded. ${error?.message ?? error}`, error);
  }

  /** @type {(file: File, notes: Set<string>) => boolean} Returns whether the VM had other source for it. */
  #reload({ module, source }, notes) {
    this.review(module);
    const given = this.given.get(module);
    if (given === undefined || isSame(given.source, source)) return false;
    const { skipped } = this.vm.reload(source, { module, constants: true });
    this.given.set(module, { ...given, source });
    for (const edit of skipped) notes.add(noteOn(module, edit));
    return true;
  }
}

/** @type {(scripts: File[][], hot: Hot) => void} */
function reloadAll(scripts, hot) {
  const [notes, errors] = [new Set(), new Map()];
  // A new initialiser may make or free VMs.
  for (const reference of [...everyVM]) reference.deref()?.update(scripts, notes, errors);
  for (const note of notes) toConsole("warn", `[wren] ${note}`);
  for (const [message, error] of errors) {
    toConsole("error", `[wren] ${message}`, error);
    hot.send(FAILED, { message, module: error?.module, line: error?.line, column: error?.column });
  }
}

/** @param {import("../code.js").WireFile[]} files */
const fromWire = (files) =>
  files.map((file) => ({
    ...file,
    source: typeof file.source === "string" ? file.source : Uint8Array.from(file.source),
  }));

/**
 * @param {import("../code.js").WireFile[]} sent
 * @param {Hot | undefined} hot
 */
export function liveScript(sent, hot) {
  const files = fromWire(sent);
  if (!hot) return script(files);
  const made = script(files, LiveFiles);
  hot.on(SAVED, (/** @type {import("../code.js").WireFile[][]} */ scripts) => {
    const own = scripts.find((each) => each[each.length - 1].module === made.module);
    if (own === undefined) return;
    files.length = 0;
    for (const file of fromWire(own)) files.push(file);
    if (handled.has(scripts)) return;
    handled.add(scripts);
    reloadAll(scripts.map(fromWire), hot);
  });
  return made;
}
