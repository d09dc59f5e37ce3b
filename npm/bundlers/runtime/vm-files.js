// The bundled files that one VM can import, and which of them it has.
//
// This folder ships in the host's bundle. It takes a VM from its caller, and uses nothing of Node.

/** @typedef {import("../../../js/index.js").VM} VM */
/** @typedef {string | Uint8Array} Source */

/**
 * @typedef {object} File
 * @property {string} module
 * @property {Source} source
 * @property {Array<[string, string | null]>} imports The module that each means, or null if it is left to the VM.
 */

/** An import of this name means the importer. No file has it. */
const ITSELF = "(this file)/";

/** Waits, as any import does, for a run that is in the middle of its module's top level. */
export const WAIT_FOR_IMPORT = `/* debugger: skip */{\nimport "${ITSELF}"\n}`;

export class VMFiles {
  vm;
  #hostLoaded;
  /**
   * A file's imports are listed by script, since packages are found from the script's folder.
   * @type {Map<string, { source: Source, imports: Map<string, Map<string, string | null>> }>}
   */
  known = new Map();
  /** @type {Map<string, { source: Source, isImported: boolean }>} What the VM was last given for each module. */
  given = new Map();
  /** @type {Map<string, string>} For each module, the script whose imports led to it. */
  #scripts = new Map();

  /**
   * @param {VM} vm
   * @param {ReadonlySet<string>} hostLoaded the modules that the host's own loader gave
   */
  constructor(vm, hostLoaded) {
    this.vm = vm;
    this.#hostLoaded = hostLoaded;
  }

  /** @param {File[]} files a script last, after all that it imports */
  add(files) {
    const script = files[files.length - 1].module;
    for (const { module, source, imports } of files) {
      const byScript = new Map(this.known.get(module)?.imports);
      // Old code may outlive a reload, and import later what the new code does not.
      byScript.set(script, new Map([...(byScript.get(script) ?? []), ...imports]));
      this.known.set(module, { source, imports: byScript });
      this.review(module);
      if (!this.given.has(module) && this.#hostLoaded.has(module) && this.vm.hasModule(module))
        this.given.set(module, { source, isImported: true });
    }
  }

  /**
   * Precedes the run of a script.
   * @param {File[]} files that one last, after all that it imports
   * @returns {boolean} whether an import has begun it already
   */
  start(files) {
    const { module, source } = files[files.length - 1];
    this.add(files);
    if (this.given.get(module)?.isImported) return true;
    this.given.set(module, { source, isImported: false });
    this.#scripts.set(module, module);
    return false;
  }

  /** @type {(importer: string, name: string, isDefined: boolean) => string | undefined} */
  resolve(importer, name, isDefined) {
    const byScript = this.known.get(importer)?.imports;
    if (byScript === undefined || (isDefined && !/^\.\.?[\\/]/.test(name))) return undefined;
    if (name === ITSELF) return importer;
    // After an edit, the file's own script may no longer have it.
    for (const script of [this.#scripts.get(importer) ?? importer, ...byScript.keys()]) {
      const module = byScript.get(script)?.get(name);
      if (module === undefined) continue;
      if (module !== null && !this.vm.hasModule(module)) this.#scripts.set(module, script);
      return module ?? undefined;
    }
    return undefined;
  }

  /** @param {string} module */
  load(module) {
    const source = this.known.get(module)?.source;
    if (source !== undefined) this.given.set(module, { source, isImported: true });
    return source;
  }

  /** @type {(clone: VM, hostLoaded: ReadonlySet<string>) => this} */
  copyFor(clone, hostLoaded) {
    /** @type {this} */
    const copy = Reflect.construct(this.constructor, [clone, hostLoaded]);
    copy.known = new Map(this.known);
    copy.given = new Map(this.given);
    copy.#scripts = new Map(this.#scripts);
    return copy;
  }

  /** @param {string} module one that may have been unloaded */
  review(module) {
    if (this.given.has(module) && !this.vm.hasModule(module)) this.given.delete(module);
  }

  release() {
    this.known.clear();
    this.given.clear();
    this.#scripts.clear();
  }
}
