// What Go asks of the host for one VM.
//
// These methods may throw: ../instance/imports.js shields Go from that. An exception
// from a foreign method becomes a Wren error; any other is thrown again once Go has returned.

import { Answer, Notice, Report } from "../instance/abi.js";
import { string, stringOrBytes } from "./arguments.js";
import { Bindings } from "./bindings.js";
import { CodeHost } from "./code-host.js";
import { ReportLog } from "./failure.js";
import { ForeignTable } from "./foreign-table.js";
import { ErrorType, Output } from "./output.js";

/** @typedef {import("./config.js").ForeignMethod} ForeignMethod */

/**
 * @typedef {object} ProvidedModule
 * @property {string} source
 * @property {(className: string, isStatic: boolean, signature: string, raw: import("./raw-vm.js").RawVM) => ForeignMethod | null | undefined} [bindMethod]
 *   A clone asks it again, for a method of its own.
 */

/**
 * @param {any} value
 * @returns {value is PromiseLike<unknown>}
 */
export function isThenable(value) {
  return typeof value?.then === "function";
}

/** @param {any} exception */
export function messageOf(exception) {
  try {
    const message = exception?.message;
    return typeof message === "string" && message !== "" ? message : String(exception);
  } catch {
    return "A foreign method threw an exception.";
  }
}

export class Callbacks {
  #raw;
  #instance;
  #config;
  /** The number by which Go knows the VM. */
  vmId = 0;

  bindings;
  /** @type {Map<string, ProvidedModule>} */
  provided = new Map();
  /** @type {import("../binding/modules/bundled-files.js").FileSupplier | undefined} */
  files;
  /** @type {Set<string>} The modules whose source `loadModuleFn` gave, which may turn out to be bundled files. */
  hostLoaded = new Set();
  /** The latest of those, which may have failed to compile. */
  #lastLoaded = "";

  foreigns = new ForeignTable();
  /** The entry in `foreigns` of the latest foreign call's receiver, or -1. */
  receiver = -1;
  code;
  output;

  /** @type {{ exception: unknown } | undefined} The first exception that is yet to be thrown again. */
  thrown;
  /** Whether reports go to `log` rather than to the host. */
  isLogging = false;
  /** @type {ReportLog | undefined} */
  log;

  /**
   * @param {import("./raw-vm.js").RawVM} raw
   * @param {import("./config.js").Configuration} config
   */
  constructor(raw, config) {
    this.#raw = raw;
    this.#instance = raw.instance;
    this.#config = config;
    this.bindings = new Bindings(raw, config);
    this.code = new CodeHost(raw.exports, raw.instance.imports.host);
    this.output = new Output(config);
  }

  /**
   * @param {Callbacks} original those of the VM that this one is a clone of
   * @param {Iterable<number>} entries those of its foreign objects that the clone has
   */
  copyFrom(original, entries) {
    this.bindings.copyFrom(original.bindings);
    this.provided = new Map(original.provided);
    this.foreigns.copyFrom(original.foreigns, entries);
  }

  /** @type {(binding: number, receiver: number) => void} */
  callForeign(binding, receiver) {
    this.receiver = receiver;
    const raw = this.#raw;
    const method = this.bindings.methodOf(binding);
    const result = method(/** @type {import("../binding/vm.js").VM} */ (raw.vm));
    if (result !== undefined) raw.onForeignResult?.(result);
  }

  /** @param {unknown} exception what a foreign method threw */
  abortFiber(exception) {
    this.#raw.runs.abortWithMessage(messageOf(exception), { cause: exception });
  }

  /** @param {number} id */
  finalize(id) {
    const { slots } = this.#raw;
    slots.isOpen = false;
    try {
      this.foreigns.remove(id);
    } finally {
      slots.isOpen = true;
    }
  }

