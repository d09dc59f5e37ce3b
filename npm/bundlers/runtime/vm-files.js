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

export class VMFiles {
  vm;
  /** @type {Map<string, { source: Source, imports: Map<string, string | null> }>} */
  known = new Map();
  /** @type {Map<string, { source: Source, isImported: boolean }>} What the VM was last given for each module. */
  given = new Map();

  /** @param {VM} vm */
  constructor(vm) {
    this.vm = vm;
  }

  /** @param {File[]} files */
  add(files) {
    for (const { module, source, imports } of files) {
      // Old code may outlive a reload, and import later what the new code does not.
      this.known.set(module, { source, imports: new Map([...(this.known.get(module)?.imports ?? []), ...imports]) });
    }
  }

  /**
   * What to run for a file: nothing, if an import has run it already.
   * @param {File[]} files that one last, after all that it imports
   */
  start(files) {
    const { module, source } = files[files.length - 1];
    this.add(files);
    this.review(module);
    if (this.given.get(module)?.isImported) return "";
    this.given.set(module, { source, isImported: false });
    return source;
  }

  /** @type {(importer: string, name: string, isDefined: boolean) => string | undefined} */
  resolve(importer, name, isDefined) {
    if (isDefined && !/^\.\.?[\\/]/.test(name)) return undefined;
    return this.known.get(importer)?.imports.get(name) ?? undefined;
  }

  /** @param {string} module */
  load(module) {
    const source = this.known.get(module)?.source;
    if (source !== undefined) this.given.set(module, { source, isImported: true });
    return source;
  }

  /** @param {VM} clone */
  copyFor(clone) {
    /** @type {this} */
    const copy = Reflect.construct(this.constructor, [clone]);
    copy.known = new Map(this.known);
    copy.given = new Map(this.given);
    return copy;
  }

  /** @param {string} module one that may have been unloaded */
  review(module) {
    if (this.given.has(module) && !this.vm.hasModule(module)) this.given.delete(module);
  }

  release() {
    this.known.clear();
    this.given.clear();
  }
}