  interrupt() {
    const { slots } = this.#raw;
    slots.isOpen = false;
    try {
      return Boolean(this.#config.interruptFn?.());
    } finally {
      slots.isOpen = true;
    }
  }

  /**
   * @param {number} address
   * @param {number} length
   */
  write(address, length) {
    this.output.write(this.#instance.memory, address, length);
  }

  /**
   * @param {number} kind
   * @param {import("./failure.js").Diagnostic} report
   */
  report(kind, report) {
    if (kind === Notice.SAMPLED) return this.#raw.onSample?.(report.line, report.message);
    if (kind >= Notice.TRAPPED) return this.#raw.onDebugNotice?.(kind, report.line, report.message);
    if (kind === Report.COMPILE) this.#config.diagnosticFn?.({ ...report });
    if (this.isLogging) {
      this.log ??= new ReportLog();
      this.log.add(kind, report);
      return;
    }
    const type = kind > Report.FRAME ? ErrorType.RUNTIME : /** @type {0 | 1 | 2} */ (kind);
    this.output.report(type, report.module, report.line, report.message);
  }

  /** @type {(method: string, data: string | Uint8Array) => number} */
  #answer(method, data) {
    this.#instance.answer(this.#instance.stage(method, this.#raw, data));
    return Answer.GIVEN;
  }

  /** @type {(importer: string, name: string) => number} */
  resolveModule(importer, name) {
    const { resolveModuleFn } = this.#config;
    const bundled = this.files?.resolve(importer, name, this.provided.has(name));
    if (bundled === undefined && (!resolveModuleFn || this.provided.has(name))) {
      this.#raw.onImport?.(name);
      return Answer.UNCHANGED;
    }
    const resolved = bundled ?? resolveModuleFn?.(importer, name);
    if (resolved === undefined || resolved === null) return Answer.NONE;
    string("resolveModuleFn", resolved, "the result");
    this.#raw.onImport?.(resolved);
    return this.#answer("resolveModuleFn", resolved);
  }

  /** @param {string} name */
  loadModule(name) {
    const source = this.#sourceOf(name);
    if (source === undefined || source === null) return Answer.NONE;
    if (!isThenable(source)) {
      return this.#answer("loadModuleFn", stringOrBytes("loadModuleFn", source, "the result"));
    }
    const { task } = this.#raw.runs;
    const loading = Promise.resolve(source).then((loaded) => {
      if (task !== undefined) task.loaded = { name, source: loaded };
    });
    this.#raw.runs.wait(loading, `loadModuleFn returned a promise for module '${name}'`);
    return Answer.NONE;
  }

  /** @param {string} name */
  #sourceOf(name) {
    const provided = this.provided.get(name);
    if (provided) return provided.source;
    const loaded = this.#raw.runs.task?.loaded;
    const bundled = loaded?.name === name ? undefined : this.files?.load(name);
    if (bundled !== undefined) return bundled;
    const source = loaded?.name === name ? loaded.source : this.#config.loadModuleFn?.(name);
    if (source !== undefined && source !== null && !isThenable(source)) {
      this.forgetIfUnloaded(this.#lastLoaded);
      this.hostLoaded.add(name);
      this.#lastLoaded = name;
    }
    return source;
  }

  /** @param {string} module */
  forgetIfUnloaded(module) {
    if (this.hostLoaded.has(module) && !this.#raw.isFreed && !this.#raw.vm.hasModule(module))
      this.hostLoaded.delete(module);
  }

  /** @type {(module: string, className: string, isStatic: boolean, signature: string) => number} */
  bindMethod(module, className, isStatic, signature) {
    return this.bindings.bind({ module, className, isStatic, signature }, this.provided.get(module)?.bindMethod);
  }

  /** @type {(module: string, className: string) => number} */
  bindClass(module, className) {
    // A module that provides its own methods has no allocators.
    if (this.provided.get(module)?.bindMethod) return 0;
    return this.bindings.bind({ module, className, isStatic: false, signature: "" }, undefined);
  }
}
